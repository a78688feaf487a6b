//! What the derive does with the Rust types that it knows, and with what it leaves to others.

use std::fmt;

use serde::Serialize;
use twig::{Markup, Template};

/// Renders a template with these fields.
macro_rules! derived {
    ($source:literal $(, $name:ident: $type:ty = $value:expr)* $(,)?) => {{
        #[derive(Template)]
        #[template(source = $source, autoescape = "contextual", dirs = ["tests/contextual/templates"])]
        struct Page { $($name: $type),* }
        Page { $($name: $value),* }.render()
    }};
}

#[derive(Template)]
#[template(source = "<i title='{{ text }}'>", autoescape = "contextual")]
struct Badge {
    text: &'static str,
}

#[derive(Template)]
#[template(source = "'{{ value }}'")]
struct Quoted<T: fmt::Display> {
    value: T,
}

#[derive(Serialize)]
struct Point {
    x: f32,
    label: Option<&'static str>,
}

struct Shown(&'static str);

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}

#[test]
fn markup_of_any_type_is_trusted_only_between_tags() {
    let page = derived!(
        "{{ m }}{{ badge }}<a title='{{ m }}|{{ maybe }}|{{ badge }}|{{ boxed }}'>",
        m: Markup<&'static str> = Markup("<b>&amp;"),
        maybe: Option<Markup<String>> = Some(Markup("'".into())),
        badge: Badge = Badge { text: "&" },
        boxed: Option<Box<Badge>> = Some(Box::new(Badge { text: "" })),
    );
    assert_eq!(
        page.unwrap(),
        "<b>&amp;<i title='&amp;'>\
         <a title='&lt;b&gt;&amp;|&#039;|&lt;i title=&#039;&amp;&#039;&gt;|&lt;i title=&#039;&#039;&gt;'>"
    );
}

#[test]
fn a_generic_template_is_markup_too() {
    let page = derived!("<a title='{{ quoted }}'>", quoted: Quoted<&'static str> = Quoted { value: "&" });
    assert_eq!(page.unwrap(), "<a title='&#039;&amp;&#039;'>");
}

#[test]
fn markup_in_the_place_of_a_string_is_still_markup() {
    let page = derived!(
        "{% if name is null %}{% set name %}'&amp;{% endset %}{% endif %}<a title='{{ name }}' href='?{{ name }}'>",
        name: Option<String> = None,
    );
    assert_eq!(page.unwrap(), "<a title='&#039;&amp;' href='?%27%26'>");
}

#[test]
fn a_script_gets_each_type_as_json() {
    let page = derived!(
        "<script>f({{ points }}, {{ none }}, {{ shown }}, {{ on ? points[0] : shown }}, {{ none ?? on }})</script>",
        points: Vec<Point> = vec![Point { x: 0.5, label: Some("</script>") }],
        none: Option<u8> = None,
        shown: Shown = Shown("'"),
        on: bool = false,
    );
    assert_eq!(
        page.unwrap(),
        r#"<script>f([{"x":0.5,"label":"\u003C\/script\u003E"}], null, "\u0027", "\u0027", false)</script>"#
    );
}

#[test]
fn a_link_is_checked_whatever_its_type() {
    let page = derived!(
        "<a href='{{ shown }}'><a href='{{ maybe }}'><a href='{{ maybe|upper }}'><a href='?{{ shown }}'>",
        shown: Shown = Shown("javascript:f()"),
        maybe: Option<String> = Some("data:,".into()),
    );
    let blocked = "<a href='about:invalid'>".repeat(3);
    assert_eq!(page.unwrap(), format!("{blocked}<a href='?javascript%3Af%28%29'>"));
}

#[test]
fn url_schemes_is_compiled_in() {
    #[derive(Template)]
    #[template(source = "<a href='{{ a }}'><a href='{{ b }}'>", autoescape = "contextual", url_schemes = ["sms"])]
    struct Page {
        a: &'static str,
        b: &'static str,
    }
    assert_eq!(Page { a: "sms:1", b: "https://a" }.render().unwrap(), "<a href='sms:1'><a href='about:invalid'>");
}

#[test]
fn an_included_struct_has_to_land_between_tags() {
    let page = derived!("{% include badge %}", badge: Badge = Badge { text: "" });
    assert_eq!(page.unwrap(), "<i title=''>");
    let error = derived!("<script>\n{% include badge %}", badge: Badge = Badge { text: "" }).unwrap_err();
    assert_eq!(error.message(), "a template struct can only be printed between tags, but is in JavaScript code");
    assert_eq!(error.line(), Some(2));
}

#[test]
fn what_the_interpreter_prints_is_escaped_by_place_too() {
    let page = derived!("{{ include('link.twig', sandboxed = true) }}", x: &'static str = "javascript:f()");
    assert_eq!(page.unwrap(), "<a href='about:invalid'>\n");
}

#[test]
fn a_page_that_streams_judges_a_link_as_a_whole() {
    #[derive(Template)]
    #[template(source = "<a href='{{ a }}{% flush %}{{ b }}'>", autoescape = "contextual")]
    struct Page {
        a: &'static str,
        b: &'static str,
    }
    assert_eq!(Page { a: "java", b: "script:f()" }.to_string(), "<a href='javaabout:invalid'>");
}

#[test]
fn a_call_late_in_a_loop_moves_the_values_before_it() {
    let page = derived!(
        "{% macro ask() %}?{% endmacro %}<a href='/{% for part in parts %}{{ part }}{{ _self.ask() }}{% endfor %}'>",
        parts: [&'static str; 2] = ["a", "b&c"],
    );
    assert_eq!(page.unwrap(), "<a href='/a?b%26c?'>");
}

#[test]
fn a_split_page_has_a_function_for_each_place() {
    let page = derived!(
        "{% from 'large.twig' import m7, open %}{{ m7(x) }}{{ open() }}{{ m7(x) }}</script>{{ open() }}{{ x }}",
        x: &'static str = "'",
    );
    let [text, code] = ["&#039;,", r#""\u0027","#].map(|one| one.repeat(4usize.pow(7)));
    assert!(page.unwrap() == format!(r#"{text}<script>{code}</script><script>"\u0027""#));
}

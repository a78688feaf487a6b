//! The edges of each place, and the errors.

use std::collections::BTreeMap;

use serde_json::json;
use twig::Markup;
use twig::environment::Callable;

use crate::environment;

const PARTS: [(&str, &str); 3] =
    [("query.twig", "?a=1&"), ("code.js.twig", "f('{{ x }}')"), ("feed.xml.twig", "<a href=\"{{ evil }}\">")];

fn render(text: &str) -> Result<String, twig::Error> {
    let data = json!({"x": "a\"b", "none": "", "evil": "javascript:f()", "yes": true, "no": false, "n": 2});
    environment(PARTS).inline("page.twig", text).render(&data)
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(render(text).unwrap_or_else(|error| panic!("{error}")), *expected, "{text}");
    }
}

#[track_caller]
fn refuse(cases: &[(&str, &str)]) {
    for (text, message) in cases {
        let error = render(&format!("\n{text}")).expect_err(text);
        assert!(error.message().contains(message), "{error}");
        assert_eq!(error.line(), Some(2), "{error}");
        assert!(error.remarks().any(|(label, _)| label == "help"), "{error}");
    }
}

#[test]
fn a_link_in_pieces_is_judged_as_a_whole() {
    check(&[
        ("<a href='{{ none }}{{ evil }}'>", "<a href='about:invalid'>"),
        ("<a href='{{ '/wiki/'|lower }}{{ 'Help:Me'|trim }}'>", "<a href='/wiki/Help:Me'>"),
        ("<a href='{{ none }}{{ 'HTTP://a'|trim }}{{ ':80'|trim }}'>", "<a href='HTTP://a:80'>"),
        ("<a href='http{{ 's'|trim }}://a'>", "<a href='https://a'>"),
        ("<a href='{{ 'data'|trim }}://a'>", "<a href='about:invalid://a'>"),
        ("<a href='{{ '2:30 a:b'|trim }}'>", "<a href='2:30 a:b'>"),
        ("<img src='data:image/png;base64,{{ 'a+/='|trim }}'>", "<img src='data:image/png;base64,a+/='>"),
        ("<a href='/{% if no %}?a{% endif %}&b={{ x }}'>", "<a href='/&b=a%22b'>"),
        ("<a href='/{% include 'query.twig' %}{{ x }}'>", "<a href='/?a=1&a%22b'>"),
    ]);
}

#[test]
fn every_attribute_that_holds_a_url_is_known() {
    let starts = [
        "<button formaction='",
        "<video poster='",
        "<object data='",
        "<img srcset='a.png 1x, ",
        "<svg><use xlink:href='",
        "<svg><set attributeName=href to='",
        "<svg><animate values='/a;",
        "<meta http-equiv=refresh content='0; URL=",
    ];
    for start in starts {
        assert_eq!(render(&format!("{start}{{{{ evil }}}}'>")).unwrap(), format!("{start}about:invalid'>"));
    }
    check(&[("<p data='{{ evil }}' to='{{ evil }}'>", "<p data='javascript:f()' to='javascript:f()'>")]);
}

#[test]
fn url_schemes_replaces_the_list() {
    let mut env = environment([("page", "{% for link in links %}<a href='{{ link }}'>{% endfor %}")]);
    env.configure("url_schemes = ['sms']").unwrap();
    let page = env.render("page", &json!({"links": ["SMS:1", "https://a", "/a"]})).unwrap();
    assert_eq!(page, "<a href='SMS:1'><a href='about:invalid'><a href='/a'>");
    assert!(env.configure("url_schemes = ['sms:']").unwrap_err().message().contains("without its colon"));
}

#[test]
fn an_empty_value_keeps_its_place() {
    check(&[
        ("<a id={{ none }} lang={{ none }}{{ none }} dir={{ none }}a>", "<a id=\"\" lang=\"\" dir=a>"),
        ("<a id={{ n }}{{ none }} {{ none }}>", "<a id=2 >"),
        ("<script>/{{ none }}/.test(a)</script>", "<script>/(?:)/.test(a)</script>"),
    ]);
}

#[test]
fn a_script_gets_literals() {
    check(&[
        ("<script>f({{ no }}, {{ n > 1 }}, {{ null }}, {{ no ? 'a' : 'b' }})", "<script>f(false, true, null, b)"),
        ("<script>f({{ [x, '<']|json_encode }})", r#"<script>f(["a\u0022b","\u003C"])"#),
        (
            "<a href='javascript:f({{ x }}, %22{{ x }}%22)'>",
            r"<a href='javascript:f(%22a%5Cu0022b%22, %22a\u0022b%22)'>",
        ),
        ("<b onclick='f(\"&{{ 'quot'|trim }}\")'>", "<b onclick='f(\"&&#113;uot\")'>"),
    ]);
}

#[test]
fn markup_is_trusted_only_between_tags() {
    let text = "{{ m }}<a title='{{ m }}' id={{ m }} href='?{{ m }}'><title>{{ m }}</title><script>{{ m }}";
    let data = BTreeMap::from([("m", Markup("<i>&amp;"))]);
    assert_eq!(
        environment([]).inline("page.twig", text).render(&data).unwrap(),
        "<i>&amp;<a title='&lt;i&gt;&amp;' id=&lt;i&gt;&amp; href='?%3Ci%3E%26'><title>&lt;i&gt;&amp;</title>\
         <script>\"\\u003Ci\\u003E\\u0026amp;\""
    );
    check(&[("{% set a %}javascript&colon;f(){% endset %}<a href='{{ a }}'>", "<a href='about:invalid'>")]);
}

#[test]
fn other_templates_keep_their_strategy() {
    check(&[
        ("<script>{% include 'code.js.twig' %}; g({{ n }})", r"<script>f('a\u0022b'); g(2)"),
        ("{% include 'feed.xml.twig' %}", "<a href=\"javascript:f()\">"),
        (
            "<script>{% autoescape false %}{{ x }}{% autoescape 'contextual' %}{{ no }}{% endautoescape %}{% endautoescape %}",
            "<script>a\"bfalse",
        ),
    ]);
}

#[test]
fn an_own_escaper_of_that_name_wins() {
    let mut env = environment([("page.txt", "<script>{{ 'a'|lower }}")]);
    env.add_escaper("contextual", str::to_uppercase);
    assert_eq!(env.render("page.txt", &()).unwrap(), "<script>A");
}

#[test]
fn a_tag_that_captures_values_stays_between_tags() {
    let mut env = environment([]);
    env.add_tag("wrap", Callable::new(|body: &str| format!("({body})")).body().safe("all"));
    let render = |text| env.inline("page.twig", text).render(&json!({"x": "'"}));
    assert_eq!(render("{% wrap %}<b>{{ x }}{% endwrap %}").unwrap(), "(<b>&#039;)");
    assert_eq!(render("<script>{% wrap %}1{% endwrap %}").unwrap(), "<script>(1)");
    let error = render("<script>{% wrap %}{{ x }}{% endwrap %}").unwrap_err();
    assert_eq!(error.message(), "this tag's body is escaped as markup, but lands in JavaScript code");
}

#[test]
fn a_name_is_plain_and_changes_nothing() {
    check(&[("<h{{ n }} data-{{ 'src'|trim }}='{{ evil }}'>", "<h2 data-src='javascript:f()'>")]);
    refuse(&[
        ("<{{ 'SCRIPT'|trim }}>", "could change how the rest is read"),
        ("<s{{ 'tyle'|trim }}>", "could change"),
        ("<{{ 'scr'|trim }}ipt>", "could change"),
        ("<a {{ 'o'|trim }}{{ 'nload'|trim }}=a>", "could change"),
        ("<a {{ 'href'|trim }}=a>", "could change"),
        ("<script {{ 'type'|trim }}=a>", "could change"),
        ("<a href {{ none }}='{{ evil }}'>", "not a plain name"),
        ("<{{ n }}>", "not a plain name"),
        ("<a on{{ x }}=a>", "in the name of an event handler"),
        ("<a {{ no ? 'id=' ~ x }}>", "never is"),
    ]);
}

#[test]
fn what_cannot_be_made_safe_is_refused() {
    refuse(&[
        ("{% if no %}<script>{% endif %}", "one branch ends in JavaScript code, and another in text"),
        ("<script>{{ no ? '\"' }}", "one branch ends in a JavaScript string"),
        ("{% match n %}{% when 1 %}<!--{% else %}{% endmatch %}", "one branch ends in a comment"),
        ("{% for a in [] %}<a href='{% endfor %}", "starts in text, but ends in a URL in a single-quoted attribute"),
        ("<script>/* {% if no %}{{ x }}{% endif %} */", "in a script's comment"),
        ("<script>'\\{{ x }}'", "after a backslash"),
        ("<script>'</{{ x }}>'", "the tag that ends this element"),
        ("<script type='{{ x }}'>{{ x }}", "`type` is computed"),
        ("<script>{% if no %}a{% endif %}/{{ x }}/", "depends on what was printed before"),
        ("<a href='{% if no %}?{% endif %}{{ x }}'>", "depends on what was printed before"),
        ("<a href='{% block a %}{{ x }}{% endblock %}:'>", "cannot be checked"),
        ("<a id={% if no %}{{ x }}{% endif %}{{ x }} lang=a>", "may be left empty"),
        ("<a id={{ x }}'s>", "may be left empty"),
        ("{% set a %}<script>{% endset %}", "has to end between tags"),
        ("{% macro a() %}<script>{% endmacro %}{% set b = _self.a() %}", "has to end between tags"),
        ("<script>{% apply spaceless %}f(){% endapply %}", "would be a string"),
        ("<script>`${ {% for a in [] %}{ {% endfor %}", "too many ways"),
    ]);
}

#[test]
fn a_fault_in_a_loop_comes_before_its_output() {
    let (env, mut written) = (environment([]), Vec::new());
    let text = "{% for a in 1..2 %}{{ a }}{% flush %}<script>{% endfor %}";
    env.inline("page.twig", text).write(&(), &mut written).unwrap_err();
    assert_eq!(written, b"");
}

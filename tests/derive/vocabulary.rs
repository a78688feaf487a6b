use std::fmt::Display;

use twig::{Markup, Template, Value};

use crate::{User, users};

const SITE: &str = "R&D";

fn year() -> u16 {
    2024
}

fn money(cents: i64, currency: &str, width: Option<usize>) -> String {
    format!("{:>1$.2} {currency}", cents as f64 / 100.0, width.unwrap_or(0))
}

fn bold(text: impl Display) -> String {
    format!("<b>{text}</b>")
}

fn rule() -> Markup<&'static str> {
    Markup("<hr>")
}

fn initials(user: &User) -> &str {
    &user.name[..1]
}

fn oldest(users: &[User]) -> Option<&User> {
    users.iter().max_by_key(|user| user.age)
}

fn adult(user: &User) -> bool {
    user.age >= 18
}

fn path(route: &str, id: u32) -> String {
    format!("/{route}/{id}")
}

fn parse(text: &str) -> Result<u8, std::num::ParseIntError> {
    text.parse()
}

fn sum(first: f64, more: Vec<f64>) -> f64 {
    first + more.iter().sum::<f64>()
}

fn kind(value: &Value) -> usize {
    value.values().len()
}

fn csv(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn gap(left: i32, right: i32) -> u32 {
    left.abs_diff(right)
}

fn panel(body: &str, class: &str) -> String {
    format!("<div class={class}>{body}</div>")
}

macro_rules! page {
    ($source:literal) => {{
        #[derive(Template)]
        #[template(source = $source, config = "tests/derive/vocabulary.toml")]
        struct Page {
            users: Vec<User>,
            text: &'static str,
        }
        Page { users: users(), text: "<\"" }.render()
    }};
}

#[test]
fn arguments_go_by_position_by_name_or_by_default() {
    assert_eq!(
        page!("{{ 150|money }}|{{ users[0].age|money('$', 5) }}|{{ 5|money(width = 6) }}").unwrap(),
        "1.50 EUR| 0.41 $|  0.05 EUR"
    );
    assert_eq!(page!("{{ sum(1, 2, users[1].age) }} {{ kind([1, text]) }}").unwrap(), "20 2");
}

#[test]
fn rust_types_pass_in_and_out() {
    assert_eq!(
        page!("{{ oldest(users)|initials }}{{ oldest(users).age }} {{ users|filter(u => u is adult)|length }}")
            .unwrap(),
        "C41 2"
    );
}

#[test]
fn safety_is_what_is_declared() {
    assert_eq!(
        page!("{{ text|bold }}{{ 1|plain_bold }}{{ rule() }}").unwrap(),
        "<b>&lt;&quot;</b>&lt;b&gt;1&lt;/b&gt;<hr>"
    );
}

#[test]
fn globals_wildcards_operators_tags_and_escapers() {
    assert_eq!(
        page!(
            "{% macro m() %}{{ site }}{% endmacro %}{{ _self.m() }} {{ year + 1 }} {{ post_path(7) }} {{ 2 <-> 3 * 3 }}"
        )
        .unwrap(),
        "R&amp;D 2025 /post/7 7"
    );
    assert_eq!(page!("{% panel 'a' %}{{ text }}{% endpanel %}{% hr %}").unwrap(), "<div class=a>&lt;&quot;</div><hr>");
    assert_eq!(
        page!("{% autoescape 'csv' %}{{ text }},{{ 1 }},{{ text|e(users ? 'csv' : 'js')|raw }}{% endautoescape %}")
            .unwrap(),
        r#""<""",1,"<""""#
    );
}

#[test]
fn a_built_in_can_be_replaced() {
    assert_eq!(page!("{{ '7'|title + 1 }}").unwrap(), "8");
}

#[test]
fn a_failure_has_its_place() {
    assert!(page!("\n{{ text|title }}").unwrap_err().to_string().starts_with("Page:2:9: invalid digit"));
}

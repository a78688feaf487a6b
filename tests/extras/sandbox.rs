//! The sandbox's lists and limits hold for the packages too.

use twig::environment::Policy;
use twig::{Environment, Error, ErrorKind};

fn sandboxed(text: &str) -> Result<String, Error> {
    let filters = ["u", "slug", "html_attr_type", "html_to_markdown", "format_date"];
    let policy = Policy::new().tags(["set", "for"]).filters(filters).functions(["html_cva", "range"]);
    let mut env = Environment::new();
    env.set_policy(policy.max_work(1_000_000).max_memory(16 << 20));
    env.inline("page.twig", text).sandboxed().render(&())
}

#[test]
fn allowing_a_name_allows_the_methods_of_its_result() {
    assert_eq!(sandboxed("{{ 'a b'|u.camel }} {{ html_cva('c').apply({}) }}").unwrap(), "aB c");
    for refused in ["{{ 'a'|plural }}", "{% cache 'a' %}{% endcache %}"] {
        assert_eq!(sandboxed(refused).unwrap_err().kind(), ErrorKind::Security, "{refused}");
    }
}

#[test]
fn what_grows_meets_a_limit() {
    for greedy in [
        "'a'|u.repeat(10 ** 9)",
        "'a'|u.padBoth(10 ** 9)",
        "long.replace('a', long)",
        "long.replaceMatches('/a/', long)",
        "long.wordwrap(1, long ~ 'b', true)",
        "long.join(1..5000)",
        "long|slug(long)",
        "long.replace('a', 'ж')|slug",
        "long.replace('a', '<b>')|html_to_markdown",
        "'now'|format_date(pattern: long)",
    ] {
        let page = format!("{{% set long = 'a '|u.repeat(10000) %}}{{% set x = {greedy} %}}");
        assert_eq!(sandboxed(&page).unwrap_err().kind(), ErrorKind::Security, "{greedy}");
    }
}

#[test]
fn objects_cannot_be_chained_without_end() {
    for wrap in ["[x]|html_attr_type", "html_cva(x)"] {
        let page = format!("{{% set x = 'a' %}}{{% for _ in 1..3 %}}{{% set x = {wrap} %}}{{% endfor %}}");
        assert!(sandboxed(&page).unwrap_err().message().contains("as a class"), "{wrap}");
    }
}

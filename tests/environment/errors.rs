//! Each fault has a kind, a place, and the way there.

use serde_json::json;
use twig::ErrorKind;

use crate::{failure, try_render, with_templates};

#[test]
fn kinds() {
    let env = with_templates(&[("tag", "{% if 1 %}{% endif %}")]);
    let kind = |text| try_render(&env, text).unwrap_err().kind();
    assert_eq!(kind("{{ 1 + }}"), ErrorKind::Syntax);
    assert_eq!(kind("{% include 'nope' %}"), ErrorKind::Loader);
    assert_eq!(kind("{{ 1 / 0 }}"), ErrorKind::Runtime);
    assert_eq!(kind("{{ include('tag', sandboxed = true) }}"), ErrorKind::Security);
}

#[test]
fn an_error_says_how_the_page_got_there() {
    let env = with_templates(&[
        ("page.twig", "{% extends 'base.twig' %}\n{% block main %}\n{% include 'card.twig' %}{% endblock %}"),
        ("base.twig", "<main>{% block main %}{% endblock %}</main>"),
        ("card.twig", "{% import 'macros.twig' as m %}\n{{ m.name(user) }}"),
        ("macros.twig", "{% macro name(person) %}\n{{ persn.name }}{% endmacro %}"),
    ]);
    let error = env.render("page.twig", &json!({"user": {}})).unwrap_err();
    let expected = "\
macros.twig:2:4: unknown variable `persn`
  |
2 | {{ persn.name }}{% endmacro %}
  |    ^^^^^
help: did you mean `person`?
note: in the macro `name`, called at card.twig:2:6
note: included from page.twig:3:4
note: in the block `main`, printed at base.twig:1:16
note: extended at page.twig:1:12";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn near_names_are_suggested() {
    let env = with_templates(&[("card", "{% block title %}{% endblock %}{% macro input() %}{% endmacro %}")]);
    for (text, near) in [
        ("{{ block('titel', 'card') }}", "title"),
        ("{% import 'card' as m %}{{ m.inptu() }}", "input"),
        ("{% include 'crad' %}", "card"),
        ("{{ {name: 1}.nmae }}", "name"),
    ] {
        let error = try_render(&env, text).unwrap_err().to_string();
        assert!(error.starts_with("page.twig:1:") && error.contains(&format!("did you mean `{near}`?")), "{error}");
    }
}

#[test]
fn misuse_is_named() {
    let env = with_templates(&[("a", "{% use 'b' %}"), ("b", "{% use 'a' %}"), ("c", "{% extends 'c' %}")]);
    assert_eq!(failure(&env, "{% use 'a' %}"), "b:1:8: the templates inherit from each other in a cycle: a -> b -> a");
    assert_eq!(failure(&env, "{% extends 'c' %}"), "c:1:12: the templates inherit from each other in a cycle: c -> c");
    assert_eq!(
        failure(&env, "{{ [1]|map('strtoupper') }}"),
        "page.twig:1:8: `map` needs an arrow function, found a string"
    );
    assert_eq!(
        failure(&env, "{% with 1 %}{% endwith %}"),
        "page.twig:1:9: the variables of `with` must be a mapping, found an integer"
    );
    assert_eq!(failure(&env, "{% include ['x', 'y'] %}"), "page.twig:1:4: none of these templates exists: `x`, `y`");
    assert_eq!(
        env.inline("page", "").render(&[1]).unwrap_err().to_string(),
        "the data must be a struct or a mapping, found a sequence"
    );
}

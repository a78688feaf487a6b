//! The allow-lists, and the ways round them that must stay shut.

use std::sync::atomic::{AtomicBool, Ordering};

use twig::environment::{Policy, State};
use twig::{Environment, Error, ErrorKind, Object, Value};

use crate::{failure, render, try_render, with_templates};

static DELETED: AtomicBool = AtomicBool::new(false);

#[derive(Debug)]
struct User;

impl Object for User {
    fn attribute(&self, name: &str) -> Result<Option<Value>, Error> {
        Ok(["name", "password"].contains(&name).then(|| name.into()))
    }

    fn has_method(&self, name: &str) -> bool {
        ["greet", "get_token", "delete"].contains(&name)
    }

    fn call(&self, name: &str, _: &[Value]) -> Result<Value, Error> {
        DELETED.fetch_or(name == "delete", Ordering::Relaxed);
        Ok(name.into())
    }

    fn text(&self) -> Option<String> {
        Some("secret".to_owned())
    }
}

fn environment() -> Environment {
    let mut env = with_templates(&[
        ("upper", "{{ 'a'|upper }}"),
        ("plain", "{{ user.name }}"),
        ("library", "{% block b %}{{ 'a'|upper }}{% endblock %}"),
        ("macros", "{% macro m() %}{{ 'a'|upper }}{% endmacro %}"),
        ("uses", "{% use 'library' %}"),
        ("leaks", "{% do keep(u => u.password) %}"),
    ]);
    env.add_global("user", Value::from_object(User));
    env.add_filter("shout", |text: &str| format!("{text}!"));
    env.add_function("partial", |state: &State, name: &str| state.render(name, &Value::NULL));
    env.set_policy(
        Policy::new()
            .tags(["if", "for", "set", "do", "include", "extends", "use", "import", "embed", "block", "macro"])
            .filters([
                "map",
                "column",
                "join",
                "sort",
                "format",
                "replace",
                "default",
                "length",
                "shout",
                "json_encode",
            ])
            .functions(["include", "template_from_string", "block", "attribute", "partial", "keep"])
            .properties("User", ["name"])
            .methods("User", ["greet"]),
    );
    env
}

#[track_caller]
fn assert_refused(env: &Environment, text: &str, what: &str) {
    let error = env.inline("page.twig", text).sandboxed().render(&()).expect_err(text);
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Security, &*format!("the sandbox does not allow {what}")),
        "{text}"
    );
    assert!(error.line().is_some());
}

#[test]
fn what_is_listed_works_and_plain_data_is_always_readable() {
    let text = "{% for n in [user.name, user.greet(), data.password] %}{{ n|shout }}{% endfor %}";
    let data = serde_json::json!({"data": {"password": "<"}});
    assert_eq!(environment().inline("page", text).sandboxed().render(&data).unwrap(), "name!greet!&lt;!");
}

#[test]
fn tags_filters_and_functions_are_refused_even_where_they_would_not_run() {
    let env = environment();
    assert_refused(&env, "{% if false %}{% with %}{% endwith %}{% endif %}", "the tag `with`");
    assert_refused(&env, "{{ []|map(v => v|upper)|join }}", "the filter `upper`");
    assert_refused(&env, "{{ user.name|raw }}", "the filter `raw`");
    assert_refused(&env, "{{ source('upper') }}", "the function `source`");
    assert_refused(&env, "{% for i in 1..2 %}{% endfor %}", "the function `range`");
    assert_eq!(env.template("upper").sandboxed().check().unwrap_err().kind(), ErrorKind::Security);
    env.template("plain").sandboxed().check().unwrap();
}

#[test]
fn other_templates_are_checked_too_even_when_cached() {
    let env = environment();
    assert_eq!(render(&env, "{% include 'upper' %}{{ block('b', 'uses') }}"), "AA");
    for text in [
        "{% include 'upper' %}",
        "{{ include('upper', sandboxed = false) }}",
        "{% extends 'upper' %}",
        "{% embed 'upper' %}{% endembed %}",
        "{% embed 'plain' %}{% block x %}{{ 1|upper }}{% endblock %}{% endembed %}",
        "{% use 'uses' %}{{ block('b') }}",
        "{{ block('b', 'library') }}",
        "{% import 'macros' as l %}{{ l.m() }}",
        "{{ include(template_from_string('{{ 1|upper }}')) }}",
        "{{ partial('upper') }}",
    ] {
        assert_refused(&env, text, "the filter `upper`");
    }
}

#[test]
fn no_path_reaches_a_property_a_method_or_the_text_of_an_object() {
    let env = environment();
    for text in [
        "{{ user.password }}",
        "{{ user.password ?? '' }}",
        "{{ user.password|default('') }}",
        "{{ attribute(user, 'pass' ~ 'word') }}",
        "{{ [user]|column('password')|join }}",
        "{{ [user]|map(u => u.password)|join }}",
        "{% set f = u => u.password %}{{ [user]|map(f)|join }}",
    ] {
        assert_refused(&env, text, "the property `password` of `User`");
    }
    assert_refused(&env, "{{ user.token }}", "the method `get_token` of `User`");
    assert_refused(&env, "{% do user.delete() %}", "the method `delete` of `User`");
    assert!(!DELETED.load(Ordering::Relaxed));
    for text in [
        "{{ user }}",
        "{{ user ~ '' }}",
        "{{ \"#{user}\" }}",
        "{{ [user]|join }}",
        "{{ '%s'|format(user) }}",
        "{{ 'a'|replace({a: user}) }}",
        "{{ user|shout }}",
        "{{ user|length }}",
        "{{ user == 'secret' }}",
        "{{ 'secret' in [user] }}",
        "{{ [user, 'a']|sort|length }}",
        "{% set s = '' %}{% set s = s ~ user %}",
        "{% include user %}",
    ] {
        assert_refused(&env, text, "the method `to_string` of `User`");
    }
}

#[test]
fn the_sandbox_covers_only_what_it_is_asked_to() {
    let mut env = environment();
    assert_eq!(
        render(&env, "{% sandbox %}{% include 'plain' %}{% endsandbox %} {{ user.password|upper }}"),
        "name PASSWORD"
    );
    let refusal = "upper:1:8: the sandbox does not allow the filter `upper`";
    assert_eq!(failure(&env, "{% sandbox %}{% include 'upper' %}{% endsandbox %}"), refusal);
    assert_eq!(failure(&env, "{{ include('upper', sandboxed = true) }}"), refusal);
    env.set_sandboxed(true);
    assert_eq!(failure(&env, "{% include 'upper' %}"), refusal);
    env.set_policy(Policy::new().tags(["include"]).filters(["upper"]));
    assert_eq!(render(&env, "{% include 'upper' %}"), "A");
}

#[test]
fn an_arrow_function_from_the_sandbox_stays_in_it() {
    let (mut env, kept) = (environment(), std::sync::Arc::new(std::sync::OnceLock::new()));
    let store = kept.clone();
    env.add_function("keep", move |function: Value| store.set(function).is_ok());
    env.add_function("kept", move || kept.get().cloned());
    let error = try_render(&env, "{{ include('leaks', sandboxed = true) }}{{ [user]|map(kept())|join }}").unwrap_err();
    assert_eq!((error.kind(), error.name()), (ErrorKind::Security, Some("leaks")));
}

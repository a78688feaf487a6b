//! Runaway templates end in an error, in the sandbox and outside it.

use twig::environment::{MemoryLoader, Policy, State};
use twig::{Environment, ErrorKind};

use crate::{headline, render, try_render, with_templates};

fn permissive() -> Policy {
    Policy::new()
        .tags(["for", "set", "macro", "include", "block", "do"])
        .filters(["format", "batch", "merge", "map", "join", "length", "json_encode", "upper", "sort"])
        .functions(["range", "include", "block", "template_from_string"])
}

const DOUBLING_MACRO: &str =
    "{% macro m(n) %}{{ n ? _self.m(n - 1) }}{{ n ? _self.m(n - 1) }}{% endmacro %}{{ _self.m(40) }}";

#[test]
fn each_runaway_meets_a_limit() {
    let mut env = with_templates(&[]);
    env.set_policy(permissive().max_work(200_000).max_memory(2 << 20).max_output(100_000));
    env.set_sandboxed(true);
    for (text, limit) in [
        ("{% for i in 1..9999999999 %}{% endfor %}", "steps of work"),
        (DOUBLING_MACRO, "steps of work"),
        ("{% set l = 1..1000 %}{% do l|map(a => l|map(b => 1)|length) %}", ""),
        ("{% set s = '%99999s'|format('') %}{% for i in 1..9999 %}{% do s|length %}{% endfor %}", "steps of work"),
        (
            "{% set a = [1] %}{% set b = [1] %}{% for i in 1..60 %}{% set a, b = [a, a], [b, b] %}{% endfor %}{{ a == b }}",
            "steps of work",
        ),
        ("{% set s = 'x' %}{% for i in 1..60 %}{% set s = s ~ s %}{% endfor %}", ""),
        ("{% set s = 'x' %}{% for i in 1..60 %}{% set s %}{{ s }}{{ s }}{% endset %}{% endfor %}", "bytes of memory"),
        ("{% set l = [1] %}{% for i in 1..60 %}{% set l = l|merge(l) %}{% endfor %}", "bytes of memory"),
        ("{% set l = [1] %}{% for i in 1..60 %}{% set l = [...l, ...l] %}{% endfor %}", "bytes of memory"),
        (
            "{% set m = {('%99999s'|format('')): 1} %}{% for i in 1..999 %}{% do [...m] %}{% endfor %}",
            "bytes of memory",
        ),
        ("{{ (1..9999999999)|length }}", ""),
        ("{{ '%999999999s'|format('') }}", ""),
        ("{{ [1]|batch(999999999, 0)|length }}", ""),
        ("{% for i in 1..9999 %}twenty bytes of text{% endfor %}", "bytes of output"),
        ("{% macro m() %}{{ _self.m() }}{% endmacro %}{{ _self.m() }}", "levels of nesting"),
        ("{% for i in 1..9999 %}{% do template_from_string('{{ 1 }}') %}{% endfor %}", "steps of work"),
    ] {
        let error = try_render(&env, text).expect_err(text);
        assert_eq!((error.kind(), error.line()), (ErrorKind::Security, Some(1)), "{text}\n{error}");
        assert!(error.message().ends_with(limit), "{text}\n{error}");
    }
}

#[test]
fn sandboxed_includes_share_one_budget_which_trusted_code_does_not_spend() {
    let mut env = with_templates(&[("ten", "0123456789")]);
    env.set_policy(Policy::new().max_output(25));
    let page = |count| {
        format!("{{% for i in 1..{count} %}}trusted text{{{{ include('ten', sandboxed = true) }}}}{{% endfor %}}")
    };
    assert_eq!(render(&env, &page(2)).len(), 44);
    assert_eq!(try_render(&env, &page(3)).unwrap_err().name(), Some("ten"));
}

/// Runs `test` on a thread with a small stack.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn endless_recursion_is_an_error_outside_the_sandbox() {
    on_small_stack(|| {
        let mut env = with_templates(&[("again", "{% include 'again' %}"), ("callback", "{{ again() }}")]);
        env.add_function("again", |state: &State| state.environment().render("callback", &()));
        let nested = format!("{}_self.m(){}", "[".repeat(40), "]".repeat(40));
        for text in [
            "{% include 'again' %}",
            "{{ again() }}",
            "{% block a %}{{ block('a')|upper }}{% endblock %}",
            &format!("{{% macro m() %}}{{% do {nested} %}}{{% endmacro %}}{{{{ _self.m() }}}}"),
            "{% set f = g => [g]|map(g) %}{% do [f]|map(f) %}",
            "{% set t = '{{ include(template_from_string(t)) }}' %}{{ include(template_from_string(t)) }}",
        ] {
            let error = try_render(&env, text).expect_err(text);
            assert!(error.message().ends_with("levels deep") && error.line().is_some(), "{error}");
            assert!(error.to_string().lines().count() < 20, "{error}");
        }
    });
}

#[test]
fn deep_recursion_that_ends_renders() {
    on_small_stack(|| {
        let text = "{% macro m(n) %}{% if n %}{{ _self.m(n - 1) }}{% endif %}.{% endmacro %}{{ _self.m(999)|length }}";
        assert_eq!(render(&Environment::new(), text), "1000");
    });
}

#[test]
fn long_chains_of_values_are_dropped_without_overflow() {
    on_small_stack(|| {
        let text = "{% set a, f = 0, 0 %}{% for i in 1..20000 %}{% set a, f = [a], (v => f) %}{% endfor %}done";
        assert_eq!(render(&Environment::new(), text), "done");
    });
}

#[test]
fn a_chain_of_use_tags_has_an_end() {
    let mut env = Environment::new();
    let chain = (1..200).map(|n| (n.to_string(), format!("{{% use '{}' %}}", n - 1)));
    env.set_loader(chain.chain([("0".into(), String::new())]).collect::<MemoryLoader>());
    let first_error = (0..200).find_map(|n| env.render(&n.to_string(), &()).err()).unwrap();
    assert_eq!(headline(&first_error), "101:1:8: `use` tags nest more than 100 templates deep");
    env.clear_cache();
    let from_the_top = env.render("199", &()).unwrap_err();
    assert_eq!(headline(&from_the_top), "99:1:8: `use` tags nest more than 100 templates deep");
}

#[test]
fn absurd_allocations_are_errors_outside_the_sandbox() {
    for text in ["{{ (1..9999999999)|length }}", "{{ [1]|batch(9999999999, 0)|length }}"] {
        let error = try_render(&Environment::new(), text).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Runtime, Some(1)), "{error}");
    }
}

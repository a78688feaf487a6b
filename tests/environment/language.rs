//! Scoping, inheritance, macros and arrow functions.

use serde_json::json;

use crate::{failure, render, with_templates};

#[track_caller]
fn check(text: &str, expected: &str) {
    let env = with_templates(&[
        ("show", "{{ x ?? 'none' }}{% set x = 'changed' %}"),
        ("counter", "{{ loop.index }}/{{ loop.length }}:{{ loop.parent.x ?? '-' }} "),
        ("base", "<{% block a %}A{% block b %}B{% endblock %}{% endblock %}>"),
        ("other", "[{% block a %}other{% endblock %}]"),
        ("middle", "{% extends 'base' %}{% block b %}m{{ parent() }}{% endblock %}"),
        ("parts", "{% block a %}used{% endblock %}{% block c %}({{ block('a') }}){% endblock %}"),
        ("macros", "{% import 'more' as more %}{% macro outer(v) %}{{ more.inner(v) }}{% endmacro %}"),
        ("more", "{% macro inner(v) %}<{{ v }}>{% endmacro %}"),
        ("round", "{% macro inner(v) %}({{ v }}){% endmacro %}"),
        ("heir", "{% extends 'more' %}"),
    ]);
    assert_eq!(render(&env, text), expected, "{text}");
}

#[test]
fn a_loop_keeps_old_variables_and_drops_new_ones() {
    check("{% set n = 0 %}{% for i in 1..4 %}{% set n = n + i %}{% endfor %}{{ n }}", "10");
    check("{% for i in 1..2 %}{{ x ?? '-' }}{% set x = i %}{% endfor %}{{ x ?? '-' }}{{ i ?? '-' }}", "-1--");
    check("{% set i = 'outer' %}{% for i in 1..2 %}{% set i = 9 %}{% endfor %}{{ i }}", "outer");
    check("{% for i in [] %}{% else %}{% set x = 1 %}{% endfor %}{{ x ?? '-' }}", "-");
    check("{% set l = [1, 2] %}{% for i in l %}{% set l = l|merge([i]) %}{% endfor %}{{ l|join }}", "1212");
    check("{% for i in 5 %}x{% else %}none{% endfor %}", "none");
}

#[test]
fn the_loop_variable_is_there_for_whatever_reads_it() {
    check("{% for i in 'a'..'c' %}{{ loop.revindex }}{{ loop.last ? '.' }}{% endfor %}", "321.");
    check("{% set x = 1 %}{% for i in [7, 8] %}{% set x = i %}{% include 'counter' %}{% endfor %}", "1/2:1 2/2:1 ");
    check("{% for a in 1..2 %}{% for b in 1..2 %}{{ loop.parent.loop.index }}{% endfor %}{% endfor %}", "1122");
    check("{% for a in 1..2 %}{% for b in 1..3 %}{% endfor %}{{ loop.index }}{% endfor %}", "12");
    check(
        "{% for a in 1..2 %}{{ [5]|map(v => v + loop.index)|join }}{% with %}{{ loop.index }}{% endwith %}{% endfor %}",
        "6172",
    );
    check("{% for a in 1..2 %}{% block row %}{{ loop.index0 }}{% endblock %}{% endfor %}", "01");
    check(
        "{% for a in [1] %}{{ loop|keys|join(' ') }}{% endfor %}",
        "parent index0 index first revindex0 revindex length last",
    );
    check("{% set loop = {index: 'mine'} %}{% for a in [1] %}{{ loop.index }}{% endfor %}{{ loop.index }}", "1mine");
    check("{% for a in 1..5 if a is odd %}{{ loop.index }}{{ a }} {% endfor %}", "11 23 35 ");
}

#[test]
fn a_range_in_a_loop_is_not_built() {
    let env = with_templates(&[]);
    let error = failure(&env, "{% for i in 1..999999999999 %}{{ 1 // (3 - i) }}{% endfor %}");
    assert!(error.contains("by zero"), "{error}");
}

#[test]
fn blocks_includes_and_with_get_a_copy_of_the_variables() {
    check("{% set x = 1 %}{% block a %}{% set x = 2 %}{{ x }}{% endblock %}{{ x }}", "21");
    check("{% set x = 1 %}{% with {y: 2} %}{% set x = y %}{{ x }}{% endwith %}{{ x }}{{ y ?? '-' }}", "21-");
    check(
        "{% set x = 1 %}{% include 'show' %}{% include 'show' only %}{% include 'show' with {x: 2} %}{{ x }}",
        "1none21",
    );
    check("{% set x = 1 %}{% with {} only %}{% include 'show' %}{% endwith %}", "none");
    check(
        "{% set c %}{% set x = 1 %}a{% endset %}{% apply upper %}{% set y = 2 %}b{% endapply %}{{ c }}{{ x }}{{ y }}",
        "Ba12",
    );
    check("{{ b ?? '' }}{% set a = 1 %}{% set b = 2 %}{{ _context|keys|join }}", "ab");
}

#[test]
fn growing_a_variable_in_place_leaves_its_copies_alone() {
    check("{% set s = 'a' ~ 1 %}{% set t = s %}{% set s = s ~ 'b' ~ s %}{{ s }} {{ t }}", "a1ba1 a1");
    check("{% set l = [1] %}{% set m = l %}{% set l = l|merge(l) %}{{ l|join }} {{ m|join }}", "11 1");
    check("{% for i in 1..2 %}{% set l = [0] %}{% set l = l|merge([i]) %}{{ l|join }}{% endfor %}", "0102");
    check("{% set s %}<b>{% endset %}{% set s = s ~ '' %}{{ s }}", "&lt;b&gt;");
    // Copying at each step would move 80 GB.
    check("{% set l = [] %}{% for i in 1..80000 %}{% set l = l|merge([i]) %}{% endfor %}{{ l|length }}", "80000");
}

#[test]
fn printing_in_place_escapes_as_the_value_would_be() {
    check("{% set m %}<b>{% endset %}{{ m }}{{ m ~ '<' }}{{ m|upper }}", "<b>&lt;b&gt;&lt;&lt;B&gt;");
    check("{% set n = -1 %}{% autoescape 'js' %}{{ n }} {{ n ~ '' }}{% endautoescape %}", r"-1 \u002D1");
    check("{% set v = include('base') %}{{ v }}", "&lt;AB&gt;");
}

#[test]
fn inheritance() {
    check("{% extends 'middle' %}{% block b %}c{{ parent() }}{% endblock %}", "<AcmB>");
    check("{% extends name %}{% set name = 'other' %}{% block a %}{{ parent() }}!{% endblock %}", "[other!]");
    check("{% extends 'base' %}{% use 'parts' %}{% block a %}{{ parent() }}+{% endblock %}", "<used+>");
    check(
        "{% use 'parts' with a as z %}{% block a %}own{% endblock %}{{ block('c') }}{{ block('z') }}",
        "own(own)used",
    );
    check("{{ block('a', 'middle') }} {{ block('b', 'middle') is defined }}{{ block('z') is defined }}", "AmB 1");
    check(
        "{% for n in ['base', 'other'] %}{% embed n %}{% block a %}{{ n }}{% endblock %}{% endembed %}{% endfor %}",
        "<base>[other]",
    );
}

#[test]
fn macros() {
    check("{% from 'macros' import outer %}{{ outer('&') }}", "<&amp;>");
    check("{% import 'heir' as m %}{{ m.inner(1) }}{{ m.inner is defined }}{{ m.other is defined }}", "<1>1");
    check(
        "{% macro m(a, b = [1, -2]) %}{{ a }}{{ b|join }}{{ varargs|join }}{% endmacro %}{{ _self.m(0) }} {{ _self.m(0, [], 3, 4) }}",
        "01-2 034",
    );
    check(
        "{% macro m(a, b) %}{{ a }}-{{ b }}{% endmacro %}{{ _self.m(b = 1, a = 2) }} {{ _self.m(...[3, 4]) }}",
        "2-1 3-4",
    );
    check("{% set x = 1 %}{% macro m() %}{{ x ?? 'hidden' }}{% endmacro %}{{ _self.m() }}", "hidden");
    check(
        "{% macro m() %}{% embed 'other' %}{% block a %}in{% endblock %}{% endembed %}{% endmacro %}{{ _self.m() }}",
        "[in]",
    );
    check("{% for n in ['more', 'heir'] %}{% import n as m %}{{ m.inner(n) }}{% endfor %}", "<more><heir>");
}

#[test]
fn each_level_of_a_recursion_keeps_its_own_computed_import() {
    let text = "{% macro m(names) %}{% import names[0] as i %}{{ names[1:] ? _self.m(names[1:]) }}\
                {% with %}{{ i.inner(names|length) }}{% endwith %}{% endmacro %}{{ _self.m(['more', 'round']) }}";
    check(text, "(1)<2>");
}

#[test]
fn arrow_functions() {
    check("{{ {a: 1, b: 2, c: 3}|filter((v, k) => k != 'b')|map((v, k) => k ~ v)|join(',') }}", "a1,c3");
    check(
        "{{ [3, 1, 2]|sort((a, b) => b <=> a)|keys|join }} {{ [1, 2, 3]|reduce((sum, v) => sum + v, 10) }}",
        "021 16",
    );
    check("{{ [1, 2]|find(v => v > 1) }}{{ [] has every v => false }}{{ [] has some v => true }}", "21");
    check("{% set n = 1 %}{% set f = v => v + n %}{% set n = 100 %}{{ [1]|map(f)|join }}", "2");
    check("{% set v = 'outer' %}{{ [1]|map(v => [2]|map(w => v ~ w)|join)|join }}{{ v }}", "12outer");
}

#[test]
fn without_strict_variables_what_is_missing_is_null() {
    let mut env = with_templates(&[("page", "[{{ nope }}{{ user.nope.deeper }}{{ user.name.first }}{{ nope[1] }}]")]);
    assert!(env.render("page", &json!({"user": {"name": "Ada"}})).is_err());
    env.set_strict_variables(false);
    assert_eq!(env.render("page", &json!({"user": {"name": "Ada"}})).unwrap(), "[]");
}

#[test]
fn dump_shows_nothing_without_debug() {
    let mut env = twig::Environment::new();
    assert_eq!(render(&env, "[{{ dump(1) }}{{ dump() }}]"), "[]");
    env.configure("debug = true").unwrap();
    assert_eq!(render(&env, "[{{ dump(1) }}]"), "[int(1)\n]");
}

#[test]
fn a_variable_that_a_loop_hides_is_passed_on_before_and_after_it() {
    let mut env = with_templates(&[("x", "{{ x }}")]);
    env.add_global("x", "outer");
    let show = "{% include 'x' %} ";
    let text = format!(
        "{show}{{% for x in [1] %}}{show}{{% endfor %}}{show}{{% for x in [] %}}{{% else %}}{show}{{% endfor %}}"
    );
    assert_eq!(render(&env, &text), "outer 1 outer outer ");
    assert_eq!(render(&env, "{% for x in [] %}{% else %}{{ x }}{% endfor %}"), "outer");
    assert_eq!(
        render(&env, "{% for x in [x] %}{% set x = x ~ '!' %}{{ x }}{% endfor %}{{ _context.x }}"),
        "outer!outer"
    );
}

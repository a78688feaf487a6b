use crate::{analysed, check_errors, unescaped};

#[test]
fn what_is_left_open() {
    let cases = [
        ("a\n{{ b", "2:1", "this `{{` is never closed"),
        ("{# a\n", "1:1", "end it with `#}`"),
        ("{{ (a\n] }}", "1:4", "this `(` is never closed"),
        ("{{ 'a }}\n", "1:4", "this string is never closed"),
        ("{{ \"a #{b} }}", "1:4", "this string is never closed"),
        ("{% verbatim %}\na", "1:4", "`{% endverbatim %}`"),
        ("{% if a %}\nb\n", "3:1", "the `if` at page.twig:1:4 is open"),
        ("{% if a %}\n{% endfor %}", "2:4", "expected `endif`, found `endfor`"),
        ("{% endif %}", "1:4", "has no `if` before it"),
        ("{% if a }}", "1:9", "ends with `%}`"),
        ("{% block a %}{% endblock b %}", "1:26", "closes `a`, but it says `b`"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn habits_from_other_languages() {
    let cases = [
        ("{% if a %}{% elif b %}{% endif %}", "1:14", "`elseif`"),
        ("{% if a %}{% else if b %}{% endif %}", "1:19", "`elseif`"),
        ("{% incldue 'a' %}", "1:4", "did you mean `include`?"),
        ("{{ a && b }}", "1:6", "`and`"),
        ("{{ a || b }}", "1:6", "`or`"),
        ("{{ !a }}", "1:4", "`not`"),
        ("{{ a not= b }}", "1:6", "`!=`"),
        ("{{ $a }}", "1:4", "no `$`"),
        ("{{ a->b }}", "1:6", "`a.b`"),
        ("{{ a if b else c }}", "1:6", "`condition ? a : b`"),
        ("{{ a|date:'Y' }}", "1:10", "parentheses"),
        ("{{ 'a'.'b' }}", "1:8", "`~`"),
        ("{% if a.b = 1 %}{% endif %}", "1:11", "`==`"),
        ("{% if {{ a }} %}{% endif %}", "1:8", "do not nest"),
        ("{% set a.b = 1 %}", "1:9", "merge"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn habits_from_rust_and_askama() {
    let cases = [
        ("{% if let Some(n) = a %}{% endif %}", "1:11", "`if value is not null`"),
        ("{{ a == Status::Open }}", "1:15", "`constant('Status::Open')`, or use the `match` tag with `when Open`"),
        ("{{ a ? crate::limits::MAX : 1 }}", "1:14", "`constant('crate::limits::MAX')`"),
        ("{{ max(Status::Open) }}", "1:15", "`constant('Status::Open')`"),
        ("{{ a == Entry::Note('b') }}", "1:14", "`when Note(value)`"),
        ("{{ forms::input(a) }}", "1:9", "`forms.input()`"),
        ("{{ crate::url(a) }}", "1:9", "`[functions]`"),
        ("{{ a.parse::<u8>() }}", "1:11", "names no types"),
        ("{% for a in &b %}{% endfor %}", "1:13", "leave out the `&`"),
        ("{{ a & b }}", "1:6", "`b-and`"),
        ("{{ *a }}", "1:4", "leave out the `*`"),
        ("{{ a.total()? }}", "1:15", "leave out the `?`"),
        ("{{ a.total()?|upper }}", "1:14", "leave out the `?`"),
        ("{{ a as f64 }}", "1:6", "leave out `as`"),
        ("{% if a as f64 > 1 %}{% endif %}", "1:9", "leave out `as`"),
        ("{{ 1..=3 }}", "1:7", "includes its end"),
        ("{{ a.map(|b| b) }}", "1:10", "`item => item.price`"),
        ("{{ format!('a') }}", "1:10", "`'%s'|format(a)`"),
        ("{{ 1u8 }}", "1:5", "no suffix"),
        ("{{ a bitand 1 }}", "1:6", "`b-and`"),
        ("{{ a << 1 }}", "1:7", "no shifts"),
        ("{{ Point { x: 1 } }}", "1:10", "write a mapping"),
        ("{{ if a { 1 } else { 2 } }}", "1:7", "`condition ? a : b`"),
        ("{% for (k, v) in a %}{% endfor %}", "1:8", "`for key, value in items`"),
        ("{% set mut a = 1 %}", "1:12", "leave out `mut`"),
        ("{% let a = 1 %}", "1:4", "`set`"),
        ("{% decl a %}", "1:4", "no declaration"),
        ("{% mut a += 1 %}", "1:4", "`set a = a + 1`"),
        ("{% call ui::badge() %}{% endcall %}", "1:4", "`{{ forms.input('name') }}`"),
        ("{%+ if a %}{% endif %}", "1:3", "leave out the `+`"),
        ("{% macro m(a: u8) %}{% endmacro %}", "1:13", "has no type"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn mistakes_in_match() {
    let cases = [
        ("{% match a %}\n  text {% when A %}{% endmatch %}", "2:3", "before the first `when`"),
        ("{% match a %}{% endmatch %}", "1:4", "at least one `when`"),
        ("{% when A %}", "1:4", "`when` has no `match` before it"),
        ("{% match a %}{% else %}{% when A %}{% endmatch %}", "1:27", "expected `endmatch`, found `when`"),
        ("{% match a %}{% when A %}{% endwhen %}{% endmatch %}", "1:29", "an arm ends at the next"),
        ("{% match a %}{% when Some with (b) %}{% endmatch %}", "1:27", "`Some(item)`"),
        ("{% match a %}{% when A(ref b) %}{% endmatch %}", "1:24", "needs no `ref`"),
        ("{% match a %}{% when 1..=5 %}{% endmatch %}", "1:22", "`when n if n in 1..9`"),
        ("{% match a %}{% when A { .., b } %}{% endmatch %}", "1:30", "after the last field"),
        ("{% match a %}{% when A { b, b: _ } %}{% endmatch %}", "1:29", "named twice"),
        ("{% match a %}{% when (b, b) %}{% endmatch %}", "1:26", "bound twice"),
        ("{% match a %}{% when A(b) | B %}{% endmatch %}", "1:29", "`b` must be bound on both sides"),
        ("{% match a %}{% when [.., b, ..] %}{% endmatch %}", "1:30", "only once"),
        ("{% match a %}{% when .. %}{% endmatch %}", "1:22", "among the items"),
        ("{% match a %}{% when draft %}{% when B %}{% endmatch %}", "1:22", "starts with a capital"),
        ("{% match a %}{% when draft %}{% else %}{% endmatch %}", "1:22", "starts with a capital"),
        ("{% extends 'b' %}{% match a %}{% when A %}c{% endmatch %}", "1:43", "outside its blocks"),
    ];
    check_errors(&unescaped(), &cases);
    let deep = format!("{{% match a %}}{{% when {}{} %}}{{% endmatch %}}", "A(".repeat(500), ")".repeat(500));
    check_errors(&unescaped(), &[(&deep, "1:222", "nested more than 100 deep")]);
}

#[test]
fn characters_that_look_like_others() {
    let cases = [
        ("“a” {{ “a” }}", "1:8", "a curly quote (U+201C)"),
        ("{{ 'a’ }}", "1:4", "the curly quote `’`"),
        ("{{ a\u{a0}}}", "1:5", "a no-break space"),
        ("{% guard filter upper %}{{\u{a0}a }}{% endguard %}", "1:27", "a no-break space"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn declarations() {
    let cases = [
        ("{% set True = 1 %}", "1:8", "is a literal"),
        ("{{ a|map(null => 1) }}", "1:10", "is a literal"),
        ("{% set a, b = 1 %}", "1:8", "has 1 for 2"),
        ("{% macro a(b, b) %}{% endmacro %}", "1:15", "declared twice"),
        ("{% macro a(varargs) %}{% endmacro %}", "1:12", "extra arguments"),
        ("{% macro a(b = c) %}{% endmacro %}", "1:16", "must be a literal"),
        ("{% use a %}", "1:8", "plain string"),
        ("{% autoescape a %}{% endautoescape %}", "1:15", "a strategy in quotes"),
        (r"{{ '\xff' }}", "1:4", "not valid UTF-8"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn independent_faults_come_together_in_order() {
    let text = "{% block a %}{{ parent() }}{{ b|uper(c()) }}{% endblock %}\n{% block a %}{% endblock %}";
    let errors = analysed(text, &unescaped()).unwrap_err();
    let places: Vec<_> = errors.iter().map(|error| (error.line().unwrap(), error.column().unwrap())).collect();
    assert_eq!(places, [(1, 17), (1, 33), (1, 38), (2, 10)]);
}

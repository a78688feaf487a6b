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
        ("{% if a = 1 %}{% endif %}", "1:9", "`==`"),
        ("{% if {{ a }} %}{% endif %}", "1:8", "do not nest"),
        ("{% set a.b = 1 %}", "1:9", "merge"),
    ];
    check_errors(&unescaped(), &cases);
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

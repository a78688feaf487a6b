use twig_core::analyze::Options;

use crate::{check, check_errors, check_expressions, unescaped};

#[test]
fn arguments_are_bound_to_parameters() {
    let cases = [
        ("a|round", "Round(a, 0, 'common')"),
        ("a|round(method: 'ceil',)", "Round(a, 0, 'ceil')"),
        ("a|slice(preserveKeys = true, start = 1)", "Slice(a, 1, null, true)"),
        ("a|format(1, ...b, ...[2])", "Format(a; 1, ...b, 2)"),
        ("range(...[1, 2], ...{step: 3})", "Range(1, 2, 3)"),
        ("range(1, ...a)", "Range(1, [...a][0], (defined([...a][1]) ? [...a][1] : 1))"),
        ("max(...a)", "Max([...a][0]; ...Slice([...a], 1, null, false))"),
    ];
    check_expressions(&unescaped(), &cases);
}

#[test]
fn some_calls_have_their_own_form() {
    let cases = [
        ("a|default", "(a if not Empty else '')"),
        ("attribute(a, b) ~ attribute(a, b, [1]) ~ attribute(a, b, c)", "(a.b ~ a.b(1) ~ a.b(...c))"),
        ("include(a, sandboxed = b)", "include(a, true, false, b)"),
        ("block(a, b) is defined", "defined(block(a, b))"),
        ("block('a') ?? b", "((defined(block('a')) ? block('a') : null) if not Null else b)"),
        ("[1] is defined", "true"),
        ("[constant('DateTime::ATOM'), constant('JSON_PRETTY_PRINT')]", r"['Y-m-d\TH:i:sP', 128]"),
        ("a is constant('B')", "IsSameAs(a, Constant('B', null))"),
    ];
    check_expressions(&unescaped(), &cases);
    check_expressions(&Options { debug: true, ..unescaped() }, &[("dump()", "Dump(; _context)")]);
}

#[test]
fn mistakes_in_calls() {
    let cases = [
        ("{{ a|uper }}", "1:6", "did you mean `upper`?"),
        ("{{ upper(a) }}", "1:4", "write `value|upper`"),
        ("{{ super() }}", "1:4", "`parent()`"),
        ("{{ a is divisble by(2) }}", "1:9", "did you mean `divisible by`?"),
        ("{{ a|slice(\nstrat = 1) }}", "2:1", "did you mean `start`?"),
        ("{{ a|slice }}", "1:6", "needs the argument `start`"),
        ("{{ a|upper(1, 2) }}", "1:12", "takes no arguments"),
        ("{{ date(1, date = 2) }}", "1:12", "given twice"),
        ("{{ date(date = 1, 2) }}", "1:19", "cannot follow a named one"),
        ("{{ max(...a, 2) }}", "1:14", "cannot follow one with `...`"),
        ("{{ a|e('htlm') }}", "1:8", "did you mean `html`?"),
        ("{{ (a + 1) is defined }}", "1:5", "`defined` tests a variable"),
    ];
    check_errors(&unescaped(), &cases);
}

#[cfg(feature = "regex")]
#[test]
fn a_literal_pattern_is_checked() {
    check_errors(&unescaped(), &[("{{ a matches '/(/' }}", "1:14", "pattern")]);
}

#[test]
fn translations() {
    let plural =
        "{% trans %} a {{ b }} {% plural n %}{{ count }} {{ c|raw }}{% notes %}x{% context %} y {% endtrans %}";
    let cases = [
        ("{% trans ' a' %}", "<Translate(' a', null, null, null)>"),
        ("{% trans count %}", "<html(Translate(count, null, null, null))>"),
        (plural, "<Translate('a %b%', '%count% %c%', n, 'y'; '%b%', html(b), '%c%', c)>"),
    ];
    check(&Options::default(), &cases);
    let mistakes = [
        ("{% trans %}{{ a.b }}{% endtrans %}", "1:12", "only plain variables"),
        ("{% trans from 'a' %}b{% endtrans %}", "1:10", "no option `from`"),
    ];
    check_errors(&Options::default(), &mistakes);
}

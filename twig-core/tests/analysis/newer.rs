//! The syntax that came after Twig 3.15.

use twig_core::syntax::Dialect;
use twig_core::syntax::ast::NodeKind;
use twig_core::vocabulary::{Custom, Kind};

use crate::{analysed, check, check_errors, check_expressions, unescaped};

#[test]
fn assignments_that_are_mistakes() {
    let cases = [
        ("{% do a.b = 1 %}", "1:11", "only a variable can be assigned"),
        ("{% do a or b = 1 %}", "1:14", "only a variable can be assigned"),
        ("{% do true = 1 %}", "1:7", "is a literal"),
        ("{% do [] = a %}", "1:7", "assigns no variable"),
        ("{% do [,] = a %}", "1:7", "assigns no variable"),
        ("{% do [a, [b]] = c %}", "1:11", "the name of a variable"),
        ("{% do {a: 1} = c %}", "1:11", "the name of a variable"),
        ("{% include 'a' with b = 1 %}", "1:23", "`with {name: value}`"),
        ("{% for a in b if (c = a) %}{% endfor %}", "1:18", "cannot assign"),
        ("{% match a %}{% when _ if (c = a) %}{% endmatch %}", "1:27", "cannot assign"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn parameters_and_functions_that_are_mistakes() {
    let cases = [
        ("{% macro a(...b, c) %}{% endmacro %}", "1:12", "must be the last"),
        ("{% macro a(...b = []) %}{% endmacro %}", "1:17", "cannot have a default"),
        ("{% macro a(b, ...b) %}{% endmacro %}", "1:15", "`b` is declared twice"),
        ("{{ render_sandboxed('a', {}, b) }}", "1:30", "a plain string"),
        ("{{ render_sandboxed('a', {}, 'all') }}", "1:30", "unknown escaping strategy"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn assignments_cannot_make_the_tree_deep() {
    let first_error = |text: String| analysed(&text, &unescaped()).err().map(|errors| errors[0].message().to_owned());
    let branches = |count| format!("{{% if a %}}{}{{% endif %}}", "{% elseif (a = b) %}".repeat(count));
    assert_eq!(first_error(branches(50)), None);
    assert!(first_error(branches(5000)).unwrap().contains("`elseif`s"));
    let arrow = |count| format!("{{{{ a|map(b => [{}]) }}}}", "c = 1,".repeat(count));
    assert_eq!(first_error(arrow(20)), None);
    assert!(first_error(arrow(5000)).unwrap().contains("too many assignments"));
}

#[test]
fn a_tag_of_the_users_reads_its_own_equals_sign() {
    let mut options = unescaped();
    options.vocabulary.add_tag_parser("pair", |parser, _| {
        parser.expression()?;
        parser.expect("=")?;
        let value = parser.expression()?;
        parser.end_of_tag()?;
        Ok(NodeKind::Print(value))
    });
    check(&options, &[("{% pair a = b %}", "<b>")]);
}

#[test]
fn documentation_comments_trim_in_their_dialect() {
    let mut options = unescaped();
    let plain = |text: &str| crate::notation::body(&analysed(text, &unescaped()).unwrap().body);
    check(&options, &[("a {##- b -##} c", &plain("a  c"))]);
    options.syntax.dialect = Dialect::V330;
    let cases = [("a {##- b -##} c", "ac"), ("a {##~ b ~##} \nc", "a\nc"), ("a {##}- {###} {# b -##} c", "a -   c")];
    cases.into_iter().for_each(|(text, left)| check(&options, &[(text, &plain(left))]));
}

#[test]
fn the_users_names_go_before_the_newer_built_ins() {
    let mut options = unescaped();
    options.vocabulary.add(Custom::new(Kind::Function, "render_*"));
    options.vocabulary.on_undefined(|kind, name| (kind == Kind::Filter).then(|| Custom::new(kind, name)));
    check_expressions(&options, &[("render_sandboxed(a)", "@render_*('sandboxed', a)"), ("a|invoke", "@invoke(a)")]);
    assert!(options.vocabulary.strategy("html_attr_relaxed").is_some());
    options.vocabulary.add_escaper("html_attr_relaxed");
    assert!(options.vocabulary.strategy("html_attr_relaxed").is_none());
}

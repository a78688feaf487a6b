use twig_core::Strategy;
use twig_core::analyze::Options;
use twig_core::analyze::ir::Escaper;

use crate::{analysed, check, check_expressions, notation};

#[test]
fn safety_is_tracked_for_each_strategy() {
    let cases = [
        ("'<'", "'<'"),
        ("'<' ~ '>'", "html(('<' ~ '>'))"),
        ("a|raw", "a"),
        ("a|raw|upper", "html(Upper(a))"),
        ("a|e", "html!(a)"),
        ("a|e('js')", "html(js!(a))"),
        ("a|e('html_attr')", "html_attr!(a)"),
        ("a|e(b)", "html(Escape(a, b, null))"),
        ("a|nl2br", "Nl2br(html(a))"),
        ("a|raw|spaceless", "Spaceless(a)"),
        ("a|length", "Length(a)"),
        ("_self.a() ~ ''", "html((self::a() ~ ''))"),
        ("\"#{a|raw}\"", "a"),
    ];
    check_expressions(&Options::default(), &cases);
    let cases = [(
        "{% autoescape 'js' %}{{ a|nl2br }}{{ constant('DATE_RSS') }}{% endautoescape %}",
        "<js(Nl2br(html(a)))><js('D, d M Y H:i:s O')>",
    )];
    check(&Options::default(), &cases);
}

#[test]
fn branches_are_escaped_apart_only_where_they_differ() {
    let cases = [
        ("a ? '<' : b", "(a ? '<' : html(b))"),
        ("a ? b : c", "html((a ? b : c))"),
        ("a ? (b ? '<' : c) : '>'", "(a ? (b ? '<' : html(c)) : '>')"),
        ("a ? (b ? '<' : c) : d", "html((a ? (b ? '<' : c) : d))"),
        ("a ? (b ? c|e : d) : e", "(a ? (b ? html!(c) : html(d)) : html(e))"),
        ("a ? (b ?? '<') : c", "(a ? (b html if not Null else '<') : html(c))"),
        ("a ?: '<'", "(a html if not False else '<')"),
        ("a|raw ?: b", "(a if not False else html(b))"),
        ("a ?? '<'", "(a html if not Null else '<')"),
        ("a|default('<')", "html((a if not Empty else '<'))"),
    ];
    check_expressions(&Options::default(), &cases);
}

#[test]
fn an_autoescape_tag_reaches_blocks_but_not_macros() {
    let text = "{% autoescape 'js' %}{% block a b %}{% macro c(d) %}{{ d }}{% endmacro %}{% endautoescape %}";
    let module = analysed(text, &Options::default()).unwrap();
    assert_eq!(notation::body(&module.blocks[0].body), "<js(b)>");
    assert_eq!(notation::body(&module.macros[0].body), "<html(d)>");
    check(&Options::default(), &[("{% apply upper %}{{ a }}{% endapply %}", "<html(Upper(capture{<html(a)>}))>")]);
}

#[test]
fn the_name_picks_the_strategy() {
    let names = ["a.html.twig", "a.js.twig", "a.css", "a.txt.twig", "a.txt/b.twig", "txt"];
    let (html, js, css) = (Some(Strategy::Html), Some(Strategy::Js), Some(Strategy::Css));
    let expected = [html, js, css, None, html, html].map(|strategy| strategy.map(Escaper::Builtin));
    assert_eq!(names.map(|name| Options::default().escaper_for(name)), expected);
}

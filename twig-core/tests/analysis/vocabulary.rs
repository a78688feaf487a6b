use twig_core::analyze::Options;
use twig_core::syntax::ast::{Expr, ExprKind, NodeKind};
use twig_core::syntax::visit::{VisitMut, walk_expr_mut};
use twig_core::vocabulary::{Custom, Kind};

use crate::{check, check_errors, check_expressions, unescaped};

fn with(mut options: Options, customs: impl IntoIterator<Item = Custom>) -> Options {
    customs.into_iter().for_each(|custom| options.vocabulary.add(custom));
    options
}

#[test]
fn callables() {
    let parameters = Some(vec![("max_width".to_owned(), None), ("end".to_owned(), Some("'...'".to_owned()))]);
    let customs = [
        Custom { parameters, ..Custom::new(Kind::Filter, "cut") },
        Custom { variadic: true, ..Custom::new(Kind::Function, "all") },
        Custom::new(Kind::Function, "*_path_*"),
        Custom::new(Kind::Test, "older than"),
    ];
    let options = with(unescaped(), customs);
    let cases = [
        ("a|cut(maxWidth = 3)", "@cut(a, 3, '...')"),
        ("all(1, ...a, b = 2)", "@all(; 1, ...a, 'b': 2)"),
        ("a_b_path_c(1)", "@*_path_*('a_b', 'c', 1)"),
        ("a is older than(1)", "@older than(a, 1)"),
    ];
    check_expressions(&options, &cases);
    check_errors(&options, &[("{{ a|cat }}", "1:6", "did you mean `cut`?"), ("{{ a|cut }}", "1:6", "`max_width`")]);
}

#[test]
fn safety_follows_the_declaration_and_not_the_name() {
    let html = || vec!["html".to_owned()];
    let customs = [
        Custom::new(Kind::Filter, "raw"),
        Custom::new(Kind::Function, "include"),
        Custom { safe: html(), pre_escape: Some("html".to_owned()), ..Custom::new(Kind::Filter, "bold") },
        Custom { preserves_safety: html(), ..Custom::new(Kind::Filter, "tidy") },
    ];
    let mut options = with(Options::default(), customs);
    options.vocabulary.add_escaper("csv");
    let cases = [
        ("a|raw", "html(@raw(a))"),
        ("include(a)", "html(@include(a))"),
        ("a|bold|tidy", "@tidy(@bold(html(a)))"),
        ("a|tidy", "html(@tidy(a))"),
        ("a|e('csv')", "html(csv!(a))"),
    ];
    check_expressions(&options, &cases);
}

#[test]
fn operators() {
    let operator = |name, precedence| Custom { precedence, ..Custom::new(Kind::Operator, name) };
    let customs = [
        operator("||", 10),
        operator("is near", 20),
        Custom { right_associative: true, ..operator("of", 70) },
        Custom { unary: true, ..operator("!", 50) },
    ];
    let cases = [
        ("!a || b != c", "@||(@!(a), NotEqual(b, c))"),
        ("a is\n near b + 1", "@is near(a, Add(b, 1))"),
        ("a.of of offer of c * 2", "Multiply(@of(a.'of', @of(offer, c)), 2)"),
    ];
    check_expressions(&with(unescaped(), customs), &cases);
}

#[test]
fn tags() {
    let boxed = Custom { body: true, safe: vec!["all".to_owned()], ..Custom::new(Kind::Tag, "box") };
    let mut options = with(Options::default(), [boxed, Custom::new(Kind::Tag, "lipsum")]);
    options.vocabulary.add_tag_parser("unless", |parser, _| {
        let branches = vec![(parser.expression()?, Vec::new())];
        Ok(NodeKind::If { branches, otherwise: parser.body_until("endunless")? })
    });
    let cases = [
        ("{% box 1, a %}b{% endbox %}", "<@box(capture{b}, 1, a)>"),
        ("{% lipsum 4 %}", "<html(@lipsum(4))>"),
        ("{% extends a %}{% lipsum %}", "do html(@lipsum());"),
        ("{% unless a %}b{% endunless %}", "if a {} else {b}"),
    ];
    check(&options, &cases);
    check_errors(&options, &[("{% unless a %}", "1:15", "`endunless` is still needed")]);
}

#[test]
fn callbacks_and_visitors() {
    struct Double;
    impl VisitMut for Double {
        fn expr(&mut self, expr: &mut Expr) {
            if let ExprKind::Int(value) = &mut expr.kind {
                *value *= 2;
            }
            walk_expr_mut(self, expr);
        }
    }
    let mut options = unescaped();
    options.vocabulary.on_undefined(|kind, name| name.starts_with("php_").then(|| Custom::new(kind, name)));
    options.vocabulary.add_visitor(|template, _| {
        Double.body(&mut template.body);
        Ok(())
    });
    check_expressions(&options, &[("php_sum(1, [2])", "@php_sum(2, [4])")]);
    check_errors(&options, &[("{{ sum() }}", "1:4", "unknown function")]);
}

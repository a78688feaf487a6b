//! The program's own names.

use twig::environment::syntax::TokenKind;
use twig::environment::syntax::ast::{Expr, ExprKind, Node, NodeKind};
use twig::environment::syntax::visit::{self, VisitMut};
use twig::environment::{Callable, Source, State};
use twig::{Environment, Error, Object, Value};

use crate::{failure, render, try_render, with_templates};

#[test]
fn arguments_are_converted_to_their_types() {
    let mut env = Environment::new();
    env.add_filter("repeat", |text: &str, times: Option<u8>| text.repeat(times.unwrap_or(2).into()));
    env.add_function("mean", |numbers: Vec<f64>| numbers.iter().sum::<f64>() / numbers.len() as f64);
    env.add_function("count", |rest: &[Value]| rest.len());
    env.add_test("longer than", |text: String, length: usize| text.len() > length);
    assert_eq!(render(&env, "{{ 1|repeat }} {{ '<'|repeat('3') }} {{ mean([1, '2.5']) }}"), "11 &lt;&lt;&lt; 1.75");
    assert_eq!(render(&env, "{{ count(1, ...[2, 3]) }} {{ 'abc' is longer than(2) }}"), "3 1");

    assert_eq!(failure(&env, "{{ 1|repeat(300) }}"), "page.twig:1:6: an argument is out of the range of `u8`");
    assert_eq!(failure(&env, "{{ 1|repeat('x') }}"), "page.twig:1:6: expected a number as an argument, found a string");
    assert_eq!(
        failure(&env, "{{ 1|repeat(1.5) }}"),
        "page.twig:1:6: expected an integer as an argument, found a float"
    );
    assert_eq!(failure(&env, "{{ 1|repeat(1, 2) }}"), "page.twig:1:6: this call has too many arguments");
    assert_eq!(failure(&env, "{{ mean() }}"), "page.twig:1:4: this call has too few arguments");
}

#[test]
fn an_err_fails_the_render_at_the_call() {
    let mut env = Environment::new();
    env.add_filter("int", |text: &str| text.parse::<i64>());
    assert_eq!(render(&env, "{{ '41'|int + 1 }}"), "42");
    let error = try_render(&env, "\n{{ 'x'|int }}").unwrap_err();
    assert_eq!((error.line(), error.message()), (Some(2), "invalid digit found in string"));
    assert!(std::error::Error::source(&error).unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn options() {
    let mut env = Environment::new();
    let wrap = Callable::new(|text: &str, tag: &str| format!("<{tag}>{text}</{tag}>"));
    env.add_filter("wrap", wrap.args(["tag = 'b'"]).pre_escape("html").safe("html"));
    env.add_filter("same", Callable::new(|value: Value| value).preserves_safety("all"));
    env.add_function(
        "list",
        Callable::new(|first: i64, rest: Value| vec![first.into(), rest]).args(["first"]).variadic(),
    );
    env.add_function("*_path", |page: &str, id: i64| format!("/{page}/{id}"));
    env.add_filter("upper", |_: &str| "replaced");
    assert_eq!(render(&env, "{{ ('&' ~ 1)|wrap }}{{ 1|wrap(tag = 'i')|same }}"), "<b>&amp;1</b><i>1</i>");
    assert_eq!(render(&env, "{{ list(1, 2, x = 3)|json_encode|raw }}"), r#"[1,{"0":2,"x":3}]"#);
    assert_eq!(render(&env, "{{ user_path(7) }} {{ 'a'|upper }}"), "/user/7 replaced");
}

#[test]
fn a_closure_takes_the_options_that_the_configuration_declares() {
    let mut env = Environment::new();
    env.configure("[filters]\nbold = { path = 'crate::bold', safe = ['html'] }").unwrap();
    let expected = "page.twig:1:6: the filter `bold` is declared, but this program has no code for it";
    assert_eq!(failure(&env, "{{ 1|bold }}"), expected);
    env.add_filter("bold", |number: i64| format!("<b>{number}</b>"));
    assert_eq!(render(&env, "{{ 1|bold }}"), "<b>1</b>");
}

#[test]
fn the_state_gives_variables_templates_and_arrow_functions() {
    let mut env = with_templates(&[("card", "[{{ n }}{% block b %}b{{ site }}{% endblock %}]")]);
    env.add_global("site", "!");
    env.add_function("peek", |state: &State, name: &str| state.variable(name));
    env.add_function("card", |state: &State| state.render("card", &state.variables()?));
    env.add_function("part", |state: &State| state.render_block("card", "b", &Value::NULL));
    env.add_filter("twice", |state: &State, value: Value, f: &Value| state.call(f, &[state.call(f, &[value])?]));
    assert_eq!(
        render(&env, "{% for n in [5] %}{{ peek('loop').index }}{{ card() }}{% endfor %}{{ part() }}"),
        "1[5b!]b!"
    );
    assert_eq!(render(&env, "{{ 3|twice(n => n * n) }}"), "81");
}

#[test]
fn globals_reach_macros_and_yield_to_variables() {
    let mut env = Environment::new();
    env.add_global("g", 1);
    let text = "{% macro m() %}{{ g }}{% endmacro %}{% set g = 2 %}{{ g }}{{ _self.m() }}{% with {} only %}{{ g }}{% endwith %}";
    assert_eq!(render(&env, text), "211");
}

#[test]
fn operators_and_tags() {
    let mut env = Environment::new();
    env.add_operator("at least", Callable::new(|a: i64, b: i64| a.max(b)).precedence(25));
    env.add_operator("!", Callable::new(|value: bool| !value).unary().precedence(50));
    env.add_tag(
        "box",
        Callable::new(|body: &str, class: &str| format!("<p class={class}>{body}</p>")).body().safe("html"),
    );
    assert_eq!(render(&env, "{{ 1 + 1 at least 2 + 3 }} {{ !0 }}"), "5 1");
    assert_eq!(render(&env, "{% box 'x' %}{{ '&' ~ 1 }}{% endbox %}"), "<p class=x>&amp;1</p>");
}

#[test]
fn a_tag_with_its_own_parsing() {
    let mut env = Environment::new();
    env.add_tag_parser("unless", |parser, _| {
        let condition = parser.expression()?;
        Ok(NodeKind::If { branches: vec![(condition, Vec::new())], otherwise: parser.body_until("endunless")? })
    });
    assert_eq!(render(&env, "{% unless 0 %}a{% endunless %}{% unless 1 %}b{% endunless %}"), "a");
}

#[test]
fn a_visitor_changes_or_refuses_the_tree() {
    struct Rename;
    impl VisitMut for Rename {
        fn expr(&mut self, expr: &mut Expr) {
            match &mut expr.kind {
                ExprKind::Variable(name) if &**name == "old" => *name = "new".into(),
                _ => visit::walk_expr_mut(self, expr),
            }
        }
    }
    let mut env = Environment::new();
    env.add_visitor(|tree, _| {
        Rename.body(&mut tree.body);
        if tree.body.is_empty() { Err(Error::syntax("an empty template")) } else { Ok(()) }
    });
    assert_eq!(render(&env, "{% set new = 1 %}{{ old + 1 }}"), "2");
    assert_eq!(try_render(&env, "").unwrap_err().message(), "an empty template");
}

#[test]
fn tokens_and_the_tree_can_be_inspected() {
    let (env, source) = (Environment::new(), Source::new("page", "a{{ b }}"));
    let tokens: Vec<_> =
        env.tokenize(&source).unwrap().iter().map(|token| (token.kind, source.slice(token.span))).collect();
    assert_eq!(tokens[..3], [(TokenKind::Text, "a"), (TokenKind::PrintStart, "{{"), (TokenKind::Name, "b")]);
    let tree = env.parse(&source).unwrap();
    assert!(matches!(&tree.body[..], [Node { kind: NodeKind::Text(_), .. }, Node { kind: NodeKind::Print(_), .. }]));
}

#[test]
fn callbacks_supply_undefined_names() {
    let mut env = Environment::new();
    env.on_undefined_filter(|name| {
        let times: usize = name.strip_prefix("times_")?.parse().ok()?;
        Some(Callable::new(move |text: &str| text.repeat(times)))
    });
    assert_eq!(render(&env, "{{ 'a'|times_3 }}"), "aaa");
    assert!(failure(&env, "{{ 'a'|times_x }}").contains("`times_x`"));
    assert!(failure(&env, "{{ times_3('a') }}").contains("`times_3`"));
}

#[test]
fn objects_constants_and_enums() {
    #[derive(Debug)]
    struct Circle(i64);
    impl Object for Circle {
        fn attribute(&self, name: &str) -> Result<Option<Value>, Error> {
            Ok((name == "diameter").then(|| (self.0 * 2).into()))
        }
        fn has_method(&self, name: &str) -> bool {
            name == "scaled"
        }
        fn call(&self, _: &str, arguments: &[Value]) -> Result<Value, Error> {
            Ok(Value::from_object(Self(self.0 * arguments[0].as_i64().unwrap())))
        }
    }
    let mut env = Environment::new();
    env.add_global("c", Value::from_object(Circle(2)));
    env.add_constant("Circle::SIDES", 0);
    env.add_enum("Suit", [("Hearts", "h"), ("Clubs", "c")]);
    assert_eq!(render(&env, "{{ c.scaled(3).diameter }} {{ c.area ?? '-' }} {{ constant('SIDES', c) }}"), "12 - 0");
    assert_eq!(
        render(&env, "{{ enum('Suit').Clubs }}{{ enum('Suit').cases|join }}{{ 'h' is constant('Suit::Hearts') }}"),
        "chc1"
    );
    assert_eq!(render(&env, "{{ constant('Suit::Clubs') is defined }}-{{ constant('X') is defined }}"), "1-");
    assert_eq!(render(&env, "{% set name = 'DATE_' ~ 'ATOM' %}{{ constant(name) }}"), r"Y-m-d\TH:i:sP");
    assert_eq!(failure(&env, "{{ enum('Suite') }}"), "page.twig:1:4: unknown enum `Suite`");
}

#[test]
fn escapers() {
    let mut env = Environment::new();
    env.add_escaper("csv", |text| format!("\"{}\"", text.replace('"', "\"\"")));
    let text =
        r#"{% set v, s = 'a"b', 'csv' %}{% autoescape 'csv' %}{{ v }},{{ 1 + 1 }},{{ v|e(s)|raw }}{% endautoescape %}"#;
    assert_eq!(render(&env, text), r#""a""b",2,"a""b""#);
    assert_eq!(failure(&env, "{% set s = 'cvs' %}{{ 'a'|e(s) }}"), "page.twig:1:27: unknown escaping strategy `cvs`");
}

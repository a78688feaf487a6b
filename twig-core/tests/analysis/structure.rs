use std::sync::Arc;

use twig_core::Result;
use twig_core::analyze::bind;
use twig_core::analyze::link::Linked;

use crate::{analysed, check, check_errors, notation, unescaped};

#[test]
fn a_child_prints_nothing_itself() {
    let text = "{% extends a %} {% if b %} {% set c %}{% block d 1 %}{% endset %}{% endif %}\n{% block e parent() %}";
    check(&unescaped(), &[(text, "if b {c := capture{<block('d')>};} else {}")]);
    let module = analysed(text, &unescaped()).unwrap();
    let blocks: Vec<_> = module.blocks.iter().map(|block| (block.nested, notation::body(&block.body))).collect();
    assert_eq!(blocks, [(true, "<1>".to_owned()), (false, "<parent(e)>".to_owned())]);
}

#[test]
fn misplaced_tags() {
    let cases = [
        ("{% extends a %}\n\nb {{ c }} d", "3:1", "the text starts at page.twig:2:1"),
        ("{% extends a %}{% if b %}{% block c 1 %}{% endif %}", "1:35", "put the tag inside the block"),
        ("{% embed a %}b{% endembed %}", "1:14", "cannot print outside its blocks"),
        ("{% extends a %}{% extends b %}", "1:19", "only one"),
        ("{% block a %}{% extends b %}{% endblock %}", "1:17", "inside a block"),
        ("{% block a 1 %}{% block a 2 %}", "1:25", "first defined at page.twig:1:10"),
        ("{% use 'a' %}{{ parent() }}", "1:17", "only stand inside a block"),
        ("{% sandbox %}{{ a }}{% endsandbox %}", "1:14", "only `include`"),
    ];
    check_errors(&unescaped(), &cases);
}

#[test]
fn imports_reach_only_their_scope() {
    let text = "{{ m.a() }}{% import 'x' as m %}{% from _self import a as upper %}{{ m.a }}{{ upper is defined }}";
    check(&unescaped(), &[(text, "<m.'a'()>import 0;<0::a()><defined(self::a())>")]);
    let text =
        "{% import 'x' as m %}{% block a %}{% import 'y' as n %}{% block b m.c() ~ n.c() %}{{ n.c() }}{% endblock %}";
    let module = analysed(text, &unescaped()).unwrap();
    assert_eq!(notation::body(&module.blocks[0].body), "import 1;<block('b')><1::c()>");
    assert_eq!(notation::body(&module.blocks[1].body), "<(0::c() ~ n.'c'())>");
    let text = "{% from 'x' import a %}{% embed 'y' %}{% block b a() %}{% endembed %}";
    check_errors(&unescaped(), &[(text, "1:50", "unknown function `a`")]);
}

#[test]
fn mentions_are_spelt_as_written_and_listed_once() {
    let text = "{% raw %}{% endraw %}{% embed a %}{% block b (1..2)|e|e %}{% endembed %}{{ c[1:] }}";
    let mentions = analysed(text, &unescaped()).unwrap().mentions;
    let listed: Vec<_> = mentions.iter().map(|mention| format!("{:?} {}", mention.kind, mention.name)).collect();
    assert_eq!(listed, ["Tag embed", "Tag block", "Function range", "Filter e", "Filter slice"]);
}

fn linked(text: &str) -> Result<Linked> {
    Linked::new(Arc::new(analysed(text, &unescaped()).unwrap()), &mut |tag, _| {
        let text = match &*tag.template {
            "ab" => "{% block a 'first a' %}{% block b 'first b' %}",
            "b" => "{% use 'ab' with a as c %}{% block b 'second b' %}",
            _ => "{{ 1 }}",
        };
        linked(text).map(Arc::new)
    })
}

#[test]
fn used_blocks() {
    let page = linked("{% use 'ab' %}{% use 'b' %}{% block a 'own a' %}").unwrap();
    let shown = |name| notation::body(&page.block(name).unwrap().get(&page).body);
    assert_eq!(["a", "b", "c"].map(shown), ["<'own a'>", "<'second b'>", "<'first a'>"]);
    assert_eq!(notation::body(&page.used_block("a").unwrap().get(&page).body), "<'first a'>");
    assert_eq!(page.block_names().count(), 3);
    let fault = |text| linked(text).unwrap_err().to_string();
    assert!(fault("{% use 'ab' with z as y %}").starts_with("page.twig:1:8: `ab` has no block `z`"));
    assert!(fault("{% use 'page' %}").contains("has code outside its blocks"));
}

#[test]
fn macro_arguments() {
    let module = analysed("{% macro m(a, b, c) %}{% endmacro %}", &unescaped()).unwrap();
    let bind = |names: &[Option<&str>]| {
        bind::macro_arguments(&module.macros[0], names.iter().map(|name| name.map(Arc::from)).zip(1..))
    };
    let bound = bind(&[None, Some("c"), Some("z")]).unwrap();
    assert_eq!((bound.parameters, bound.varargs), (vec![Some(1), None, Some(2)], vec![(Some("z".into()), 3)]));
    assert_eq!(bind(&[None; 4]).unwrap().varargs, [(None, 4)]);
    assert!(bind(&[None, Some("a")]).unwrap_err().message().contains("given twice"));
}

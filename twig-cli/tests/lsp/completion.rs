use crate::client::{Editor, range};

const POST: &str = "title author status new excerpt";

fn labels(editor: &mut Editor, name: &str, text: &str) -> Vec<String> {
    let items = editor.ask("completion", name, text);
    items.as_array().into_iter().flatten().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn after_a_dot_come_fields_and_getters() {
    let mut editor = Editor::new();
    for (text, expected) in [
        ("{{ post.$ }}", POST),
        ("{{ post.ti$tle|upper }}", POST),
        ("<p>{{ post.$</p> it's {{ post.title }}", POST),
        ("{% block a %}{% for p in posts %}{% if (p.$\n{% endblock %}", POST),
        ("{{ + }}{% for %}{% endfor %}{% set p = posts|first %}{{ p.$", POST),
        ("{% for p in posts|filter(p => p.new)|slice(0, 2) %}{{ \"by #{p.author.$", "nick"),
        ("{{ posts|map(p => p.author?.$) }}", "nick"),
        ("{% match post.status %}{% when Moved { to } %}{{ to.$ }}{% else %}{% endmatch %}", "nick"),
        ("{% set o = {size: 1, of: post} %}{{ o.$ }}", "size of"),
        ("{% for p in posts %}{{ loop.$ }}{% endfor %}", "index index0 revindex revindex0 first last length parent"),
        ("{% import 'ui.twig' as ui %}{{ ui.$ }}", "badge"),
        ("{{ enum('models::Status').$ }}", "Draft Moved"),
        ("{% set x = posts ? post.author : post %}{{ x.$ }}", "nick title author status new excerpt"),
        ("{% extends 'layout.twig' %}{% block unprinted %}{{ post.author.$", "nick"),
        ("{% if false %}{{ unknown(post.$", POST),
        ("{% match post.status %}{% when Moved { $", "to"),
        ("{% macro m() %}{% endmacro %}{{ _self.$ }}", "m"),
    ] {
        assert_eq!(labels(&mut editor, "page.twig", text).join(" "), expected, "{text}");
    }
}

#[test]
fn partials_and_macros_have_their_callers_types() {
    assert_eq!(labels(&mut Editor::new(), "card.twig", "{{ item.$").join(" "), POST);
    assert_eq!(labels(&mut Editor::new(), "ui.twig", "{% macro badge(of) %}{{ of.$ {% endmacro %}").join(" "), POST);
}

#[test]
fn each_place_has_its_own_names() {
    let mut editor = Editor::new();
    for (text, wanted, unwanted) in [
        ("{% for p in posts %}{{ $ }}{% endfor %}{% set later = 1 %}", "p posts post loop range this", "later upper"),
        ("{% macro unused(size) %}{{ s$ }}{% endmacro %}", "size", "posts"),
        ("{{ post.title|$", "upper money", "range posts"),
        ("{% if post is not $ %}", "defined empty", "upper"),
        ("{% if post %}{% $", "endif elseif for match", "endfor"),
        ("{% extends '$' %}", "layout.twig ui.twig", "posts"),
        ("{{ include('ca$", "card.twig", "posts"),
        ("{% extends 'layout.twig' %}{% block t$ %}", "title body", "t"),
        ("{% from 'ui.twig' import $", "badge", "posts"),
        ("{% match post.status %}{% when Draft %}{% when $", "Draft Moved", "posts"),
    ] {
        let labels = labels(&mut editor, "page.twig", text);
        let has = |name: &str| labels.iter().any(|label| label == name);
        assert!(wanted.split(' ').all(has) && !unwanted.split(' ').any(has), "{text}: {labels:?}");
    }
    for text in ["post.$", "{# {{ post.$ #}", "{{ 'post.$' }}", "{% for $"] {
        assert_eq!(labels(&mut editor, "page.twig", text), [""; 0], "{text}");
    }
}

#[test]
fn an_item_replaces_the_word_and_has_its_type() {
    let items = Editor::new().ask("completion", "page.twig", "\r\n😀{{ post.t$xx }}");
    assert_eq!(range(&items[0]["textEdit"]["range"]), "1:10-13");
    assert_eq!(
        [&items[0]["detail"], &items[0]["documentation"]["value"]],
        ["title: String", "What the post is called."]
    );
}

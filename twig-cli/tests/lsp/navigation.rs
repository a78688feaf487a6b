use serde_json::json;

use crate::client::{Editor, range};

#[test]
fn hover_shows_types_and_docs() {
    let mut editor = Editor::new();
    for (text, expected) in [
        ("{{ post.ti$tle }}", "```rust\ntitle: String\n```\n\nWhat the post is called."),
        ("{{ po$sts|length }}", "```rust\nposts: Vec<Post>\n```\n\nThe newest first."),
        ("{% for p in posts %}{{ $p.title }}{% endfor %}", "```rust\np: Post\n```"),
        ("{% for %}{% endfor %}{{ post.n$ew }}", "```rust\nfn is_new(&self) -> bool\n```"),
        ("{% for $p in posts %}{% endfor %}", "```rust\np: Post\n```"),
        ("{% set $by = post.author %}", "```rust\nby: Option<Author>\n```"),
        ("{{ 1|mo$ney }}", "```rust\nfn money(cents: i64) -> String\n```\n\nFormats cents."),
        ("{{ 'a'|tr$im }}", "```twig\ntrim(character_mask = null, side = 'both')\n```\n\n"),
        ("{% ap$ply upper %}{% endapply %}", "```twig\napply\n```\n\nPasses its body through filters."),
        ("{% from 'ui.twig' import badge %}{{ ba$dge(post) }}", "```twig\nmacro badge(of)\n```\n\nA small label."),
    ] {
        let hover = editor.ask("hover", "page.twig", text);
        assert!(hover["contents"]["value"].as_str().unwrap_or_default().starts_with(expected), "{text}: {hover}");
    }
    assert!(editor.ask("hover", "page.twig", "pla$in").is_null());
}

#[test]
fn definitions_are_in_rust_and_in_templates() {
    let mut editor = Editor::new();
    for (text, file, expected) in [
        ("{{ post.au$thor.nick }}", "models/src/lib.rs", "4:17-23"),
        ("{{ post.ex$cerpt(3) }}", "models/src/lib.rs", "10:11-18"),
        ("{% match post.status %}{% when Dr$aft %}{% else %}{% endmatch %}", "models/src/lib.rs", "13:18-23"),
        ("{{ po$st.title }}", "src/main.rs", "6:4-8"),
        ("{{ 1|mo$ney }}", "src/main.rs", "9:3-8"),
        ("{% for post in posts %}\r\n{{ po$st.title }}{% endfor %}", "templates/page.twig", "0:7-11"),
        ("{% include 'ca$rd.twig' %}", "templates/card.twig", "0:0-0"),
        ("{% extends 'layout.twig' %}{% block bo$dy %}{% endblock %}", "templates/layout.twig", "1:9-13"),
        ("{% extends 'layout.twig' %}{% block body %}{{ par$ent() }}{% endblock %}", "templates/layout.twig", "1:9-13"),
        ("{% import 'ui.twig' as ui %}{{ ui.ba$dge(post) }}", "templates/ui.twig", "1:9-14"),
    ] {
        let place = editor.ask("definition", "page.twig", text);
        assert_eq!((&place["uri"], &*range(&place["range"])), (&json!(editor.uri(file)), expected), "{text}");
    }
}

#[test]
fn symbols_nest() {
    let text = "{% block a %}{% block b 1 %}{{ + }}{% endblock %}\n{% macro m(x) %}{% endmacro %}";
    let symbols = Editor::new().ask("documentSymbol", "page.twig", text);
    assert_eq!(
        [&symbols[0]["name"], &symbols[0]["children"][0]["name"], &symbols[1]["detail"]],
        ["a", "b", "macro m(x)"]
    );
    assert_eq!(range(&symbols[1]["selectionRange"]), "1:9-10");
}

#[test]
fn formatting_keeps_the_line_ends() {
    let mut editor = Editor::new();
    let edits = editor.ask("formatting", "page.twig", "{{a|upper}}\r\n😀");
    assert_eq!(
        (&edits[0]["newText"], &edits[0]["range"]["end"]),
        (&json!("{{ a|upper }}\r\n😀"), &json!({ "line": 1, "character": 2 }))
    );
    assert!(editor.ask("formatting", "page.twig", "{{a|").is_null());
}

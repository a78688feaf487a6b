use std::process::Command;

use crate::client::{Editor, MAIN, MODELS, range};

const OWN_FILTER: &str = "filters(euros = \"crate::money\"), path =";

#[test]
fn unsaved_text_gets_the_derives_and_the_linters_words() {
    let mut editor = Editor::new();
    editor.type_in("page.twig", "<p>\r\n😀 {{ post.titel }} {{ pots }}\r\n{{ post.secret }} {{ 1|uper }}");
    assert_eq!(
        editor.diagnostics(4),
        [
            "2:23-27 unknown filter `uper`",
            "1:11-16 `Post` has no field or method `titel`",
            "1:23-27 unknown variable `pots`",
            "2:8-14 the field `secret` of `Post` is private",
        ]
    );
    editor.type_in("page.twig", "{{ post.title }}");
    editor.diagnostics(0);
}

#[test]
fn a_sequence_has_neither_a_length_nor_its_items_fields() {
    let mut editor = Editor::new();
    editor.type_in("page.twig", "{{ posts.title }}{{ posts.length }}{{ posts.len }}{{ posts.title is defined }}");
    let expected =
        ["0:9-14 `[Post]` has no field or method `title`", "0:26-32 `[Post]` has no field or method `length`"];
    assert_eq!(editor.diagnostics(2), expected);
}

#[test]
fn layouts_partials_and_macros_have_their_pages_types() {
    for (name, text) in [
        ("layout.twig", "{{ post.titel }}"),
        ("card.twig", "{{ item.titel }}"),
        ("ui.twig", "{% macro badge(of) %}{{ of.titel }}{% endmacro %}"),
    ] {
        let mut editor = Editor::new();
        editor.type_in(name, text);
        assert!(editor.diagnostics(1)[0].ends_with("`Post` has no field or method `titel`"), "{name}");
    }
}

#[test]
fn every_syntax_error_is_shown() {
    let mut editor = Editor::new();
    editor.type_in("page.twig", "{% if %}\n{{ a b }}\n{% endif %}{% fro a in b %}{% endfor %}");
    let expected =
        ["0:6-8 expected a value, found `%}`", "1:5-6 expected `}}`, found `b`", "2:14-17 unknown tag `fro`"];
    assert_eq!(editor.diagnostics(3), expected);
}

#[test]
fn a_suggestion_is_a_quick_fix() {
    let mut editor = Editor::new();
    for (text, expected) in [
        ("😀{{ post.tit$el }}", "0:10-15 title"),
        ("{{ 1|up$er }}", "0:5-9 upper"),
        ("{% include 'cra$d.twig' %}", "0:12-21 card.twig"),
        ("{% fr$o a in b %}{% endfor %}", "0:3-6 for"),
    ] {
        let fixes = editor.ask("codeAction", "page.twig", text);
        let edit = &fixes[0]["edit"]["changes"][editor.uri("templates/page.twig")][0];
        assert_eq!(format!("{} {}", range(&edit["range"]), edit["newText"].as_str().unwrap_or_default()), expected);
    }
}

#[test]
fn saved_rust_and_settings_are_picked_up() {
    let mut editor = Editor::new();
    editor.type_in("page.twig", "{{ post.views }} {{ year }} {{ 1|euros }}");
    editor.diagnostics(3);
    editor.save("models/src/lib.rs", &MODELS.replace("secret", "pub views"));
    editor.diagnostics(2);
    editor.save("src/main.rs", &MAIN.replace("    post:", "year: u16, post:"));
    editor.diagnostics(1);
    editor.save("twig.toml", "filters.euros = \"crate::money\"");
    editor.diagnostics(0);
    editor.save("twig.toml", "filters = 1");
    assert!(editor.diagnostics(1)[0].contains("twig.toml:1:"));
}

#[test]
fn a_template_goes_by_the_settings_in_its_pages_attribute() {
    let mut editor = Editor::new();
    editor.type_in("card.twig", "{{ 1|euros }}");
    editor.diagnostics(1);
    editor.save("src/main.rs", &MAIN.replace("path =", OWN_FILTER));
    editor.diagnostics(0);
    assert_eq!(editor.ask("definition", "card.twig", "{{ 1|eu$ros }}")["uri"], editor.uri("src/main.rs"));
}

#[test]
fn a_macro_sees_a_global_field() {
    let mut editor = Editor::new();
    editor.save("src/main.rs", &MAIN.replace("    post:", "#[template(global)] post:"));
    editor.type_in("ui.twig", "{% macro badge(of) %}{{ post.title }}{{ posts }}{% endmacro %}");
    assert_eq!(editor.diagnostics(1), ["0:40-45 unknown variable `posts`"]);
}

#[test]
fn lint_reports_the_same_with_types() {
    let editor = Editor::new();
    let lint = |arguments: &[&str]| {
        let output = Command::new(env!("CARGO_BIN_EXE_twig"))
            .arg("lint")
            .args(arguments)
            .current_dir(editor.root())
            .output()
            .unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        (
            output.status.code().unwrap(),
            text.lines().filter(|line| line.starts_with("error")).map(str::to_owned).collect::<Vec<_>>(),
        )
    };
    assert_eq!(lint(&["--types", "templates"]), (0, vec![]));
    editor.save("templates/card.twig", "{{ item.titel }}\n{{ 1|uper }}");
    let expected = [
        "error: templates/card.twig:1:9: `Post` has no field or method `titel`",
        "error: templates/card.twig:2:6: unknown filter `uper`",
    ];
    assert_eq!(lint(&["--types", "templates"]), (1, expected.map(str::to_owned).to_vec()));
    assert_eq!(lint(&["templates"]).1, expected[1..]);

    editor.save("templates/card.twig", "{{ a b }}\n{% if %}{% endif %}");
    for arguments in [&["templates"][..], &["--syntax-only", "templates"], &["--types", "templates"]] {
        assert_eq!(lint(arguments).1.len(), 2, "{arguments:?}");
    }
    editor.save("templates/alone.twig", "");
    assert_eq!(lint(&["--types", "templates/alone.twig"]).0, 0);

    editor.save("src/main.rs", &MAIN.replace("path =", OWN_FILTER));
    editor.save("templates/card.twig", "{{ 1|euros }}");
    assert_eq!(lint(&["--types", "templates"]), (0, vec![]));
    editor.save("src/main.rs", "");
    assert_eq!(lint(&["--types", "templates"]).0, 2);
}

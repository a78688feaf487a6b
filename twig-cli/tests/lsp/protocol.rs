use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::Editor;

const METHODS: [&str; 6] = ["completion", "hover", "definition", "documentSymbol", "formatting", "codeAction"];

#[test]
fn a_template_gets_answers_at_every_stage_of_being_typed() {
    let mut editor = Editor::new();
    let text = "{% block a %}{% for p in posts|sort((a, b) => 1) %}é{{- \"😀#{p.title}\\\"\" ~ {a: [1]}.a -}}{# c #}\r\n\
        {% match p.status %}{% when Moved { to } %}{% include ['card.twig'] %}{% endmatch %}{% endfor %}{% endblock %}";
    for (at, _) in text.char_indices() {
        let (before, after) = text.split_at(at);
        editor.ask("completion", "page.twig", &format!("{before}$"));
        editor.ask(METHODS[at % METHODS.len()], "page.twig", &format!("{before}${after}"));
    }
}

#[test]
fn senseless_parameters_get_an_answer() {
    let mut editor = Editor::new();
    editor.type_in("page.twig", "{{ post }}");
    let far = json!({ "textDocument": editor.document(), "position": { "line": u64::MAX, "character": u64::MAX } });
    for params in [Value::Null, json!([1]), json!({ "textDocument": { "uri": "untitled:1" } }), far] {
        editor.notify("textDocument/didOpen", json!({ "textDocument": { "uri": "untitled:1", "text": "{{ a" } }));
        editor.notify("textDocument/didChange", params.clone());
        for method in METHODS {
            assert_eq!(
                editor.request(&format!("textDocument/{method}"), params.clone())["error"],
                Value::Null,
                "{method}"
            );
        }
    }
    assert_eq!(editor.request("textDocument/rename", Value::Null)["error"]["code"], -32601);
}

#[test]
fn a_change_may_have_a_range() {
    let mut editor = Editor::new();
    editor.type_in("page.twig", "\r\n😀{{ post.title }}");
    let range = json!({ "start": { "line": 1, "character": 10 }, "end": { "line": 1, "character": 11 } });
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": editor.document(), "contentChanges": [{ "range": range, "text": "x" }] }),
    );
    assert_eq!(editor.diagnostics(1), ["1:10-15 `Post` has no field or method `xitle`"]);
}

#[test]
fn the_program_outlives_malformed_messages() {
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let request = |id: u8, method: &str| framed(&json!({ "jsonrpc": "2.0", "id": id, "method": method }).to_string());
    let exit = framed(r#"{"jsonrpc":"2.0","method":"exit"}"#);
    let input = [
        framed("{]"),
        "Content-Length: x\r\n\r\n{}".to_owned(),
        request(1, "initialize"),
        request(2, "shutdown"),
        exit,
    ];
    let mut command = Command::new(env!("CARGO_BIN_EXE_twig"));
    let mut server = command
        .args(["lsp", "--stdio"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut stdin = server.stdin.take().unwrap();
    stdin.write_all(input.concat().as_bytes()).unwrap();
    let output = server.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && text.contains("\"hoverProvider\":true") && text.contains("\"id\":2"), "{text}");
}

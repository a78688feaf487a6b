//! An editor, with a small site whose models are in a crate of their own.

use std::path::PathBuf;
use std::time::Duration;

use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};

pub const MODELS: &str = "
pub struct Post {
    /// What the post is called.
    pub title: String,
    /* 😀 */ pub author: Option<Author>,
    pub status: Status,
    secret: u8,
}
impl Post {
    pub fn is_new(&self) -> bool { true }
    pub fn excerpt(&self, words: usize) -> String { String::new() }
}
pub struct Author { pub nick: String }
pub enum Status { Draft, Moved { to: Author } }";

pub const MAIN: &str = "
#[derive(twig::Template)]
#[template(path = \"page.twig\")]
struct Page {
    /// The newest first.
    posts: Vec<models::Post>,
    post: models::Post,
}
/// Formats cents.
fn money(cents: i64) -> String { String::new() }";

const FILES: [(&str, &str); 9] = [
    ("Cargo.toml", "[package]\nname = \"app\"\nedition = \"2024\"\n[dependencies]\nmodels.path = \"models\""),
    ("twig.toml", "filters.money = \"crate::money\""),
    ("src/main.rs", MAIN),
    ("models/Cargo.toml", "[package]\nname = \"models\"\nedition = \"2024\""),
    ("models/src/lib.rs", MODELS),
    (
        "templates/page.twig",
        "{% extends 'layout.twig' %}{% import 'ui.twig' as ui %}\
         {% block body %}{% for item in posts %}{% include 'card.twig' %}{{ ui.badge(item) }}{% endfor %}{% endblock %}",
    ),
    ("templates/layout.twig", "<title>{% block title %}{% endblock %}</title>\n{% block body %}{% endblock %}"),
    ("templates/card.twig", "{{ item.title }}"),
    ("templates/ui.twig", "{# A small label. #}\n{% macro badge(of) %}{{ of.title }}{% endmacro %}"),
];

pub struct Editor {
    folder: tempfile::TempDir,
    connection: Connection,
    version: u32,
    /// The name of the last template that was typed.
    current: String,
}

impl Editor {
    pub fn new() -> Self {
        let (server, connection) = Connection::memory();
        std::thread::spawn(|| twig_cli::lsp::serve(server));
        let folder = tempfile::Builder::new().prefix("twig é ").tempdir().unwrap();
        let editor = Self { folder, connection, version: 0, current: String::new() };
        FILES.iter().for_each(|(name, text)| editor.save(name, text));
        editor.request("initialize", json!({}));
        editor
    }

    pub fn root(&self) -> PathBuf {
        self.folder.path().canonicalize().unwrap()
    }

    /// Writes a file, and does not tell the server.
    pub fn save(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.root().join(name).parent().unwrap()).unwrap();
        std::fs::write(self.root().join(name), text).unwrap();
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.root().join(name).display()).replace(' ', "%20").replace('é', "%C3%A9")
    }

    pub fn document(&self) -> Value {
        json!({ "uri": self.uri(&format!("templates/{}", self.current)), "version": self.version })
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.to_owned(), params).into()).unwrap();
    }

    fn receive(&self) -> Value {
        serde_json::to_value(self.connection.receiver.recv_timeout(Duration::from_secs(30)).unwrap()).unwrap()
    }

    /// The whole response.
    pub fn request(&self, method: &str, params: Value) -> Value {
        self.connection.sender.send(Message::Request(Request::new(1.into(), method.to_owned(), params))).unwrap();
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()
    }

    /// Gives the template `name` this text, and returns the position of the `$` in it, which is left out.
    pub fn type_in(&mut self, name: &str, text: &str) -> Value {
        let is_open = std::mem::replace(&mut self.current, name.to_owned()) == name;
        self.version += 1;
        let (before, text, mut document) =
            (text.split('$').next().unwrap(), text.replacen('$', "", 1), self.document());
        if is_open {
            self.notify(
                "textDocument/didChange",
                json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
            );
        } else {
            document["text"] = text.into();
            self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
        json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
    }

    /// The result of `textDocument/<method>` at the `$`.
    pub fn ask(&mut self, method: &str, name: &str, text: &str) -> Value {
        let position = self.type_in(name, text);
        let range = json!({ "start": position, "end": position });
        let params = json!({ "textDocument": self.document(), "position": position, "range": range });
        let response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response["error"], Value::Null, "{text}");
        response["result"].clone()
    }

    /// The next diagnostics of the current template that are `count` in number, each as its range and first line.
    pub fn diagnostics(&self, count: usize) -> Vec<String> {
        loop {
            let params = &self.receive()["params"];
            eprintln!("{params}");
            let is_current = params["uri"] == self.document()["uri"] && params["version"] == self.version;
            if let Some(all) = params["diagnostics"].as_array().filter(|all| is_current && all.len() == count) {
                let shown = |one: &Value| {
                    format!("{} {}", range(&one["range"]), one["message"].as_str().unwrap().lines().next().unwrap())
                };
                return all.iter().map(shown).collect();
            }
        }
    }
}

/// As `line:start-end`, counted from 0.
pub fn range(range: &Value) -> String {
    format!("{}:{}-{}", range["start"]["line"], range["start"]["character"], range["end"]["character"])
}

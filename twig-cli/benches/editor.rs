//! Times the language server on a site of 500 templates, from an edit to its answer.
//!
//! Run `cargo bench -p twig-rs-cli`.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};

/// With their partials, the layout and the macros, that makes 500 templates.
const PAGES: usize = 400;
const PARTIALS: usize = 98;
const EDITS: usize = 51;

const LAYOUT: &str = "<title>{% block title %}{{ site.name }}{% endblock %}</title>
<nav>{% for link in site.links %}<a href=\"/{{ link.path }}\"{{ loop.first ? ' class=first' }}>{{ link.label|title }}</a>{% endfor %}</nav>
<main>{% block body %}{% endblock %}</main>\n";

const MACROS: &str = "{% macro byline(author) %}<i>{{ author.nick ?? author.name }}</i>{% endmacro %}";

const PARTIAL: &str = "{% import 'ui.twig' as ui %}<h2>{{ post.title }}</h2>{{ ui.byline(post.author) }}
{% if post.popular %}<b>{{ post.views|number_format }}</b>{% endif %}{{ post.tags|sort|join(', ') }}\n";

fn page(number: usize) -> String {
    let partial = number % PARTIALS;
    let section = format!(
        "<section>{{% for post in posts|filter(post => post.views > 1)|slice(0, 9) %}}\n\
         {{% include 'partial{partial}.twig' %}}{{% else %}}None of {{{{ posts|length }}}}{{% endfor %}}</section>\n"
    );
    format!(
        "{{% extends 'layout.twig' %}}{{% block title %}}{{{{ parent() }}}}{{% endblock %}}{{% block body %}}\n{}",
        section.repeat(3)
    )
}

fn write_site(root: &Path) -> std::io::Result<()> {
    let write = |name: &str, text: &str| {
        fs::create_dir_all(root.join(name).with_file_name(""))?;
        fs::write(root.join(name), text)
    };
    let mut models = String::from(
        "pub struct Site { pub name: String, pub links: Vec<Link> } pub struct Link { pub path: String, pub label: String }
         pub struct Author { pub name: String, pub nick: Option<String> }\n",
    );
    let mut main = String::new();
    for number in 0..PAGES {
        let _ = writeln!(main, "mod page{number};");
        let _ = writeln!(
            models,
            "pub struct Post{number} {{ pub title: String, pub views: u32, pub tags: Vec<String>, pub author: Author }}
             impl Post{number} {{ pub fn is_popular(&self) -> bool {{ self.views > 9 }} }}"
        );
        let source = format!(
            "#[derive(twig::Template)]\n#[template(path = \"page{number}.twig\")]\n\
             struct Page {{ site: models::Site, posts: Vec<models::Post{number}> }}"
        );
        write(&format!("src/page{number}.rs"), &source)?;
        write(&format!("templates/page{number}.twig"), &(page(number) + "{% endblock %}"))?;
    }
    (0..PARTIALS).try_for_each(|number| write(&format!("templates/partial{number}.twig"), PARTIAL))?;
    write("templates/layout.twig", LAYOUT)?;
    write("templates/ui.twig", MACROS)?;
    write("src/main.rs", &main)?;
    write("models/src/lib.rs", &models)?;
    write("models/Cargo.toml", "[package]\nname = \"models\"\nedition = \"2024\"")?;
    write("Cargo.toml", "[package]\nname = \"site\"\nedition = \"2024\"\n[dependencies]\nmodels.path = \"models\"")
}

struct Editor(Connection);

impl Editor {
    fn notify(&self, method: &str, params: Value) {
        self.0.sender.send(Notification::new(format!("textDocument/{method}"), params).into()).unwrap();
    }

    /// Waits for a message that has `wanted` in it.
    fn wait_for(&self, wanted: &str) {
        let next = || self.0.receiver.recv_timeout(Duration::from_secs(60)).expect(wanted);
        while !serde_json::to_string(&next()).unwrap().contains(wanted) {}
    }

    /// Prints the times for edits to the template `name`, which has the variable `owner` between `head` and `tail`.
    fn measure(&self, root: &Path, name: &str, [head, owner, tail]: [&str; 3], field: &str) {
        let uri = format!("file://{}/templates/{name}", root.display());
        let change = |text: String| {
            self.notify("didChange", json!({ "textDocument": { "uri": uri }, "contentChanges": [{ "text": text }] }))
        };
        let started = Instant::now();
        self.notify(
            "didOpen",
            json!({ "textDocument": { "uri": uri, "text": format!("{head}{{{{ {owner}.typo }}}}{tail}") } }),
        );
        self.wait_for("`typo`");
        let opened = started.elapsed();
        let (mut diagnostics, mut completions) = (Vec::new(), Vec::new());
        for edit in 0..EDITS {
            let started = Instant::now();
            change(format!("{head}{{{{ {owner}.typo{edit} }}}}{tail}"));
            self.wait_for(&format!("`typo{edit}`"));
            diagnostics.push(started.elapsed());

            let (typed, started) = (format!("{{{{ {edit} ~ {owner}."), Instant::now());
            change(format!("{head}{typed}{tail}"));
            let position = json!({ "line": head.matches('\n').count(), "character": typed.len() });
            let params = json!({ "textDocument": { "uri": uri }, "position": position });
            self.0
                .sender
                .send(Message::Request(Request::new(1.into(), "textDocument/completion".to_owned(), params)))
                .unwrap();
            self.wait_for(&format!("\"label\":\"{field}\""));
            completions.push(started.elapsed());
        }
        self.notify("didClose", json!({ "textDocument": { "uri": uri } }));
        let shown = |mut times: Vec<Duration>| {
            times.sort();
            format!("{:.1?}, {:.1?}", times[EDITS / 2], times[EDITS - 1])
        };
        println!("| {name} | {opened:.0?} | {} | {} |", shown(diagnostics), shown(completions));
    }
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let root = folder.path().canonicalize()?;
    write_site(&root)?;
    // A file that was written a moment ago is compared by its text, and not by its time.
    std::thread::sleep(Duration::from_secs(3));
    let (server, client) = Connection::memory();
    std::thread::spawn(|| twig_cli::lsp::serve(server));
    let editor = Editor(client);
    println!(
        "| template | first opened | diagnostics: median, worst | completion: median, worst |\n| --- | --- | --- | --- |"
    );
    editor.measure(&root, "page200.twig", [&page(200), "site", "{% endblock %}"], "links");
    // To say that no parent prints a block, the linter reads every template.
    let stray = page(300) + "{% endblock %}{% block stray %}{% endblock %}{% set name %}\n";
    editor.measure(&root, "page300.twig", [&stray, "site", "{% endset %}"], "links");
    editor.measure(&root, "partial50.twig", [PARTIAL, "post", ""], "popular");
    editor.measure(&root, "layout.twig", [LAYOUT, "site", ""], "links");
    Ok(())
}

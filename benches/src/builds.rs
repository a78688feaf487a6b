//! Build times beside askama's, on crates written under `target/builds`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::table::{self, against, row};
use crate::{HERE, Outcome, measure};

const PAGES: usize = 100;
const GOAL: f64 = 1.5;

/// Every template here is valid in both engines.
const LAYOUT: &str = r#"<!doctype html>
<html><head><title>{% block title %}{% endblock %} - {{ site.name }}</title></head>
<body>
<nav>{% for link in site.links %}<a href="{{ link.url }}">{{ link.label }}</a>{% endfor %}</nav>
{% if user.admin %}<a href="/admin">Admin</a>{% endif %}
<main>{% block content %}{% endblock %}</main>
<footer>{{ user.name }}, {{ user.address.city }}</footer>
</body></html>
"#;

const PAGE: &str = r#"{% extends "layout.html" %}
{% block title %}Page NUMBER: {{ title }}{% endblock %}
{% block content %}<h1>{{ title|upper }}</h1>
<table>{% for item in items %}
<tr><td>{{ loop.index }}</td><td>{{ item.name }}</td><td>{{ item.seller.address.city }}</td>
<td>{% if item.count > NUMBER %}{{ item.count }} left{% else %}few left{% endif %}</td></tr>
{% endfor %}</table>{% endblock %}
"#;

const TYPES: &str = "
#[derive(Default)] struct Site { name: String, links: Vec<Link> }
#[derive(Default)] struct Link { url: String, label: String }
#[derive(Default)] struct User { name: String, admin: bool, address: Address }
#[derive(Default)] struct Address { city: String }
#[derive(Default)] struct Item { name: String, count: u32, seller: User }
";

const STRUCT: &str = r#"
#[derive(Default, Template)]
#[template(path = "pageNUMBER.html")]
struct PageNUMBER { site: Site, user: User, title: String, items: Vec<Item> }
"#;

pub fn run() -> Outcome {
    let crates = |pages| Outcome::Ok([Crate::write("twig", pages)?, Crate::write("askama", pages)?]);
    let (one, many) = (crates(1)?, crates(PAGES)?);
    table::print(&[
        row("debug build", ["twig-rs", "askama", "ratio"]),
        compare("clean, one template", &one, 3, |dir| fs::remove_dir_all(dir.join("target")))?,
        compare("100 templates, after an edit to one", &many, 3, |dir| append(&dir.join("templates/page0.html")))?,
        compare("100 templates, after an edit to the layout", &many, 3, |dir| {
            append(&dir.join("templates/layout.html"))
        })?,
    ]);
    Ok(())
}

/// The fastest of some builds of each crate, in turns, each after `change`.
fn compare(
    label: &str,
    crates: &[Crate; 2],
    rounds: usize,
    change: fn(&Path) -> std::io::Result<()>,
) -> Outcome<Vec<String>> {
    eprintln!("measuring: {label}");
    crates.iter().try_for_each(|built| built.build().map(drop))?;
    let mut best = [f64::INFINITY; 2];
    for _ in 0..rounds {
        for (built, best) in crates.iter().zip(&mut best) {
            change(&built.dir)?;
            *best = best.min(built.build()?);
        }
    }
    Ok(row(label, [measure::readable(best[0]), measure::readable(best[1]), against(best[0] / best[1], GOAL)]))
}

/// Adds to the last text that the template prints.
fn append(template: &Path) -> std::io::Result<()> {
    let mut text = fs::read_to_string(template)?;
    text.insert(text.rfind("</").unwrap_or(0), '.');
    fs::write(template, text)
}

struct Crate {
    dir: PathBuf,
}

impl Crate {
    fn write(engine: &str, pages: usize) -> Outcome<Self> {
        let dir = Path::new(HERE).join(format!("target/builds/{engine}-{pages}"));
        fs::create_dir_all(dir.join("src"))?;
        fs::create_dir_all(dir.join("templates"))?;

        let dependency = if engine == "twig" { r#"twig-rs = { path = "../../../.." }"# } else { r#"askama = "0.16""# };
        // Cargo builds a downloaded crate without incremental state, so twig-rs is built that way too.
        let profile = "[profile.dev.package.'*']\nincremental = false";
        let package = "[package]\nname = 'site'\nedition = '2024'\n[workspace]";
        let manifest = format!("{package}\n[dependencies]\n{dependency}\n{profile}\n");
        fs::write(dir.join("Cargo.toml"), manifest)?;
        fs::write(dir.join("templates/layout.html"), LAYOUT)?;

        let (mut structs, mut calls) = (String::new(), String::new());
        for number in (0..pages).map(|number| number.to_string()) {
            fs::write(dir.join(format!("templates/page{number}.html")), PAGE.replace("NUMBER", &number))?;
            structs += &STRUCT.replace("NUMBER", &number);
            calls += &format!("    println!(\"{{}}\", Page{number}::default().render().unwrap());\n");
        }
        fs::write(
            dir.join("src/main.rs"),
            format!("use {engine}::Template;\n{TYPES}{structs}\nfn main() {{\n{calls}}}\n"),
        )?;
        Ok(Self { dir })
    }

    /// The seconds that a build takes.
    fn build(&self) -> Outcome<f64> {
        let start = Instant::now();
        let mut cargo = Command::new(env!("CARGO"));
        let output = cargo.args(["build", "--target-dir", "target"]).current_dir(&self.dir).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(start.elapsed().as_secs_f64())
    }
}

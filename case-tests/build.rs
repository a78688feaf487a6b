//! Turns each case in `cases/`, and each example of the language reference, into a test. `generator` adds random
//! ones.
//!
//! A case starts with `=== name`. Its parts start with `--- config` (keys of `twig.toml`), `--- data` (JSON),
//! `--- template` (with a name unless it is `index.twig`), and `--- output` or `--- error` (the place). The answers are
//! PHP Twig's, unless the head of the file says otherwise.

mod generator;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

struct Case {
    name: String,
    config: String,
    data: Map<String, Value>,
    templates: Vec<(String, String)>,
    expected: Result<String, String>,
}

fn read(path: impl AsRef<Path>) -> String {
    println!("cargo::rerun-if-changed={}", path.as_ref().display());
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn cases(file: &str) -> Vec<Case> {
    let cases = format!("\n{}", file.strip_suffix('\n').unwrap_or(file));
    let cases = cases.split("\n=== ").skip(1).map(|text| {
        let mut parts = text.split("\n--- ");
        let name = parts.next().unwrap().to_owned();
        let mut case =
            Case { name, config: String::new(), data: Map::new(), templates: Vec::new(), expected: Ok(String::new()) };
        for part in parts {
            match part.split_once('\n').unwrap_or((part, "")) {
                ("data", json) => case.data = serde_json::from_str(json).unwrap(),
                ("config", keys) => case.config = keys.to_owned(),
                ("output", text) => case.expected = Ok(text.to_owned()),
                ("error", place) => case.expected = Err(place.to_owned()),
                (head, text) => {
                    case.templates.push((head.strip_prefix("template ").unwrap_or("index.twig").into(), text.into()));
                }
            }
        }
        case
    });
    cases.collect()
}

/// In the reference, a `twig` block is followed by its output, unless its first line gives it a name.
fn examples(reference: &str) -> Vec<Case> {
    let mut blocks = reference.split("```").skip(1).step_by(2).map(|block| block.strip_suffix('\n').unwrap());
    let (mut cases, mut named) = (Vec::new(), Vec::new());
    while let Some(block) = blocks.next() {
        let example = block.strip_prefix("twig\n").unwrap();
        if let Some((name, text)) = example.strip_prefix("{# ").and_then(|rest| rest.split_once(" #}\n")) {
            named.push((name.to_owned(), text.to_owned()));
            continue;
        }
        let output = blocks.next().and_then(|block| block.strip_prefix("text\n")).unwrap();
        let templates = [&named[..], &[("index.twig".to_owned(), example.to_owned())]].concat();
        let name = format!("reference {}", cases.len());
        cases.push(Case { name, config: String::new(), data: Map::new(), templates, expected: Ok(output.to_owned()) });
    }
    cases
}

/// A Rust type and an expression of it.
type Field = (String, String);

fn as_json(value: &Value) -> Field {
    ("serde_json::Value".into(), format!("serde_json::from_str({:?}).unwrap()", value.to_string()))
}

fn as_plain(value: &Value) -> Field {
    match value {
        Value::Null => ("Option<String>".into(), "None".into()),
        Value::Bool(truth) => ("bool".into(), truth.to_string()),
        Value::Number(number) if number.is_i64() => ("i64".into(), number.to_string()),
        Value::Number(number) => ("f64".into(), format!("{:?}", number.as_f64().unwrap())),
        Value::String(text) => ("&'static str".into(), format!("{text:?}")),
        Value::Array(items) => {
            let (types, items): (Vec<_>, Vec<_>) = items.iter().map(as_plain).unzip();
            match types.first().filter(|first| types.iter().all(|other| other == *first)) {
                Some(item) => (format!("Vec<{item}>"), format!("vec![{}]", items.join(", "))),
                None => as_json(value),
            }
        }
        Value::Object(_) => as_json(value),
    }
}

fn test(case: &Case, out: &Path) -> String {
    let name: String =
        case.name.to_lowercase().chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let name = name.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    let (folder, config) = (out.join(&name), out.join(&name).join("twig.toml"));
    for (file, text) in &case.templates {
        let path = folder.join("templates").join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let others: Vec<_> = case.templates.iter().map(|(name, _)| name).filter(|name| *name != "index.twig").collect();
    fs::write(&config, format!("debug = true\ndynamic = {others:?}\n{}\n", case.config)).unwrap();

    let (expected, data) = (format!("{:?}", case.expected), Value::from(case.data.clone()).to_string());
    let mut code =
        format!("#[test]\nfn case_{name}() {{\ncheck(\"interpreter\", interpret({config:?}, {data:?}), {expected});\n");
    let ways = [("Plain", as_plain as fn(&Value) -> Field), ("Json", as_json)];
    for (title, convert) in &ways[..if case.data.is_empty() { 1 } else { 2 }] {
        let fields = case.data.iter().map(|(name, value)| (name, convert(value)));
        let (declared, given): (String, String) =
            fields.map(|(name, (kind, value))| (format!("r#{name}: {kind},"), format!("r#{name}: {value},"))).unzip();
        writeln!(code, "#[derive(Template)]\n#[template(path = \"index.twig\", config = {config:?})]").unwrap();
        writeln!(
            code,
            "struct {title} {{ {declared} }}\ncheck({title:?}, {title} {{ {given} }}.render(), {expected});"
        )
        .unwrap();
    }
    code + "}\n"
}

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    println!("cargo::rerun-if-changed=cases");
    let mut all = examples(&read("../docs/reference.md"));
    for file in fs::read_dir("cases").unwrap() {
        all.extend(cases(&read(file.unwrap().path())));
    }
    fs::write(out.join("tests.rs"), all.iter().map(|case| test(case, &out)).collect::<String>()).unwrap();
    fs::write(out.join("generated.rs"), generator::tests(&out.join("generated"))).unwrap();
}

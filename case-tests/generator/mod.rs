//! Writes random templates from `grammar.txt`, and a test for each. A seed always gives the same templates.

mod grammar;
mod templates;

use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::path::Path;

use grammar::Grammar;

/// The seeds that every run of the tests covers.
const USUAL_SEEDS: Range<u64> = 0..40;

/// Each page is derived twice: on a copy of the models beside it, and on those of their own crate.
const HOMES: [(&str, &str); 2] = [("local", "Local"), ("foreign", "Foreign")];

fn seeds() -> Range<u64> {
    println!("cargo::rerun-if-env-changed=TWIG_SEEDS");
    let Ok(text) = std::env::var("TWIG_SEEDS") else { return USUAL_SEEDS };
    let range = text.split_once("..").and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    range.expect("TWIG_SEEDS must be a range, such as 100..200")
}

/// The source of the tests. Their templates go into `folder`.
pub fn tests(folder: &Path) -> String {
    let grammar = Grammar::parse(include_str!("grammar.txt"));
    let config = folder.join("twig.toml");
    let models = include_str!("../models/src/lib.rs");
    let mut code = format!("const FOLDER: &str = {folder:?};\nmod local {{\n{models}}}\n");
    let _ = fs::remove_dir_all(folder);
    for seed in seeds() {
        let directory = folder.join("templates").join(seed.to_string());
        fs::create_dir_all(&directory).unwrap();
        for (number, text) in templates::generate(&grammar, seed).iter().enumerate() {
            fs::write(directory.join(format!("{number}.twig")), text).unwrap();
        }
        writeln!(code, "#[test]\nfn seed_{seed}() {{").unwrap();
        for (home, page) in HOMES {
            writeln!(
                code,
                "#[derive(Template)]
                #[template(path = \"{seed}/0.twig\", config = {config:?})]
                struct {page} {{
                    post: {home}::Post, posts: Vec<{home}::Post>, user: {home}::User, visitor: Option<{home}::User>,
                    query: String, page: u32,
                }}
                compare({seed}, {home:?}, |data| {{
                    let {home}::Data {{ post, posts, user, visitor, query, page }} = {home}::Data::new(data);
                    {page} {{ post, posts, user, visitor, query, page }}.render()
                }});"
            )
            .unwrap();
        }
        code.push_str("}\n");
    }
    fs::write(config, "").unwrap();
    code
}

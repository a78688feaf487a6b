//! Times what 2,000 unused modules in a page's crate cost, beside parsing them with syn.
//!
//! Run it unoptimized, as a macro is: `cargo run -p twig-rs-types --example unused_files`.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::time::Instant;

use twig_types::{Access, Resolver};

const FILES: usize = 2000;

fn module(number: usize) -> String {
    let mut text = String::from("use std::collections::HashMap;\n\n");
    for item in 0..3 {
        let name = format!("Record{number}x{item}");
        text += &format!(
            "/// A row of a table.\n#[derive(Clone, Debug)]\npub struct {name} {{\n    pub id: u64,\n    pub title: String,\n    \
             pub counts: HashMap<String, u32>,\n}}\n\nimpl {name} {{\n    /// The sum of its counts.\n    \
             pub fn total(&self) -> u32 {{\n        self.counts.values().filter(|count| **count > 1).sum()\n    }}\n\n    \
             pub fn label(&self) -> String {{\n        format!(\"{{}}: {{}}\", self.id, self.title)\n    }}\n}}\n\n"
        );
    }
    text
}

fn timed<T>(what: &str, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let outcome = work();
    println!("{:>6} ms  {what}", started.elapsed().as_millis());
    outcome
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let (root, modules): (_, Vec<_>) = (folder.path(), (0..FILES).map(module).collect());
    let mut main = String::from(
        "struct Page;\npub struct Post { pub title: String }\nimpl Post { pub fn is_new(&self) -> bool { true } }\n",
    );
    fs::create_dir(root.join("src"))?;
    for (number, text) in modules.iter().enumerate() {
        fs::write(root.join(format!("src/m{number}.rs")), text)?;
        writeln!(main, "mod m{number};")?;
    }
    fs::write(root.join("src/main.rs"), main)?;
    fs::write(root.join("Cargo.toml"), "[package]\nname = \"app\"\nedition = \"2024\"")?;

    let page = syn::parse_str("struct Page;")?;
    let resolver = timed("find the page", || Resolver::new(root, &page, Some((&root.join("src/main.rs"), 1))));
    let ask = |name| resolver.access(&resolver.resolve_text("Post"), name, None);
    assert!(matches!(timed("a field", || ask("title")), Access::Field { .. }));
    assert!(matches!(timed("a getter that any file could go before", || ask("new")), Access::Method { .. }));
    timed("syn::parse_file on each module", || modules.iter().try_for_each(|text| syn::parse_file(text).map(drop)))?;
    Ok(())
}

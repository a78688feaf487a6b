//! Where the figures go: to the terminal, and if asked into the docs.

use std::fs;
use std::path::Path;

use crate::{HERE, Outcome};

pub const PERFORMANCE: &str = "docs/performance.md";
pub const README: &str = "README.md";

pub struct Report {
    pub writes_docs: bool,
}

impl Report {
    /// Gives `text`, whose place in `file` is between `<!-- measured: name -->` and `<!-- end -->`.
    pub fn section(&self, file: &str, name: &str, text: &str) -> Outcome {
        println!("{text}");
        if self.writes_docs {
            let (path, start) = (Path::new(HERE).join("..").join(file), format!("<!-- measured: {name} -->\n"));
            let old = fs::read_to_string(&path)?;
            let missing = || format!("{file} has no place for `{name}`");
            let (before, rest) = old.split_once(&start).ok_or_else(missing)?;
            let after = &rest[rest.find("<!-- end -->").ok_or_else(missing)?..];
            fs::write(path, format!("{before}{start}\n{text}\n{after}"))?;
        }
        Ok(())
    }

    pub fn chart(&self, svg: &str) -> Outcome {
        let folder = Path::new(HERE).join(if self.writes_docs { "../docs" } else { "target" });
        fs::create_dir_all(&folder)?;
        Ok(fs::write(folder.join("performance.svg"), svg)?)
    }
}

//! The Rust types that derive `Template`, found and checked with no build.

use std::path::{Path, PathBuf};

use twig_core::Error;
use twig_core::config::Config;
use twig_core::load::Unsaved;
use twig_derive::inspect::{Inspection, Question, has_settings, inspect};
use twig_types::{PageSource, Resolver};

use crate::project::template_name;

/// Every feature that a template can need. Whether the package turns it on is left to its build.
const FEATURES: [&str; 11] = [
    "cache",
    "encodings",
    "html",
    "i18n",
    "interpreter",
    "intl",
    "markdown",
    "regex",
    "serde_json",
    "string",
    "timezones",
];

/// How deep under a workspace's root its packages are looked for.
const DEEPEST_PACKAGE: usize = 4;

/// A type that derives `Template`.
pub(crate) struct Page {
    /// The folder of its package.
    root: PathBuf,
    pub source: PageSource,
    /// Whether its attributes change the settings of `twig.toml`.
    pub has_settings: bool,
}

impl Page {
    /// Those of the package in `root`.
    pub fn all_in(root: &Path) -> Vec<Self> {
        Resolver::pages(root)
            .into_iter()
            .map(|source| Self { root: root.to_owned(), has_settings: has_settings(&source.text), source })
            .collect()
    }

    /// `error`, with a note that it is this page's.
    pub fn named_in(&self, error: Error) -> Error {
        error.with_note(format!("in the page `{}`", self.source.name))
    }

    /// What the derive makes of it. Every path in the answer is canonical.
    pub fn inspect(&self, unsaved: &Unsaved, cursor: Option<(&Path, u32)>) -> Inspection {
        let locate = |_| Some((self.source.file.clone(), self.source.line));
        let package = twig_derive::Package { root: &self.root, features: &FEATURES, locate: &locate };
        let mut found = inspect(&self.source.text, &package, &Question { unsaved, cursor });
        let faults = found.errors.iter_mut().chain(&mut found.warnings).map(|(path, _)| path);
        faults.chain(&mut found.files).for_each(|path| *path = canonical(path));
        found
    }
}

/// `path` without links. The file itself need not exist yet.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    let by_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(by_folder).unwrap_or_else(|| path.to_owned())
}

/// The folders of the packages whose pages may reach the template at the canonical path `file`: those of its workspace
/// that look for templates there, and the one that it lies in.
pub(crate) fn packages_for(file: &Path) -> Vec<PathBuf> {
    let mut around = Vec::new();
    for folder in file.ancestors().skip(1).filter(|folder| folder.is_absolute()) {
        around.extend(folder.join("Cargo.toml").is_file().then_some(folder));
        if folder.join(".git").exists() {
            break;
        }
    }
    let is_workspace = |folder: &&&Path| manifest(folder).contains("[workspace");
    let mut level: Vec<_> =
        around.iter().find(is_workspace).or(around.first()).map(|top| top.to_path_buf()).into_iter().collect();
    let mut packages: Vec<_> = around.first().map(|own| own.to_path_buf()).into_iter().collect();
    for _ in 0..=DEEPEST_PACKAGE {
        let looks_there = |folder: &&PathBuf| {
            manifest(folder).contains("twig")
                && Config::load_in(folder).is_ok_and(|config| template_name(&config, file).is_some())
        };
        packages.extend(
            level.iter().filter(|folder| around.first() != Some(&folder.as_path())).filter(looks_there).cloned(),
        );
        let entries = level.iter().flat_map(|folder| folder.read_dir()).flatten().flatten();
        let may_hold_packages = |name: &str| {
            !name.starts_with('.') && !matches!(name, "node_modules" | "src" | "target" | "templates" | "vendor")
        };
        let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        level = folders
            .filter(|entry| may_hold_packages(&entry.file_name().to_string_lossy()))
            .map(|entry| entry.path())
            .collect();
        level.sort();
    }
    packages
}

fn manifest(folder: &Path) -> String {
    std::fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default()
}

//! The search path.

use std::fs;
use std::path::{Path, PathBuf};

use super::name::{Name, shown};
use super::{Unsaved, decode};
use crate::config::Config;
use crate::{Error, ErrorKind, Result, Source, suggest};

/// Places in a template are 32-bit offsets, and decoding can triple a file.
const MAX_FILE_SIZE: u64 = 1 << 30;

/// How many entries are looked at for a suggestion, since the search path may be a whole home folder.
const SUGGESTION_REACH: usize = 10_000;

/// The templates in a project's folders.
#[derive(Clone, Debug)]
pub struct Files {
    dirs: Vec<PathBuf>,
    namespaces: Vec<(String, Vec<PathBuf>)>,
    charset: String,
    unsaved: Unsaved,
}

impl Files {
    /// The folders that `config` names.
    pub fn new(config: &Config) -> Self {
        Self {
            dirs: config.dirs.clone(),
            namespaces: config.namespaces.clone(),
            charset: config.options.charset.clone(),
            unsaved: config.unsaved.clone(),
        }
    }

    /// The first file that `name` stands for. A name that would lead outside the folders is an error.
    pub fn find(&self, name: &str) -> Result<Option<PathBuf>> {
        Ok(self.candidates(name)?.into_iter().find(|path| path.is_file()))
    }

    /// Every path that `name` could stand for, in the order tried.
    pub fn candidates(&self, name: &str) -> Result<Vec<PathBuf>> {
        let name = Name::parse(name)?;
        Ok(self.roots(name.namespace).unwrap_or_default().iter().map(|root| root.join(&name.relative)).collect())
    }

    /// Reads the file at `path` as the template `name`.
    pub fn read(&self, name: &str, path: &Path) -> Result<Source> {
        if let Some(text) = self.unsaved.text(path) {
            return Ok(Source::new(name, text).with_path(path));
        }
        let unreadable = |why: &dyn std::fmt::Display| loader_error(format!("cannot read `{}`: {why}", path.display()));
        if path.metadata().is_ok_and(|file| file.len() > MAX_FILE_SIZE) {
            return Err(unreadable(&"it is larger than 1 GiB"));
        }
        let bytes = fs::read(path).map_err(|cause| unreadable(&cause).with_cause(cause))?;
        Ok(Source::new(name, decode(&bytes, &self.charset, name)?.0).with_path(path))
    }

    /// The name of every template, sorted. Hidden files and editors' backups are left out.
    pub fn names(&self) -> Vec<String> {
        self.list(usize::MAX)
    }

    /// The error for a `name` that [`find`](Self::find) did not find.
    pub fn not_found(&self, name: &str) -> Error {
        let parsed = match Name::parse(name) {
            Ok(parsed) => parsed,
            Err(error) => return error,
        };
        let error = loader_error(format!("cannot find the template `{}`", shown(name)));
        let Some(roots) = self.roots(parsed.namespace) else {
            let namespace = parsed.namespace.unwrap_or_default();
            return error
                .with_note(format!("`[namespaces]` in twig.toml has no `{}`", shown(namespace)))
                .suggesting(namespace, self.namespaces.iter().map(|(name, _)| name.as_str()));
        };
        let describe = |root: &PathBuf| {
            format!("`{}`{}", root.display(), if root.join(".").is_dir() { "" } else { " (no such folder)" })
        };
        let error = match roots {
            [] => error.with_note("there are no folders to look in"),
            _ => error.with_note(format!("looked in {}", roots.iter().map(describe).collect::<Vec<_>>().join(", "))),
        };
        match nearest(name, &self.list(SUGGESTION_REACH)) {
            Some(near) => error.with_help(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    fn roots(&self, namespace: Option<&str>) -> Option<&[PathBuf]> {
        match namespace {
            None => Some(&self.dirs),
            Some(wanted) => self.namespaces.iter().find(|(name, _)| name == wanted).map(|(_, dirs)| dirs.as_slice()),
        }
    }

    fn list(&self, budget: usize) -> Vec<String> {
        let mut walk = Walk { names: Vec::new(), ancestors: Vec::new(), budget };
        self.dirs.iter().for_each(|dir| walk.folder(dir, ""));
        for (namespace, dirs) in &self.namespaces {
            dirs.iter().for_each(|dir| walk.folder(dir, &format!("@{namespace}/")));
        }
        walk.names.sort();
        walk.names.dedup();
        walk.names
    }
}

fn loader_error(message: String) -> Error {
    Error::new(ErrorKind::Loader, message)
}

/// A name with other extensions, else a misspelt one, else the same file in another folder.
fn nearest<'a>(name: &str, known: &'a [String]) -> Option<&'a str> {
    fn file(name: &str) -> &str {
        name.rsplit('/').next().unwrap_or(name)
    }
    fn stem(name: &str) -> &str {
        &name[..name.len() - file(name).len() + file(name).find('.').unwrap_or(file(name).len())]
    }
    let known = || known.iter().map(String::as_str);
    // Shared extensions would make any two short names look alike.
    let misspelt = || suggest::nearest(stem(name), known().map(stem));
    known()
        .find(|other| stem(other) == stem(name))
        .or_else(|| misspelt().and_then(|near| known().find(|other| stem(other) == near)))
        .or_else(|| known().find(|other| file(other) == file(name)))
}

struct Walk {
    names: Vec<String>,
    /// The folders being listed, so that a link back to one is not followed.
    ancestors: Vec<PathBuf>,
    budget: usize,
}

impl Walk {
    fn folder(&mut self, path: &Path, prefix: &str) {
        let Ok(real) = path.join(".").canonicalize() else { return };
        let (Ok(entries), false) = (real.read_dir(), self.ancestors.contains(&real)) else { return };
        self.ancestors.push(real);
        for entry in entries.flatten() {
            let Some(budget) = self.budget.checked_sub(1) else { break };
            self.budget = budget;
            match entry.file_name().to_str().filter(|name| !name.starts_with('.') && !name.ends_with('~')) {
                Some(name) if entry.path().is_dir() => self.folder(&entry.path(), &format!("{prefix}{name}/")),
                Some(name) if entry.path().is_file() => self.names.push(format!("{prefix}{name}")),
                _ => {}
            }
        }
        self.ancestors.pop();
    }
}

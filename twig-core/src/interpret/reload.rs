//! Notices edits to the files of a derived template.

use std::sync::{Arc, Mutex, PoisonError};

use super::{ChainLoader, Environment, FileLoader, MemoryLoader};
use crate::analyze::contextual::Journal;
use crate::analyze::ir::Module;
use crate::analyze::{self, skeleton::Skeleton};
use crate::config::Config;
use crate::{Result, Source};

/// A file's name, and the fingerprint of the logic that was compiled from it. One that `source` reads has none.
type Compiled = (&'static str, Option<u64>);

/// One version of a file, or `None` if its logic is not what was compiled.
type FileTexts = Option<Arc<Version>>;

struct Version {
    texts: Vec<Arc<str>>,
    /// A file that `source` reads has none.
    module: Option<Module>,
}

type Seen = (Arc<Source>, FileTexts);

/// The files that one page was compiled from.
pub struct Files {
    compiled: &'static [Compiled],
    /// The names that the page asks for, and that no file had.
    missing: &'static [&'static str],
    /// The [`Journal`] of contextual escaping.
    journal: &'static [u64],
    /// The versions for which that was last checked, and whether it held.
    checked: Mutex<(Vec<Arc<Version>>, bool)>,
    /// Each file as it was last read.
    seen: Mutex<Vec<Option<Seen>>>,
}

/// The current text of a page.
pub struct Texts(Vec<Arc<Version>>);

impl Texts {
    /// The text in one slot of one file.
    pub fn get(&self, file: usize, slot: usize) -> &str {
        &self.0[file].texts[slot]
    }
}

impl Files {
    /// Files that have not been read yet.
    pub const fn new(compiled: &'static [Compiled], missing: &'static [&'static str]) -> Self {
        Self { compiled, missing, journal: &[], checked: Mutex::new((Vec::new(), true)), seen: Mutex::new(Vec::new()) }
    }

    /// The same files, compiled under contextual escaping with the plans in `journal`.
    #[must_use]
    pub const fn planned(mut self, journal: &'static [u64]) -> Self {
        self.journal = journal;
        self
    }

    /// The text for the compiled code to print, or `None` if more than text has changed, or where a value lands.
    pub fn current(&self, env: &Environment) -> Result<Option<Texts>> {
        if self.missing.iter().any(|name| !matches!(env.loader().load(name), Ok(None))) {
            return Ok(None);
        }
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.resize(self.compiled.len(), None);
        let mut all = Vec::new();
        for (&file, seen) in self.compiled.iter().zip(&mut *seen) {
            // A fault waits, since after a change to another file's logic the page may no longer use this one.
            let Some(texts) = refreshed(env, file, seen).transpose() else { return Ok(None) };
            all.push(texts);
        }
        let all: Vec<_> = all.into_iter().collect::<Result<_>>()?;
        Ok((self.journal.is_empty() || self.escapes_rightly(&all)).then_some(Texts(all)))
    }

    fn escapes_rightly(&self, versions: &[Arc<Version>]) -> bool {
        let mut checked = self.checked.lock().unwrap_or_else(PoisonError::into_inner);
        if !checked.0.iter().map(Arc::as_ptr).eq(versions.iter().map(Arc::as_ptr)) {
            let modules: Vec<_> = versions.iter().map(|version| version.module.as_ref()).collect();
            let holds = super::stack::with_room_to_parse(|| Journal::still_holds(self.journal, &modules));
            *checked = (versions.to_vec(), holds);
        }
        checked.1
    }
}

/// The templates of a page that reloads. Those of `embedded` that are named in `inline` have no file. The others stand
/// in for their files only where the program runs without its folders, so that a deleted one is noticed.
pub(super) fn loader(config: &Config, embedded: &[(&str, &str)], inline: &[&str]) -> ChainLoader {
    let memory = |is_inline| -> MemoryLoader {
        embedded.iter().copied().filter(|(name, _)| inline.contains(name) == is_inline).collect()
    };
    let loader = ChainLoader::new().with(memory(true)).with(FileLoader::with_config(config));
    let mut folders = config.dirs.iter().chain(config.namespaces.iter().flat_map(|(_, dirs)| dirs));
    if folders.any(|folder| folder.is_dir()) { loader } else { loader.with(memory(false)) }
}

/// A file that is gone counts as changed: the interpreter knows whether the page can do without it.
fn refreshed(env: &Environment, (name, logic): Compiled, seen: &mut Option<Seen>) -> Result<FileTexts> {
    let Some(source) = env.loader().load(name)?.map(Arc::new) else { return Ok(None) };
    let texts = match seen.take() {
        Some((earlier, texts)) if earlier.text() == source.text() => texts,
        _ => texts(env, &source, logic)?,
    };
    *seen = Some((source, texts.clone()));
    Ok(texts)
}

fn texts(env: &Environment, source: &Arc<Source>, logic: Option<u64>) -> Result<FileTexts> {
    let Some(logic) = logic else {
        return Ok(Some(Arc::new(Version { texts: vec![source.text().into()], module: None })));
    };
    super::stack::with_room_to_parse(|| {
        let options = &env.config.options;
        let module =
            analyze::module(Arc::clone(source), options).map_err(|mut errors| env.lacking(errors.remove(0)))?;
        let skeleton = Skeleton::of(&module, options);
        Ok((skeleton.fingerprint == logic).then(|| Arc::new(Version { texts: skeleton.texts, module: Some(module) })))
    })
}

/// Tells `env` of variants, each with the name that serde gives it.
pub fn rename_variants(env: &mut Environment, renames: &'static [(&str, &str)]) {
    env.renamed_variants = renames;
}

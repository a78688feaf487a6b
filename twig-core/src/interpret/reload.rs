//! Notices edits to the files of a derived template.

use std::sync::{Arc, Mutex, PoisonError};

use super::Environment;
use crate::analyze::{self, skeleton::Skeleton};
use crate::{Result, Source};

/// A file's name, and the fingerprint of the logic that was compiled from it. One that `source` reads has none.
type Compiled = (&'static str, Option<u64>);

/// The texts of one file, or `None` if its logic is not what was compiled.
type FileTexts = Option<Arc<[Arc<str>]>>;

type Seen = (Arc<Source>, FileTexts);

/// The files that one page was compiled from.
pub struct Files {
    compiled: &'static [Compiled],
    /// Each file as it was last read.
    seen: Mutex<Vec<Option<Seen>>>,
}

/// The current text of a page.
pub struct Texts(Vec<Arc<[Arc<str>]>>);

impl Texts {
    /// The text in one slot of one file.
    pub fn get(&self, file: usize, slot: usize) -> &str {
        &self.0[file][slot]
    }
}

impl Files {
    /// Files that have not been read yet.
    pub const fn new(compiled: &'static [Compiled]) -> Self {
        Self { compiled, seen: Mutex::new(Vec::new()) }
    }

    /// The text for the compiled code to print, or `None` if more than text has changed.
    pub fn current(&self, env: &Environment) -> Result<Option<Texts>> {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.resize(self.compiled.len(), None);
        let mut all = Vec::new();
        for (&(name, logic), seen) in self.compiled.iter().zip(&mut *seen) {
            let source = Arc::new(env.loader().load(name)?.ok_or_else(|| env.loader().not_found(name))?);
            let texts = match seen.take() {
                Some((earlier, texts)) if earlier.text() == source.text() => texts,
                _ => texts(env, &source, logic)?,
            };
            *seen = Some((source, texts.clone()));
            all.push(texts);
        }
        Ok(all.into_iter().collect::<Option<_>>().map(Texts))
    }
}

fn texts(env: &Environment, source: &Arc<Source>, logic: Option<u64>) -> Result<FileTexts> {
    let Some(logic) = logic else { return Ok(Some([source.text().into()].into())) };
    super::stack::with_room_to_parse(|| {
        let options = &env.config.options;
        let module =
            analyze::module(Arc::clone(source), options).map_err(|mut errors| env.lacking(errors.remove(0)))?;
        let skeleton = Skeleton::of(&module, options);
        Ok((skeleton.fingerprint == logic).then(|| skeleton.texts.into()))
    })
}

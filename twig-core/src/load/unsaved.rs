//! The texts that an editor has in place of files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Texts by the canonical paths of their files. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Unsaved(BTreeMap<PathBuf, Arc<str>>);

impl Unsaved {
    /// Puts `text` in place of the file whose canonical path is `path`.
    pub fn insert(&mut self, path: PathBuf, text: Arc<str>) {
        self.0.insert(path, text);
    }

    /// What stands in place of the file at `path`.
    pub fn text(&self, path: &Path) -> Option<&str> {
        if self.0.is_empty() {
            return None;
        }
        self.0.get(path).or_else(|| self.0.get(&path.canonicalize().ok()?)).map(|text| &**text)
    }
}

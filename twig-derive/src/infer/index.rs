//! The outlines of all of a crate's files, which every derive in the crate shares.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::outline::Outline;
use crate::cache::FileCache;

/// A file, when it last changed, and its size.
type Stamp = (PathBuf, Option<SystemTime>, u64);

#[derive(Default)]
pub struct Index {
    pub files: Vec<Arc<Outline>>,
    stamps: Vec<Stamp>,
    /// The name of every function, sorted.
    functions: Vec<String>,
    /// Each method after the name of its type, sorted by that.
    methods: Vec<(String, String)>,
}

pub fn outline(path: &Path) -> Option<Arc<Outline>> {
    static OUTLINES: FileCache<Outline> = FileCache::new();
    OUTLINES.get(path, |text| Outline::of(&String::from_utf8_lossy(text)))
}

fn stamps(folder: &Path, found: &mut Vec<Stamp>) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            stamps(&path, found);
        } else if let Some(file) =
            path.extension().filter(|extension| *extension == "rs").and_then(|_| path.metadata().ok())
        {
            found.push((path, file.modified().ok(), file.len()));
        }
    }
}

impl Index {
    /// The files under `folder`, and `own`. The last index is reused while none of them has changed.
    pub fn of(folder: Option<&Path>, own: &Arc<Outline>) -> Arc<Self> {
        static LAST: Mutex<Option<Arc<Index>>> = Mutex::new(None);
        let mut found = Vec::new();
        folder.into_iter().for_each(|folder| stamps(folder, &mut found));
        let has_own = |files: &[Arc<Outline>]| files.iter().any(|file| Arc::ptr_eq(file, own));
        let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(index) =
            last.as_ref().filter(|index| folder.is_some() && index.stamps == found && has_own(&index.files))
        {
            return Arc::clone(index);
        }

        let mut files: Vec<_> = found.iter().filter_map(|(path, ..)| outline(path)).collect();
        if !has_own(&files) {
            files.push(Arc::clone(own));
        }
        let all = || files.iter().flat_map(|file| &file.functions);
        let mut functions: Vec<_> = all().map(|(_, name)| name.clone()).collect();
        let mut methods: Vec<_> = all().filter_map(|(owner, name)| Some((owner.clone()?, name.clone()))).collect();
        functions.sort();
        methods.sort();
        Arc::clone(last.insert(Arc::new(Self { files, stamps: found, functions, methods })))
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions.binary_search_by(|known| known.as_str().cmp(name)).is_ok()
    }

    /// The methods of every type called `owner`.
    pub fn methods(&self, owner: &str) -> impl Iterator<Item = &str> + use<'_> {
        let start = self.methods.partition_point(|(known, _)| known.as_str() < owner);
        let count = self.methods[start..].partition_point(|(known, _)| known == owner);
        self.methods[start..start + count].iter().map(|(_, name)| name.as_str())
    }
}

//! Every look at the file system, remembered so that a change can be noticed.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, SystemTime};

use crate::text::{File, Item, items_in};

/// A file that is written twice within this time may get the same stamp.
const CLOCK_GRAIN: Duration = Duration::from_secs(2);

/// A file, and its items once they are needed.
pub struct Contents {
    pub file: Arc<File>,
    items: OnceLock<Vec<Arc<Item>>>,
}

impl Contents {
    pub fn new(path: PathBuf, text: String) -> Self {
        Self { file: Arc::new(File { path, text }), items: OnceLock::new() }
    }

    pub fn items(&self) -> &[Arc<Item>] {
        self.items.get_or_init(|| items_in(&self.file, self.file.extent()))
    }
}

#[derive(PartialEq)]
struct Stamp {
    length: u64,
    modified: SystemTime,
    /// Unlike `modified`, no tool can set it back.
    changed: (i64, i64),
}

impl Stamp {
    /// Only a plain file has one: reading a pipe could hang.
    fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        #[cfg(unix)]
        let changed =
            (std::os::unix::fs::MetadataExt::ctime(&metadata), std::os::unix::fs::MetadataExt::ctime_nsec(&metadata));
        #[cfg(not(unix))]
        let changed = (0, 0);
        Some(Self {
            length: metadata.len(),
            modified: metadata.modified().unwrap_or_else(|_| SystemTime::now()),
            changed,
        })
    }

    fn is_settled(&self) -> bool {
        self.modified.elapsed().is_ok_and(|age| age > CLOCK_GRAIN)
    }
}

struct Seen {
    stamp: Option<Stamp>,
    /// Whether the same stamp means the same text.
    is_settled: bool,
    contents: Option<Arc<Contents>>,
}

impl Seen {
    fn read(path: &Path) -> Self {
        let stamp = Stamp::of(path);
        let is_settled = stamp.as_ref().is_none_or(Stamp::is_settled);
        let text = stamp.as_ref().and_then(|_| fs::read_to_string(path).ok());
        Self { stamp, is_settled, contents: text.map(|text| Arc::new(Contents::new(path.to_owned(), text))) }
    }

    fn text(&self) -> Option<&str> {
        self.contents.as_ref().map(|contents| contents.file.text.as_str())
    }

    fn still_holds(&mut self, path: &Path) -> bool {
        if self.is_settled && self.stamp == Stamp::of(path) {
            return true;
        }
        let now = Self::read(path);
        let is_same = now.text() == self.text();
        (self.stamp, self.is_settled) = (now.stamp, now.is_settled);
        is_same
    }
}

#[derive(Default)]
pub struct Disk {
    files: RefCell<HashMap<OsString, Seen>>,
    folders: RefCell<HashMap<PathBuf, Vec<PathBuf>>>,
}

impl Disk {
    pub fn read(&self, path: &Path) -> Option<Arc<Contents>> {
        self.files.borrow_mut().entry(path.into()).or_insert_with(|| Seen::read(path)).contents.clone()
    }

    /// What a folder holds, in order.
    pub fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.folders.borrow_mut().entry(folder.to_owned()).or_insert_with(|| list(folder)).clone()
    }

    /// The Rust files that were read, in order.
    pub fn sources(&self) -> Vec<PathBuf> {
        let files = self.files.borrow();
        let read = files.values().filter_map(|seen| Some(seen.contents.as_ref()?.file.path.clone()));
        let mut sources: Vec<_> =
            read.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect();
        sources.sort();
        sources
    }

    /// Forgets what has changed since it was read, and says whether anything has.
    pub fn forget_changes(&mut self) -> bool {
        let (files, folders) = (self.files.get_mut(), self.folders.get_mut());
        let before = files.len() + folders.len();
        files.retain(|path, seen| seen.still_holds(Path::new(path)));
        folders.retain(|folder, entries| list(folder) == *entries);
        files.len() + folders.len() < before
    }
}

fn list(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    entries.sort();
    entries
}

/// The path without links and `..`, if it exists.
pub fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

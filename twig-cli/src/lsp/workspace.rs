//! The open templates, and the pages that reach them.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use serde_json::Value;
use twig_core::config::Config;
use twig_core::load::{Files, Unsaved};
use twig_derive::inspect::Inspection;
use twig_types::Resolver;

use super::document::{self, Document};
use super::setup::Setup;
use crate::pages::{Page, canonical, packages_for};

/// How many of the pages that reach a template are asked what stands at the cursor.
const MOST_ASKED: usize = 8;

/// A page, with what its last check showed.
pub(super) struct Tracked {
    pub page: Page,
    files: RefCell<Vec<PathBuf>>,
    /// Whether `files` can be relied on.
    is_current: Cell<bool>,
    has_faults: Cell<bool>,
}

impl Tracked {
    /// Whether it has not been checked since the last change to anything but an open template.
    pub fn is_new(&self) -> bool {
        !self.is_current.get()
    }

    /// Runs the derive. Also says whether the page reaches other files than it did.
    pub fn inspect(&self, unsaved: &Unsaved, cursor: Option<(&Path, u32)>) -> (Inspection, bool) {
        let found = self.page.inspect(unsaved, cursor);
        let mut has_moved = false;
        // With a cursor, the text is not quite the user's.
        if cursor.is_none() || !self.is_current.get() {
            self.has_faults.set(!found.errors.is_empty() || !found.warnings.is_empty());
            has_moved = self.files.replace(found.files.clone()) != found.files && self.is_current.get();
            self.is_current.set(true);
        }
        (found, has_moved)
    }
}

#[derive(Default)]
struct Package {
    revision: Option<usize>,
    pages: Vec<Rc<Tracked>>,
}

#[derive(Default)]
pub(super) struct Workspace {
    documents: BTreeMap<String, Rc<Document>>,
    packages: BTreeMap<PathBuf, Package>,
    /// When each template and configuration file was last written.
    stamps: BTreeMap<PathBuf, Option<SystemTime>>,
    /// Whether Rust source has changed since the last poll.
    has_new_types: bool,
}

impl Workspace {
    pub fn document(&self, uri: &str) -> Option<Rc<Document>> {
        self.documents.get(uri).cloned()
    }

    pub fn documents(&self) -> impl Iterator<Item = &Rc<Document>> {
        self.documents.values()
    }

    /// Rust and TOML are read from the disk, even where an editor sends them.
    pub fn open(&mut self, uri: &str, text: &str, version: &Value) {
        let path = canonical(&document::path_of(uri));
        if uri.is_empty() || path.extension().is_some_and(|extension| extension == "rs" || extension == "toml") {
            return;
        }
        let setup = self.setup(&path);
        let document = Document::new(uri, version, path, setup, text.to_owned());
        if !self.stamps.contains_key(&document.path) {
            for (path, stamp) in stamps([document.config()]) {
                self.stamps.entry(path).or_insert(stamp);
            }
            self.forget_reach();
        }
        self.documents.insert(uri.to_owned(), Rc::new(document));
    }

    fn setup(&mut self, path: &Path) -> Rc<Setup> {
        let (packages, unsaved) = (packages_for(path), self.unsaved());
        let particular = self.pages_for(path, &packages).into_iter().filter(|tracked| tracked.page.has_settings);
        let mut particular = particular.map(|tracked| tracked.inspect(&unsaved, None).0);
        let of_page =
            particular.find(|found| found.files.iter().any(|file| file == path)).and_then(|found| found.config);
        Rc::new(Setup::new(path, packages, of_page))
    }

    pub fn change(&mut self, uri: &str, changes: &Value, version: &Value) {
        let Some(old) = self.documents.get_mut(uri) else { return };
        let mut text = old.text.clone();
        for change in changes.as_array().into_iter().flatten() {
            let Some(new) = change["text"].as_str() else { continue };
            let [start, end] = ["start", "end"].map(|side| document::offset(&text, &change["range"][side]));
            text.replace_range(start.zip(end).map_or(0..text.len(), |(start, end)| start.min(end)..end), new);
        }
        *old = Rc::new(Document::new(uri, version, old.path.clone(), Rc::clone(&old.setup), text));
    }

    pub fn close(&mut self, uri: &str) {
        if self
            .documents
            .remove(uri)
            .is_some_and(|old| !std::fs::read(&old.path).is_ok_and(|saved| saved == old.text.as_bytes()))
        {
            self.forget_reach();
        }
    }

    /// The open templates, each without its syntax errors, so that one half-typed tag does not hide a whole layout.
    pub fn unsaved(&self) -> Unsaved {
        let mut unsaved = Unsaved::default();
        self.documents()
            .for_each(|document| unsaved.insert(document.path.clone(), document.repaired.source.text().into()));
        unsaved
    }

    /// Looks at the disk, and says whether anything has changed that an open template may depend on.
    pub fn notice_changes(&mut self) -> bool {
        let roots: BTreeSet<_> = self.documents().flat_map(|document| document.setup.packages.clone()).collect();
        self.packages.retain(|root, _| roots.contains(root));
        roots.iter().for_each(|root| self.refresh(root));
        let now = stamps(self.documents().map(|document| document.config()));
        let is_open = |path: &Path| self.documents().any(|document| document.path == canonical(path));
        let is_changed =
            |(path, stamp): (&PathBuf, _)| self.stamps.get(path).is_none_or(|old| old != stamp && !is_open(path));
        let has_new_files = now.len() != self.stamps.len() || now.iter().any(is_changed);
        self.stamps = now;
        if !has_new_files && !self.has_new_types {
            return false;
        }
        self.forget_reach();
        for old in self.documents.clone().into_values() {
            let new = Document::new(&old.uri, &old.version, old.path.clone(), self.setup(&old.path), old.text.clone());
            self.documents.insert(old.uri.clone(), Rc::new(new));
        }
        self.has_new_types = false;
        true
    }

    fn forget_reach(&self) {
        self.packages.values().flat_map(|package| &package.pages).for_each(|page| page.is_current.set(false));
    }

    /// Finds the pages of the package in `root` again, if its Rust has changed.
    fn refresh(&mut self, root: &Path) {
        let (package, revision) = (self.packages.entry(root.to_owned()).or_default(), Resolver::revision(root));
        let old = package.revision.replace(revision);
        if old == Some(revision) {
            return;
        }
        self.has_new_types |= old.is_some();
        let old: BTreeMap<_, _> = package.pages.iter().map(|old| (&old.page.source.text, old)).collect();
        let track = |page: Page| {
            let files = old.get(&page.source.text).map(|old| old.files.clone()).unwrap_or_default();
            Rc::new(Tracked { page, files, is_current: Cell::new(false), has_faults: Cell::new(false) })
        };
        package.pages = Page::all_in(root).into_iter().map(track).collect();
    }

    /// The pages that reach the template at `path` or may do so, the likeliest to have something to say first.
    pub fn pages_for(&mut self, path: &Path, packages: &[PathBuf]) -> Vec<Rc<Tracked>> {
        packages.iter().for_each(|root| self.refresh(root));
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let reaches = |page: &Tracked| page.files.borrow().iter().any(|file| file.as_os_str() == path);
        let all = packages.iter().flat_map(|root| &self.packages[root].pages);
        let mut pages: Vec<_> = all.filter(|page| reaches(page) || !page.is_current.get()).cloned().collect();
        pages.sort_by_cached_key(|page| {
            (!reaches(page), !page.has_faults.get(), !page.page.source.text.contains(&*name))
        });
        pages
    }

    /// What the first page that gets to `offset` knows there, with `text` in place of `document`. If none gets there,
    /// the last that reaches the document.
    pub fn look(&mut self, document: &Document, text: &str, offset: u32) -> Option<Inspection> {
        let mut unsaved = self.unsaved();
        unsaved.insert(document.path.clone(), text.into());
        let (pages, mut last, mut asked) = (self.pages_for(&document.path, &document.setup.packages), None, 0);
        for page in pages {
            let found = page.inspect(&unsaved, Some((&document.path, offset))).0;
            if found.files.contains(&document.path) {
                asked += 1;
                if !found.sights.is_empty() || asked == MOST_ASKED {
                    return Some(found);
                }
                last = Some(page);
            }
        }
        // Keeping its answer meanwhile would have made each later page read the Rust source anew.
        last.map(|page| page.inspect(&unsaved, Some((&document.path, offset))).0)
    }
}

fn stamps<'a>(configs: impl IntoIterator<Item = &'a Config>) -> BTreeMap<PathBuf, Option<SystemTime>> {
    let distinct: BTreeMap<_, _> = configs.into_iter().map(|config| ((&config.dirs, &config.file), config)).collect();
    let mut paths = Vec::new();
    for config in distinct.into_values() {
        let files = Files::new(config);
        paths.extend(files.names().iter().filter_map(|name| files.find(name).ok()?));
        // It may not exist yet.
        let beside = config.dirs.first().map(|dir| dir.with_file_name(twig_core::config::FILE_NAME));
        paths.extend(config.file.clone().or(beside));
    }
    let stamp = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    paths.into_iter().map(|path| (path.clone(), stamp(&path))).collect()
}

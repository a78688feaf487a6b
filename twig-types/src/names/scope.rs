//! The tree of modules and blocks, read as far as it is needed.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Crate, Guard, World};
use crate::disk::{Contents, Disk, real};
use crate::text::{Extent, File, Import, Item, ItemKind, Tokens, items_in};

const DEEPEST_MODULE: usize = 64;
const MOST_INCLUDES: usize = 4096;

/// The folders that a `mod` item's file is looked for in.
struct Folders {
    plain: PathBuf,
    /// For one with `#[path]`.
    explicit: PathBuf,
}

impl Folders {
    fn both(folder: PathBuf) -> Arc<Self> {
        Arc::new(Self { plain: folder.clone(), explicit: folder })
    }
}

/// An item in a scope.
#[derive(Clone)]
pub struct Entry {
    pub item: Arc<Item>,
    /// When it exists, given that its scope does.
    pub guard: Guard,
    folders: Arc<Folders>,
}

/// An entry that binds a name, or the part of a `use` that does.
pub struct Binding {
    pub entry: Entry,
    pub import: Option<Import>,
}

#[derive(Default)]
pub struct Bindings {
    pub named: HashMap<String, Vec<Binding>>,
    pub globs: Vec<Binding>,
    pub macro_calls: Vec<Arc<Item>>,
}

/// A module or a block.
pub struct Scope {
    pub id: usize,
    pub krate: Arc<Crate>,
    pub parent: Option<Arc<Scope>>,
    /// A block and a crate's root have none.
    pub name: Option<String>,
    /// When it exists.
    pub guard: Guard,
    /// With what `include!` brings in, and without what `#[cfg]` surely leaves out.
    pub entries: Vec<Entry>,
    /// Its own file, if it has one, and those that it includes.
    pub files: Vec<Arc<File>>,
    /// Whether some of its source could not be read.
    pub is_incomplete: bool,
    bindings: OnceLock<Bindings>,
}

impl Scope {
    pub(super) fn root(disk: &Disk, krate: Crate, contents: Option<&Contents>) -> Arc<Self> {
        let mut root = Self::empty(krate.id, Arc::new(krate), None);
        // Such a crate exports nothing but macros.
        if !(root.krate.is_dependency && root.krate.package.is_proc_macro) {
            root.add_file(disk, contents, None, &Guard::default());
        }
        Arc::new(root)
    }

    fn empty(id: usize, krate: Arc<Crate>, parent: Option<&Arc<Self>>) -> Self {
        let guard = parent.map(|parent| parent.guard.clone()).unwrap_or_default();
        let (entries, files, bindings) = (Vec::new(), Vec::new(), OnceLock::new());
        Self { id, krate, parent: parent.cloned(), name: None, guard, entries, files, is_incomplete: false, bindings }
    }

    /// `subfolder` is where its modules are, if not beside it.
    fn add_file(&mut self, disk: &Disk, contents: Option<&Contents>, subfolder: Option<&str>, guard: &Guard) {
        let is_new = |contents: &&Contents| {
            let has_it = |scope: &Self| scope.files.iter().any(|file| Arc::ptr_eq(file, &contents.file));
            self.files.len() < MOST_INCLUDES
                && !has_it(self)
                && !self.parent.iter().flat_map(Self::outwards).any(|scope| has_it(scope))
        };
        let Some(contents) = contents.filter(is_new) else {
            self.is_incomplete = true;
            return;
        };
        self.files.push(Arc::clone(&contents.file));
        let explicit = contents.file.path.parent().unwrap_or(Path::new("")).to_owned();
        let plain = subfolder.map_or_else(|| explicit.clone(), |subfolder| explicit.join(subfolder));
        self.add_items(disk, contents.items(), &Arc::new(Folders { plain, explicit }), guard);
    }

    fn add_items(&mut self, disk: &Disk, items: &[Arc<Item>], folders: &Arc<Folders>, outer: &Guard) {
        for item in items {
            match (item.kind, self.krate.guard(item).map(|guard| guard.and(outer))) {
                (ItemKind::InnerAttribute, None) => return,
                (_, None) => {}
                (ItemKind::InnerAttribute, Some(guard)) => self.guard.0.extend(guard.0),
                (ItemKind::MacroCall, Some(guard)) if item.name == "include" => {
                    let path =
                        self.included_path(item.contents(), 0).map(|path| item.file.path.with_file_name("").join(path));
                    self.add_file(disk, path.and_then(|path| disk.read(&real(&path))).as_deref(), None, &guard);
                }
                (_, Some(guard)) => {
                    self.entries.push(Entry { item: Arc::clone(item), guard, folders: Arc::clone(folders) })
                }
            }
        }
    }

    /// The value of a literal, or of `concat!` and `env!` where the variable is known.
    fn included_path(&self, mut tokens: Tokens, depth: usize) -> Option<String> {
        let first = tokens.next().filter(|_| depth < 8)?;
        let Some(arguments) = tokens.nth(1).filter(|group| group.is_group()) else { return first.string() };
        match (first.text, arguments.inside().next()?.text) {
            ("concat", _) => {
                arguments.inside().list().into_iter().map(|part| self.included_path(part, depth + 1)).collect()
            }
            ("env", "\"CARGO_MANIFEST_DIR\"") => self.krate.package.folder.to_str().map(str::to_owned),
            ("env", "\"OUT_DIR\"") if self.krate.knows_features => std::env::var("OUT_DIR").ok(),
            _ => None,
        }
    }

    pub fn bindings(&self) -> &Bindings {
        self.bindings.get_or_init(|| {
            let mut bindings = Bindings::default();
            let mut bind = |name: Option<String>, entry: &Entry, import| match name {
                Some(name) => bindings.named.entry(name).or_default().push(Binding { entry: entry.clone(), import }),
                None => bindings.globs.push(Binding { entry: entry.clone(), import }),
            };
            for entry in &self.entries {
                let item = &entry.item;
                match item.kind {
                    ItemKind::Use => {
                        item.imports().into_iter().for_each(|import| bind(import.name.clone(), entry, Some(import)))
                    }
                    ItemKind::ExternCrate => {
                        bind(Some(item.head().last().map_or(&*item.name, |name| name.name()).to_owned()), entry, None)
                    }
                    ItemKind::ExternBlock => {
                        for inner in item.children() {
                            bind(Some(inner.name.clone()), &Entry { item: Arc::clone(inner), ..entry.clone() }, None);
                        }
                    }
                    ItemKind::MacroCall => bindings.macro_calls.push(Arc::clone(item)),
                    ItemKind::Impl | ItemKind::Other => {}
                    _ => bind(Some(item.name.clone()), entry, None),
                }
            }
            bindings
        })
    }

    /// Whether a `use` gives something called `name` the name `other` here.
    pub fn renames(self: &Arc<Self>, name: &str, other: &str) -> bool {
        let bindings = self.lexical().filter_map(|scope| scope.bindings().named.get(other)).flatten();
        bindings.filter_map(|binding| binding.import.as_ref()?.path.last()).any(|last| last == name)
    }

    pub fn is_block(&self) -> bool {
        self.name.is_none() && self.parent.is_some()
    }

    /// Itself, then each scope around it.
    pub fn outwards(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Self>> {
        std::iter::successors(Some(self), |scope| scope.parent.as_ref())
    }

    /// The scopes whose names can be used bare in it: its blocks and their module.
    pub fn lexical(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Self>> {
        std::iter::successors(Some(self), |scope| scope.parent.as_ref().filter(|_| scope.is_block()))
    }

    pub fn module(self: &Arc<Self>) -> &Arc<Self> {
        self.lexical().last().unwrap_or(self)
    }

    pub fn crate_root(self: &Arc<Self>) -> &Arc<Self> {
        self.outwards().last().unwrap_or(self)
    }

    pub fn is_within(self: &Arc<Self>, outer: &Self) -> bool {
        self.outwards().any(|scope| scope.id == outer.id)
    }

    /// The names of the modules that lead to it from its crate's root.
    pub fn path(self: &Arc<Self>) -> Vec<&str> {
        let mut names: Vec<_> = self.outwards().filter_map(|scope| scope.name.as_deref()).collect();
        names.reverse();
        names
    }

    /// Whether `item`, which is written in this scope, can be used in `viewer`. `None` stands for another crate.
    pub fn shows(self: &Arc<Self>, item: &Item, viewer: Option<&Arc<Self>>) -> bool {
        let (mut qualifiers, mut within) = (item.qualifiers(), self.module());
        if qualifiers.eat("pub") {
            let Some(restriction) = qualifiers.next_if(|token| token.is_group()) else { return true };
            for word in restriction.inside().filter(|token| token.is_word()) {
                let inner = |scope: &&Arc<Self>| {
                    scope.name.as_deref() == Some(word.name())
                        && scope.parent.as_ref().is_some_and(|parent| parent.id == within.id)
                };
                within = match word.text {
                    "crate" => self.crate_root(),
                    "super" => within.parent.as_ref().map_or(within, Self::module),
                    _ => self.outwards().find(inner).unwrap_or(within),
                };
            }
        }
        viewer.is_some_and(|viewer| viewer.is_within(within))
    }
}

impl World {
    fn inner_scope(&self, parent: &Arc<Scope>, key: usize, fill: impl FnOnce(&mut Scope)) -> Arc<Scope> {
        let make = || {
            let mut scope = Scope::empty(self.new_id(), Arc::clone(&parent.krate), Some(parent));
            if parent.outwards().count() < DEEPEST_MODULE {
                fill(&mut scope);
            } else {
                scope.is_incomplete = true;
            }
            Arc::new(scope)
        };
        Arc::clone(self.scopes.borrow_mut().entry((parent.id, key)).or_insert_with(make))
    }

    /// The module that `entry` declares in `parent`.
    pub fn module(&self, parent: &Arc<Scope>, entry: &Entry) -> Arc<Scope> {
        let (item, folders, disk, sure) = (&entry.item, &entry.folders, &self.disk, &Guard::default());
        self.inner_scope(parent, item.identity(), |scope| {
            scope.name = Some(item.name.clone());
            scope.guard.0.extend_from_slice(&entry.guard.0);
            let attributes = item.attributes();
            let explicit = attributes.iter().find(|path| path.is("path") && parent.krate.applies(path) != Some(false));
            if explicit.is_some_and(|path| parent.krate.applies(path).is_none()) {
                scope.is_incomplete = true;
                return;
            }
            let explicit = explicit.and_then(|path| path.string()).map(|path| real(&folders.explicit.join(path)));
            let plain = folders.plain.join(&item.name);
            match (item.body, explicit) {
                (Some(_), folder) => {
                    scope.add_items(disk, item.children(), &Folders::both(folder.unwrap_or(plain)), sure)
                }
                (None, Some(file)) => scope.add_file(disk, disk.read(&file).as_deref(), None, sure),
                (None, None) => match disk.read(&plain.with_extension("rs")) {
                    Some(contents) => scope.add_file(disk, Some(&contents), Some(&item.name), sure),
                    None => scope.add_file(disk, disk.read(&plain.join("mod.rs")).as_deref(), None, sure),
                },
            }
        })
    }

    /// The block whose statements are `inside`, somewhere in `entry` of `parent`.
    pub fn block(&self, parent: &Arc<Scope>, entry: &Entry, inside: Extent) -> Arc<Scope> {
        let file = &entry.item.file;
        self.inner_scope(parent, file.text.as_ptr().addr() + inside.start, |scope| {
            scope.guard.0.extend_from_slice(&entry.guard.0);
            scope.add_items(&self.disk, &items_in(file, inside), &entry.folders, &Guard::default());
        })
    }

    /// The modules that `scope` declares.
    pub fn modules_in<'a>(&'a self, scope: &'a Arc<Scope>) -> impl Iterator<Item = Arc<Scope>> + 'a {
        scope.entries.iter().filter(|entry| entry.item.kind == ItemKind::Module).map(|entry| self.module(scope, entry))
    }
}

/// A struct, enum, union or trait whose source was read.
#[derive(Clone)]
pub struct Definition {
    pub(crate) scope: Arc<Scope>,
    pub(crate) item: Arc<Item>,
}

impl Definition {
    /// Its own name, whatever it is imported as.
    pub fn name(&self) -> &str {
        &self.item.name
    }

    /// The name of its package, as its manifest gives it: `rust_decimal`, `serde_json`, or `std`.
    pub fn package(&self) -> &str {
        &self.scope.krate.package.name
    }

    /// The modules that it is defined in, from its crate's root. They may be private.
    pub fn modules(&self) -> Vec<&str> {
        self.scope.path()
    }

    /// Whether it is in one of the user's own packages, and not from a registry, git or the standard library.
    pub fn is_local(&self) -> bool {
        self.scope.krate.package.is_local
    }

    /// Whether it is an enum.
    pub fn is_enum(&self) -> bool {
        self.item.kind == ItemKind::Enum
    }

    /// Whether it has type or const parameters.
    pub fn is_generic(&self) -> bool {
        !self.item.declaration().generics.parameters.is_empty()
    }

    /// What must hold, since it exists.
    pub(crate) fn guard(&self) -> Guard {
        self.scope.krate.guard(&self.item).unwrap_or_default().and(&self.scope.guard)
    }
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        self.scope.id == other.scope.id && Arc::ptr_eq(&self.item, &other.item)
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}", self.package(), self.name())
    }
}

//! All that has been worked out for one package, and its crates.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::index::{Impl, Index};
use super::lookup::Lookups;
use super::memo::Memos;
use super::{Answer, Meaning, Scope};
use crate::cargo::{Dependency, Invocation, Package, Packages, Target};
use crate::disk::{Contents, Disk, real};

/// Limits on one question, so that source that goes round in circles gets "unknown" instead of a crash or a hang.
const DEEPEST: usize = 64;
const MOST_STEPS: usize = 100_000;

/// The worlds that no resolver is using.
static KEPT: Mutex<Vec<World>> = Mutex::new(Vec::new());

static MADE: AtomicUsize = AtomicUsize::new(0);

pub struct Crate {
    pub id: usize,
    pub package: Arc<Package>,
    pub is_dependency: bool,
    pub is_library: bool,
    /// Features that are surely on.
    pub features: BTreeSet<String>,
    /// Whether all other features are off.
    pub knows_features: bool,
    /// Only for the crate that is being compiled.
    pub invocation: Option<&'static Invocation>,
}

impl Crate {
    pub fn is_std(&self) -> bool {
        self.id == 0
    }
}

/// It is thrown away whole when any file that it looked at changes, so nothing in it can be stale.
pub struct World {
    /// No other world of the process has the same.
    pub revision: usize,
    pub disk: Disk,
    pub packages: Packages,
    pub std: Arc<Scope>,
    invocation: Option<&'static Invocation>,
    next_id: Cell<usize>,
    /// By first file, and whether the crate is a dependency.
    roots: RefCell<HashMap<(PathBuf, bool), Arc<Scope>>>,
    externs: RefCell<HashMap<(usize, String), Answer>>,
    /// Modules and blocks, by their parent and a number that tells them apart there.
    pub(super) scopes: RefCell<HashMap<(usize, usize), Arc<Scope>>>,
    pub(super) indexes: RefCell<HashMap<usize, Arc<Index>>>,
    pub(super) impls: RefCell<HashMap<usize, Arc<[Arc<Impl>]>>>,
    pub(super) lookups: Lookups,
    pub memos: Memos,
    depth: Cell<usize>,
    steps: Cell<usize>,
}

impl World {
    /// The world of the package in `folder`, as the files are now.
    pub fn take(folder: &Path) -> Self {
        let folder = real(folder);
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|world| world.packages.own.folder == folder).map(|at| kept.swap_remove(at));
        drop(kept);
        let home = || std::env::home_dir().unwrap_or_default().join(".cargo");
        let home = || std::env::var_os("CARGO_HOME").map_or_else(home, PathBuf::from);
        let Some(mut world) = known else { return Self::new(Disk::default(), &folder, home(), Invocation::current()) };
        // A compiler builds one crate from one state of the files. Any other process may live for hours.
        if world.invocation.is_none() && world.disk.forget_changes() {
            Self::new(world.disk, &folder, home(), None)
        } else {
            world
        }
    }

    /// Leaves it for the next [`Self::take`].
    pub fn keep(self) {
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        kept.retain(|other| other.packages.own.folder != self.packages.own.folder);
        kept.push(self);
    }

    pub fn new(disk: Disk, folder: &Path, cargo_home: PathBuf, invocation: Option<&'static Invocation>) -> Self {
        let std = Crate {
            id: 0,
            package: Arc::new(Package::bare(Path::new(""), "std")),
            is_dependency: true,
            is_library: true,
            features: BTreeSet::new(),
            knows_features: true,
            invocation: None,
        };
        let outline = Contents::new(PathBuf::new(), include_str!("std_outline.txt").to_owned());
        Self {
            revision: MADE.fetch_add(1, Ordering::Relaxed),
            packages: Packages::new(&disk, folder, real(&cargo_home), invocation),
            std: Scope::root(&disk, std, Some(&outline)),
            disk,
            invocation,
            next_id: Cell::new(1),
            roots: RefCell::default(),
            externs: RefCell::default(),
            scopes: RefCell::default(),
            indexes: RefCell::default(),
            impls: RefCell::default(),
            lookups: Lookups::default(),
            memos: Memos::default(),
            depth: Cell::new(0),
            steps: Cell::new(0),
        }
    }

    pub fn invocation(&self) -> Option<&'static Invocation> {
        self.invocation
    }

    pub(super) fn new_id(&self) -> usize {
        self.next_id.replace(self.next_id.get() + 1)
    }

    /// Runs one step of a recursion, unless the question has gone too far.
    pub fn deeper<T>(&self, step: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        self.steps.set(if depth == 0 { 0 } else { self.steps.get() + 1 });
        if depth > DEEPEST || self.steps.get() > MOST_STEPS {
            self.lookups.note_cut();
            return None;
        }
        self.depth.set(depth + 1);
        let result = step();
        self.depth.set(depth);
        Some(result)
    }

    /// The root of one of the package's own crates. Without a target, a crate of which only the dependencies are known.
    pub fn own_root(&self, target: Option<&Target>) -> Arc<Scope> {
        let (package, root) = (&self.packages.own, target.map(|target| target.root.clone()).unwrap_or_default());
        let invocation = self.invocation.filter(|compiler| compiler.root.as_ref() == Some(&root));
        self.root(root.clone(), false, |id| Crate {
            id,
            package: Arc::clone(package),
            is_dependency: false,
            is_library: package.library.as_ref().is_some_and(|library| library.root == root),
            features: package.enabled_by(invocation.map(Invocation::features).unwrap_or_default()),
            knows_features: invocation.is_some(),
            invocation,
        })
    }

    fn root(&self, file: PathBuf, is_dependency: bool, krate: impl FnOnce(usize) -> Crate) -> Arc<Scope> {
        let make = || Scope::root(&self.disk, krate(self.new_id()), self.disk.read(&file).as_deref());
        Arc::clone(self.roots.borrow_mut().entry((file.clone(), is_dependency)).or_insert_with(make))
    }

    /// The crate that `user` knows as `name`.
    pub fn extern_crate(&self, user: &Crate, name: &str) -> Answer {
        if matches!(name, "std" | "core" | "alloc") {
            return Answer::Found(Meaning::Module(Arc::clone(&self.std)));
        }
        let key = (user.id, name.to_owned());
        if let Some(known) = self.externs.borrow().get(&key) {
            return known.clone();
        }
        let answer = self.find_crate(user, name);
        self.externs.borrow_mut().insert(key, answer.clone());
        answer
    }

    fn find_crate(&self, user: &Crate, name: &str) -> Answer {
        let own = &user.package;
        if !user.is_library && own.library.as_ref().is_some_and(|library| library.name == name) {
            return self.library(own, user.features.clone(), user.knows_features);
        }
        let usable = || own.dependencies.iter();
        let mut named: Vec<_> = usable().filter(|dependency| dependency.key.replace('-', "_") == name).collect();
        if named.is_empty() && name.starts_with(|first: char| first.is_ascii_lowercase()) {
            // A library may have another name than its package, as `twig` has. Only a likely package is opened to see.
            let is_likely = |key: &str| key.replace(['-', '_'], "").contains(&name.replace('_', ""));
            named.extend(usable().filter(|dependency| {
                !dependency.is_renamed
                    && (dependency.path.is_some() || is_likely(&dependency.key))
                    && self.crate_name(own, dependency).as_deref() == Some(name)
            }));
        }
        let Some(first) = named.first() else { return Answer::Missing };
        let is_same = |other: &&Dependency| other.package == first.package && other.path == first.path;
        let Some(package) = self.packages.find(&self.disk, own, first).filter(|_| named.iter().all(is_same)) else {
            return Answer::Unknown;
        };
        let forwarded = user.features.iter().filter_map(|entry| entry.split_once('/'));
        let forwarded =
            forwarded.filter(|(key, _)| key.trim_end_matches('?') == first.key).map(|(_, feature)| feature.to_owned());
        // Of several entries that are not in every build, none is known to apply.
        let asked = first.features.iter().filter(|_| first.is_plain || named.len() == 1).cloned();
        self.library(&package, package.enabled_by(asked.chain(forwarded).collect()), false)
    }

    /// The name by which `user`'s code knows `dependency`.
    pub fn crate_name(&self, user: &Package, dependency: &Dependency) -> Option<String> {
        if dependency.is_renamed {
            return Some(dependency.key.replace('-', "_"));
        }
        Some(self.packages.find(&self.disk, user, dependency)?.library.as_ref()?.name.clone())
    }

    fn library(&self, package: &Arc<Package>, features: BTreeSet<String>, knows_features: bool) -> Answer {
        let Some(library) = &package.library else { return Answer::Unknown };
        let package = Arc::clone(package);
        let krate = |id| Crate {
            id,
            package,
            is_dependency: true,
            is_library: true,
            features,
            knows_features,
            invocation: None,
        };
        Answer::Found(Meaning::Module(self.root(library.root.clone(), true, krate)))
    }

    /// The crates that `user` has named so far, by those names.
    pub fn named_crates(&self, user: &Crate) -> Vec<(String, Arc<Scope>)> {
        let externs = self.externs.borrow();
        let root = |((id, name), answer): (&(usize, String), &Answer)| match answer {
            Answer::Found(Meaning::Module(root)) if *id == user.id => Some((name.clone(), Arc::clone(root))),
            _ => None,
        };
        let mut named: Vec<_> = externs.iter().filter_map(root).collect();
        named.sort_by(|a, b| a.0.cmp(&b.0));
        named
    }
}

//! Where a dependency's source is.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::lock::{Lock, Locked};
use super::manifest::Toml;
use super::{Dependency, Invocation, Package};
use crate::disk::{Disk, real};

/// How deep in a git repository a package is looked for.
const DEEPEST_MEMBER: usize = 4;

/// What holds for a whole build.
#[derive(Default)]
struct Build {
    lock: Lock,
    patches: Vec<Dependency>,
    vendor_folders: Vec<PathBuf>,
}

/// The package that has the pages, and those that it has led to.
pub struct Packages {
    pub own: Arc<Package>,
    cargo_home: PathBuf,
    invocation: Option<&'static Invocation>,
    read: RefCell<HashMap<PathBuf, Option<Arc<Package>>>>,
    build: OnceCell<Build>,
}

impl Packages {
    pub fn new(disk: &Disk, folder: &Path, cargo_home: PathBuf, invocation: Option<&'static Invocation>) -> Self {
        let own = Arc::new(Package::read(disk, folder, true).unwrap_or_else(|| Package::bare(folder, "")));
        let read = RefCell::new(HashMap::from([(folder.to_owned(), Some(Arc::clone(&own)))]));
        Self { own, cargo_home, invocation, read, build: OnceCell::new() }
    }

    /// The package that `user` means by `dependency`.
    pub fn find(&self, disk: &Disk, user: &Package, dependency: &Dependency) -> Option<Arc<Package>> {
        if let Some(path) = &dependency.path {
            return self.at(disk, path, user.is_local);
        }
        let build = self.build.get_or_init(|| self.read_build(disk));
        let locked = build.lock.dependency(
            (&user.name, user.version.as_deref()),
            &dependency.package,
            &dependency.requirement,
        )?;
        let fits = |package: &Arc<Package>| {
            package.name == locked.name && package.version.as_ref().is_none_or(|version| *version == locked.version)
        };
        if locked.source.is_empty() {
            let patches = build.patches.iter().filter(|patch| patch.package == locked.name);
            return patches.filter_map(|patch| self.at(disk, patch.path.as_ref()?, true)).find(fits);
        }
        let versioned = format!("{}-{}", locked.name, locked.version);
        let vendored =
            build.vendor_folders.iter().flat_map(|folder| [folder.join(&versioned), folder.join(&locked.name)]);
        let unpacked = match locked.source.starts_with("git+") {
            true => self.checked_out(disk, locked),
            false => self.registries(disk, locked).iter().map(|registry| registry.join(&versioned)).collect(),
        };
        vendored.chain(unpacked).filter_map(|folder| self.at(disk, &folder, false)).find(fits)
    }

    fn at(&self, disk: &Disk, folder: &Path, is_local: bool) -> Option<Arc<Package>> {
        let folder = real(folder);
        let read = || Package::read(disk, &folder, is_local).map(Arc::new);
        self.read.borrow_mut().entry(folder.clone()).or_insert_with(read).clone()
    }

    /// The folders that may hold the packages of `locked`'s registry. Each is named for its host.
    fn registries(&self, disk: &Disk, locked: &Locked) -> Vec<PathBuf> {
        let is_default = locked.source.ends_with("/crates.io-index");
        let host = if is_default { "index.crates.io" } else { locked.source.split('/').nth(2).unwrap_or_default() };
        let host = host.rsplit('@').next().and_then(|host| host.split(':').next()).unwrap_or_default();
        let (mut own, others): (Vec<_>, Vec<_>) = disk
            .list(&self.cargo_home.join("registry/src"))
            .into_iter()
            .partition(|folder| name_of(folder).starts_with(host));
        // A mirror stands in for the default registry, and must serve the same bytes.
        own.extend(others.into_iter().filter(|_| is_default));
        own
    }

    /// The folders in the checkout of `locked`'s commit whose manifests mention it.
    fn checked_out(&self, disk: &Disk, locked: &Locked) -> Vec<PathBuf> {
        let commit = locked.source.rsplit('#').next().unwrap_or_default();
        let repositories = disk.list(&self.cargo_home.join("git/checkouts"));
        let mut level: Vec<_> = repositories.iter().flat_map(|repository| disk.list(repository)).collect();
        level.retain(|checkout| commit.starts_with(name_of(checkout)));
        let (mut found, quoted) = (Vec::new(), format!("\"{}\"", locked.name));
        for _ in 0..=DEEPEST_MEMBER {
            let mentions = |folder: &&PathBuf| {
                disk.read(&folder.join("Cargo.toml")).is_some_and(|manifest| manifest.file.text.contains(&quoted))
            };
            found.extend(level.iter().filter(mentions).cloned());
            level = level.iter().flat_map(|folder| disk.list(folder)).collect();
            level.retain(|entry| {
                !matches!(name_of(entry), ".git" | "src" | "target" | "node_modules") && entry.is_dir()
            });
        }
        found
    }

    fn read_build(&self, disk: &Disk) -> Build {
        // Cargo starts the compiler in the workspace's root. A downloaded package's own lock file is not the build's.
        let started_in = self.invocation.and_then(|_| std::env::current_dir().ok());
        let out_dir = self.invocation.and_then(|invocation| invocation.out_dir.clone());
        let starts = [started_in, Some(self.own.folder.clone()), out_dir];
        let locked = |root: &Path| {
            let lock = Lock::parse(&disk.read(&root.join("Cargo.lock"))?.file.text);
            lock.has(&self.own.name).then(|| (root.to_owned(), lock))
        };
        let mut starts = starts.iter().flatten().filter(|start| !start.starts_with(&self.cargo_home));
        let Some((root, lock)) = starts.find_map(|start| start.ancestors().find_map(locked)) else {
            return Build::default();
        };
        let mut build = Build { lock, ..Build::default() };
        let settings = root.ancestors().map(|folder| folder.join(".cargo")).chain([self.cargo_home.clone()]);
        for folder in settings {
            for name in ["config.toml", "config"] {
                build.add_settings(disk, &folder.join(name), folder.parent().unwrap_or(&folder));
            }
        }
        build.add_settings(disk, &root.join("Cargo.toml"), &root);
        build
    }
}

impl Build {
    fn add_settings(&mut self, disk: &Disk, file: &Path, base: &Path) {
        Toml::read(disk, file, |settings| {
            let patches = settings.get("patch").entries().flat_map(|(_, source)| source.entries());
            self.patches.extend(patches.map(|(key, entry)| Dependency::read(key, entry, base)));
            let vendored = settings.get("source").entries().filter_map(|(_, source)| source.get("directory").text());
            self.vendor_folders.extend(vendored.map(|folder| base.join(folder)));
            Some(())
        });
    }
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or("?")
}

//! `Cargo.toml`, and the targets that cargo finds by their place.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};

use crate::disk::{Disk, real};

/// A TOML value, or the lack of one.
#[derive(Clone, Copy)]
pub struct Toml<'a>(Option<&'a DeValue<'a>>);

impl<'a> Toml<'a> {
    /// What `look` makes of the file at `path`.
    pub fn read<T>(disk: &Disk, path: &Path, look: impl FnOnce(Toml) -> Option<T>) -> Option<T> {
        let contents = disk.read(path)?;
        let table = DeValue::Table(DeTable::parse(&contents.file.text).ok()?.into_inner());
        look(Toml(Some(&table)))
    }

    pub fn get(self, key: &str) -> Self {
        Self(self.0.and_then(|value| value.get(key)).map(|value| value.get_ref()))
    }

    pub fn exists(self) -> bool {
        self.0.is_some()
    }

    pub fn text(self) -> Option<&'a str> {
        self.0?.as_str()
    }

    fn flag(self) -> Option<bool> {
        self.0?.as_bool()
    }

    pub fn entries(self) -> impl Iterator<Item = (&'a str, Self)> {
        let table = self.0.and_then(DeValue::as_table);
        table.into_iter().flatten().map(|(key, value)| (&**key.get_ref(), Self(Some(value.get_ref()))))
    }

    fn items(self) -> impl Iterator<Item = Self> {
        self.0.and_then(DeValue::as_array).into_iter().flatten().map(|value| Self(Some(value.get_ref())))
    }

    fn texts(self) -> Vec<String> {
        self.items().filter_map(Self::text).map(str::to_owned).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Dependency {
    /// Its key in the manifest.
    pub key: String,
    pub package: String,
    pub is_renamed: bool,
    pub path: Option<PathBuf>,
    pub requirement: String,
    /// The features that it asks for, with `default`.
    pub features: Vec<String>,
    /// Whether it is in `[dependencies]`, and so in every build.
    pub is_plain: bool,
}

impl Dependency {
    pub fn read(key: &str, entry: Toml, folder: &Path) -> Self {
        let mut features = entry.get("features").texts();
        if entry.get("default-features").flag().or(entry.get("default_features").flag()) != Some(false) {
            features.push("default".to_owned());
        }
        Self {
            key: key.to_owned(),
            package: entry.get("package").text().unwrap_or(key).to_owned(),
            is_renamed: entry.get("package").exists(),
            path: entry.get("path").text().map(|path| real(&folder.join(path))),
            requirement: entry.text().or(entry.get("version").text()).unwrap_or_default().to_owned(),
            features,
            is_plain: true,
        }
    }
}

/// A crate of a package.
#[derive(Clone, Debug)]
pub struct Target {
    pub name: String,
    pub root: PathBuf,
}

pub struct Package {
    pub folder: PathBuf,
    pub name: String,
    pub version: Option<String>,
    pub is_2015: bool,
    pub is_proc_macro: bool,
    /// Whether it is the user's own, and not from a registry or git.
    pub is_local: bool,
    pub library: Option<Target>,
    listed_targets: Vec<Target>,
    pub dependencies: Vec<Dependency>,
    features: BTreeMap<String, Vec<String>>,
}

impl Package {
    pub fn read(disk: &Disk, folder: &Path, is_local: bool) -> Option<Self> {
        Toml::read(disk, &folder.join("Cargo.toml"), |manifest| {
            let (package, library) = (manifest.get("package"), manifest.get("lib"));
            let name = package.get("name").text()?;
            let target =
                |name: &str, path: &str| Target { name: name.replace('-', "_"), root: real(&folder.join(path)) };
            let root = library.get("path").text().unwrap_or("src/lib.rs");
            let listed = ["bin", "test", "example", "bench"].into_iter().flat_map(|kind| manifest.get(kind).items());
            let edition = package.get("edition");
            Some(Self {
                folder: folder.to_owned(),
                name: name.to_owned(),
                version: package.get("version").text().map(str::to_owned),
                is_2015: !edition.exists() || edition.text() == Some("2015"),
                is_proc_macro: library.get("proc-macro").flag().or(library.get("proc_macro").flag()) == Some(true),
                is_local,
                library: disk
                    .read(&folder.join(root))
                    .map(|_| target(library.get("name").text().unwrap_or(name), root)),
                listed_targets: listed
                    .filter_map(|one| Some(target(one.get("name").text()?, one.get("path").text()?)))
                    .collect(),
                dependencies: dependencies(disk, manifest, folder),
                features: manifest
                    .get("features")
                    .entries()
                    .map(|(name, list)| (name.to_owned(), list.texts()))
                    .collect(),
            })
        })
    }

    /// A package of which nothing is known.
    pub fn bare(folder: &Path, name: &str) -> Self {
        Self {
            folder: folder.to_owned(),
            name: name.to_owned(),
            version: None,
            is_2015: false,
            is_proc_macro: false,
            is_local: false,
            library: None,
            listed_targets: Vec::new(),
            dependencies: Vec::new(),
            features: BTreeMap::new(),
        }
    }

    /// All its crates, the library first.
    pub fn targets(&self, disk: &Disk) -> Vec<Target> {
        let mut targets: Vec<_> = self.library.iter().chain(&self.listed_targets).cloned().collect();
        let mut add = |name: &str, root: PathBuf| {
            let root = real(&root);
            if disk.read(&root).is_some() && targets.iter().all(|known| known.root != root) {
                targets.push(Target { name: name.replace('-', "_"), root });
            }
        };
        add(&self.name, self.folder.join("src/main.rs"));
        for entry in
            ["src/bin", "tests", "examples", "benches"].iter().flat_map(|kind| disk.list(&self.folder.join(kind)))
        {
            let is_file = entry.extension().is_some_and(|extension| extension == "rs");
            add(
                &entry.file_stem().unwrap_or_default().to_string_lossy(),
                if is_file { entry.clone() } else { entry.join("main.rs") },
            );
        }
        add("build_script_build", self.folder.join("build.rs"));
        targets
    }

    pub fn has_feature(&self, name: &str) -> bool {
        self.features.contains_key(name) || self.dependencies.iter().any(|dependency| dependency.key == name)
    }

    /// All that the features `asked` turn on, with entries such as `dependency/feature`.
    pub fn enabled_by(&self, mut asked: Vec<String>) -> BTreeSet<String> {
        let mut enabled = BTreeSet::new();
        while let Some(feature) = asked.pop() {
            if !enabled.contains(&feature) {
                asked.extend(self.features.get(&feature).into_iter().flatten().cloned());
                enabled.insert(feature);
            }
        }
        enabled
    }
}

fn dependencies(disk: &Disk, manifest: Toml, folder: &Path) -> Vec<Dependency> {
    let shared = std::cell::LazyCell::new(|| workspace_dependencies(disk, manifest, folder));
    let owners = std::iter::once(manifest).chain(manifest.get("target").entries().map(|(_, table)| table));
    let kinds = ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies"];
    let tables = owners.flat_map(|owner| kinds.map(|kind| owner.get(kind)));
    let mut all = Vec::new();
    for (position, table) in tables.enumerate() {
        for (key, entry) in table.entries() {
            let mut dependency = Dependency::read(key, entry, folder);
            if entry.get("workspace").exists()
                && let Some(inherited) = shared.iter().find(|shared| shared.key == key)
            {
                dependency = inherited.clone();
                dependency.features.extend(entry.get("features").texts());
            }
            all.push(Dependency { is_plain: position == 0, ..dependency });
        }
    }
    all
}

fn workspace_dependencies(disk: &Disk, manifest: Toml, folder: &Path) -> Vec<Dependency> {
    let named = manifest.get("package").get("workspace").text().map(|path| real(&folder.join(path)));
    let read = |root: &Path| {
        Toml::read(disk, &root.join("Cargo.toml"), |manifest| {
            let entries = manifest.get("workspace").get("dependencies").entries();
            manifest
                .get("workspace")
                .exists()
                .then(|| entries.map(|(key, entry)| Dependency::read(key, entry, root)).collect())
        })
    };
    named.as_deref().unwrap_or(folder).ancestors().find_map(read).unwrap_or_default()
}

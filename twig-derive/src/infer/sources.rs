//! Finding the definition that a type's name means, among the files of the crate being compiled.
//!
//! This only answers where there is one possible answer. Anything in doubt is left to rustc.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::index::{Index, outline};
use super::outline::{Definition, Import, Outline, Reach};

/// One type's definition, in its file.
#[derive(Clone, Debug)]
pub struct Defined {
    pub file: Arc<Outline>,
    index: usize,
}

impl Defined {
    pub fn get(&self) -> &Definition {
        &self.file.definitions[self.index]
    }

    fn all_in<'a>(file: &'a Arc<Outline>, name: &'a str) -> impl Iterator<Item = Self> + 'a {
        let named = file.definitions.iter().enumerate().filter(move |(_, definition)| definition.name == name);
        named.map(|(index, _)| Self { file: Arc::clone(file), index })
    }

    /// Whether code beside this definition can name an item of the same file that has `reach`.
    fn sees(&self, reach: &Reach) -> bool {
        reach.block.contains(&self.get().offset) && reach.module == self.get().reach.module
    }

    fn imports(&self, name: &str) -> Vec<&Import> {
        self.file.imports.iter().filter(|import| import.name == name && self.sees(&import.reach)).collect()
    }
}

impl PartialEq for Defined {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file) && self.index == other.index
    }
}

/// The Rust files around one derive.
#[derive(Default)]
pub struct Sources {
    /// The type that the derive is on.
    pub origin: Option<Defined>,
    /// The folder, such as `src`, that holds the rest of its crate.
    folder: Option<PathBuf>,
    index: OnceCell<Arc<Index>>,
}

impl Sources {
    /// The sources of the type `name`, whose name stands at `line` of `file`.
    pub fn around(name: &str, file: &Path, line: usize, package: &Path) -> Self {
        let origin = outline(file).and_then(|outline| {
            let line = outline.line(line)?;
            only(Defined::all_in(&outline, name).filter(|defined| line.contains(&defined.get().offset)))
        });
        let file = std::path::absolute(file).unwrap_or_default();
        let folders =
            || file.ancestors().skip(1).take_while(|folder| *folder != package && folder.starts_with(package));
        let is_root = |folder: &&Path| ["lib.rs", "main.rs"].iter().any(|root| folder.join(root).is_file());
        let folder = folders().find(is_root).or_else(|| folders().last()).map(Path::to_owned);
        Self { folder: folder.filter(|_| origin.is_some()), origin, index: OnceCell::new() }
    }

    fn index(&self) -> &Index {
        let index = |origin: &Defined| Index::of(self.folder.as_deref(), &origin.file);
        self.index.get_or_init(|| self.origin.as_ref().map(index).unwrap_or_default())
    }

    fn all(&self) -> &[Arc<Outline>] {
        &self.index().files
    }

    /// Whether `path`, written in the definition `from`, means the standard library's item of that name.
    pub fn is_standard(path: &[String], from: Option<&Defined>) -> bool {
        let standard = |root: &str| matches!(root, "std" | "core" | "alloc");
        match (path, from) {
            ([name], Some(from)) => {
                Defined::all_in(&from.file, name).next().is_none()
                    && from.imports(name).iter().all(|import| standard(&import.root))
            }
            ([_], None) => true,
            _ => standard(&path[0]),
        }
    }

    /// The crate or module that `path`, written in the definition `from`, starts at.
    pub fn root_of<'p>(path: &'p [String], from: Option<&'p Defined>) -> &'p str {
        from.and_then(|from| from.imports(&path[0]).first().copied()).map_or(&path[0], |import| &import.root)
    }

    /// The definition that `path` means where `from` stands.
    pub fn resolve(&self, path: &[String], from: &Defined) -> Option<Defined> {
        let (name, modules) = path.split_last()?;
        if let Some(root) = modules.first() {
            return self.through(root, name, from);
        }
        if name == "Self" {
            return Some(from.clone());
        }
        let nearby: Vec<_> = Defined::all_in(&from.file, name).filter(|other| from.sees(&other.get().reach)).collect();
        match (&from.imports(name)[..], nearby.iter().map(|other| other.get().reach.block.start).max()) {
            ([], Some(start)) => only(nearby.into_iter().filter(|other| other.get().reach.block.start == start)),
            ([import], None) => self.through(&import.root, name, from),
            ([], None) => from.imports("*").iter().find_map(|glob| self.through(&glob.root, name, from)),
            _ => None,
        }
    }

    /// The one definition of `name`, if a path from `root` stays inside the crate.
    fn through(&self, root: &str, name: &str, from: &Defined) -> Option<Defined> {
        let imported = from.imports(root).first().map(|import| import.root.clone());
        let root = imported.as_deref().unwrap_or(root);
        if !is_local(root, &from.file) {
            return None;
        }
        let in_file = match from.file.modules.iter().find(|(module, _)| module == root) {
            Some((_, extent)) => extent.is_some(),
            None => root == "super" && from.get().reach.module.start > 0,
        };
        let files = if in_file { std::slice::from_ref(&from.file) } else { self.all() };
        let foreign = |file: &Arc<Outline>| {
            file.imports.iter().any(|import| import.name == name && !is_local(&import.root, file))
        };
        only(files.iter().flat_map(|file| Defined::all_in(file, name))).filter(|_| !files.iter().any(foreign))
    }

    /// The names of the methods in the crate's `impl` blocks for `defined`.
    pub fn methods(&self, defined: &Defined) -> impl Iterator<Item = &str> + use<'_> {
        self.index().methods(&defined.get().name)
    }

    /// Whether the crate defines the method `name` for `owner`, or without one any function of that name.
    pub fn defines(&self, owner: Option<&Defined>, name: &str) -> bool {
        owner.map_or_else(|| self.index().has_function(name), |owner| self.methods(owner).any(|method| method == name))
    }

    /// Every name with a capital that could be in scope at the derive, unless a foreign glob may bring in others.
    pub fn capitalized_names(&self) -> Option<impl Iterator<Item = &str> + Clone> {
        let is_open =
            |file: &Arc<Outline>| file.imports.iter().any(|import| import.name == "*" && !is_local(&import.root, file));
        let names = self.all().iter().flat_map(|file| &file.capitalized).map(String::as_str);
        (self.origin.is_some() && !self.all().iter().any(is_open)).then_some(names)
    }

    /// Whether `defined` may have more fields than it shows, through `Deref`.
    pub fn dereferences(&self, defined: &Defined) -> bool {
        self.all().iter().any(|file| file.dereferencing.contains(&defined.get().name))
    }

    /// Whether the derive's code can read the private fields of `defined`.
    pub fn is_inside(&self, defined: &Defined) -> bool {
        self.origin.as_ref().is_some_and(|origin| {
            Arc::ptr_eq(&origin.file, &defined.file) && defined.get().reach.module.contains(&origin.get().offset)
        })
    }
}

fn is_local(root: &str, file: &Outline) -> bool {
    matches!(root, "crate" | "self" | "super") || file.modules.iter().any(|(module, _)| module == root)
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

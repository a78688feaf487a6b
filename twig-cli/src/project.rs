//! Which `twig.toml` and which folders a subcommand works with.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use twig_core::config::{Config, FILE_NAME, is_there};

use crate::failure::{Failure, Outcome};

/// The options that every subcommand on templates shares.
#[derive(clap::Args, Default)]
pub struct Project {
    /// The configuration file [default: the nearest twig.toml]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,
    /// A folder of templates, searched before those of twig.toml; may be repeated [default: templates]
    #[arg(long = "dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub dirs: Vec<PathBuf>,
}

impl Project {
    /// The project's settings. Any fault in them is a misuse.
    pub fn load(&self) -> Outcome<Config> {
        let mut config = match &self.config {
            Some(file) => Config::load(file),
            None => Config::load_in(nearest_root()),
        }
        .map_err(Failure::Misuse)?;
        if let Some(missing) = self.dirs.iter().find(|dir| !dir.is_dir()) {
            return Err(Failure::misuse(format!("`{}` is not a folder", missing.display())));
        }
        if config.file.is_none() && !self.dirs.is_empty() {
            config.dirs.clear();
        }
        config.dirs.splice(..0, self.dirs.iter().cloned());
        Ok(config)
    }

    /// `files`, each with the settings of its own project, since one repository may hold several.
    pub fn group(&self, files: Vec<PathBuf>) -> Outcome<Vec<(Config, Vec<PathBuf>)>> {
        let here = self.load()?;
        if self.config.is_some() || !self.dirs.is_empty() {
            return Ok(vec![(here, files)]);
        }
        let mut groups: BTreeMap<Option<PathBuf>, Vec<PathBuf>> = BTreeMap::new();
        for siblings in files.chunk_by(|a, b| a.parent() == b.parent()) {
            let root = own_root(&siblings[0]).filter(|_| template_name(&here, &siblings[0]).is_none());
            groups.entry(root.map(Path::to_owned)).or_default().extend_from_slice(siblings);
        }
        let config = |root: Option<PathBuf>| root.map_or_else(|| Ok(here.clone()), Config::load_in);
        groups.into_iter().map(|(root, files)| Ok((config(root).map_err(Failure::Misuse)?, files))).collect()
    }
}

/// The folder on the way to `file` that has its `twig.toml`, or else the crate in whose `templates` it lies.
fn own_root(file: &Path) -> Option<&Path> {
    let is_root = |folder: &&Path| [FILE_NAME, "Cargo.toml", ".git"].iter().any(|sign| is_there(&folder.join(sign)));
    let root = file.ancestors().skip(1).find(is_root)?;
    (is_there(&root.join(FILE_NAME)) || file.starts_with(root.join("templates"))).then_some(root)
}

/// The name that the search path gives to the file at `path`, if it is in one of its folders.
pub fn template_name(config: &Config, path: &Path) -> Option<String> {
    let file = path.parent()?.join(".").canonicalize().ok()?.join(path.file_name()?);
    let namespaced = config.namespaces.iter().flat_map(|(name, dirs)| dirs.iter().map(move |dir| (Some(name), dir)));
    config.dirs.iter().map(|dir| (None, dir)).chain(namespaced).find_map(|(namespace, dir)| {
        let relative = file.strip_prefix(dir.join(".").canonicalize().ok()?).ok()?;
        let name = relative.iter().map(|segment| segment.to_str()).collect::<Option<Vec<_>>>()?.join("/");
        Some(namespace.map_or_else(|| name.clone(), |namespace| format!("@{namespace}/{name}")))
    })
}

/// The working directory, or the nearest folder above it in the same crate or repository that has a `twig.toml`.
fn nearest_root() -> PathBuf {
    let depth = std::env::current_dir().map_or(0, |here| here.ancestors().count());
    let is_root = |folder: &PathBuf| {
        [FILE_NAME, "templates", "Cargo.toml", ".git"].iter().any(|sign| is_there(&folder.join(sign)))
    };
    let mut folders = (0..depth).map(|up| std::iter::repeat_n("..", up).collect::<PathBuf>());
    folders.find(is_root).filter(|folder| is_there(&folder.join(FILE_NAME))).unwrap_or_default()
}

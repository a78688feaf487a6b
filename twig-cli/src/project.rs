//! Which `twig.toml` and which folders a subcommand works with.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use twig_core::config::{Config, FILE_NAME};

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
    let is_root =
        |folder: &PathBuf| [FILE_NAME, "templates", "Cargo.toml", ".git"].iter().any(|sign| folder.join(sign).exists());
    let mut folders = (0..depth).map(|up| std::iter::repeat_n("..", up).collect::<PathBuf>());
    folders.find(is_root).filter(|folder| folder.join(FILE_NAME).exists()).unwrap_or_default()
}

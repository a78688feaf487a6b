//! `twig.toml`, which the derive, the interpreter and the command all read.

mod entry;
mod file;
mod keys;
mod manifest;
mod sandbox;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use entry::Entry;
pub use entry::Setting;
pub use manifest::{renamed_dependency, workspace_manifest};
pub use sandbox::{Limits, Sandbox};

use crate::{Result, Settings, analyze};

/// The name of the configuration file.
pub const FILE_NAME: &str = "twig.toml";

/// Whether a configuration stands at `path`, even one that cannot be read, such as a link that leads nowhere. The
/// defaults must never take the place of such a file.
pub fn is_there(path: &Path) -> bool {
    !path.symlink_metadata().is_err_and(|error| matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory))
}

/// Every setting of a project.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// Where templates are looked for, in order.
    pub dirs: Vec<PathBuf>,
    /// Where `@namespace/name` is looked for, for each namespace.
    pub namespaces: Vec<(String, Vec<PathBuf>)>,
    /// Whether an unknown variable is an error, rather than null.
    pub strict_variables: bool,
    /// The names and globs that a wholly computed `include` or `extends` may name.
    pub dynamic: Vec<String>,
    /// How templates are read.
    pub options: analyze::Options,
    /// The schemes that a value may give a URL under contextual escaping.
    pub url_schemes: Vec<String>,
    /// Defaults for dates and numbers.
    pub settings: Settings,
    /// Each global's name, and the Rust path of its value.
    pub globals: Vec<(String, String)>,
    /// The globals that have no path, as each page brings its own.
    pub page_globals: Vec<String>,
    /// Each of the user's escaping strategies, and the Rust path of its function.
    pub escapers: Vec<(String, String)>,
    /// What a sandboxed template may do.
    pub sandbox: Sandbox,
    /// Where translations are.
    pub i18n: I18n,
    /// The file that these settings came from, if any.
    pub file: Option<PathBuf>,
    /// What an editor has in place of some files.
    #[doc(hidden)]
    pub unsaved: crate::load::Unsaved,
    /// That file's text, decoded.
    pub text: String,
}

/// Where translations are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct I18n {
    /// The folder of the catalogs.
    pub dir: Option<PathBuf>,
    /// The name of the catalogs' files, without the extension.
    pub domain: String,
}

impl Default for Config {
    /// The defaults, in the working directory.
    fn default() -> Self {
        Self::default_in("")
    }
}

impl Config {
    /// The defaults, with `templates` in `root`.
    pub fn default_in(root: impl AsRef<Path>) -> Self {
        Self {
            dirs: vec![root.as_ref().join("templates")],
            namespaces: Vec::new(),
            strict_variables: true,
            dynamic: Vec::new(),
            options: analyze::Options::default(),
            settings: Settings::DEFAULT,
            globals: Vec::new(),
            page_globals: Vec::new(),
            escapers: Vec::new(),
            url_schemes: crate::contextual::URL_SCHEMES.map(str::to_owned).into(),
            sandbox: Sandbox::default(),
            i18n: I18n { dir: None, domain: "messages".to_owned() },
            file: None,
            unsaved: crate::load::Unsaved::default(),
            text: String::new(),
        }
    }

    /// Reads a configuration file. Paths in it are relative to it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let text = file::read(path, &name)?;
        let config = Self::parse(&text, &name, path.parent().unwrap_or(Path::new("")))?;
        Ok(Self { file: Some(path.to_owned()), text, ..config })
    }

    /// Reads the `twig.toml` in `root`, or gives the defaults if there is none.
    pub fn load_in(root: impl AsRef<Path>) -> Result<Self> {
        let path = root.as_ref().join(FILE_NAME);
        if is_there(&path) { Self::load(path) } else { Ok(Self::default_in(root)) }
    }

    /// Reads the text of a configuration file. Errors call it `name`, and paths in it are relative to `root`.
    pub fn parse(text: &str, name: &str, root: impl AsRef<Path>) -> Result<Self> {
        let mut config = Self::default_in(&root);
        config.apply(text, name, root)?;
        Ok(config)
    }

    /// Overrides each key that `text` has, as [`set`](Self::set) does.
    pub fn apply(&mut self, text: &str, name: &str, root: impl AsRef<Path>) -> Result<()> {
        file::apply(self, text, name, root.as_ref())
    }

    /// Overrides one key. A table adds to what is there, and any other value replaces it.
    pub fn set(&mut self, key: &str, value: Setting, root: impl AsRef<Path>) -> Result<()> {
        keys::apply(self, &Entry::new(key, &value), root.as_ref()).map_err(|fault| fault.error)
    }

    /// The name of every top-level key.
    pub fn keys() -> impl Iterator<Item = &'static str> {
        keys::KEYS.iter().copied()
    }
}

//! Where templates come from.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock};

use crate::config::Config;
use crate::load::{Files, shown};
use crate::{Error, ErrorKind, Result, Source};

/// A source of templates.
pub trait Loader: Send + Sync + 'static {
    /// The template called `name`, or `None` if there is none. Names may come from a template's author, so a loader
    /// must not let one reach anything that is not a template.
    fn load(&self, name: &str) -> Result<Option<Source>>;

    /// Whether [`load`](Self::load) would still give `source` for `name`. With `auto_reload`, each render asks this
    /// once for each template that it uses. By default the template is loaded again and the texts are compared.
    fn is_fresh(&self, name: &str, source: &Source) -> bool {
        self.load(name).is_ok_and(|current| current.is_some_and(|current| current.text() == source.text()))
    }

    /// The error for a `name` that [`load`](Self::load) did not find.
    fn not_found(&self, name: &str) -> Error {
        not_found(name)
    }
}

fn not_found(name: &str) -> Error {
    Error::new(ErrorKind::Loader, format!("cannot find the template `{}`", shown(name)))
}

/// Lets the program keep a handle on the loader that it gives away.
impl<L: Loader + ?Sized> Loader for Arc<L> {
    fn load(&self, name: &str) -> Result<Option<Source>> {
        (**self).load(name)
    }

    fn is_fresh(&self, name: &str, source: &Source) -> bool {
        (**self).is_fresh(name, source)
    }

    fn not_found(&self, name: &str) -> Error {
        (**self).not_found(name)
    }
}

/// Loads templates from folders. No name leads outside them.
#[derive(Clone, Debug)]
pub struct FileLoader {
    config: Config,
    files: Files,
}

impl FileLoader {
    /// Looks in each of `dirs`, in order.
    pub fn new(dirs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self::with_config(&Config { dirs: dirs.into_iter().map(Into::into).collect(), ..Config::default() })
    }

    /// Also looks for `@namespace/name` in `dir`. A namespace may be given several.
    #[must_use]
    pub fn namespace(mut self, namespace: &str, dir: impl Into<PathBuf>) -> Self {
        match self.config.namespaces.iter_mut().find(|(known, _)| known == namespace) {
            Some((_, dirs)) => dirs.push(dir.into()),
            None => self.config.namespaces.push((namespace.to_owned(), vec![dir.into()])),
        }
        Self::with_config(&self.config)
    }

    pub(crate) fn with_config(config: &Config) -> Self {
        Self { files: Files::new(config), config: config.clone() }
    }
}

impl Loader for FileLoader {
    fn load(&self, name: &str) -> Result<Option<Source>> {
        // A refused name is a missing template, as in PHP Twig, and `not_found` gives the reason.
        self.files.find(name).ok().flatten().map(|path| self.files.read(name, &path)).transpose()
    }

    fn not_found(&self, name: &str) -> Error {
        self.files.not_found(name)
    }
}

/// Holds templates in memory.
#[derive(Debug, Default)]
pub struct MemoryLoader {
    templates: RwLock<BTreeMap<String, String>>,
}

impl MemoryLoader {
    /// A loader with no templates.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds or replaces a template. An environment that has cached the old one notices only with `auto_reload`.
    pub fn insert(&self, name: impl Into<String>, text: impl Into<String>) {
        self.templates.write().unwrap_or_else(PoisonError::into_inner).insert(name.into(), text.into());
    }

    /// Removes a template.
    pub fn remove(&self, name: &str) {
        self.templates.write().unwrap_or_else(PoisonError::into_inner).remove(name);
    }
}

/// Collects pairs of a name and a text.
impl<N: Into<String>, T: Into<String>> FromIterator<(N, T)> for MemoryLoader {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(templates: I) -> Self {
        Self { templates: RwLock::new(templates.into_iter().map(|(name, text)| (name.into(), text.into())).collect()) }
    }
}

impl<N: Into<String>, T: Into<String>, const LEN: usize> From<[(N, T); LEN]> for MemoryLoader {
    fn from(templates: [(N, T); LEN]) -> Self {
        templates.into_iter().collect()
    }
}

impl Loader for MemoryLoader {
    fn load(&self, name: &str) -> Result<Option<Source>> {
        let templates = self.templates.read().unwrap_or_else(PoisonError::into_inner);
        Ok(templates.get(name).map(|text| Source::new(name, text)))
    }

    fn not_found(&self, name: &str) -> Error {
        let templates = self.templates.read().unwrap_or_else(PoisonError::into_inner);
        not_found(name).suggesting(name, templates.keys().map(String::as_str))
    }
}

/// Asks several loaders in turn.
#[derive(Default)]
pub struct ChainLoader {
    loaders: Vec<Box<dyn Loader>>,
}

impl ChainLoader {
    /// A chain with no loaders.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a loader, to be asked after those before it.
    #[must_use]
    pub fn with(mut self, loader: impl Loader) -> Self {
        self.loaders.push(Box::new(loader));
        self
    }
}

impl std::fmt::Debug for ChainLoader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ChainLoader").field("len", &self.loaders.len()).finish()
    }
}

impl Loader for ChainLoader {
    fn load(&self, name: &str) -> Result<Option<Source>> {
        self.loaders.iter().find_map(|loader| loader.load(name).transpose()).transpose()
    }

    /// The most helpful of the loaders' errors.
    fn not_found(&self, name: &str) -> Error {
        let errors = self.loaders.iter().rev().map(|loader| loader.not_found(name));
        errors.max_by_key(|error| error.to_string().len()).unwrap_or_else(|| not_found(name))
    }
}

//! The environment: options, a loader and extensions, from which templates are rendered.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::cache::Cache;
use super::extension::Extensions;
use super::translation::{self, Translations};
use super::{FileLoader, Loader, Policy, Render};
use crate::config::Config;
use crate::runtime::{Array, Value};
use crate::syntax::{self, Token, ast};
use crate::{Error, Result, Source};

/// Loads and renders templates at run time. Set it up once, then share it: rendering needs only `&self`.
pub struct Environment {
    pub(super) config: Config,
    pub(super) extensions: Extensions,
    pub(super) globals: Array<Value>,
    pub(super) translations: Translations,
    pub(super) cache: Cache,
    pub(super) auto_reload: bool,
    pub(super) sandboxed: bool,
    /// Whether the templates may be newer than the program that gives them their variables.
    pub(super) reloading: bool,
    /// Variants of that program's enums, each with the name that serde gives it.
    pub(super) renamed_variants: &'static [(&'static str, &'static str)],
    /// The folders of `config`, which serve until there is another loader.
    files: FileLoader,
    loader: Option<Box<dyn Loader>>,
}

impl Environment {
    /// An environment with the default options, which loads from `templates` in the working directory.
    pub fn new() -> Self {
        Self::without_translations(Config::default())
    }

    /// An environment with the options of a `twig.toml`.
    pub fn from_config(path: impl AsRef<Path>) -> Result<Self> {
        Self::with_config(Config::load(path)?)
    }

    #[doc(hidden)]
    pub fn with_config(config: Config) -> Result<Self> {
        Ok(Self { translations: translation::load(&config.i18n)?, ..Self::without_translations(config) })
    }

    /// An environment that has read no files yet.
    pub(super) fn without_translations(config: Config) -> Self {
        Self {
            files: FileLoader::with_config(&config),
            config,
            extensions: Extensions::default(),
            globals: Array::new(),
            translations: Translations::default(),
            cache: Cache::default(),
            auto_reload: false,
            sandboxed: false,
            reloading: false,
            renamed_variants: &[],
            loader: None,
        }
    }

    /// Sets options that are written as in `twig.toml`, and keeps the others. Paths are relative to the working
    /// directory. After an error, nothing has changed.
    pub fn configure(&mut self, toml: &str) -> Result<()> {
        let mut config = self.config.clone();
        config.apply(toml, "(configuration)", "")?;
        if config.i18n != self.config.i18n {
            self.translations = translation::load(&config.i18n)?;
        }
        self.files = FileLoader::with_config(&config);
        *self.config_mut() = config;
        Ok(())
    }

    /// The options, to be changed. What was compiled with the old ones is forgotten.
    pub(super) fn config_mut(&mut self) -> &mut Config {
        self.cache.clear();
        &mut self.config
    }

    /// Sets whether an unknown variable, key or attribute is an error, as it is by default, or null.
    pub fn set_strict_variables(&mut self, strict: bool) {
        self.config.strict_variables = strict;
    }

    /// Sets whether each render asks the loader if its templates have changed. By default, a template is read once.
    pub fn set_auto_reload(&mut self, auto_reload: bool) {
        self.auto_reload = auto_reload;
    }

    /// Sets whether every render is in the sandbox.
    pub fn set_sandboxed(&mut self, sandboxed: bool) {
        self.sandboxed = sandboxed;
    }

    /// Sets what sandboxed templates may do, in place of `[sandbox]`.
    pub fn set_policy(&mut self, policy: Policy) {
        self.config_mut().sandbox = policy.0;
    }

    /// Loads templates from `loader`, in place of the configured folders.
    pub fn set_loader(&mut self, loader: impl Loader) {
        self.cache.clear();
        self.loader = Some(Box::new(loader));
    }

    /// Where templates come from.
    pub fn loader(&self) -> &dyn Loader {
        self.loader.as_deref().unwrap_or(&self.files)
    }

    /// Forgets every compiled template.
    pub fn clear_cache(&self) {
        self.cache.clear();
    }

    /// Renders the template `name`. The fields or keys of `data` are its variables; `&()` gives none.
    pub fn render(&self, name: &str, data: &(impl Serialize + ?Sized)) -> Result<String> {
        self.template(name).render(data)
    }

    /// Prepares to render the template `name`, or one of its blocks, to a string or a writer.
    pub fn template<'a>(&'a self, name: &'a str) -> Render<'a> {
        Render::new(self, name, None)
    }

    /// Prepares to render `text`, which is compiled each time. Errors call it `name`, whose extension also chooses how
    /// it is escaped.
    pub fn inline<'a>(&'a self, name: &'a str, text: &'a str) -> Render<'a> {
        Render::new(self, name, Some(text))
    }

    /// Cuts a template into tokens.
    pub fn tokenize(&self, source: &Source) -> Result<Vec<Token>> {
        syntax::tokenize(source, &self.config.options.syntax, &self.config.options.vocabulary)
    }

    /// Parses a template into its syntax tree, as it is before any visitor has run.
    pub fn parse(&self, source: &Source) -> Result<ast::Template> {
        let options = &self.config.options;
        super::stack::with_room_to_parse(|| syntax::parse(source, &options.syntax, &options.vocabulary))
    }

    /// Adds the advice to rebuild to an error that says something is missing, if the template may have been edited.
    #[cold]
    pub(super) fn lacking(&self, error: Error) -> Error {
        if !self.reloading {
            return error;
        }
        error.with_help(
            "the template has changed since the program was built; if it needs new Rust code or data, rebuild",
        )
    }
}

impl Default for Environment {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Environment")
            .field("auto_reload", &self.auto_reload)
            .field("sandboxed", &self.sandboxed)
            .finish_non_exhaustive()
    }
}

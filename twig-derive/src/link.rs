//! A page's configuration, and every template that it reaches.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::ir::Module;
use twig_core::analyze::link::{self, Linked};
use twig_core::analyze::{self, Options};
use twig_core::config::{self, Config};
use twig_core::load::Files;
use twig_core::{Error, Source, syntax};

use crate::attribute::Keys;
use crate::cache::FileCache;
use crate::inspect::{Question, Watch};

static MODULES: FileCache<Module> = FileCache::new();

/// What asking for a template by name gives.
pub enum Found {
    Template(Arc<Linked>),
    Missing,
    /// It is there but faulty. Each error is handed out once.
    Broken(Vec<Error>),
}

/// A template's errors, and what is left of it if it could be parsed.
type Faulty = (Option<Arc<Module>>, Vec<Error>);

fn analyzed(source: Source, options: &Options) -> Result<Module, Faulty> {
    let tree = syntax::parse(&source, &options.syntax, &options.vocabulary).map_err(|error| (None, vec![error]))?;
    let (module, errors) = analyze::recovering(Arc::new(source), &tree, options);
    if errors.is_empty() { Ok(module) } else { Err((Some(Arc::new(module)), errors)) }
}

/// The templates of one page.
pub struct Templates {
    pub config: Config,
    /// The text of `twig.toml`.
    pub config_text: String,
    /// Every file that was read: a change to one must rebuild the page.
    pub files_read: Vec<PathBuf>,
    /// Where `twig.toml` was looked for in vain.
    pub absent_config: Option<PathBuf>,
    /// Where a template was looked for in vain, whether a later folder had it or not.
    pub absent_files: BTreeSet<PathBuf>,
    /// The names that were asked for and that no folder has.
    pub missing: BTreeSet<String>,
    /// The name of the template of a `source` attribute.
    pub inline_name: Option<String>,
    /// Every template that was asked for and exists, or `None` for a faulty one.
    pub loaded: BTreeMap<String, Option<Arc<Linked>>>,
    /// Set if an editor asks, and not the compiler.
    pub watch: Option<Watch>,
    files: Files,
    /// All that analysis depends on besides a template's text.
    variant: String,
    names: OnceCell<Rc<[String]>>,
    linking: Vec<String>,
    faults: Vec<Error>,
    fault_places: Vec<(String, (u32, u32))>,
}

impl Templates {
    /// Reads the configuration of a page in the package at `root`, which turns on `features`.
    pub fn new(keys: &Keys, root: &Path, features: &[&str], span: proc_macro2::Span) -> syn::Result<Self> {
        let loaded =
            keys.config.as_ref().map_or_else(|| Config::load_in(root), |path| Config::load(root.join(path.value())));
        let mut config =
            loaded.map_err(|error| syn::Error::new(keys.config.as_ref().map_or(span, |path| path.span()), error))?;
        // The other keys may name one of the escapers.
        let (escapers, others): (Vec<_>, Vec<_>) = keys.overrides.iter().partition(|(key, _)| key == "escapers");
        for (key, value) in escapers.into_iter().chain(others) {
            config.set(&key.to_string(), value.clone(), root).map_err(|error| syn::Error::new(key.span(), error))?;
        }
        config.options.vocabulary.set_packages(features);
        let config_text = config.text.clone();
        let overrides: Vec<_> = keys.overrides.iter().map(|(key, value)| (key.to_string(), value)).collect();
        Ok(Self {
            variant: format!("{config_text}{overrides:?}{features:?}"),
            config_text,
            files_read: config.file.iter().cloned().collect(),
            absent_config: config.file.is_none().then(|| root.join(config::FILE_NAME)),
            absent_files: BTreeSet::new(),
            missing: BTreeSet::new(),
            inline_name: None,
            loaded: BTreeMap::new(),
            watch: None,
            files: Files::new(&config),
            config,
            names: OnceCell::new(),
            linking: Vec::new(),
            faults: Vec::new(),
            fault_places: Vec::new(),
        })
    }

    /// Reads what an editor has in place of files, and notes what stands at its cursor.
    pub fn watch(&mut self, question: &Question) {
        self.config.unsaved = question.unsaved.clone();
        self.files = Files::new(&self.config);
        self.watch = Some(Watch::new(question));
    }

    /// The file of the template `name`.
    pub fn path_of(&self, name: &str) -> Option<PathBuf> {
        self.files.find(name).ok().flatten()
    }

    /// The name of every template on disk.
    pub fn names(&self) -> Rc<[String]> {
        Rc::clone(self.names.get_or_init(|| self.files.names().into()))
    }

    pub fn exists(&self, name: &str) -> bool {
        self.loaded.contains_key(name) || matches!(self.files.find(name), Ok(Some(_)))
    }

    /// The error for a name that [`Self::find`] calls missing.
    pub fn not_found(&self, name: &str) -> Error {
        self.files.not_found(name)
    }

    /// The file of the template `name`, on which the page now depends, as it does on there being none before it.
    fn depend_on(&mut self, name: &str) -> Result<Option<PathBuf>, Error> {
        for path in self.files.candidates(name)? {
            if path.is_file() {
                self.files_read.push(path.clone());
                return Ok(Some(path));
            }
            self.absent_files.insert(path);
        }
        self.missing.insert(name.to_owned());
        Ok(None)
    }

    /// A template's text, unparsed.
    pub fn text(&mut self, name: &str) -> Result<Option<Source>, Error> {
        if let Some(Some(template)) = self.loaded.get(name) {
            return Ok(Some(Source::clone(&template.module.source)));
        }
        let Some(path) = self.depend_on(name)? else { return Ok(None) };
        self.files.read(name, &path).map(Some)
    }

    /// The template called `name`.
    pub fn find(&mut self, name: &str) -> Found {
        if let Some(known) = self.loaded.get(name) {
            return known.clone().map_or(Found::Broken(Vec::new()), Found::Template);
        }
        let path = match self.depend_on(name) {
            Ok(Some(path)) => path,
            Ok(None) => return Found::Missing,
            Err(error) => return Found::Broken(vec![error]),
        };
        let analyze =
            || analyzed(self.files.read(name, &path).map_err(|error| (None, vec![error]))?, &self.config.options);
        let unsaved = self.config.unsaved.text(&path);
        let cached = MODULES.try_get(&path, &format!("{name}\0{}\0{unsaved:?}", self.variant), |_| analyze());
        let module = cached.unwrap_or_else(|| analyze().map(Arc::new));
        self.remember(name, module)
    }

    /// Adds the template of a `source` attribute.
    pub fn inline(&mut self, name: &str, text: &str) -> Found {
        self.inline_name = Some(name.to_owned());
        self.remember(name, analyzed(Source::new(name, text), &self.config.options).map(Arc::new))
    }

    /// The faults that no one has been told of yet, in templates that could be read all the same.
    pub fn take_faults(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.faults)
    }

    /// Whether the null at `span` stands in for an expression with a fault.
    pub fn is_at_fault(&self, source: &Source, span: twig_core::Span) -> bool {
        let is_inside = |position| (source.position(span.start)..=source.position(span.end)).contains(position);
        self.fault_places.iter().any(|(name, position)| name == source.name() && is_inside(position))
    }

    fn remember(&mut self, name: &str, module: Result<Arc<Module>, Faulty>) -> Found {
        let module = module.or_else(|(recovered, errors)| {
            let Some(recovered) = recovered else { return Err(errors) };
            let places = errors.iter().filter_map(|error| Some((name.to_owned(), (error.line()?, error.column()?))));
            self.fault_places.extend(places);
            self.faults.extend(errors);
            Ok(recovered)
        });
        self.linking.push(name.to_owned());
        let linked = module.and_then(|module| self.link(module));
        self.linking.pop();
        self.loaded.insert(name.to_owned(), linked.as_ref().ok().cloned());
        linked.map_or_else(Found::Broken, Found::Template)
    }

    /// Resolves a module's `use` tags.
    pub fn link(&mut self, module: Arc<Module>) -> Result<Arc<Linked>, Vec<Error>> {
        let mut deeper = None;
        let linked = Linked::new(module, &mut |used, user| {
            let placed = |error: Error| error.at(&user.source, used.span);
            link::check_use(&self.linking, &used.template).map_err(placed)?;
            match self.find(&used.template) {
                Found::Template(template) => Ok(template),
                Found::Missing => Err(placed(self.not_found(&used.template))),
                Found::Broken(errors) => {
                    deeper = Some(errors.into_iter().map(placed).collect());
                    Err(Error::syntax("a used template is faulty"))
                }
            }
        });
        linked.map(Arc::new).map_err(|error| deeper.unwrap_or_else(|| vec![error]))
    }
}

/// The path of twig-rs in the package at `root`, which may depend on it under another name.
pub fn crate_path(root: &Path) -> proc_macro2::TokenStream {
    static NAMES: FileCache<Option<String>> = FileCache::new();
    let name = NAMES.get(&root.join("Cargo.toml"), |manifest| {
        config::renamed_dependency(&String::from_utf8_lossy(manifest), || config::workspace_manifest(root))
    });
    let name = quote::format_ident!("{}", name.as_deref().and_then(Option::as_deref).unwrap_or("twig"));
    quote::quote!(::#name)
}

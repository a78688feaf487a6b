//! How generated code hands a template to the interpreter.

use std::cell::Cell;
use std::path::Path;

pub use super::page::CallWithFields;
use super::page::Page;
use super::run::{Run, Scope, Session};
use super::sandbox::Spent;
use super::{ChainLoader, Environment, FileLoader, MemoryLoader};
use crate::config::{self, Config};
use crate::runtime::nesting::Nested;
use crate::runtime::output::Output;
use crate::runtime::{Array, Context, Object, Scalar, Value};
use crate::{Error, Result};

/// The interpreter of one derived template, made once and kept in a `static`.
#[derive(Debug)]
pub struct Bridge {
    env: Environment,
}

/// What a derived page gives the interpreter for a template.
pub struct Handover<'a> {
    /// The variables in reach.
    pub variables: Array<Value>,
    /// The page's global fields.
    pub globals: Array<Value>,
    /// Calls the functions that need its fields.
    pub call: CallWithFields<'a>,
}

impl Handover<'_> {
    fn page(&self) -> Page<'_> {
        Page::Derived(&self.globals, self.call)
    }

    fn scope(&self) -> Scope<'_> {
        Scope::Mapping(&self.variables, &Scope::Empty)
    }
}

/// For what runs no template.
static NO_DATA: Value = Value::NULL;

impl Bridge {
    /// An interpreter with the derive's configuration.
    ///
    /// `root` is the crate's folder. `config` is the text of its `twig.toml`, which may be empty, and `config_dir` that
    /// file's folder, absolute or relative to `root`. `overrides` are the attribute's keys with their values as TOML.
    /// `embedded` are names with their text, tried before the disk. `register` adds the user's own code.
    pub fn new(
        root: &str,
        config: &str,
        config_dir: &str,
        overrides: &[(&str, &str)],
        embedded: &'static [(&str, &str)],
        register: fn(&mut Environment),
    ) -> Result<Self> {
        let config = configuration(root, config, config_dir, overrides)?;
        let memory: MemoryLoader = embedded.iter().copied().collect();
        let loader = ChainLoader::new().with(memory).with(FileLoader::with_config(&config));
        Ok(Self::with_loader(config, loader, register))
    }

    /// Like [`new`](Self::new), but templates come from the disk, and each render notices edits. `inline` names those
    /// of `embedded` that have no file.
    pub fn reloading(
        root: &str,
        config: &str,
        config_dir: &str,
        overrides: &[(&str, &str)],
        embedded: &'static [(&str, &str)],
        inline: &[&str],
        register: fn(&mut Environment),
    ) -> Result<Self> {
        let config = configuration(root, config, config_dir, overrides)?;
        let loader = super::reload::loader(&config, embedded, inline);
        let mut bridge = Self::with_loader(config, loader, register);
        (bridge.env.auto_reload, bridge.env.reloading) = (true, true);
        Ok(bridge)
    }

    fn with_loader(config: Config, loader: ChainLoader, register: fn(&mut Environment)) -> Self {
        // The catalog comes with each render's context.
        let mut env = Environment::without_translations(config);
        env.set_loader(loader);
        register(&mut env);
        Self { env }
    }

    /// The environment, whose loader gives a template's current text.
    pub fn environment(&self) -> &Environment {
        &self.env
    }

    /// Prints `template`: a name, a list of names, or what [`template_from_string`](Self::template_from_string) gave.
    pub fn include(
        &self,
        template: Scalar,
        given: Handover,
        ignore_missing: bool,
        sandboxed: bool,
        cx: &Context,
        out: &mut Output,
    ) -> Result<()> {
        self.run(given.page(), cx, |run| {
            let (run, name, scope) = (run.sandboxed_if(sandboxed), template.to_value(), given.scope());
            if ignore_missing {
                run.between_tags(|| run.include_if_present(&name, scope, out))
            } else {
                run.between_tags(|| run.display(&run.resolve(&name)?, scope, out))
            }
        })
    }

    /// Prints one block of `template`.
    pub fn render_block(
        &self,
        template: Scalar,
        block: &str,
        given: Handover,
        cx: &Context,
        out: &mut Output,
    ) -> Result<()> {
        self.run(given.page(), cx, |run| {
            run.display_block(&run.resolve(&template.to_value())?, block, given.scope(), out)
        })
    }

    /// Whether `template` has or inherits a block. A computed `extends` may need the variables.
    pub fn has_block(&self, template: Scalar, block: &str, given: Handover, cx: &Context) -> Result<bool> {
        self.run(given.page(), cx, |run| run.has_block(&run.resolve(&template.to_value())?, block, given.scope()))
    }

    /// The function `template_from_string`. `name` may be null.
    pub fn template_from_string(&self, text: Scalar, name: Scalar, cx: &Context) -> Result<Value> {
        let (text, name) = (text.text(cx)?, name.text(cx)?);
        self.run(Page::Data(&NO_DATA), cx, |run| run.template_from_string(&text, &name))
    }

    /// The function `source`.
    pub fn source(&self, name: Scalar, ignore_missing: bool, cx: &Context) -> Result<Value> {
        self.run(Page::Data(&NO_DATA), cx, |run| run.source(&name.text(cx)?, ignore_missing))
    }

    /// The function `constant`, with a computed name.
    pub fn constant(&self, name: Scalar, cx: &Context) -> Result<Value> {
        self.env.constant(&name.text(cx)?)
    }

    fn run<T>(&self, page: Page, cx: &Context, work: impl FnOnce(Run) -> Result<T>) -> Result<T> {
        let (_nested, session) = (Nested::enter()?, Session::new(&self.env, page));
        let (outcome, spent) = session.meter.continuing(SPENT.get(), || work(Run::new(&session, cx)));
        // The user's code may have rendered another page meanwhile.
        let earlier = SPENT.get();
        SPENT.set(std::array::from_fn(|kind| earlier[kind].saturating_add(spent[kind])));
        outcome
    }
}

thread_local! {
    /// What the sandboxed includes of the derived page at hand have used, with those of the templates inside it.
    static SPENT: Cell<Spent> = const { Cell::new([0; 3]) };
}

/// Gives the next derived page on this thread a new budget.
#[inline]
pub(crate) fn end_render() {
    SPENT.set([0; 3]);
}

fn configuration(root: &str, text: &str, dir: &str, overrides: &[(&str, &str)]) -> Result<Config> {
    let root = Path::new(root);
    let mut config = Config::parse(text, config::FILE_NAME, root.join(dir))?;
    let overrides: String = overrides.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
    config.apply(&overrides, "#[template]", root)?;
    Ok(config)
}

/// Gives `env` the code of one of the user's escaping strategies.
pub fn add_escaper(env: &mut Environment, name: &str, escape: fn(&[Value], &Context) -> Result<Value>) {
    env.add_fallible_escaper(name, move |text| {
        Ok(escape(&[text.into()], &Context::DEFAULT)?.as_scalar().text(&Context::DEFAULT)?.into())
    });
}

/// Gives `env` the value of a global.
pub fn add_global(env: &mut Environment, name: &str, read: impl FnOnce(&Context) -> Result<Value>) {
    let value = read(&Context::new(&env.config.settings)).unwrap_or_else(|_| unavailable(name));
    env.add_global(name, value);
}

/// The error for a call of the `kind` and `name` whose Rust function the program lacks.
#[cold]
pub fn unimplemented(kind: &str, name: &str) -> Error {
    Error::runtime(format!("the {kind} `{name}` has no Rust function")).with_help("check its `path`, and rebuild")
}

/// Whether `name` is a string that fits one of `globs`.
pub fn is_allowed(name: Scalar, globs: &[&str]) -> bool {
    // `..` could lead from a folder that a glob names to one that it does not.
    let fits = |name: &str| !name.contains("..") && globs.iter().any(|glob| crate::load::glob_matches(glob, name));
    matches!(name, Scalar::Text(name) if fits(name))
}

/// Stands in for the variable `name`, whose type generated code could not convert. Using it is an error.
pub fn unavailable(name: &str) -> Value {
    Value::from_object(Unavailable(name.to_owned()))
}

#[derive(Debug)]
pub(crate) struct Unavailable(String);

impl Unavailable {
    #[cold]
    pub fn error(&self) -> Error {
        Error::runtime(format!("the interpreter cannot read `{}`, as its type does not implement `Serialize`", self.0))
            .with_help("derive `serde::Serialize` for it")
    }
}

impl Object for Unavailable {
    fn type_name(&self) -> &str {
        "without Serialize"
    }

    fn attribute(&self, _: &str) -> Result<Option<Value>> {
        Err(self.error())
    }
}

//! What a program adds to the language.

mod arguments;
mod callable;
mod constants;
mod state;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub use arguments::{Argument, CallResult, Function};
pub(crate) use callable::Implementation;
pub use callable::{Callable, IntoCallable};
pub use state::State;

use super::Environment;
use crate::runtime::{Context, Key, Value};
use crate::syntax::Parser;
use crate::syntax::ast::{Name, NodeKind, Template};
use crate::vocabulary::{Custom, Kind};
use crate::{Error, Result, Source, Strategy};

type Escaper = dyn Fn(&str) -> Result<String> + Send + Sync;
type Fallback = dyn Fn(&str) -> Option<Callable> + Send + Sync;
type DeprecationHandler = dyn Fn(&Error) + Send + Sync;

/// The Rust side of the names that the configuration's vocabulary declares.
#[derive(Default)]
pub(crate) struct Extensions {
    /// By kind, name, and whether it is a prefix operator.
    implementations: HashMap<(Kind, String, bool), Implementation>,
    fallbacks: Vec<(Kind, Arc<Fallback>)>,
    escapers: BTreeMap<String, Box<Escaper>>,
    constants: BTreeMap<String, Value>,
    enums: BTreeMap<String, Value>,
    pub on_deprecation: Option<Box<DeprecationHandler>>,
}

impl Extensions {
    /// What to call for `custom`.
    pub fn implementation(&self, custom: &Custom) -> Implementation {
        let added = self.implementations.get(&(custom.kind, custom.name.clone(), custom.unary)).cloned();
        let found = added.or_else(|| {
            let mut fallbacks = self.fallbacks.iter().filter(|(kind, _)| *kind == custom.kind);
            fallbacks.find_map(|(_, fallback)| fallback(&custom.name)).map(|callable| callable.implementation)
        });
        let mut found = found.unwrap_or_else(|| Implementation::missing(custom));
        if !custom.needs.is_empty() {
            let (custom, closure) = (custom.clone(), found.function);
            found.function = Arc::new(move |state, arguments| state.page().call(&custom, &*closure, state, arguments));
        }
        Implementation { variadic: custom.variadic, ..found }
    }
}

impl Environment {
    /// Adds a variable that every template and macro sees, unless it has one of the same name.
    pub fn add_global(&mut self, name: &str, value: impl Into<Value>) {
        self.globals.insert(Key::from(name), value.into());
    }

    /// Adds or replaces a filter. It gets the filtered value, then the arguments. A `*` in the name matches anything,
    /// and what it matched is passed first.
    pub fn add_filter<Marker>(&mut self, name: &str, filter: impl IntoCallable<Marker>) {
        self.add(Kind::Filter, name, filter.into_callable());
    }

    /// Adds or replaces a function. A `*` in the name matches anything, and what it matched is passed first.
    pub fn add_function<Marker>(&mut self, name: &str, function: impl IntoCallable<Marker>) {
        self.add(Kind::Function, name, function.into_callable());
    }

    /// Adds or replaces a test. It gets the tested value, then the arguments.
    pub fn add_test<Marker>(&mut self, name: &str, test: impl IntoCallable<Marker>) {
        self.add(Kind::Test, name, test.into_callable());
    }

    /// Adds or replaces an operator. See [`Callable::precedence`] and [`Callable::unary`].
    pub fn add_operator<Marker>(&mut self, spelling: &str, operator: impl IntoCallable<Marker>) {
        self.add(Kind::Operator, spelling, operator.into_callable());
    }

    /// Adds a tag that takes arguments and prints what `tag` returns. See [`Callable::body`].
    pub fn add_tag<Marker>(&mut self, name: &str, tag: impl IntoCallable<Marker>) {
        self.add(Kind::Tag, name, tag.into_callable());
    }

    fn add(&mut self, kind: Kind, name: &str, callable: Callable) {
        let vocabulary = &mut self.config_mut().options.vocabulary;
        // A plain closure takes the options that twig.toml declares for its name.
        let declared = vocabulary.custom(kind, name);
        let needs = declared.map(|custom| custom.needs.clone()).unwrap_or_default();
        let custom = match declared {
            Some(custom) if (custom.path.is_some() || !needs.is_empty()) && !callable.has_options() => {
                Custom::clone(custom)
            }
            _ => Custom { needs, ..callable.declaration(kind, name) },
        };
        let key = (kind, name.to_owned(), custom.unary);
        vocabulary.add(custom);
        self.extensions.implementations.insert(key, callable.implementation);
    }

    /// Gives the code for a name that the configuration declares. `kind` is `filter`, `function`, `test`, `tag`,
    /// `operator` or `unary operator`.
    #[doc(hidden)]
    pub fn implement(&mut self, kind: &str, name: &str, function: fn(&[Value], &Context) -> Result<Value>) {
        let (noun, prefers_unary) = kind.strip_prefix("unary ").map_or((kind, false), |noun| (noun, true));
        let customs = self.config_mut().options.vocabulary.customs().iter();
        let declared = customs.filter(|custom| custom.name == name && callable::noun(custom.kind) == noun);
        if let Some(custom) = declared.max_by_key(|custom| custom.unary == prefers_unary) {
            let key = (custom.kind, name.to_owned(), custom.unary);
            self.extensions
                .implementations
                .insert(key, Implementation::new(false, move |state, arguments| function(arguments, state.context())));
        }
    }

    /// Adds a tag with a syntax of its own. `parse` gets the parser just after the tag's name, reads through the tag's
    /// last `%}`, and says in terms of other nodes what the tag does.
    pub fn add_tag_parser(
        &mut self,
        name: &str,
        parse: impl Fn(&mut Parser<'_>, &Name) -> Result<NodeKind> + Send + Sync + 'static,
    ) {
        self.config_mut().options.vocabulary.add_tag_parser(name, parse);
    }

    /// Adds a function that may change or refuse each template's syntax tree before it is compiled.
    pub fn add_visitor(&mut self, visit: impl Fn(&mut Template, &Source) -> Result<()> + Send + Sync + 'static) {
        self.config_mut().options.vocabulary.add_visitor(visit);
    }

    /// Adds a callback that may supply a filter that is otherwise unknown, when a template is compiled.
    pub fn on_undefined_filter(&mut self, callback: impl Fn(&str) -> Option<Callable> + Send + Sync + 'static) {
        self.on_undefined(Kind::Filter, Arc::new(callback));
    }

    /// Adds a callback that may supply a function that is otherwise unknown, when a template is compiled.
    pub fn on_undefined_function(&mut self, callback: impl Fn(&str) -> Option<Callable> + Send + Sync + 'static) {
        self.on_undefined(Kind::Function, Arc::new(callback));
    }

    /// Adds a callback that may supply a test that is otherwise unknown, when a template is compiled.
    pub fn on_undefined_test(&mut self, callback: impl Fn(&str) -> Option<Callable> + Send + Sync + 'static) {
        self.on_undefined(Kind::Test, Arc::new(callback));
    }

    fn on_undefined(&mut self, kind: Kind, callback: Arc<Fallback>) {
        self.extensions.fallbacks.push((kind, Arc::clone(&callback)));
        self.config_mut().options.vocabulary.on_undefined(move |wanted, name| {
            Some(callback(Some(name).filter(|_| wanted == kind)?)?.declaration(kind, name))
        });
    }

    /// Adds an escaping strategy, for `escape` and `autoescape`. The built-in ones cannot be replaced.
    pub fn add_escaper(&mut self, name: &str, escape: impl Fn(&str) -> String + Send + Sync + 'static) {
        self.add_fallible_escaper(name, move |text| Ok(escape(text)));
    }

    #[doc(hidden)]
    pub fn add_fallible_escaper(
        &mut self,
        name: &str,
        escape: impl Fn(&str) -> Result<String> + Send + Sync + 'static,
    ) {
        self.config_mut().options.vocabulary.add_escaper(name);
        self.extensions.escapers.insert(name.to_owned(), Box::new(escape));
    }

    /// Sets what is told of each `deprecated` tag that runs. It gets the message and the place, as an error would hold
    /// them. By default, nothing is.
    pub fn set_deprecation_handler(&mut self, handler: impl Fn(&Error) + Send + Sync + 'static) {
        self.extensions.on_deprecation = Some(Box::new(handler));
    }

    /// Escapes `text` with one of the user's strategies.
    pub(super) fn escape(&self, strategy: &str, text: &str) -> Result<String> {
        if let Some(escape) = self.extensions.escapers.get(strategy) {
            return escape(text);
        }
        if self.config.options.vocabulary.escapers().any(|declared| declared == strategy) {
            return Err(self.lacking(callable::unimplemented("escaping strategy", "escaper", strategy)));
        }
        let known = self.extensions.escapers.keys().map(String::as_str).chain(Strategy::ALL.map(Strategy::name));
        Err(Error::runtime(format!("unknown escaping strategy `{strategy}`")).suggesting(strategy, known))
    }
}

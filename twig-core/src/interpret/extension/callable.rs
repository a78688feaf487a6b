//! A closure, with what the analysis needs to know about it.

use std::fmt;
use std::sync::Arc;

use super::{Function, State};
use crate::runtime::Value;
use crate::vocabulary::{Custom, Kind};
use crate::{Error, Result};

type Erased = dyn Fn(&State, &[Value]) -> Result<Value> + Send + Sync;

/// What a call of one of the user's names runs.
#[derive(Clone)]
pub(crate) struct Implementation {
    pub function: Arc<Erased>,
    /// Whether it takes the [`State`], through which it can read any variable.
    pub reads_variables: bool,
    pub variadic: bool,
}

impl Implementation {
    pub fn new(
        reads_variables: bool,
        function: impl Fn(&State, &[Value]) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        Self { function: Arc::new(function), reads_variables, variadic: false }
    }

    /// Stands in for a name that is declared and has no code. Only a call of it is an error.
    pub fn missing(custom: &Custom) -> Self {
        let (noun, name) = (noun(custom.kind), custom.name.clone());
        Self::new(false, move |state, _| Err(state.environment().lacking(unimplemented(noun, noun, &name))))
    }
}

pub(super) fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Filter => "filter",
        Kind::Function => "function",
        Kind::Test => "test",
        Kind::Operator => "operator",
        Kind::Tag => "tag",
    }
}

#[cold]
pub(super) fn unimplemented(noun: &str, method: &str, name: &str) -> Error {
    Error::runtime(format!("the {noun} `{name}` is declared, but this program has no code for it"))
        .with_note(format!("the interpreter cannot follow a Rust path; it needs `Environment::add_{method}`"))
}

/// A closure with options, to be added as a filter, function, test, operator or tag. The options are those of the
/// same tables in `twig.toml`.
#[derive(Clone)]
#[must_use]
pub struct Callable {
    pub(super) implementation: Implementation,
    /// Its kind and name are filled in when it is added.
    options: Custom,
}

impl Callable {
    /// Wraps a closure whose parameters are each an [`Argument`](super::Argument).
    pub fn new<Marker, F: Function<Marker>>(function: F) -> Self {
        let implementation =
            Implementation::new(F::TAKES_STATE, move |state, arguments| function.invoke(state, arguments));
        Self { implementation, options: no_options() }
    }

    /// Names the parameters after the filtered or tested value, so that templates can pass them by name. Each is
    /// `name`, or `name = default` with the default written in Twig.
    pub fn args(mut self, parameters: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let parse = |text: &str| match text.split_once('=') {
            Some((name, default)) => (name.trim().to_owned(), Some(default.trim().to_owned())),
            None => (text.trim().to_owned(), None),
        };
        self.options.parameters = Some(parameters.into_iter().map(|text| parse(text.as_ref())).collect());
        self
    }

    /// Passes the arguments beyond [`args`](Self::args) as one last sequence, or mapping if some are named.
    pub fn variadic(mut self) -> Self {
        self.options.variadic = true;
        self.options.parameters.get_or_insert_default();
        self
    }

    /// Declares that the result needs no escaping for `strategy`, or for `"all"`.
    pub fn safe(mut self, strategy: &str) -> Self {
        self.options.safe.push(strategy.to_owned());
        self
    }

    /// Declares that a filter's result is as safe for `strategy`, or for `"all"`, as its input.
    pub fn preserves_safety(mut self, strategy: &str) -> Self {
        self.options.preserves_safety.push(strategy.to_owned());
        self
    }

    /// Escapes a filter's input with `strategy` first, unless it is safe already.
    pub fn pre_escape(mut self, strategy: &str) -> Self {
        self.options.pre_escape = Some(strategy.to_owned());
        self
    }

    /// Gives a tag a body, which ends at `end` and the tag's name. What the body prints is passed first.
    pub fn body(mut self) -> Self {
        self.options.body = true;
        self
    }

    /// Sets how tightly an operator binds: `or` is 10, `==` 20, `+` 30, `~` 40 and `*` 60. The default is 30.
    pub fn precedence(mut self, precedence: u16) -> Self {
        self.options.precedence = precedence;
        self
    }

    /// Makes an operator a prefix with one operand.
    pub fn unary(mut self) -> Self {
        self.options.unary = true;
        self
    }

    /// Makes an operator group to the right, as `**` does.
    pub fn right_associative(mut self) -> Self {
        self.options.right_associative = true;
        self
    }

    pub(super) fn has_options(&self) -> bool {
        self.options != no_options()
    }

    pub(super) fn declaration(&self, kind: Kind, name: &str) -> Custom {
        Custom { kind, name: name.to_owned(), ..self.options.clone() }
    }
}

fn no_options() -> Custom {
    Custom::new(Kind::Function, "")
}

impl fmt::Debug for Callable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callable").finish_non_exhaustive()
    }
}

/// A [`Callable`], or a closure that needs no options. `Marker` is inferred.
#[diagnostic::on_unimplemented(
    message = "templates cannot call `{Self}`",
    note = "give each of the closure's parameters a type, such as `&str`, `i64`, `&Value` or `&State`",
    note = "return something that converts into `Value`, or a `Result` of that"
)]
pub trait IntoCallable<Marker> {
    #[doc(hidden)]
    fn into_callable(self) -> Callable;
}

impl IntoCallable<()> for Callable {
    fn into_callable(self) -> Callable {
        self
    }
}

impl<Marker, F: Function<Marker>> IntoCallable<(Marker,)> for F {
    fn into_callable(self) -> Callable {
        Callable::new(self)
    }
}

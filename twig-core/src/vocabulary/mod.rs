//! The filters, functions, tests and operators that templates can name. Each is declared once, here.

mod custom;
mod lookup;
mod operators;
mod packages;
mod registry;
mod table;

pub use custom::Custom;
pub use lookup::{Meaning, current_spelling};
pub use operators::{Infix, Prefix};
pub use registry::Vocabulary;
pub use table::Builtin;
#[cfg(feature = "interpret")]
pub(crate) use table::with_builtins;

/// The kinds of name that a template can call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `value|name`.
    Filter,
    /// `name()`.
    Function,
    /// `value is name`.
    Test,
    /// `a name b`, or `name a`.
    Operator,
    /// `{% name %}`.
    Tag,
}

impl Kind {
    /// The word for it in messages.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Filter => "filter",
            Self::Function => "function",
            Self::Test => "test",
            Self::Operator => "operator",
            Self::Tag => "tag",
        }
    }
}

/// The declaration of a built-in.
#[derive(Debug)]
pub struct Spec {
    /// How templates call it.
    pub kind: Kind,
    /// Its name in templates.
    pub name: &'static str,
    /// Each parameter's name, and its default as Twig source.
    pub parameters: &'static [(&'static str, Option<&'static str>)],
    /// Whether it takes any number of further arguments, passed last as `&[Scalar]`.
    pub variadic: bool,
    /// What it gives, which fixes the signature of its implementation.
    pub returns: Returns,
    /// Its implementation, as a module and a function of `runtime::builtins`.
    pub implementation: Option<(&'static str, &'static str)>,
    /// The strategies for which its result needs no escaping, or `"all"`.
    pub safe: &'static [&'static str],
    /// The strategy that its input is escaped with first.
    pub pre_escape: Option<&'static str>,
    /// The Cargo feature that it needs.
    pub feature: Option<&'static str>,
}

/// What a built-in gives. Its implementation takes a `&Context`, then a `Scalar` for each parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// `Result<bool>`.
    Bool,
    /// `Result<i64>`.
    Int,
    /// `Result<Scalar<'static>>`, an integer or a float.
    Number,
    /// `Result<()>`, with the text written to a `&mut dyn Sink` that comes before the context.
    Text,
    /// `Result<Value>`.
    Value,
    /// It needs arrow functions, templates or the user's items, so each back end carries it out.
    Special,
}

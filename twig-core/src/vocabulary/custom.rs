//! The user's own filters, functions, tests, operators and tags.

use super::Kind;
use crate::Error;

/// The declaration of one of the user's callables.
#[derive(Clone, Debug, PartialEq)]
pub struct Custom {
    /// How templates call it.
    pub kind: Kind,
    /// Its name, in which `*` matches anything.
    pub name: String,
    /// The Rust function that the derive calls. The interpreter finds its closure by kind and name instead.
    pub path: Option<String>,
    /// The parameters after the filtered or tested value: a name, and a default as Twig source. With `None`,
    /// arguments are passed by position as the template gives them.
    pub parameters: Option<Vec<(String, Option<String>)>>,
    /// The fields of the page that are passed before all else.
    pub needs: Vec<String>,
    /// Whether further arguments are passed as one last list.
    pub variadic: bool,
    /// The strategies for which its result needs no escaping, or `"all"`.
    pub safe: Vec<String>,
    /// The strategies for which its result is as safe as its input.
    pub preserves_safety: Vec<String>,
    /// The strategy that its input is escaped with first.
    pub pre_escape: Option<String>,
    /// For a tag: whether it has a body, whose output is passed first.
    pub body: bool,
    /// For an operator: how tightly it binds, on Twig's scale.
    pub precedence: u16,
    /// For an operator: whether it is a prefix with one operand.
    pub unary: bool,
    /// For an operator: whether it groups to the right.
    pub right_associative: bool,
}

impl Custom {
    /// A callable with no declared parameters and no special safety.
    pub fn new(kind: Kind, name: impl Into<String>) -> Self {
        Self {
            kind,
            name: name.into(),
            path: None,
            parameters: None,
            needs: Vec::new(),
            variadic: false,
            safe: Vec::new(),
            preserves_safety: Vec::new(),
            pre_escape: None,
            body: false,
            precedence: 30,
            unary: false,
            right_associative: false,
        }
    }

    /// The error for a call from a page that has no `field`, which this needs.
    #[cold]
    pub fn lacking(&self, field: &str) -> Error {
        Error::runtime(format!(
            "the {} `{}` needs `{field}`, which this page does not have",
            self.kind.noun(),
            self.name
        ))
    }
}

//! The names that a user adds to the language.

use std::fmt;
use std::sync::Arc;

use super::{Custom, Kind};

type UndefinedCallback = dyn Fn(Kind, &str) -> Option<Custom> + Send + Sync;

/// The user's own filters, functions, tests, operators, tags and escaping strategies.
#[derive(Clone, Default)]
pub struct Vocabulary {
    customs: Vec<Arc<Custom>>,
    escapers: Vec<String>,
    undefined: Vec<Arc<UndefinedCallback>>,
}

impl Vocabulary {
    /// Adds a callable. It replaces a built-in or an earlier one of the same kind and name.
    pub fn add(&mut self, custom: Custom) {
        self.customs.retain(|old| (old.kind, &old.name, old.unary) != (custom.kind, &custom.name, custom.unary));
        self.customs.push(Arc::new(custom));
    }

    /// Adds the name of an escaping strategy.
    pub fn add_escaper(&mut self, name: impl Into<String>) {
        self.escapers.push(name.into());
    }

    /// Adds a callback that is asked about each filter, function or test that is otherwise unknown.
    pub fn on_undefined(&mut self, callback: impl Fn(Kind, &str) -> Option<Custom> + Send + Sync + 'static) {
        self.undefined.push(Arc::new(callback));
    }

    /// Every callable, in the order added.
    pub fn customs(&self) -> &[Arc<Custom>] {
        &self.customs
    }

    /// The names of the user's escaping strategies.
    pub fn escapers(&self) -> impl Iterator<Item = &str> {
        self.escapers.iter().map(String::as_str)
    }
}

impl fmt::Debug for Vocabulary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vocabulary")
            .field("customs", &self.customs)
            .field("escapers", &self.escapers)
            .finish_non_exhaustive()
    }
}

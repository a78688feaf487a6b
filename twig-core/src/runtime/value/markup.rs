//! Trusted markup.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Value;

/// The name by which the serializer knows markup. Other serializers see a plain string.
pub(super) const MARKUP_NAME: &str = "$twig::Markup";

/// Text that is already safe to print, so autoescaping leaves it alone.
///
/// Wrap only text that you trust: never a user's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Markup<T = String>(pub T);

impl<T: fmt::Display> fmt::Display for Markup<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: fmt::Display> Serialize for Markup<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(MARKUP_NAME, &format_args!("{}", self.0))
    }
}

impl<T: AsRef<str>> From<Markup<T>> for Value {
    fn from(markup: Markup<T>) -> Self {
        Self::markup(markup.0)
    }
}

//! Trusted markup.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::{Repr, Scalar, Value};
use crate::Strategy;
use crate::runtime::context::LARGE;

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

/// Where markup may be printed as it is. Anywhere else it is text like any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SafeFor {
    /// Everywhere, as PHP Twig's markup: a [`Markup`], or what a macro or a `set` body has printed.
    All,
    /// Only under this strategy: what a template that escapes with it has printed.
    Only(Strategy),
}

impl SafeFor {
    /// Whether it needs no escaping for `strategy`.
    #[inline]
    pub fn covers(self, strategy: Strategy) -> bool {
        self == Self::All || self == Self::Only(strategy)
    }
}

impl Value {
    /// What a template or a part of one has printed: markup, or the empty string, which unlike markup is false.
    pub(crate) fn printed(text: String, safe: SafeFor) -> Self {
        match (text.len(), safe) {
            (0, _) => "".into(),
            (..LARGE, SafeFor::All) => Self::markup(text),
            // There may be no memory for a copy.
            _ => Self(Repr::Fragment(Arc::new(text), safe)),
        }
    }
}

impl Scalar<'_> {
    /// Whether the `true` test holds. That takes markup as its text, so `0` is false.
    #[inline]
    pub fn is_true_as_text(self) -> bool {
        if let Self::Markup(text, _) = self { Self::Text(text).is_true() } else { self.is_true() }
    }

    /// Whether escaping changes it. `strategy` is `None` for one of the user's own, and `forced` tells that the
    /// template calls the filter itself.
    #[inline]
    pub fn needs_escaping(self, strategy: Option<Strategy>, forced: bool) -> bool {
        match self {
            Self::Text(_) | Self::Date(_) | Self::Object(_) => true,
            Self::Markup(_, safe) => forced || !strategy.map_or(safe == SafeFor::All, |strategy| safe.covers(strategy)),
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::UInt(_) | Self::Float(_) | Self::Array(_) => false,
        }
    }
}

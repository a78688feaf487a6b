//! The string inside a value.

use std::ops::Deref;
use std::sync::Arc;

/// A string that is cheap to clone.
#[derive(Clone, Debug)]
pub enum Text {
    /// From the program's own text.
    Static(&'static str),
    /// Copied in with one allocation.
    Shared(Arc<str>),
    /// Moved in. Its only owner can append in place.
    Growing(Arc<String>),
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Static(text) => text,
            Self::Shared(text) => text,
            Self::Growing(text) => text,
        }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::Static("") } else { Self::Shared(text.into()) }
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self::Growing(Arc::new(text))
    }
}

//! The string inside a value.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use arrayvec::ArrayString;

/// A string that is cheap to clone.
#[derive(Clone)]
pub enum Text {
    /// From the program's own text.
    Static(&'static str),
    /// The name that serde gives a variant of an enum.
    Variant(&'static str),
    /// Short enough to need no allocation.
    Inline(ArrayString<16>),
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
            Self::Static(text) | Self::Variant(text) => text,
            Self::Inline(text) => text,
            Self::Shared(text) => text,
            Self::Growing(text) => text,
        }
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        ArrayString::from(text).map_or_else(|_| Self::Shared(text.into()), Self::Inline)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        match ArrayString::from(&text) {
            Ok(short) => Self::Inline(short),
            Err(_) => Self::Growing(Arc::new(text)),
        }
    }
}

impl From<Arc<str>> for Text {
    #[inline]
    fn from(text: Arc<str>) -> Self {
        Self::Shared(text)
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Text {}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}

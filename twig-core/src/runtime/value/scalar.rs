//! The borrowed view of a value.

use std::sync::Arc;

use super::{Array, Object, Repr, Value};
use crate::runtime::date::Date;

/// A value as operators and built-ins see it. Where generated code makes one from a Rust type, inlining folds the
/// match on it away.
#[derive(Clone, Copy, Debug)]
pub enum Scalar<'a> {
    /// `null`.
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// An integer above `i64::MAX`. It prints exactly, and is a float in arithmetic.
    UInt(u64),
    /// A float.
    Float(f64),
    /// A string.
    Text(&'a str),
    /// A string that autoescaping leaves alone.
    Markup(&'a str),
    /// A list or mapping.
    Array(&'a Arc<Array<Value>>),
    /// A date.
    Date(&'a Date),
    /// Anything else.
    Object(&'a Arc<dyn Object>),
}

impl Scalar<'_> {
    /// An owned copy.
    #[inline]
    pub fn to_value(self) -> Value {
        Value(match self {
            Self::Null => Repr::Null,
            Self::Bool(value) => Repr::Bool(value),
            Self::Int(value) => Repr::Int(value),
            Self::UInt(value) => Repr::UInt(value),
            Self::Float(value) => Repr::Float(value),
            Self::Text(text) => Repr::Text(text.into()),
            Self::Markup(text) => Repr::Markup(text.into()),
            Self::Array(array) => Repr::Array(Arc::clone(array)),
            Self::Date(date) => Repr::Date(Arc::new(date.clone())),
            Self::Object(object) => Repr::Object(Arc::clone(object)),
        })
    }
}

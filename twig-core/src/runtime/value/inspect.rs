//! `PartialEq`, `Debug` and `Display` for values, safe at any depth.

use std::fmt;
use std::sync::Arc;

use super::{Scalar, Value};
use crate::runtime::Context;

/// How many levels `Debug` shows.
const SHOWN_DEPTH: usize = 32;

/// Values are equal if they have the same type and content, in the same order. An object equals only itself.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = Vec::new();
        let mut next = Some((self, other));
        while let Some((left, right)) = next {
            match (left.as_scalar(), right.as_scalar()) {
                (Scalar::Array(a), Scalar::Array(b)) if a.len() == b.len() => {
                    if a.iter().zip(b.iter()).any(|((a, _), (b, _))| !a.is_same_leaf(b)) {
                        return false;
                    }
                    pending.extend(a.values().iter().zip(b.values()));
                }
                (a, b) if a.is_same_leaf(b) => {}
                _ => return false,
            }
            next = pending.pop();
        }
        true
    }
}

impl Scalar<'_> {
    /// Whether both have the same type and content. Arrays are left to the caller.
    #[inline]
    pub(crate) fn is_same_leaf(self, other: Scalar) -> bool {
        match (self, other) {
            (Self::Null, Scalar::Null) => true,
            (Self::Bool(a), Scalar::Bool(b)) => a == b,
            (Self::Int(a), Scalar::Int(b)) => a == b,
            (Self::UInt(a), Scalar::UInt(b)) => a == b,
            (Self::Float(a), Scalar::Float(b)) => a == b,
            (Self::Text(a), Scalar::Text(b)) | (Self::Markup(a, _), Scalar::Markup(b, _)) => a == b,
            (Self::Date(a), Scalar::Date(b)) => a == b,
            (Self::Object(a), Scalar::Object(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

struct Shown<'a>(Scalar<'a>, usize);

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = |value| Shown(value, self.1 + 1);
        match self.0 {
            Scalar::Null => f.write_str("null"),
            Scalar::Bool(value) => value.fmt(f),
            Scalar::Int(value) => value.fmt(f),
            Scalar::UInt(value) => value.fmt(f),
            Scalar::Float(value) => value.fmt(f),
            Scalar::Text(text) => text.fmt(f),
            Scalar::Markup(text, _) => f.debug_tuple("Markup").field(&text).finish(),
            Scalar::Array(_) if self.1 == SHOWN_DEPTH => f.write_str("[..]"),
            Scalar::Array(array) if array.is_list() => {
                f.debug_list().entries(array.values().iter().map(|value| inner(value.as_scalar()))).finish()
            }
            Scalar::Array(array) => {
                f.debug_map().entries(array.iter().map(|(key, value)| (inner(key), inner(value.as_scalar())))).finish()
            }
            Scalar::Date(date) => f.debug_tuple("Date").field(&date.to_rfc3339()).finish(),
            Scalar::Object(object) => object.fmt(f),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Shown(self.as_scalar(), 0).fmt(f)
    }
}

/// The text that a template prints, unescaped. What a template cannot print shows as `Array`, as an RFC 3339 date or as
/// the object's type.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_scalar() {
            Scalar::Array(array) => f.pad(array.text().unwrap_or("Array")),
            Scalar::Date(date) => f.pad(&date.to_rfc3339()),
            other => {
                other.with_text(&Context::DEFAULT, |text| Ok(f.pad(text))).unwrap_or_else(|_| f.pad(other.type_name()))
            }
        }
    }
}

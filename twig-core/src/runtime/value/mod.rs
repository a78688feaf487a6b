//! Twig's values, which are PHP's.

pub mod access;
mod array;
mod bridge;
mod convert;
mod digits;
mod inspect;
mod key;
mod markup;
mod number;
mod object;
mod rearrange;
mod scalar;
mod shared;
#[cfg(test)]
mod tests;
mod text;

use std::any::Any;
use std::sync::Arc;

pub use array::Array;
pub(crate) use digits::Decimal;
pub use digits::{Digits, exact_float_text, float_text, int_text, uint_text};
pub use key::Key;
pub use markup::{Markup, SafeFor};
pub use number::Number;
pub(crate) use number::wrap_to_int;
pub use object::Object;
pub use scalar::Scalar;
pub(crate) use scalar::{is_built_in_text, object_text};
use shared::SharedArray;
pub use text::Text;

use super::date::Date;
use super::{Collector, Context};
use crate::{Error, Result};

/// How deeply arrays may nest where they are converted, compared or encoded. It is also PHP's limit for JSON.
pub(crate) const MAX_DEPTH: usize = 512;

/// The depth inside an array that stands at `depth`.
#[inline]
pub(crate) fn deeper(depth: usize) -> Result<usize> {
    if depth >= MAX_DEPTH {
        return Err(Error::runtime(format!("this value is nested more than {MAX_DEPTH} levels deep")));
    }
    Ok(depth + 1)
}

/// Any value that a template can hold. Cloning one is cheap.
#[derive(Clone, Default)]
pub struct Value(pub(crate) Repr);

#[derive(Clone, Default)]
pub(crate) enum Repr {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    UInt(u64),
    Float(f64),
    Text(Text),
    Markup(Arc<str>),
    /// Markup that is large, or not safe everywhere. Its pointer is thin, which keeps a value at three words.
    Fragment(Arc<String>, SafeFor),
    Array(SharedArray),
    Date(Arc<Date>),
    Object(Arc<dyn Object>),
}

impl Value {
    /// Twig's `null`.
    pub const NULL: Self = Self(Repr::Null);

    /// Trusted text, which autoescaping leaves alone.
    pub fn markup(text: impl AsRef<str>) -> Self {
        Self(Repr::Markup(text.as_ref().into()))
    }

    /// Wraps an object with computed attributes and methods.
    pub fn from_object(object: impl Object) -> Self {
        Self(Repr::Object(Arc::new(object)))
    }

    /// Whether it is `null`.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self.0, Repr::Null)
    }

    /// Whether `if` takes it as true.
    #[inline]
    pub fn is_true(&self) -> bool {
        self.as_scalar().is_true()
    }

    /// Whether it is trusted markup.
    #[inline]
    pub fn is_markup(&self) -> bool {
        matches!(self.0, Repr::Markup(_) | Repr::Fragment(..))
    }

    /// The boolean, if it is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Repr::Bool(value) = self.0 { Some(value) } else { None }
    }

    /// The integer, if it is one that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        if let Repr::Int(value) = self.0 { Some(value) } else { None }
    }

    /// The number, if it is an integer or a float.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        match self.0 {
            Repr::Int(value) => Some(value as f64),
            Repr::UInt(value) => Some(value as f64),
            Repr::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The text, if it is a string or markup.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match &self.0 {
            Repr::Text(text) => Some(text),
            Repr::Markup(text) => Some(text),
            Repr::Fragment(text, _) => Some(text),
            _ => None,
        }
    }

    /// The date, if it is one.
    #[inline]
    pub fn as_date(&self) -> Option<Date> {
        if let Repr::Date(date) = &self.0 { Some(**date) } else { None }
    }

    /// The same array, which now also prints as `text`.
    pub(crate) fn printing_as(mut self, text: String) -> Self {
        if let Repr::Array(SharedArray(array)) = &mut self.0 {
            Arc::make_mut(array).text.0 = Some(Box::new(text));
        }
        self
    }

    /// The object, if it is a `T`.
    pub fn as_object<T: Object>(&self) -> Option<&T> {
        if let Repr::Object(object) = &self.0 { (&**object as &dyn Any).downcast_ref() } else { None }
    }

    /// The item of a sequence or mapping under `key`, a string or an integer.
    pub fn get(&self, key: impl Into<Self>) -> Option<&Self> {
        access::item(self.as_array()?, key.into().as_scalar()).ok()?
    }

    /// The values of a sequence or mapping, in order. Anything else has none.
    pub fn values(&self) -> &[Self] {
        self.as_array().map_or(&[], |array| array.values())
    }

    /// The keys and values of a sequence or mapping, in order. Anything else has none.
    pub fn entries(&self) -> impl Iterator<Item = (Self, &Self)> {
        let keys = self.as_array().into_iter().flat_map(|array| (0..array.len()).map(|at| array.owned_key_at(at)));
        keys.map(Self::from).zip(self.values())
    }

    /// The array, if it is one.
    #[doc(hidden)]
    #[inline]
    pub fn as_array(&self) -> Option<&Arc<Array<Self>>> {
        if let Repr::Array(array) = &self.0 { Some(array) } else { None }
    }

    /// `self = self ~ tail`, in place if nothing else holds the text.
    #[doc(hidden)]
    pub fn append(&mut self, tail: Scalar, cx: &Context) -> Result<()> {
        tail.scan(cx)?;
        if let Repr::Text(Text::Growing(shared)) = &mut self.0
            && let Some(text) = Arc::get_mut(shared)
        {
            let mut out = Collector::new(cx, std::mem::take(text));
            let written = tail.write(&mut out, cx);
            *text = out.finish();
            return written;
        }
        let mut out = Collector::new(cx, String::new());
        self.as_scalar().write(&mut out, cx)?;
        tail.write(&mut out, cx)?;
        *self = out.finish().into();
        Ok(())
    }

    /// `self = self|merge(other)`, in place if nothing else holds the array.
    #[doc(hidden)]
    pub fn merge(&mut self, other: Scalar, cx: &Context) -> Result<()> {
        if self.as_array().is_none() {
            *self = self.as_scalar().items_for("merge")?.into_owned().into();
        }
        let other = other.items_for("merge")?;
        if let Repr::Array(SharedArray(array)) = &mut self.0 {
            let is_rebuilt = Arc::strong_count(array) > 1 || !array.is_numbered_in_order();
            let (copied, key_bytes) = if is_rebuilt { (array.len(), array.key_bytes()) } else { (0, 0) };
            cx.charge(key_bytes + other.key_bytes(), 1)?;
            let key_size = if array.is_list() && other.is_list() { 0 } else { size_of::<Key>() };
            cx.charge(copied + other.len(), size_of::<Self>() + key_size)?;
            Context::check_size(array.len() + other.len(), size_of::<Self>() + key_size)?;
            let array = Arc::make_mut(array);
            array.check_room(other.len())?;
            if array.is_list() && !other.is_list() {
                Context::check_memory(array.len() * size_of::<Key>())?;
            }
            array.merge(&other);
        }
        Ok(())
    }

    /// The borrowed view that operators and built-ins take.
    #[doc(hidden)]
    #[inline]
    pub fn as_scalar(&self) -> Scalar<'_> {
        match &self.0 {
            Repr::Null => Scalar::Null,
            Repr::Bool(value) => Scalar::Bool(*value),
            Repr::Int(value) => Scalar::Int(*value),
            Repr::UInt(value) => Scalar::UInt(*value),
            Repr::Float(value) => Scalar::Float(*value),
            Repr::Text(text) => Scalar::Text(text),
            Repr::Markup(text) => Scalar::Markup(text, SafeFor::All),
            Repr::Fragment(text, safe) => Scalar::Markup(text, *safe),
            Repr::Array(array) => Scalar::Array(array),
            Repr::Date(date) => Scalar::Date(date),
            Repr::Object(object) => Scalar::Object(object),
        }
    }
}

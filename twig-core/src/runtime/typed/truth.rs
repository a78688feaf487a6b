//! Asking about a value without converting it: whether it is true, empty or a collection.

use std::fmt::{self, Display, Write};
use std::ops::Deref;

use serde::Serialize;

use super::{ByCollection, ByDefault, ByDisplay, ByIterator, ByLeaf, BySerde, Collection, Held, Keep, Leaf, Ref, Slot};
use crate::Result;
use crate::runtime::{Array, Context, Key, Scalar, Value};

/// Answers for a `T`.
pub trait Judge<T: ?Sized>: Sized {
    /// Whether `if` takes it as true.
    fn truth(value: &T) -> bool;

    /// Whether the `empty` test holds.
    #[inline]
    fn emptiness(value: &T, _: &Context) -> Result<bool> {
        Ok(!Self::truth(value))
    }

    /// A small value that is a sequence, a mapping or neither just as `value` is.
    fn outline(_: &T) -> Result<Value> {
        Ok(Value::NULL)
    }

    /// A value that compares with null and with booleans as `value` does.
    #[inline]
    fn likeness<'a>(value: &'a T, _: &'a impl Keep<Held>) -> Scalar<'a> {
        Scalar::Text(if Self::truth(value) { "x" } else { "" })
    }

    /// [`Self::likeness`] of a handle.
    #[inline]
    fn stand_in<'a>(self, value: Ref<'a, T>, home: &'a impl Keep<Held>) -> Scalar<'a> {
        match value {
            Ref::To(value) => Self::likeness(value, home),
            Ref::Other(other) => other,
        }
    }

    /// [`Self::truth`] of a handle.
    #[inline]
    fn truth_of(self, value: Ref<'_, T>) -> bool {
        match value {
            Ref::To(value) => Self::truth(value),
            Ref::Other(other) => other.is_true(),
        }
    }

    /// [`Self::emptiness`] of a handle.
    #[inline]
    fn emptiness_of(self, value: Ref<'_, T>, cx: &Context) -> Result<bool> {
        match value {
            Ref::To(value) => Self::emptiness(value, cx),
            Ref::Other(other) => empty(cx, other),
        }
    }

    /// [`Self::outline`] of a handle.
    fn to_outline(self, value: Ref<'_, T>) -> Result<Value> {
        match value {
            Ref::To(value) => Self::outline(value),
            Ref::Other(other) => Ok(other.to_value()),
        }
    }
}

#[inline]
fn empty(cx: &Context, value: Scalar) -> Result<bool> {
    crate::runtime::builtins::predicates::empty(cx, value)
}

fn outline(is_list: bool) -> Value {
    let key = if is_list { Key::from(0) } else { Key::from("key") };
    Value::from(Array::from_iter([(key, Value::NULL)]))
}

impl<T: Leaf + ?Sized> Judge<T> for ByLeaf {
    #[inline]
    fn truth(value: &T) -> bool {
        let home = Slot::<Held>::NEW;
        value.scalar(&home).is_true()
    }

    #[inline]
    fn emptiness(value: &T, cx: &Context) -> Result<bool> {
        let home = Slot::<Held>::NEW;
        empty(cx, value.scalar(&home))
    }

    #[inline]
    fn likeness<'a>(value: &'a T, home: &'a impl Keep<Held>) -> Scalar<'a> {
        value.scalar(home)
    }
}

impl<T: Collection + ?Sized> Judge<T> for ByCollection {
    #[inline]
    fn truth(value: &T) -> bool {
        value.entries().len() > 0
    }

    fn outline(value: &T) -> Result<Value> {
        Ok(outline(value.is_list() || !Self::truth(value)))
    }
}

impl<T: ?Sized> Judge<T> for ByIterator
where
    for<'a> &'a T: IntoIterator,
{
    fn truth(value: &T) -> bool {
        value.into_iter().next().is_some()
    }

    fn outline(_: &T) -> Result<Value> {
        Ok(outline(true))
    }
}

impl<T: Clone + IntoIterator> Judge<T> for super::ByClone {
    fn truth(value: &T) -> bool {
        value.clone().into_iter().next().is_some()
    }

    fn outline(_: &T) -> Result<Value> {
        Ok(outline(true))
    }
}

ways! {
    /// The type dereferences to one that is judged in the way `Way`.
    Behind<Way>;
}

impl<T: Deref + ?Sized, Way: Judge<T::Target>> Judge<T> for Behind<Way> {
    #[inline]
    fn truth(value: &T) -> bool {
        Way::truth(value)
    }

    #[inline]
    fn emptiness(value: &T, cx: &Context) -> Result<bool> {
        Way::emptiness(value, cx)
    }

    fn outline(value: &T) -> Result<Value> {
        Way::outline(value)
    }
}

/// Stops at the first text that it is given.
struct FirstText;

impl Write for FirstText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.is_empty() { Ok(()) } else { Err(fmt::Error) }
    }
}

// As with PHP's objects, even one that prints nothing is true.
impl<T: Display + ?Sized> Judge<T> for ByDisplay {
    #[inline]
    fn truth(_: &T) -> bool {
        true
    }

    fn emptiness(value: &T, _: &Context) -> Result<bool> {
        Ok(write!(FirstText, "{value}").is_ok())
    }
}

impl<T: Serialize + ?Sized> Judge<T> for BySerde {
    #[inline]
    fn truth(value: &T) -> bool {
        // Only a struct with no fields is an empty mapping, so no other is worth serializing.
        size_of_val(value) > 0 || Value::from_serialize(value).is_ok_and(|data| data.as_scalar().is_true())
    }

    fn outline(value: &T) -> Result<Value> {
        Value::from_serialize(value)
    }
}

impl<T: ?Sized> Judge<T> for ByDefault {
    #[inline]
    fn truth(_: &T) -> bool {
        true
    }
}

ladder! {
    /// How a value is asked about. The derive itself looks behind the `Deref` of a type that it has read.
    judging<T>(Ref<'_, T>): Judge<T> =
        ByLeaf, ByCollection, ByIterator, super::ByClone, Behind<ByLeaf>, Behind<Behind<ByLeaf>>, Behind<ByIterator>,
        ByDisplay, BySerde, ByDefault
}

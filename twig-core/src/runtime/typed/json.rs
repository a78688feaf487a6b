//! `serde_json`'s values, read in place.

use std::sync::{Arc, LazyLock};

use serde_json::{Map, Number, Value as JsonValue};

use super::{
    ByCollection, Collection, Entry, Escaping, Keyed, Mapping, Never, Print, Receiver, Ref, Wrapper, position,
    print_scalar,
};
use crate::Result;
use crate::runtime::output::Cursor;
use crate::runtime::{Array, Key, Scalar, Value};

/// A JSON array or object. Peeling leaves one of these, having made every other JSON value a [`Scalar`].
pub trait Json {
    /// The items of an array.
    fn array(&self) -> &[JsonValue] {
        &[]
    }

    /// The members of an object.
    fn object(&self) -> Option<&Map<String, JsonValue>> {
        None
    }
}

impl Json for Vec<JsonValue> {
    fn array(&self) -> &[JsonValue] {
        self
    }
}

impl Json for Map<String, JsonValue> {
    fn object(&self) -> Option<&Map<String, JsonValue>> {
        Some(self)
    }
}

impl Wrapper for JsonValue {
    type Inner = dyn Json;

    #[inline]
    fn inner(&self) -> Ref<'_, Self::Inner> {
        match self {
            Self::Null => Ref::NULL,
            Self::Bool(truth) => Ref::Other(Scalar::Bool(*truth)),
            Self::Number(number) => Ref::Other(scalar(number)),
            Self::String(text) => Ref::Other(Scalar::Text(text)),
            Self::Array(items) => Ref::To(items),
            Self::Object(members) => Ref::To(members),
        }
    }
}

impl Wrapper for Map<String, JsonValue> {
    type Inner = dyn Json;

    fn inner(&self) -> Ref<'_, Self::Inner> {
        Ref::To(self)
    }
}

impl Wrapper for Number {
    type Inner = Never;

    fn inner(&self) -> Ref<'_, Never> {
        Ref::Other(scalar(self))
    }
}

fn scalar(number: &Number) -> Scalar<'static> {
    let integer = number.as_i64().map(Scalar::Int).or_else(|| number.as_u64().map(Scalar::UInt));
    integer.unwrap_or_else(|| Scalar::Float(number.as_f64().unwrap_or(f64::NAN)))
}

enum JsonEntries<'a> {
    Array(std::iter::Enumerate<std::slice::Iter<'a, JsonValue>>),
    Object(serde_json::map::Iter<'a>),
}

/// A member called `"7"` has the integer key 7, as in PHP.
fn member_key(name: &str) -> Scalar<'_> {
    match name.starts_with(|c: char| c.is_ascii_digit() || c == '-').then(|| Key::from(name)) {
        Some(Key::Int(number)) => Scalar::Int(number),
        _ => Scalar::Text(name),
    }
}

impl<'a> Iterator for JsonEntries<'a> {
    type Item = Entry<'a, Never, JsonValue>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        match self {
            Self::Array(items) => items.nth(skipped).map(|(index, item)| (position(index), Ref::To(item))),
            Self::Object(members) => {
                members.nth(skipped).map(|(name, item)| (Ref::Other(member_key(name)), Ref::To(item)))
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Self::Array(items) => items.size_hint(),
            Self::Object(members) => members.size_hint(),
        }
    }
}

impl ExactSizeIterator for JsonEntries<'_> {}

impl Collection for dyn Json {
    type Key = Never;
    type Item = JsonValue;

    fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Never, JsonValue>> {
        match self.object() {
            Some(members) => JsonEntries::Object(members.iter()),
            None => JsonEntries::Array(self.array().iter().enumerate()),
        }
    }

    fn is_list(&self) -> bool {
        self.entries().zip(0..).all(|((key, _), index)| matches!(key, Ref::Other(Scalar::Int(at)) if at == index))
    }
}

impl Mapping for dyn Json {}

impl Keyed for dyn Json {
    fn item(&self, key: &Key) -> Option<Ref<'_, JsonValue>> {
        match (key, self.object()) {
            (Key::Int(index), None) => self.array().get(usize::try_from(*index).ok()?).map(Ref::To),
            (Key::Int(index), Some(_)) => self.named(&index.to_string()),
            (Key::Text(name), _) => self.named(name),
        }
    }

    fn named(&self, name: &str) -> Option<Ref<'_, JsonValue>> {
        self.object()?.get(name).map(Ref::To)
    }
}

impl serde::Serialize for dyn Json {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.object() {
            Some(members) => members.serialize(serializer),
            None => self.array().serialize(serializer),
        }
    }
}

/// What stands for any array or object where its contents do not matter.
fn some_array() -> Scalar<'static> {
    static EMPTY: LazyLock<Arc<Array<Value>>> = LazyLock::new(Arc::default);
    Scalar::Array(&EMPTY)
}

impl Receiver<dyn Json> for ByCollection {
    type Called = Never;

    fn receiver(self, object: Ref<'_, dyn Json>) -> Ref<'_, Never> {
        Ref::Other(if let Ref::Other(other) = object { other } else { some_array() })
    }
}

// Whether a JSON value is a collection, which cannot be printed, only shows at run time.
impl Print<dyn Json> for ByCollection {
    fn write(w: &mut Cursor, before: &str, _: &dyn Json, after: &str, escaping: Escaping) -> Result<()> {
        print_scalar(w, before, some_array(), after, escaping)
    }
}

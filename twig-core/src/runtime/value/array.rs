//! PHP's array: an ordered map with integer and string keys.

use std::fmt;
use std::sync::Arc;

use super::key::{Keys, spelled_integer};
use super::{Key, Scalar};

/// An ordered map. The interpreter fills it with values, and generated code with references to Rust types.
#[derive(Clone)]
pub struct Array<T> {
    pub(super) values: Vec<T>,
    /// `None` exactly when the keys are 0, 1, 2 and so on. Arrays of one shape share them.
    pub(super) keys: Option<Arc<Keys>>,
    pub(super) text: OwnText,
}

/// What an array prints as, if it is the data of a Rust value that is also `Display`. A copy has none, as it is only
/// made to be changed. The pointer is thin to keep arrays small.
#[allow(clippy::box_collection)]
pub(super) struct OwnText(pub Option<Box<String>>);

impl Clone for OwnText {
    #[inline]
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl<T> Array<T> {
    /// An empty list.
    #[inline]
    pub const fn new() -> Self {
        Self { values: Vec::new(), keys: None, text: OwnText(None) }
    }

    /// An empty list with room for `capacity` values.
    #[inline]
    pub fn with_capacity(capacity: usize) -> Self {
        Vec::with_capacity(capacity).into()
    }

    /// Pairs `values` with as many keys, which are known to be distinct.
    pub(super) fn with_distinct_keys(keys: Vec<Key>, values: Vec<T>) -> Self {
        let counts_up = keys.iter().zip(0..).all(|(key, position)| *key == Key::Int(position));
        Self { values, keys: (!counts_up).then(|| Arc::new(Keys::new(keys))), text: OwnText(None) }
    }

    /// What it prints as, if it came from a Rust value that prints.
    #[inline]
    pub fn text(&self) -> Option<&str> {
        self.text.0.as_deref().map(String::as_str)
    }

    /// How many items it has.
    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether it has no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Whether its keys are 0, 1, 2 and so on.
    #[inline]
    pub fn is_list(&self) -> bool {
        self.keys.is_none()
    }

    /// The length of all its string keys together. A new array is charged for them, since it may hash them again.
    #[inline]
    pub fn key_bytes(&self) -> usize {
        self.keys.as_ref().map_or(0, |keys| keys.bytes())
    }

    /// Adds a value under the next integer key.
    #[inline]
    pub fn push(&mut self, value: T) {
        match &self.keys {
            None => self.values.push(value),
            Some(keys) => self.insert(Key::Int(keys.next()), value),
        }
    }

    /// Sets the value of `key`. A key that exists keeps its place.
    pub fn insert(&mut self, key: Key, value: T) {
        if let Some(position) = self.position(&key) {
            self.values[position] = value;
            return;
        }
        let len = self.values.len() as i64;
        if self.keys.is_some() || key != Key::Int(len) {
            let keys = self.keys.get_or_insert_with(|| {
                // A vector of a type without size has room for `usize::MAX` items.
                let mut list = Vec::with_capacity(if size_of::<T>() == 0 { 0 } else { self.values.capacity() });
                list.extend((0..len).map(Key::Int));
                Arc::new(Keys::new(list))
            });
            Arc::make_mut(keys).push(key);
        }
        self.values.push(value);
    }

    /// Where `key` stands.
    #[inline]
    pub fn position(&self, key: &Key) -> Option<usize> {
        match key {
            Key::Int(number) => self.position_of_number(*number),
            Key::Text(text) => self.keys.as_ref()?.find_text(text),
        }
    }

    #[inline]
    fn position_of_number(&self, number: i64) -> Option<usize> {
        match &self.keys {
            None => usize::try_from(number).ok().filter(|&position| position < self.values.len()),
            Some(keys) => keys.find_number(number),
        }
    }

    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: &Key) -> Option<&T> {
        self.values.get(self.position(key)?)
    }

    /// The value of an integer key.
    #[inline]
    pub fn get_int(&self, key: i64) -> Option<&T> {
        self.values.get(self.position_of_number(key)?)
    }

    /// The value of a key given as text, which may spell an integer.
    #[inline]
    pub fn get_str(&self, key: &str) -> Option<&T> {
        match spelled_integer(key) {
            Some(number) => self.get_int(number),
            None => self.values.get(self.keys.as_ref()?.find_text(key)?),
        }
    }

    /// The value at `position`, if its key is the string `key`.
    #[cfg(feature = "interpret")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get_at(&self, position: usize, key: &str) -> Option<&T> {
        if self.keys.as_ref()?.list().get(position)?.is_text(key) { self.values.get(position) } else { None }
    }

    /// The values, in order.
    #[inline]
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The values, without their keys.
    #[inline]
    pub fn into_values(self) -> Vec<T> {
        self.values
    }

    /// The key at `position`, which must be less than the length.
    #[inline]
    pub fn key_at(&self, position: usize) -> Scalar<'_> {
        match &self.keys {
            None => Scalar::Int(position as i64),
            Some(keys) => keys.list()[position].as_scalar(),
        }
    }

    /// Like [`key_at`](Self::key_at), but owned. It does not allocate.
    #[inline]
    pub fn owned_key_at(&self, position: usize) -> Key {
        match &self.keys {
            None => Key::Int(position as i64),
            Some(keys) => keys.list()[position].clone(),
        }
    }

    /// The keys and values, in order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Scalar<'_>, &T)> + ExactSizeIterator + Clone {
        self.values.iter().enumerate().map(|(position, value)| (self.key_at(position), value))
    }

    /// The same keys with other values.
    pub fn map<'a, U>(&'a self, convert: impl FnMut(&'a T) -> U) -> Array<U> {
        Array { values: self.values.iter().map(convert).collect(), keys: self.keys.clone(), text: OwnText(None) }
    }

    /// Like [`map`](Self::map), with each key, stopping at the first error.
    pub fn try_map<'a, U, E>(
        &'a self,
        mut convert: impl FnMut(Scalar<'a>, &'a T) -> Result<U, E>,
    ) -> Result<Array<U>, E> {
        let mut values = Vec::with_capacity(self.len());
        for (key, value) in self.iter() {
            values.push(convert(key, value)?);
        }
        Ok(Array { values, keys: self.keys.clone(), text: OwnText(None) })
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<Vec<T>> for Array<T> {
    #[inline]
    fn from(values: Vec<T>) -> Self {
        Self { values, keys: None, text: OwnText(None) }
    }
}

impl<T> FromIterator<(Key, T)> for Array<T> {
    fn from_iter<I: IntoIterator<Item = (Key, T)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut array = Self::with_capacity(entries.size_hint().0);
        entries.for_each(|(key, value)| array.insert(key, value));
        array
    }
}

impl<T: fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.keys {
            None => f.debug_list().entries(&self.values).finish(),
            Some(keys) => f.debug_map().entries(keys.list().iter().zip(&self.values)).finish(),
        }
    }
}

//! Builds mappings so that those of one shape share their keys.

use std::sync::Arc;

use crate::Result;
use crate::runtime::value::key::Keys;
use crate::runtime::value::{Array, Key, Number, Repr, Scalar, Text, Value, exact_float_text};

const SLOTS: usize = 32;

/// The keys of recent mappings, each in the slot that its type or place hashes to.
#[derive(Default)]
pub(super) struct Shapes([Option<Arc<Keys>>; SLOTS]);

/// A mapping under construction.
pub(super) struct Mapping {
    array: Array<Value>,
    slot: usize,
    /// The keys of an earlier mapping, for as long as this one follows them. Until then `array` holds values only.
    expected: Option<Arc<Keys>>,
}

impl Mapping {
    /// `identity` is a guess at the shape: a wrong one costs time only.
    pub fn new(shapes: &Shapes, identity: usize, len: usize) -> Self {
        let hash = (identity as u64 ^ (len as u64).rotate_left(40)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (u64::BITS - SLOTS.ilog2())) as usize;
        Self { array: Array::with_capacity(len), slot, expected: shapes.0[slot].clone() }
    }

    #[inline]
    fn expected_key(&self) -> Option<&Key> {
        self.expected.as_ref()?.list().get(self.array.len())
    }

    #[inline]
    pub fn field(&mut self, name: &'static str, value: Value) {
        match self.expected_key() {
            Some(Key::Text(Text::Static(known))) if std::ptr::eq(*known, name) => self.array.values.push(value),
            _ => self.entry(Text::Static(name).into(), value),
        }
    }

    pub fn entry(&mut self, key: Key, value: Value) {
        if self.expected_key() == Some(&key) {
            self.array.values.push(value);
        } else {
            self.diverge();
            self.array.insert(key, value);
        }
    }

    fn diverge(&mut self) {
        if let Some(expected) = self.expected.take() {
            let keys = expected.list()[..self.array.len()].to_vec();
            self.array = Array::with_distinct_keys(keys, std::mem::take(&mut self.array.values));
        }
    }

    pub fn finish(mut self, shapes: &mut Shapes) -> Value {
        if self.expected.is_some() && self.expected_key().is_none() {
            self.array.keys = self.expected;
        } else {
            self.diverge();
            shapes.0[self.slot].clone_from(&self.array.keys);
        }
        unwrap_private(self.array)
    }
}

/// `serde_json` passes a number of arbitrary precision, and `toml` a date, as a mapping with one private key.
pub(super) fn unwrap_private(array: Array<Value>) -> Value {
    if let [value] = array.values() {
        match (array.key_at(0), value.as_str()) {
            (Scalar::Text("$serde_json::private::Number"), Some(text)) => {
                return match (text.parse::<u64>(), Number::parse(text)) {
                    (Ok(number), _) => number.into(),
                    (_, number) => number.map(Scalar::from).into(),
                };
            }
            (Scalar::Text("$__toml_private_datetime"), Some(_)) => return value.clone(),
            _ => {}
        }
    }
    array.into()
}

/// The key for a map's entry. A float keeps its fraction, or two entries could become one.
pub(super) fn map_key(key: Value) -> Result<Key> {
    match key.0 {
        Repr::Text(text) => Ok(text.into()),
        Repr::Float(number) => Ok(Key::from(&*exact_float_text(number))),
        _ => key.as_scalar().key(),
    }
}

//! Builds mappings so that those of one shape share their keys.

use std::sync::Arc;

use crate::Result;
use crate::runtime::value::key::Keys;
use crate::runtime::value::{Array, Key, Number, Repr, Scalar, Text, Value, exact_float_text};

const SLOTS: usize = 32;

/// The most keys of a shape that outlives its conversion.
const MAX_KEPT_KEYS: usize = 64;

/// The keys of recent mappings, each in the slot that its type or place hashes to.
#[derive(Default)]
pub(super) struct Shapes {
    keys: [Option<Arc<Keys>>; SLOTS],
    changed: bool,
}

/// Whether `keys` may be kept. Only those of structs are, as a map's keys are the user's data.
pub(super) fn is_of_struct(keys: &Keys) -> bool {
    keys.list().len() <= MAX_KEPT_KEYS && matches!(keys.list().last(), Some(Key::Text(Text::Static(_))))
}

impl Shapes {
    /// Forgets what is not to outlive a conversion.
    pub fn prune(&mut self) {
        if std::mem::take(&mut self.changed) {
            self.keys.iter_mut().for_each(|slot| drop(slot.take_if(|keys| !is_of_struct(keys))));
        }
    }
}

/// A mapping under construction.
pub(super) struct Mapping<'a> {
    array: &'a mut Array<Value>,
    slot: usize,
    /// Whether the array has all the keys of an earlier mapping, which it has followed so far.
    follows: bool,
}

impl<'a> Mapping<'a> {
    /// Starts to fill `array`, which has no values. `identity` is a guess at the shape: a wrong one costs time only.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(array: &'a mut Array<Value>, shapes: &Shapes, identity: usize, len: usize) -> Self {
        let hash = (identity as u64 ^ (len as u64).rotate_left(40)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (u64::BITS - SLOTS.ilog2())) as usize;
        if array.keys.as_ref().map(Arc::as_ptr) != shapes.keys[slot].as_ref().map(Arc::as_ptr) {
            array.keys.clone_from(&shapes.keys[slot]);
        }
        Self { follows: array.keys.is_some(), array, slot }
    }

    /// Only keys that it follows go beyond its values.
    #[inline]
    fn expected_key(&self) -> Option<&Key> {
        self.array.keys.as_ref()?.list().get(self.array.len())
    }

    /// The values, to add one to, if the field `name` is the one that is expected next.
    #[inline]
    pub fn values_if_next(&mut self, name: &'static str) -> Option<&mut Vec<Value>> {
        let is_next = matches!(self.expected_key(), Some(Key::Text(Text::Static(known))) if std::ptr::eq(*known, name));
        is_next.then_some(&mut self.array.values)
    }

    pub fn field(&mut self, name: &'static str, value: Value) {
        self.entry(Text::Static(name).into(), value);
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
        if let Some(expected) = self.array.keys.take_if(|_| std::mem::take(&mut self.follows)) {
            let keys = expected.list()[..self.array.len()].to_vec();
            *self.array = Array::with_distinct_keys(keys, std::mem::take(&mut self.array.values));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&mut self, shapes: &mut Shapes) {
        if !self.follows || self.expected_key().is_some() {
            self.finish_new_shape(shapes);
        }
    }

    fn finish_new_shape(&mut self, shapes: &mut Shapes) {
        self.diverge();
        // A user's map that followed this shape would pass for a `RawValue`.
        if raw_json(self.array).is_none() {
            shapes.keys[self.slot].clone_from(&self.array.keys);
            shapes.changed = true;
        }
    }
}

/// `serde_json` passes a number of arbitrary precision, and `toml` a date, as a mapping with one private key.
pub(super) fn private_value(array: &Array<Value>) -> Option<Value> {
    let [value] = array.values() else { return None };
    match (array.key_at(0), value.as_str()?) {
        (Scalar::Text("$serde_json::private::Number"), text) => Some(match text.parse::<u64>() {
            Ok(number) => number.into(),
            Err(_) => Number::parse(text).map(Scalar::from).into(),
        }),
        (Scalar::Text("$__toml_private_datetime"), _) => Some(value.clone()),
        _ => None,
    }
}

/// The text of a `serde_json::value::RawValue`, which comes as a struct with one private field.
pub(super) fn raw_json(array: &Array<Value>) -> Option<&str> {
    let [Key::Text(Text::Static("$serde_json::private::RawValue"))] = array.keys.as_ref()?.list() else { return None };
    array.values().first()?.as_str()
}

/// The key for a map's entry. A float keeps its fraction, or two entries could become one.
pub(super) fn map_key(key: Value) -> Result<Key> {
    match key.0 {
        Repr::Text(text) => Ok(text.into()),
        Repr::Float(number) => Ok(Key::from(&*exact_float_text(number))),
        _ => key.as_scalar().key(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_in_the_slot_of_a_raw_value_stays_a_map() {
        const NAME: &str = "$serde_json::private::RawValue";
        let mut shapes = Shapes::default();
        for (key, expected) in [(Text::Static(NAME).into(), Some("[1]")), (Key::from(NAME), None)] {
            let mut array = Array::new();
            let mut mapping = Mapping::new(&mut array, &shapes, 0, 1);
            mapping.entry(key, "[1]".into());
            mapping.finish(&mut shapes);
            assert_eq!(raw_json(&array), expected);
        }
    }
}

//! Builds mappings so that those of one shape share their keys.

use std::cell::Cell;
use std::sync::Arc;

use crate::Result;
use crate::runtime::value::key::Keys;
use crate::runtime::value::{Array, Key, Number, Repr, Scalar, Text, Value, exact_float_text};

const SLOTS: usize = 32;

/// The most keys of a shape that outlives its conversion.
const MAX_KEPT_KEYS: usize = 64;

thread_local! {
    /// The shapes of the last conversion. For small data, building them again would be half the work.
    static KEPT: Cell<Option<Box<Shapes>>> = const { Cell::new(None) };
}

/// The keys of recent mappings, each in the slot that its type or place hashes to.
#[derive(Default)]
pub(super) struct Shapes {
    keys: [Option<Arc<Keys>>; SLOTS],
    changed: bool,
}

impl Shapes {
    /// Lends out this thread's shapes. Only those of structs are kept afterwards, as a map's keys are the user's data.
    #[inline]
    pub fn with<T>(convert: impl FnOnce(&mut Self) -> T) -> T {
        let mut shapes = KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default();
        let result = convert(&mut shapes);
        shapes.keep();
        result
    }

    fn keep(mut self: Box<Self>) {
        if std::mem::take(&mut self.changed) {
            let is_field = |key: &Key| matches!(key, Key::Text(Text::Static(_)));
            for slot in &mut self.keys {
                slot.take_if(|keys| keys.list().len() > MAX_KEPT_KEYS || !keys.list().iter().all(is_field));
            }
        }
        // This fails only while the thread ends.
        let _ = KEPT.try_with(|kept| kept.set(Some(self)));
    }
}

/// A mapping under construction.
pub(super) struct Mapping {
    array: Array<Value>,
    slot: usize,
    /// The keys of an earlier mapping, for as long as this one follows them. Until then `array` holds values only.
    expected: Option<Arc<Keys>>,
}

impl Mapping {
    /// `identity` is a guess at the shape: a wrong one costs time only.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(shapes: &Shapes, identity: usize, len: usize) -> Self {
        let hash = (identity as u64 ^ (len as u64).rotate_left(40)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (u64::BITS - SLOTS.ilog2())) as usize;
        Self { array: Array::with_capacity(len), slot, expected: shapes.keys[slot].clone() }
    }

    #[inline]
    fn expected_key(&self) -> Option<&Key> {
        self.expected.as_ref()?.list().get(self.array.len())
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
        if let Some(expected) = self.expected.take() {
            let keys = expected.list()[..self.array.len()].to_vec();
            self.array = Array::with_distinct_keys(keys, std::mem::take(&mut self.array.values));
        }
    }

    /// The text of a `serde_json::value::RawValue`, which comes as a struct with one private field.
    #[inline]
    pub fn raw_json(&self) -> Option<&str> {
        let [json] = self.array.values() else { return None };
        let key = self.expected.as_ref().or(self.array.keys.as_ref())?.list().first()?;
        matches!(key, Key::Text(Text::Static("$serde_json::private::RawValue"))).then(|| json.as_str())?
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self, shapes: &mut Shapes) -> Value {
        if self.array.len() != 1 && self.expected.is_some() && self.expected_key().is_none() {
            return Array { keys: self.expected, ..self.array }.into();
        }
        self.finish_any(shapes)
    }

    fn finish_any(mut self, shapes: &mut Shapes) -> Value {
        if self.expected.is_some() && self.expected_key().is_none() {
            self.array.keys = self.expected;
        } else {
            self.diverge();
            shapes.keys[self.slot].clone_from(&self.array.keys);
            shapes.changed = true;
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

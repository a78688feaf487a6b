//! Emptied arrays, kept for the next conversion. Allocating and freeing them would be a fifth of a render's time.

use std::mem;
use std::sync::Arc;

use super::mapping::is_of_struct;
use crate::runtime::value::{Array, Repr, SharedArray, Text, Value};

/// The most that a thread keeps.
const MAX_BYTES: usize = 256 << 10;
/// How far down arrays are looked for.
const MAX_LEVELS: usize = 16;

/// A stack, whose arrays come in the order that the last conversion needed them. So on like data each one fits.
#[derive(Default)]
pub(super) struct Spare {
    arrays: Vec<SharedArray>,
    bytes: usize,
}

fn bytes(array: &Array<Value>) -> usize {
    size_of::<Value>() * (4 + array.values.capacity())
}

impl Spare {
    /// Makes a null `target` an array with room for `len` values and none in it. It may still have keys.
    pub fn lend<'a>(&mut self, target: &'a mut Value, len: usize) -> &'a mut Array<Value> {
        let spare = self.arrays.pop().inspect(|array| self.bytes -= bytes(array));
        let spare = spare.unwrap_or_else(|| Arc::new(Array::with_capacity(len)).into());
        // Null needs no dropping.
        mem::forget(mem::replace(&mut target.0, Repr::Array(spare)));
        let Repr::Array(shared) = &mut target.0 else { unreachable!() };
        let array = Arc::make_mut(&mut shared.0);
        if !(len..=2 * len + 8).contains(&array.values.capacity()) {
            array.values = Vec::with_capacity(len);
        }
        array
    }

    /// Drops `value`, but for the arrays that nothing else holds.
    pub fn keep(&mut self, value: Value) {
        if let Repr::Array(shared) = value.0 {
            self.keep_array(shared, MAX_LEVELS);
        }
    }

    fn keep_array(&mut self, mut shared: SharedArray, levels: usize) {
        let Some(array) = Arc::get_mut(&mut shared.0).filter(|_| levels > 0) else { return };
        while let Some(item) = array.values.last() {
            // One test for what holds nothing is predicted better than the jump for each kind that dropping makes.
            if matches!(
                item.0,
                Repr::Null | Repr::Bool(_) | Repr::Int(_) | Repr::Float(_) | Repr::Text(Text::Inline(_))
            ) {
                mem::forget(array.values.pop());
            } else if let Some(Value(Repr::Array(inner))) = array.values.pop() {
                self.keep_array(inner, levels - 1);
            }
        }
        array.text.0 = None;
        array.keys.take_if(|keys| !is_of_struct(keys));
        if self.bytes + bytes(array) <= MAX_BYTES {
            self.bytes += bytes(array);
            self.arrays.push(shared);
        }
    }
}

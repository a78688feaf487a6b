//! The owner of an array inside a value.

use std::ops::Deref;
use std::sync::Arc;

use super::{Array, Repr, Value};

/// How many levels of arrays are dropped by recursion.
const LEVELS_ON_THE_STACK: usize = 16;

/// Drops deeply nested arrays in a loop: a template can nest them deeper than the stack would bear.
#[derive(Clone)]
pub(crate) struct SharedArray(pub Arc<Array<Value>>);

impl SharedArray {
    /// The values, if nobody else holds them and dropping them would recurse.
    #[inline]
    fn take_nested(&mut self) -> Option<Vec<Value>> {
        let has_arrays = |array: &Array<Value>| array.values.iter().any(|value| matches!(value.0, Repr::Array(_)));
        if Arc::strong_count(&self.0) > 1 || !has_arrays(&self.0) {
            return None;
        }
        Arc::get_mut(&mut self.0).map(|array| std::mem::take(&mut array.values))
    }
}

impl Drop for SharedArray {
    #[inline]
    fn drop(&mut self) {
        if let Some(values) = self.take_nested() {
            drop_nested(values);
        }
    }
}

#[inline(never)]
fn drop_nested(values: Vec<Value>) {
    let mut deeper = Vec::new();
    drop_levels(values, LEVELS_ON_THE_STACK, &mut deeper);
    while let Some(values) = deeper.pop() {
        drop_levels(values, LEVELS_ON_THE_STACK, &mut deeper);
    }
}

/// Drops `values`, and leaves what lies more than `levels` below them in `deeper`.
fn drop_levels(mut values: Vec<Value>, levels: usize, deeper: &mut Vec<Vec<Value>>) {
    // One at a time: of two values that share an array, only the second can take it apart.
    for value in &mut values {
        if let Repr::Array(array) = &mut value.0 {
            match array.take_nested() {
                Some(nested) if levels == 0 => deeper.push(nested),
                Some(nested) => drop_levels(nested, levels - 1, deeper),
                None => {}
            }
            *value = Value::NULL;
        }
    }
}

impl Deref for SharedArray {
    type Target = Arc<Array<Value>>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl From<Arc<Array<Value>>> for SharedArray {
    #[inline]
    fn from(array: Arc<Array<Value>>) -> Self {
        Self(array)
    }
}

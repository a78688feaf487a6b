//! The owner of an array inside a value.

use std::ops::Deref;
use std::sync::Arc;

use super::{Array, Repr, Value};

/// Drops nested arrays in a loop: a template can nest them deeper than the stack would bear.
#[derive(Clone)]
pub(crate) struct SharedArray(pub Arc<Array<Value>>);

impl SharedArray {
    /// The values, if nobody else holds them and dropping them would recurse.
    fn take_nested(&mut self) -> Option<Vec<Value>> {
        let has_arrays = |array: &Array<Value>| array.values.iter().any(|value| matches!(value.0, Repr::Array(_)));
        if Arc::strong_count(&self.0) > 1 || !has_arrays(&self.0) {
            return None;
        }
        Arc::get_mut(&mut self.0).map(|array| std::mem::take(&mut array.values))
    }
}

impl Drop for SharedArray {
    fn drop(&mut self) {
        let Some(mut pending) = self.take_nested() else { return };
        while let Some(value) = pending.pop() {
            if let Repr::Array(mut array) = value.0 {
                pending.extend(array.take_nested().unwrap_or_default());
            }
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

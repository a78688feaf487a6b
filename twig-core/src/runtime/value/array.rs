//! PHP's array: an ordered map with integer and string keys.

use super::Text;

/// An array's key. A string that spells an integer is that integer.
#[derive(Clone, Debug)]
pub enum Key {
    /// An integer.
    Int(i64),
    /// Any other string.
    Text(Text),
}

/// An ordered map. The interpreter fills it with values, and generated code with references to Rust types.
#[derive(Clone, Debug)]
pub struct Array<T> {
    /// The values, in order.
    pub values: Vec<T>,
}

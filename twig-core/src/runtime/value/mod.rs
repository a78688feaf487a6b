//! Twig's values, which are PHP's.

mod array;
mod object;
mod scalar;
mod text;

use std::sync::Arc;

pub use array::{Array, Key};
pub use object::Object;
pub use scalar::Scalar;
pub use text::Text;

use super::date::Date;

/// Any value that a template can hold. Cloning one is cheap.
#[derive(Clone, Debug, Default)]
pub struct Value(pub(crate) Repr);

#[derive(Clone, Debug, Default)]
pub(crate) enum Repr {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    UInt(u64),
    Float(f64),
    Text(Text),
    Markup(Text),
    Array(Arc<Array<Value>>),
    Date(Arc<Date>),
    Object(Arc<dyn Object>),
}

impl Value {
    /// Twig's `null`.
    pub const NULL: Self = Self(Repr::Null);

    /// The borrowed view that operators and built-ins take.
    #[doc(hidden)]
    #[inline]
    pub fn as_scalar(&self) -> Scalar<'_> {
        match &self.0 {
            Repr::Null => Scalar::Null,
            Repr::Bool(value) => Scalar::Bool(*value),
            Repr::Int(value) => Scalar::Int(*value),
            Repr::UInt(value) => Scalar::UInt(*value),
            Repr::Float(value) => Scalar::Float(*value),
            Repr::Text(text) => Scalar::Text(text),
            Repr::Markup(text) => Scalar::Markup(text),
            Repr::Array(array) => Scalar::Array(array),
            Repr::Date(date) => Scalar::Date(date),
            Repr::Object(object) => Scalar::Object(object),
        }
    }
}

//! What rendering needs, in generated code and in the interpreter alike.

pub mod builtins;
mod context;
pub mod date;
pub mod escape;
pub(crate) mod nesting;
pub mod output;
mod sink;
pub mod stale;
pub mod typed;
pub mod value;

pub use context::{Context, Guard};
pub(crate) use output::Chunks;
pub use sink::{Collector, Sink};
pub use value::{Array, Key, Markup, Object, SafeFor, Scalar, Text, Value};

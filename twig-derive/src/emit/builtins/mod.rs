//! Filters, functions, tests and operators, on values that are evaluated already.
//!
//! Those that evaluate an expression or load a template are left to `expr`.

mod apply;
mod collection;
mod compare;
mod native;

pub use self::apply::*;
use self::collection::*;
use self::compare::*;
pub use self::native::*;

//! Filters, functions, tests and operators, on values that are evaluated already.
//!
//! Those that evaluate an expression or load a template are left to `expr`.

mod apply;
mod collection;
mod compare;
mod formats;
mod native;

pub use self::apply::*;
use self::collection::*;
use self::compare::*;
use self::formats::*;
pub use self::native::*;

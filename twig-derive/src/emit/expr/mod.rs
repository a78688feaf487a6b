//! Expressions: evaluated to a value, or printed straight to the output.

mod arrow;
mod chain;
mod condition;
mod escape;
mod evaluate;
mod placed;
mod print;

use self::arrow::*;
pub use self::chain::*;
pub use self::condition::*;
use self::escape::*;
pub use self::evaluate::*;
use self::placed::*;
pub use self::print::*;

//! Statements: bodies, `if`, `for` and `set`.

mod body;
mod carry;
mod iterate;
mod plan;
mod set;

pub use self::body::*;
pub use self::carry::*;
use self::iterate::*;
use self::plan::*;
use self::set::*;

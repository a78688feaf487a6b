//! Statements: bodies, `if`, `for`, `set` and `match`.

mod body;
mod carry;
mod coverage;
mod iterate;
mod matching;
mod pattern;
mod plan;
mod set;
mod variant;

pub use self::body::*;
pub use self::carry::*;
use self::coverage::*;
use self::iterate::*;
use self::matching::*;
use self::pattern::*;
use self::plan::*;
use self::set::*;
use self::variant::*;

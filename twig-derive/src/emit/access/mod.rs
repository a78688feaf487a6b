//! `a.b`, `a[b]`, calls of the user's Rust and their arguments.
//!
//! It works on values that are evaluated already.

mod asking;
mod attribute;
mod call;
mod constant;
mod member;
mod probe;
mod provider;

pub use self::asking::*;
pub use self::attribute::*;
pub use self::call::*;
pub use self::constant::*;
use self::member::*;
pub use self::probe::*;
pub use self::provider::*;

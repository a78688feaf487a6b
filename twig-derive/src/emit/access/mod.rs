//! `a.b`, `a[b]`, calls of the user's Rust and their arguments.
//!
//! It works on values that are evaluated already.

mod argument;
mod asking;
mod attribute;
mod call;
mod constant;
mod habits;
mod member;
mod parameter;
mod probe;
mod provider;
mod returned;

pub use self::argument::*;
pub use self::asking::*;
pub use self::attribute::*;
pub use self::call::*;
pub use self::constant::*;
use self::habits::*;
pub use self::member::*;
pub use self::parameter::*;
pub use self::probe::*;
pub use self::provider::*;
use self::returned::*;

//! What the macro knows of a value, the variables that name values, and the conversions between them.
//!
//! It evaluates no expression and loads no template. Where it needs a later folder, that folder hands it a closure or
//! a [`Provider`].

mod array;
mod branch;
mod builder;
mod context;
mod convert;
mod either;
mod foreign_date;
mod items;
mod join;
mod loop_state;
mod meaning;
mod meant;
mod open;
mod patterns;
mod scope;
mod shape;
mod truth;
mod types;
mod val;
mod variables;

pub use self::array::*;
pub use self::branch::*;
pub use self::builder::*;
pub use self::context::*;
pub use self::convert::*;
pub use self::either::*;
use self::foreign_date::*;
pub use self::items::*;
pub use self::join::*;
pub use self::loop_state::*;
pub use self::meaning::*;
pub use self::meant::*;
pub use self::open::*;
pub use self::patterns::*;
pub use self::scope::*;
pub use self::shape::*;
pub use self::truth::*;
pub use self::types::*;
pub use self::val::*;
pub use self::variables::*;

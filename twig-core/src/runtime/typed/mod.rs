//! What generated code calls to work on Rust types.
//!
//! Every template value is a `Copy` handle: a [`Ref`], a `Scalar` or a plain reference. What has to be owned lives in
//! a [`Slot`] beside it. The macro cannot see most types, so each operation has a ladder of ways to do it, and rustc
//! picks the first that the type allows (see `probe`).

#[macro_use]
mod probe;

mod argument;
mod collection;
mod compare;
mod convert;
mod flow;
mod formats;
mod iterate;
#[cfg(feature = "serde_json")]
mod json;
mod keep;
mod leaf;
mod list;
mod lookup;
mod meant;
mod member;
mod pairs;
mod peel;
mod placed;
mod print;
#[cfg(feature = "interpret")]
mod receive;
mod reference;
mod template;
mod truth;

pub use argument::*;
pub use collection::*;
pub use compare::*;
pub use convert::*;
pub use flow::*;
pub use formats::*;
pub use iterate::*;
pub use keep::*;
pub use leaf::*;
pub use list::*;
pub use lookup::*;
pub use meant::*;
pub use member::*;
pub use pairs::*;
pub use peel::*;
pub use placed::*;
pub use print::*;
pub use probe::*;
#[cfg(feature = "interpret")]
pub use receive::*;
pub use reference::*;
pub use template::*;
pub use truth::*;

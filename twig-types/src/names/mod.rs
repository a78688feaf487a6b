//! Crates, modules and what a name means in them. Nothing here depends on which page asks, so it is kept for the process.

mod cfg;
mod index;
mod lookup;
mod macros;
mod memo;
mod scope;
mod world;

pub use cfg::{Guard, all};
pub use index::Impl;
pub use lookup::{Answer, Meaning, Namespace};
pub use memo::Memo;
pub use scope::{Binding, Definition, Entry, Scope};
pub use world::{Crate, World};

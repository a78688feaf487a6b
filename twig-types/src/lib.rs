//! Says what a Rust type is and has, by reading source. It serves [twig-rs](https://docs.rs/twig-rs): depend on that
//! crate, as this one's interface is not stable.
//!
//! A [`Resolver`] looks at a package from the place of one page. It gives a [`Type`] for what is written there, and
//! a type's [`Field`]s, [`Variant`]s and methods ([`Function`]). [`Resolver::access`] decides what `a.b` means, and
//! is the only part that knows Twig. Nothing here writes tokens or runs cargo. Whatever was not read is
//! [`Kind::Unknown`], never a guess.
//!
//! Each module uses only those above it.
//!
//! | module | its job |
//! | --- | --- |
//! | `text` | cuts Rust source into items |
//! | `disk` | reads files, and notices when they change |
//! | `cargo` | finds packages, their crates and their dependencies |
//! | `names` | the tree of modules, what a path means in it, and `#[cfg]` |
//! | `ty`, `family`, `model` | the answers, as plain data |
//! | `infer` | types from what is written, and the `impl`s that fit them |
//! | `resolver` | the questions, as seen from one page |
//! | `access` | `a.b` |

mod access;
mod cargo;
mod disk;
mod family;
mod infer;
mod model;
mod names;
mod resolver;
mod text;
mod ty;

pub use access::{Access, Open};
pub use family::Family;
pub use model::{
    Condition, Declared, Field, Function, Iteration, Location, Lookup, Parameter, Style, Value, Variant, Via,
};
pub use names::Definition;
pub use resolver::{PageSource, Resolver};
pub use text::Receiver;
pub use ty::{Bound, Bounded, Kind, Opaque, Primitive, Type};

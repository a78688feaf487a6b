//! Rust source as text. Nothing here knows what a name means.
//!
//! A file is only cut into items, and syn parses a type when it is asked for. An `impl` may stand in any file, so
//! ruling a method out reads its whole crate. Unoptimized, as a macro is, that takes under 0.3 s for 2,000 files of
//! 1 kB, where `syn::parse_file` takes 2.7 s: the example `unused_files` times both. Nor can syn's trees outlive an
//! expansion, or say on which line they are.

mod attributes;
mod declaration;
mod imports;
mod items;
mod tokens;
mod written;

pub use attributes::Attribute;
pub use declaration::{Generics, Receiver};
pub use imports::Import;
pub use items::{File, Item, ItemKind, items_in};
pub use tokens::{Extent, Tokens};
pub use written::{Written, WrittenPath};

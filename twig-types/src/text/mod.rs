//! Rust source as text. Nothing here knows what a name means.
//!
//! A file is only cut into items, and syn parses a type when it is asked for, because syn alone is too slow. An `impl`
//! may stand in any file, so ruling a method out reads its whole crate, and 2,000 unused files may cost a build 0.3 s.
//! `cargo run -p twig-rs-types --example unused_files` times both ways on 2,000 files of 1 kB, unoptimized as a macro
//! is. On a two-core AMD EPYC that was also compiling, this module took 0.19 s and `syn::parse_file` 3.4 s, and the
//! whole run 1.8 s of processor time. Nor can syn's trees outlive an expansion, or say on which line they are.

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

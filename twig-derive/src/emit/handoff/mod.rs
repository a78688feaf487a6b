//! What a page leaves until it runs: templates for the interpreter, text that reloads, the catalog, and new files.
//!
//! It loads templates to put them into the program, and inlines none.

mod bridge;
mod embedded;
mod functions;
mod interpret;
mod language;
mod reload;
mod renames;
mod stale;

pub use self::bridge::*;
use self::embedded::*;
use self::functions::{calls_with_fields, registrations};
pub use self::interpret::*;
pub use self::language::*;
pub use self::reload::*;
use self::renames::renamed_variants;
pub use self::stale::*;

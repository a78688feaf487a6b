//! What a page leaves until it runs: templates for the interpreter, text that reloads, and the catalog.
//!
//! It loads templates to put them into the program, and inlines none.

mod bridge;
mod embedded;
mod functions;
mod interpret;
mod language;
mod reload;

pub use self::bridge::*;
use self::embedded::*;
use self::functions::registrations;
pub use self::interpret::*;
pub use self::language::*;
pub use self::reload::*;

//! Errors: those that the macro finds, those that rustc will, and those that only data can bring about.
//!
//! It knows where in the templates the code stands, and nothing of values.

mod budget;
mod checks;
mod diagnostics;
mod location;

pub use self::budget::Budget;
pub use self::checks::*;
pub use self::diagnostics::{Diagnostics, Mode, Reports, at_location, in_mode};
pub use self::location::{Chain, Location};

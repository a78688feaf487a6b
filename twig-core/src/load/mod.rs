//! Finding and reading template files.

mod encoding;
mod files;
mod glob;
mod name;
mod slips;
#[cfg(test)]
mod tests;
mod unsaved;

pub use encoding::{Encoding, decode, decode_data};
pub use files::Files;
pub use glob::glob_matches;
pub use name::shown;
pub use slips::explain_slip;
#[doc(hidden)]
pub use unsaved::Unsaved;

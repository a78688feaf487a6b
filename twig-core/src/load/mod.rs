//! Finding and reading template files.

mod encoding;
mod files;
mod glob;
mod name;
#[cfg(test)]
mod tests;

pub use encoding::{Encoding, decode, decode_data, name_lookalike};
pub use files::Files;
pub use glob::glob_matches;
pub use name::shown;

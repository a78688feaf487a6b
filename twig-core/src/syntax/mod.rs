//! The lexer, the parser and the syntax tree.

mod options;

pub use options::{Delimiters, Dialect, Options};

//! The lexer, the parser and the syntax tree.

pub mod ast;
#[cfg(feature = "interpret")]
pub mod label;
mod lexer;
mod message;
mod options;
mod parser;
mod questions;
mod token;
pub mod visit;

pub use lexer::tokenize;
pub use message::message_id;
pub(crate) use message::placeholder;
pub use options::{Delimiters, Dialect, Options};
pub(crate) use parser::parse_expression;
pub use parser::{MAX_DEPTH, MAX_NESTING, Parser, parse, parse_past_unknown_tags, parse_with_unknown_tags};
pub(crate) use questions::Role;
pub use token::{Token, TokenKind};

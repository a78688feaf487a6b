//! Resolves a syntax tree into the form that both back ends read.

pub mod ir;
mod options;

pub use options::{Autoescape, Options};

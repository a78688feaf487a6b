//! Twig templates, compiled into typed Rust.

pub use twig_core::runtime::Value;
pub use twig_core::{Error, ErrorKind};

//! Twig templates, compiled into typed Rust.

#[cfg(feature = "interpreter")]
pub mod environment;

#[cfg(feature = "interpreter")]
pub use environment::Environment;
pub use twig_core::runtime::{Object, Value};
pub use twig_core::{Error, ErrorKind};

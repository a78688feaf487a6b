//! The shared parts of [twig-rs](https://docs.rs/twig-rs). Depend on that crate: this one's interface follows its
//! needs and is not stable.
//!
//! Data flows one way: `load` reads a template, `syntax` parses it, `analyze` resolves it, and then either the derive
//! emits Rust or `interpret` runs it. Both call into `runtime`.

pub mod contextual;
mod error;
mod settings;
mod source;
pub mod spelling;
mod strategy;
pub mod suggest;

#[cfg(feature = "syntax")]
pub mod analyze;
#[cfg(feature = "syntax")]
pub mod config;
#[cfg(feature = "syntax")]
pub mod load;
#[cfg(feature = "syntax")]
pub mod syntax;
#[cfg(any(feature = "syntax", feature = "string"))]
mod unicode_methods;
#[cfg(feature = "syntax")]
pub mod vocabulary;

#[cfg(feature = "i18n")]
pub mod i18n;
#[cfg(feature = "regex")]
pub mod pattern;

#[cfg(feature = "runtime")]
pub mod runtime;

#[cfg(feature = "interpret")]
pub mod interpret;

pub use error::{Error, ErrorKind, Result};
pub use settings::Settings;
pub use source::{Source, Span};
pub use strategy::Strategy;

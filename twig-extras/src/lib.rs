//! The data and algorithms behind the extra packages of [twig-rs](https://docs.rs/twig-rs). Depend on that crate: this
//! one's interface follows its needs and is not stable.
//!
//! Each module is a feature, and works on plain Rust types. It knows nothing of templates: twig-core reads a
//! template's arguments, asks the sandbox, and calls in here.

#[cfg(feature = "cache")]
pub mod cache;
#[cfg(feature = "html")]
pub mod html;
#[cfg(feature = "intl")]
pub mod intl;
#[cfg(feature = "markdown")]
pub mod markdown;
#[cfg(feature = "string")]
pub mod string;

/// Why something cannot be done, worded for the author of a template.
#[derive(Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

/// A value, or a [`Refusal`].
pub type Result<T> = std::result::Result<T, Refusal>;

//! The one implementation of each built-in. `vocabulary` declares them and fixes their signatures.

pub mod arithmetic;
pub mod case;
pub mod compare;
pub mod dates;
pub mod dump;
pub mod encoding;
#[cfg(any(feature = "string", feature = "html", feature = "markdown", feature = "cache", feature = "intl"))]
mod extras;
pub mod json;
pub mod lists;
pub mod markup;
pub mod numbers;
pub mod patterns;
pub mod predicates;
pub mod random;
pub mod range;
#[cfg(test)]
mod short_cuts;
pub mod sprintf;
#[cfg(test)]
mod tests;
pub mod text;
pub mod translations;
pub mod url;
pub mod variants;

#[cfg(any(feature = "string", feature = "html", feature = "markdown", feature = "cache", feature = "intl"))]
pub use extras::*;

/// The error of a built-in whose Cargo feature is off.
#[cfg(not(all(feature = "regex", feature = "encodings")))]
fn needs_feature(name: &str, feature: &str) -> crate::Error {
    crate::Error::runtime(format!("`{name}` needs the `{feature}` feature"))
        .with_help(format!("add `features = [\"{feature}\"]` to twig-rs in Cargo.toml"))
}

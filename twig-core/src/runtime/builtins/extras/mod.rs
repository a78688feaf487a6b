//! The Twig side of the extra packages: this reads arguments and asks the sandbox, and twig-extras does the work.

#[cfg(any(feature = "html", feature = "intl", feature = "markdown"))]
mod arguments;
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

use crate::Error;

impl From<twig_extras::Refusal> for Error {
    fn from(refusal: twig_extras::Refusal) -> Self {
        Self::runtime(refusal.0)
    }
}

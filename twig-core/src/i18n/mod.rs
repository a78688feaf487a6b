//! gettext catalogs. The derive checks them while compiling and the built-ins read them while rendering.
//!
//! The readers are our own, since no crate reads what gettext does. `polib` and `rspolib` take only UTF-8, and `polib`
//! reads no `.mo`. `gettext` reads no `.po`, and decodes through `encoding`, which is no longer kept.

mod catalog;
mod charset;
#[cfg(feature = "encodings")]
mod legacy;
mod mo;
mod plural;
mod po;
#[cfg(test)]
mod tests;
mod translations;

pub use catalog::Catalog;
pub use translations::Translations;

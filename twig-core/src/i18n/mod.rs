//! gettext catalogs. The derive checks them while compiling and the built-ins read them while rendering.

mod catalog;
mod charset;
mod mo;
mod plural;
mod po;
#[cfg(test)]
mod tests;
mod translations;

pub use catalog::Catalog;
pub use translations::Translations;

//! Numbers, dates, lists and names in a locale. The data is CLDR's, through ICU4X, and the rules are those of the ICU
//! that PHP uses.

mod currency;
pub mod date;
mod list;
mod locale;
pub mod names;
pub mod number;
#[cfg(test)]
mod tests;
pub mod zones;

pub use currency::Currency;
pub use list::{Conjunction, Width, list};
pub use locale::Locale;

/// The error for data that ICU4X lacks, although each locale falls back on another.
fn no_data(error: impl std::fmt::Display) -> crate::Refusal {
    crate::Refusal(format!("the locale lacks the data for this: {error}"))
}

//! Text as Symfony's `UnicodeString` treats it, slugs, and the plurals of nouns.

mod ascii;
pub mod case;
mod graphemes;
mod inflect;
mod layout;
#[cfg(test)]
mod tests;

pub use ascii::{ascii, slug_words};
pub use graphemes::{Graphemes, Search};
pub use inflect::{Number, inflect};
pub use layout::{BLANKS, Ends, collapse_whitespace, trim, truncate, width, wrap};

use std::borrow::Cow;

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};

/// Unicode's normalization forms.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// Composed.
    Nfc,
    /// Decomposed.
    Nfd,
    /// Composed, with compatibility characters replaced.
    Nfkc,
    /// Decomposed, with compatibility characters replaced.
    Nfkd,
}

/// `text` in one of the forms.
pub fn normalize(text: &str, form: Form) -> Cow<'_, str> {
    match form {
        _ if text.is_ascii() => text.into(),
        Form::Nfc => ComposingNormalizerBorrowed::new_nfc().normalize(text),
        Form::Nfd => DecomposingNormalizerBorrowed::new_nfd().normalize(text),
        Form::Nfkc => ComposingNormalizerBorrowed::new_nfkc().normalize(text),
        Form::Nfkd => DecomposingNormalizerBorrowed::new_nfkd().normalize(text),
    }
}

/// The language of a locale such as `de_AT`.
fn language_of(locale: &str) -> &str {
    locale.split(['_', '-']).next().unwrap_or(locale)
}

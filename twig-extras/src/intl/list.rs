//! Joins a list as a sentence does.

use icu_list::ListFormatter;
use icu_list::options::ListFormatterOptions;

pub use icu_list::options::ListLength as Width;

use super::{Locale, no_data};
use crate::Result;

/// What joins the items of a list.
#[derive(Clone, Copy, Debug)]
pub enum Conjunction {
    /// "a, b, and c".
    And,
    /// "a, b, or c".
    Or,
    /// "2 hours, 5 minutes".
    Units,
}

/// `items` as one phrase.
pub fn list(items: &[&str], conjunction: Conjunction, width: Width, locale: &Locale) -> Result<String> {
    let create = match conjunction {
        Conjunction::And => ListFormatter::try_new_and,
        Conjunction::Or => ListFormatter::try_new_or,
        Conjunction::Units => ListFormatter::try_new_unit,
    };
    let formatter = create((&locale.0).into(), ListFormatterOptions::default().with_length(width)).map_err(no_data)?;
    Ok(formatter.format_to_string(items.iter()))
}

//! Reads ICU's patterns, such as `EEEE d MMMM y`.

use super::fields::Fields;
use super::{Conventions, Moment};
use crate::Result;

/// `moment` by `pattern`, in which letters stand for fields unless they are in single quotes.
pub fn by_pattern(moment: &Moment, pattern: &str, how: &Conventions) -> Result<String> {
    let fields = Fields::new(moment, how)?;
    let (mut text, mut rest, mut is_quoted) = (String::new(), pattern.chars().peekable(), false);
    while let Some(c) = rest.next() {
        match c {
            '\'' if rest.next_if_eq(&'\'').is_some() => text.push('\''),
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted || !c.is_ascii_alphabetic() => text.push(c),
            letter => text += &fields.text(letter, 1 + std::iter::from_fn(|| rest.next_if_eq(&letter)).count())?,
        }
    }
    Ok(text)
}

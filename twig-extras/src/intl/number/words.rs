//! The styles that ICU writes by rules for each language. ICU4X has none of those rules.

use super::decimal::Decimal;
use super::{Options, Rounding, Style, Symbols, Writer};
use crate::intl::Locale;
use crate::{Refusal, Result};

const SMALL: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const LARGE: [(u32, &str); 6] =
    [(15, "quadrillion"), (12, "trillion"), (9, "billion"), (6, "million"), (3, "thousand"), (2, "hundred")];

/// The languages that mark an ordinal with a full stop.
const DOTTED: [&str; 22] = [
    "be", "bs", "cs", "da", "de", "el", "et", "fi", "hr", "hu", "is", "lt", "lv", "nb", "nn", "no", "pl", "ru", "sk",
    "sl", "tr", "uk",
];

pub(super) fn spelt(value: Decimal, locale: &Locale) -> Result<String> {
    if locale.language() != "en" {
        return Err(Refusal("numbers can be spelt out only in English".to_owned()));
    }
    let Some(whole) = whole(value, Rounding::Down) else { return grouped(value, locale) };
    let mut text = if value.is_negative && value.digits > 0 { "minus " } else { "" }.to_owned() + &english(whole);
    if value.lowest() < 0 {
        text += " point";
        text.extend((value.lowest()..0).rev().flat_map(|place| [" ", SMALL[value.digit(place)]]));
    }
    Ok(text)
}

fn english(number: u64) -> String {
    let (head, joint, rest) = match LARGE.iter().find(|(zeros, _)| number >= 10_u64.pow(*zeros)) {
        Some((zeros, name)) => {
            (format!("{} {name}", english(number / 10_u64.pow(*zeros))), " ", number % 10_u64.pow(*zeros))
        }
        None if number >= 20 => (TENS[number as usize / 10 - 2].to_owned(), "-", number % 10),
        None => return SMALL[number as usize].to_owned(),
    };
    if rest == 0 { head } else { head + joint + &english(rest) }
}

pub(super) fn ordinal(value: Decimal, locale: &Locale) -> Result<String> {
    let number = whole(value, Rounding::HalfEven).unwrap_or(0);
    let last = if (11..20).contains(&(number % 100)) { 0 } else { number % 10 };
    let (prefix, suffix) = match (locale.language(), last) {
        ("en", 1) => ("", "st"),
        ("en", 2) => ("", "nd"),
        ("en", 3) => ("", "rd"),
        ("en", _) => ("", "th"),
        ("fr", _) if number == 1 => ("", "er"),
        ("fr" | "nl", _) => ("", "e"),
        ("es", _) => ("", ".º"),
        ("it" | "pt", _) => ("", "º"),
        ("sv", 1 | 2) => ("", ":a"),
        ("sv", _) => ("", ":e"),
        ("ro", _) => ("", "a"),
        ("id", _) => ("ke-", ""),
        ("ja" | "zh", _) => ("第", ""),
        ("ko", _) => ("", "번째"),
        (language, _) if DOTTED.contains(&language) => ("", "."),
        (language, _) => return Err(Refusal(format!("there are no ordinals for the language `{language}`"))),
    };
    let sign = if value.is_negative && number > 0 { "−" } else { "" };
    Ok([prefix, sign, &grouped(Decimal { is_negative: false, ..value }, locale)?, suffix].concat())
}

/// Only English has rules for it. The other languages show the number of seconds.
pub(super) fn duration(value: Decimal, locale: &Locale) -> Result<String> {
    let Some(seconds) = whole(value, Rounding::HalfEven).filter(|_| locale.language() == "en") else {
        return grouped(value, locale);
    };
    let sign = if value.is_negative && seconds > 0 { "-" } else { "" };
    Ok(match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, 0, seconds) => format!("{sign}{seconds} sec."),
        (0, minutes, seconds) => format!("{sign}{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => {
            format!("{sign}{}:{minutes:02}:{seconds:02}", grouped(Decimal::from_int(hours.into()), locale)?)
        }
    })
}

/// The size of `value` as a whole number, if the rules reach that far.
fn whole(value: Decimal, rounding: Rounding) -> Option<u64> {
    let value = value.rounded(Decimal::unit(0), rounding);
    (value.highest() < 18).then_some(value.digits as u64)
}

fn grouped(value: Decimal, locale: &Locale) -> Result<String> {
    let writer = Writer { symbols: &Symbols::of(locale)?, style: Style::Decimal, options: &Options::default() };
    writer.framed(&writer.plain(value, (0, 0)), value.is_negative)
}

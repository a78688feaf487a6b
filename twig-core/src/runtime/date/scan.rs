//! Splits a date's text into the phrases of the grammar.

use super::calendar::{MONTHS, WEEKDAYS};
use super::grammar::{self, Field, Meaning, Piece, Unit};
use super::request::Request;
use crate::runtime::Context;
use crate::{Error, Result};

/// Far above any real date. It bounds the work, and keeps sums of amounts within 128 bits.
const MAX_LENGTH: usize = 1024;

/// What a phrase has matched so far.
#[derive(Clone, Copy, Default)]
pub struct Found {
    /// Where the match ends.
    end: usize,
    /// Wide enough for the magnitude of any timestamp; the sign is kept apart.
    numbers: [u64; grammar::FIELD_COUNT],
    given: u16,
    is_negative: bool,
    pub unit: Option<Unit>,
    zone: Option<(usize, usize)>,
}

impl Found {
    pub fn get(&self, field: Field) -> Option<i128> {
        (self.given & (1 << field as u16) != 0).then(|| self.numbers[field as usize].into())
    }

    /// A field with the sign that came before it, or 0.
    pub fn signed(&self, field: Field) -> i128 {
        self.get(field).map_or(0, |number| if self.is_negative { -number } else { number })
    }

    fn with(mut self, field: Field, number: u64) -> Self {
        self.numbers[field as usize] = number;
        self.given |= 1 << field as u16;
        self
    }

    fn negated_if(self, is_negative: bool) -> Self {
        Self { is_negative, ..self }
    }

    fn with_zone_until(self, end: usize) -> Self {
        Self { end, zone: Some((self.end, end)), ..self }
    }

    fn skip(mut self, length: usize) -> Self {
        self.end += length;
        self
    }
}

/// Reads `text` as a request for a date.
pub fn read(cx: &Context, text: &str) -> Result<Request> {
    let unreadable = |reason: &str| Error::runtime(format!("cannot read `{}` as a date: {reason}", excerpt(text)));
    if text.len() > MAX_LENGTH {
        return Err(unreadable(&format!("it is longer than {MAX_LENGTH} bytes")));
    }
    cx.work(text.len())?;
    let spaced = text.contains(['\u{a0}', '\u{202f}']).then(|| text.replace(['\u{a0}', '\u{202f}'], " "));
    let text = spaced.as_deref().unwrap_or(text).trim_ascii();
    let scanner = Scanner(text.as_bytes());
    let mut request = Request::default();
    let mut at = 0;
    while at < text.len() {
        if b" \t\n\0.,".contains(&text.as_bytes()[at]) {
            at += 1;
            continue;
        }
        let Some((meaning, found)) = scanner.phrase(at) else {
            let error = unreadable(&format!("`{}` is not understood", excerpt(&text[at..])));
            let is_day_first = matches!(text.as_bytes(), [b'1'..=b'3', b'0'..=b'9', b'/', b'0'..=b'9', ..]) && at == 0;
            let help = is_day_first.then_some("with slashes the month comes first; write `2024-01-31` or `31.01.2024`");
            return Err(help.into_iter().fold(error, Error::with_help));
        };
        let zone = found.zone.map(|(start, end)| &text[start..end]);
        // PHP takes `Etc/GMT+5` for `Etc/GMT`, and passes over the rest as a second zone.
        if zone.is_some_and(|zone| zone.eq_ignore_ascii_case("Etc/GMT")) && text[found.end..].starts_with(['+', '-']) {
            let help = "write an offset, which has the other sign: `Etc/GMT+5` is `-05:00`";
            return Err(unreadable("a zone such as `Etc/GMT+5` cannot stand in the text").with_help(help));
        }
        request.add(meaning, &found, zone).map_err(|error| {
            error.remarks().fold(unreadable(error.message()), |outer, (_, help)| outer.with_help(help))
        })?;
        at = found.end;
    }
    Ok(request)
}

/// The start of `text`, short and plain enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(60).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if text.chars().nth(60).is_some() {
        shown.push_str("...");
    }
    shown
}

/// Is shown each way in which some pieces match.
type Visit<'a> = &'a mut dyn FnMut(Found);

struct Scanner<'a>(&'a [u8]);

impl Scanner<'_> {
    /// The longest phrase at `start`.
    fn phrase(&self, start: usize) -> Option<(Meaning, Found)> {
        let mut best: Option<(Meaning, Found)> = None;
        let empty = Found { end: start, ..Found::default() };
        if start == 0 {
            self.sequence(grammar::MACHINE_FORM, empty, &mut |found| best = Some((Meaning::Absolute, found)));
            if best.is_some() {
                return best;
            }
        }
        for &(meaning, pieces) in grammar::PHRASES {
            self.sequence(pieces, empty, &mut |found| {
                if best.as_ref().is_none_or(|(_, best)| found.end > best.end) {
                    best = Some((meaning, found));
                }
            });
        }
        best
    }

    fn sequence(&self, pieces: &[Piece], found: Found, visit: Visit) {
        match pieces {
            [] => visit(found),
            [first, rest @ ..] => self.piece(first, found, &mut |found| self.sequence(rest, found, visit)),
        }
    }

    fn piece(&self, piece: &Piece, found: Found, visit: Visit) {
        let rest = &self.0[found.end..];
        let run = |set: &str| rest.iter().take_while(|byte| set.as_bytes().contains(byte)).count();
        let starts_with_one = |set: &str| rest.first().is_some_and(|byte| set.as_bytes().contains(byte));
        match *piece {
            Piece::Number(field, fewest, most, least, greatest) => {
                for length in (fewest..=digits(rest, most).len()).rev() {
                    let number = decimal(&rest[..length]);
                    if (least..=greatest).contains(&number) {
                        visit(with_number(found, field, number as u64, length).skip(length));
                    }
                }
            }
            Piece::Decimals(most) if !digits(rest, 1).is_empty() => {
                let kept = digits(rest, 6);
                let micros = decimal(kept) as u64 * 10_u64.pow(6 - kept.len() as u32);
                visit(found.with(Field::Micros, micros).skip(digits(rest, most).len()));
            }
            Piece::One(set) if starts_with_one(set) => visit(found.skip(1)),
            Piece::Any(set) => visit(found.skip(run(set))),
            Piece::Word(word) if starts_with_word(rest, word) => visit(found.skip(word.len())),
            Piece::Exact(word) if rest.starts_with(word.as_bytes()) => visit(found.skip(word.len())),
            Piece::All(pieces) => self.sequence(pieces, found, visit),
            Piece::Either(choices) => choices.iter().for_each(|choice| self.piece(choice, found, visit)),
            Piece::Maybe(pieces) => {
                self.sequence(pieces, found, visit);
                visit(found);
            }
            Piece::Sign(set) if starts_with_one(set) => visit(found.negated_if(rest[0] == b'-').skip(1)),
            Piece::Signs => {
                let signs = &rest[..run("+-")];
                let minuses = signs.iter().filter(|&&sign| sign == b'-').count();
                visit(found.negated_if(minuses % 2 == 1).skip(signs.len()));
            }
            // The digits of an offset are not the time's, so only the extent of the match is kept.
            Piece::AsZone(pieces) => self.sequence(pieces, found, &mut |after| {
                visit(found.with_zone_until(after.end));
            }),
            Piece::End if rest.is_empty() => visit(found),
            _ if rest.first().is_some_and(|byte| !byte.is_ascii_digit()) => name(piece, rest, found, visit),
            _ => {}
        }
    }
}

/// Matches the pieces that are words from a list.
fn name(piece: &Piece, rest: &[u8], found: Found, visit: Visit) {
    let mut offer = |word: &str, found: Found| {
        if starts_with_word(rest, word) {
            visit(found.skip(word.len()));
        }
    };
    let month = |number| found.with(Field::Month, number);
    match piece {
        Piece::LongMonthName => MONTHS.iter().zip(1..).for_each(|(name, number)| offer(name, month(number))),
        Piece::ShortMonthName => {
            MONTHS.iter().zip(1..).for_each(|(name, number)| offer(&name[..3], month(number)));
            offer("sept", month(9));
        }
        Piece::RomanMonth => (grammar::ROMAN_MONTHS.iter().zip(1..))
            .filter(|(name, _)| rest.starts_with(name.as_bytes()))
            .for_each(|(name, number)| offer(name, month(number))),
        Piece::Ordinal | Piece::Direction => {
            let words = if matches!(piece, Piece::Ordinal) { grammar::ORDINALS } else { grammar::DIRECTIONS };
            for &(word, amount) in words {
                offer(word, found.negated_if(amount < 0).with(Field::Amount, amount.unsigned_abs() as u64));
            }
        }
        Piece::DayName | Piece::UnitName => {
            if let Some((unit, length)) = unit(rest, matches!(piece, Piece::UnitName)) {
                visit(Found { unit: Some(unit), ..found }.skip(length));
            }
        }
        Piece::Meridian => {
            if let Some((hours, length)) = meridian(rest) {
                visit(found.with(Field::HalfDay, hours).skip(length));
            }
        }
        Piece::ZoneName => {
            if let Some(length) = zone_name(rest) {
                visit(found.skip(length));
            }
        }
        _ => {}
    }
}

fn with_number(found: Found, field: Field, number: u64, length: usize) -> Found {
    match (field, number) {
        (Field::ShortYear, 0..70) if length < 4 => found.with(Field::Year, number + 2000),
        (Field::ShortYear, 70..100) if length < 4 => found.with(Field::Year, number + 1900),
        (Field::ShortYear, _) => found.with(Field::Year, number),
        _ => found.with(field, number),
    }
}

fn digits(text: &[u8], most: usize) -> &[u8] {
    &text[..text.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count()]
}

fn decimal(digits: &[u8]) -> i128 {
    digits.iter().fold(0, |number, digit| number * 10 + i128::from(digit - b'0'))
}

fn starts_with_word(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

/// The longest name of a weekday, or of any unit, and its length.
fn unit(text: &[u8], any_unit: bool) -> Option<(Unit, usize)> {
    let weekdays = WEEKDAYS.into_iter().zip(0..);
    let short = weekdays.clone().map(|(name, day)| (&name[..3], day)).chain(grammar::OTHER_DAY_NAMES.iter().copied());
    let short = short.map(|(name, day)| (name, Unit::Weekday(day), false));
    let full = weekdays.map(|(name, day)| (name, Unit::Weekday(day), true));
    let others = grammar::UNITS.iter().filter(|_| any_unit).map(|&(name, unit)| (name, unit, !name.ends_with('s')));
    (short.chain(full).chain(others))
        .filter(|(name, ..)| starts_with_word(text, name))
        .map(|(name, unit, plural)| {
            (unit, name.len() + usize::from(plural && starts_with_word(&text[name.len()..], "s")))
        })
        .max_by_key(|&(_, length)| length)
}

/// The hours that `am` or `pm` adds, and its length with the blank after it.
fn meridian(text: &[u8]) -> Option<(u64, usize)> {
    let hours = match text.first()? {
        b'a' | b'A' => 0,
        b'p' | b'P' => 12,
        _ => return None,
    };
    let length = 1 + [".m.", ".m", "m.", "m"].iter().find(|ending| starts_with_word(&text[1..], ending))?.len();
    match text.get(length) {
        None => Some((hours, length)),
        Some(b' ' | b'\t') => Some((hours, length + 1)),
        Some(_) => None,
    }
}

/// The length of up to six letters, perhaps in brackets, or of a name such as `America/Port-au-Prince`.
fn zone_name(text: &[u8]) -> Option<usize> {
    let letters = |at: usize| text[at..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let mut long = letters(0);
    if matches!(text, [b'A'..=b'Z', b'a'..=b'z', ..]) {
        while matches!(text[long..], [b'/' | b'_' | b'-', b'A'..=b'Z' | b'a'..=b'z', ..]) {
            long += 1 + letters(long + 1);
        }
    }
    if long > letters(0) {
        return Some(long);
    }
    let start = usize::from(text.starts_with(b"("));
    let end = start + letters(start).min(6);
    (end > start).then(|| end + usize::from(text[end..].starts_with(b")")))
}

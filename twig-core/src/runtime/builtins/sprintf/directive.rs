//! Reads one placeholder: `%[position$][flags][width][.precision]conversion`.

use crate::runtime::Scalar;
use crate::{Error, Result};

/// A placeholder, with its value.
#[derive(Clone, Copy)]
pub(super) struct Directive<'a> {
    pub value: Scalar<'a>,
    pub conversion: char,
    pub padding: char,
    pub left_aligned: bool,
    pub signed: bool,
    pub width: usize,
    pub precision: Option<usize>,
    /// A precision of -1: as many digits as identify the float.
    pub shortest: bool,
}

/// The values, and how many were taken in turn.
pub(super) struct Arguments<'a> {
    values: &'a [Scalar<'a>],
    taken: usize,
}

impl<'a> Arguments<'a> {
    pub fn new(values: &'a [Scalar<'a>]) -> Self {
        Self { values, taken: 0 }
    }

    /// The next value in turn.
    pub fn peek(&self) -> Option<Scalar<'a>> {
        self.values.get(self.taken).copied()
    }

    pub fn skip(&mut self) {
        self.taken += 1;
    }

    /// The value at `position`, counted from 1, or else the next.
    fn take(&mut self, position: Option<usize>) -> Result<Scalar<'a>> {
        self.taken += usize::from(position.is_none());
        let (position, given) = (position.unwrap_or(self.taken), self.values.len());
        let error = || Error::runtime(format!("the format needs argument {position}, but `format` was given {given}"));
        position.checked_sub(1).and_then(|index| self.values.get(index)).copied().ok_or_else(error)
    }

    /// The integer that a `*` stands for.
    fn take_size(&mut self, rest: &mut &str, least: i64) -> Result<i64> {
        match self.take(position(rest)?)? {
            Scalar::Int(size) if (least..=i32::MAX.into()).contains(&size) => Ok(size),
            _ => Err(Error::runtime(format!("a `*` in a format needs an integer of at least {least}"))),
        }
    }
}

impl<'a> Directive<'a> {
    /// Reads what follows a `%`, and moves `rest` past it.
    pub fn parse(rest: &mut &str, arguments: &mut Arguments<'a>) -> Result<Self> {
        let position = position(rest)?;
        let (mut padding, mut left_aligned, mut signed) = (' ', false, false);
        while rest.starts_with([' ', '0', '-', '+', '\'']) {
            match next_char(rest)? {
                '-' => left_aligned = true,
                '+' => signed = true,
                '\'' => padding = next_char(rest)?,
                other => padding = other,
            }
        }
        let width = if skip(rest, '*') { arguments.take_size(rest, 0)? as usize } else { number(rest)?.unwrap_or(0) };
        let (mut precision, mut shortest) = (None, false);
        if skip(rest, '.') {
            precision = number(rest)?;
            if precision.is_none() && skip(rest, '*') {
                precision = arguments.take_size(rest, -1)?.try_into().ok();
                shortest = precision.is_none();
            }
        }
        skip(rest, 'l');
        let conversion = next_char(rest)?;
        if shortest && !matches!(conversion, 'g' | 'G' | 'h' | 'H') {
            return Err(Error::runtime("in a format, only `%g` and `%h` take a precision of -1"));
        }
        let value = arguments.take(position)?;
        Ok(Self { value, conversion, padding, left_aligned, signed, width, precision, shortest })
    }
}

fn skip(rest: &mut &str, c: char) -> bool {
    rest.strip_prefix(c).map(|after| *rest = after).is_some()
}

fn next_char(rest: &mut &str) -> Result<char> {
    let unfinished =
        || Error::runtime("the format ends inside a placeholder").with_help("write `%%` for a percent sign");
    let c = rest.chars().next().ok_or_else(unfinished)?;
    *rest = &rest[c.len_utf8()..];
    Ok(c)
}

fn number(rest: &mut &str) -> Result<Option<usize>> {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    if digits.is_empty() {
        return Ok(None);
    }
    let number = digits.parse::<i32>().map_err(|_| Error::runtime("a number in the format is too large"))?;
    Ok(Some(number as usize))
}

/// Reads a `1$`, if there is one.
fn position(rest: &mut &str) -> Result<Option<usize>> {
    let mut after = *rest;
    let position = number(&mut after)?.filter(|_| skip(&mut after, '$'));
    if position.is_some() {
        *rest = after;
    }
    Ok(position)
}

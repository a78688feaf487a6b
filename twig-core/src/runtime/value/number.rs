//! PHP's conversions to numbers. Where PHP warns, they fail.

use super::Scalar;
use crate::runtime::Context;
use crate::{Error, Result};

/// 2 to the power of 63, the first float above every integer.
const INT_LIMIT: f64 = 9_223_372_036_854_775_808.0;

/// What arithmetic works on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
}

impl Number {
    /// The number that all of `text` spells, apart from white space around it.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, rest) = Self::parse_start(text)?;
        rest.bytes().all(is_space).then_some(number)
    }

    /// The number that `text` starts with, and what follows it.
    fn parse_start(text: &str) -> Option<(Self, &str)> {
        let bytes = text.as_bytes();
        let after_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
        let after_digits = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let start = bytes.iter().take_while(|&&byte| is_space(byte)).count();
        let first_digit = after_sign(start);
        let whole_end = after_digits(first_digit);
        let has_point = bytes.get(whole_end) == Some(&b'.');
        let mut end = if has_point { after_digits(whole_end + 1) } else { whole_end };
        if end - first_digit == usize::from(has_point) {
            return None;
        }
        if matches!(bytes.get(end), Some(b'e' | b'E')) && bytes.get(after_sign(end + 1)).is_some_and(u8::is_ascii_digit)
        {
            end = after_digits(after_sign(end + 1));
        }
        let spelled = &text[start..end];
        let integer = if end == whole_end { spelled.parse().ok().map(Self::Int) } else { None };
        Some((integer.or_else(|| spelled.parse().ok().map(Self::Float))?, &text[end..]))
    }

    /// The nearest float.
    #[inline]
    pub fn float(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

impl From<Number> for Scalar<'_> {
    #[inline]
    fn from(number: Number) -> Self {
        match number {
            Number::Int(value) => Self::Int(value),
            Number::Float(value) => Self::Float(value),
        }
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// PHP's `(int)` of a float: truncated, modulo 2 to the power of 64, and 0 if it is not finite.
#[inline]
pub(crate) fn wrap_to_int(value: f64) -> i64 {
    if value.abs() < INT_LIMIT { value as i64 } else { (value % (2.0 * INT_LIMIT)) as i128 as i64 }
}

/// A number from text saturates where a float would wrap.
fn clamp_to_int(number: Number) -> i64 {
    match number {
        Number::Int(value) => value,
        Number::Float(value) if value.is_finite() => value as i64,
        Number::Float(_) => 0,
    }
}

impl Scalar<'_> {
    /// The operand of arithmetic. A string must be a number and nothing else.
    #[inline]
    pub fn number(self) -> Result<Number> {
        Ok(match self {
            Self::Int(value) => Number::Int(value),
            Self::Float(value) => Number::Float(value),
            Self::UInt(value) => Number::Float(value as f64),
            Self::Null => Number::Int(0),
            Self::Bool(value) => Number::Int(value.into()),
            Self::Text(text) => Number::parse(text).ok_or_else(|| self.not_a_number())?,
            _ => return Err(self.not_a_number()),
        })
    }

    /// An integer argument. A fraction is dropped.
    #[inline]
    pub fn int(self, cx: &Context) -> Result<i64> {
        if let Self::Int(value) = self { Ok(value) } else { self.convert_to_int(cx) }
    }

    fn convert_to_int(self, cx: &Context) -> Result<i64> {
        self.scan(cx)?;
        match self.number()? {
            Number::Int(value) => Ok(value),
            Number::Float(value) if (-INT_LIMIT..INT_LIMIT).contains(&value) => Ok(value as i64),
            Number::Float(_) => Err(Error::runtime("this number is outside the range of an integer")),
        }
    }

    /// The operand of `%` and of the bit operators.
    pub(crate) fn int_operand(self) -> Result<i64> {
        Ok(match (self, self.number()?) {
            (Self::Text(_), number) => clamp_to_int(number),
            (_, Number::Int(value)) => value,
            (_, Number::Float(value)) => wrap_to_int(value),
        })
    }

    /// PHP's `(float)`, which reads as much of a string as is a number.
    #[inline]
    pub fn cast_to_float(self) -> Result<f64> {
        match self {
            Self::Text(text) => Ok(match Number::parse_start(text) {
                Some((Number::Int(0), _)) if text.trim_start().starts_with('-') => -0.0,
                found => found.map_or(0.0, |(number, _)| number.float()),
            }),
            Self::Array(array) => Ok(f64::from(!array.is_empty())),
            _ => self.number().map(Number::float),
        }
    }

    /// PHP's `(int)`, which reads as much of a string as is a number.
    pub fn cast_to_int(self) -> Result<i64> {
        match self {
            Self::Text(text) => Ok(Number::parse_start(text).map_or(0, |(number, _)| clamp_to_int(number))),
            Self::Array(array) => Ok(i64::from(!array.is_empty())),
            _ => self.int_operand(),
        }
    }

    /// Accounts for reading it, if it is text.
    #[inline]
    pub(crate) fn scan(self, cx: &Context) -> Result<()> {
        if let Self::Text(text) | Self::Markup(text, _) = self { cx.scan(text.len()) } else { Ok(()) }
    }

    #[cold]
    pub(crate) fn not_a_number(self) -> Error {
        let error = |found: &str| Error::runtime(format!("expected a number, found {found}"));
        match self {
            Self::Text("") => error("an empty string"),
            Self::Text(_) => error("a string that is not one"),
            Self::Markup(..) => error("markup").with_help("`text ~ ''` turns captured text into a plain string"),
            Self::Date(_) => error("a date").with_help("`|date('U')` gives its timestamp"),
            _ => error(&self.described()),
        }
    }
}

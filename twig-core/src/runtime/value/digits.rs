//! Numbers as text, without allocating.

use std::fmt::Write;
use std::ops::Deref;

use arrayvec::ArrayString;

/// The significant digits that PHP's `echo` keeps.
const ECHO_PRECISION: usize = 14;

/// Where PHP's exact notation, that of `json_encode` and `var_dump`, turns to an exponent.
const EXACT_PRECISION: usize = 17;

/// The text of a number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Digits(ArrayString<28>);

impl Deref for Digits {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl Digits {
    /// Appends `number`, with leading zeros up to `width`.
    #[inline]
    fn push_number(&mut self, mut number: u64, width: usize) {
        let mut bytes = [b'0'; 20];
        let mut start = bytes.len();
        while number > 0 {
            start -= 1;
            bytes[start] += (number % 10) as u8;
            number /= 10;
        }
        for &byte in &bytes[start.min(bytes.len() - width)..] {
            // The mask tells the compiler that the character is one byte long.
            self.0.push(char::from(byte & 0x7f));
        }
    }

    #[inline]
    fn signed(negative: bool) -> Self {
        let mut text = Self::default();
        if negative {
            text.0.push('-');
        }
        text
    }
}

/// An integer in decimal.
pub fn int_text(value: i64) -> Digits {
    let mut text = Digits::signed(value < 0);
    text.push_number(value.unsigned_abs(), 1);
    text
}

/// An unsigned integer in decimal.
pub fn uint_text(value: u64) -> Digits {
    let mut text = Digits::default();
    text.push_number(value, 1);
    text
}

/// A float as PHP's `echo` prints it: 14 significant digits, and an exponent if it is very large or small.
pub fn float_text(value: f64) -> Digits {
    short_decimal(value).unwrap_or_else(|| general(value, Some(ECHO_PRECISION), ECHO_PRECISION))
}

/// A float with the fewest digits that read back as the same float, as `var_dump` prints it.
pub fn exact_float_text(value: f64) -> Digits {
    short_decimal(value).unwrap_or_else(|| general(value, None, EXACT_PRECISION))
}

/// The usual case: the float nearest to a decimal of at most ten digits and four places.
#[inline]
fn short_decimal(value: f64) -> Option<Digits> {
    let size = value.abs();
    let scaled = (size * 1e4 + 0.5) as i64;
    if size >= 1e10 || scaled as f64 / 1e4 != size {
        return None;
    }
    let mut text = Digits::signed(value.is_sign_negative());
    text.push_number(scaled as u64 / 10_000, 1);
    let (mut fraction, mut places) = (scaled as u64 % 10_000, 4);
    if fraction > 0 {
        while fraction % 10 == 0 {
            (fraction, places) = (fraction / 10, places - 1);
        }
        text.0.push('.');
        text.push_number(fraction, places);
    }
    Some(text)
}

fn general(value: f64, precision: Option<usize>, widest: usize) -> Digits {
    let mut text = Digits::signed(value < 0.0);
    if value.is_finite() {
        // The longest result has a sign, 17 digits, a point and a five-character exponent, so it fits.
        let _ = Decimal::new(value, precision).write_general(&mut text.0, widest, 'E');
    } else {
        text.0.push_str(if value.is_nan() { "NAN" } else { "INF" });
    }
    text
}

/// The size of a finite float as `d.ddd` times a power of ten.
pub(crate) struct Decimal {
    /// With no point and no trailing zeros.
    pub digits: ArrayString<64>,
    pub exponent: i32,
}

impl Decimal {
    /// Rounds to `precision` significant digits, from 1 to 54, or to the fewest that identify the float.
    pub fn new(value: f64, precision: Option<usize>) -> Self {
        let mut text = ArrayString::<64>::new();
        let _ = match precision {
            Some(precision) => write!(text, "{:.*e}", precision - 1, value.abs()),
            None => write!(text, "{:e}", value.abs()),
        };
        let (mantissa, exponent) = text.split_once('e').unwrap_or(("0", "0"));
        let mut digits = ArrayString::new();
        digits.push_str(&mantissa[..1]);
        digits.push_str(mantissa.get(2..).unwrap_or("").trim_end_matches('0'));
        let decimal = Self { digits, exponent: exponent.parse().unwrap_or(0) };
        if precision.is_none() && digits.len() > 15 {
            // Between two shortest decimals that are equally near, PHP takes the even one and Rust the greater.
            let nearest = Self::new(value, Some(digits.len()));
            if nearest.digits != digits && nearest.to_float() == Some(value.abs()) {
                return nearest;
            }
        }
        decimal
    }

    fn to_float(&self) -> Option<f64> {
        format!("0.{}e{}", self.digits, self.exponent + 1).parse().ok()
    }

    /// PHP's `%g`: plain notation unless that takes more than `widest` digits or four leading zeros.
    pub fn write_general(&self, out: &mut dyn Write, widest: usize, marker: char) -> std::fmt::Result {
        let (digits, exponent) = (self.digits.as_str(), self.exponent);
        let whole = exponent.unsigned_abs() as usize + 1;
        if exponent < -4 || exponent >= widest as i32 {
            let rest = if digits.len() > 1 { &digits[1..] } else { "0" };
            write!(out, "{}.{rest}{marker}{exponent:+}", &digits[..1])
        } else if exponent < 0 {
            write!(out, "{}{digits}", &"0.000"[..whole])
        } else if digits.len() <= whole {
            write!(out, "{digits:0<whole$}")
        } else {
            write!(out, "{}.{}", &digits[..whole], &digits[whole..])
        }
    }
}

/// The `f64` nearest to the shortest decimal of `value`, so that `0.1f32` is 0.1.
pub(super) fn widen(value: f32) -> f64 {
    // Below 10,000 an `f32` tells all decimals of two places apart, so one that matches is the shortest.
    let hundredths = (f64::from(value) * 100.0).round() / 100.0;
    if value.abs() < 1e4 && hundredths as f32 == value {
        return hundredths;
    }
    let mut text = ArrayString::<24>::new();
    write!(text, "{value:e}").ok().and_then(|()| text.parse().ok()).unwrap_or(value.into())
}

//! `abs`, `round` and `number_format`.

use std::borrow::Cow;

use super::arithmetic;
use crate::runtime::output::Room;
use crate::runtime::value::Number;
use crate::runtime::{Chunks, Context, Scalar, Sink};
use crate::{Error, Result};

/// The powers of ten that a float holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// How many significant digits of a float can be trusted.
const TRUSTED_DIGITS: i32 = 15;

/// PHP works out this many decimals, and pads with zeros from there.
const MAX_DECIMALS: usize = 318;

/// The `abs` filter.
#[inline]
pub fn abs(cx: &Context, value: Scalar) -> Result<Scalar<'static>> {
    if let Scalar::UInt(value) = value {
        return Ok(Scalar::UInt(value));
    }
    value.scan(cx)?;
    Ok(match value.number()? {
        Number::Int(value) => value.checked_abs().map_or(Scalar::Float(-(value as f64)), Scalar::Int),
        Number::Float(value) => Scalar::Float(value.abs()),
    })
}

/// The `round` filter. Its result is always a float.
pub fn round(cx: &Context, value: Scalar, precision: Scalar, method: Scalar) -> Result<Scalar<'static>> {
    value.scan(cx)?;
    let value = value.cast_to_float()?;
    let to_whole = match method {
        Scalar::Text("common") => return Ok(Scalar::Float(round_half_up(value, precision.int(cx)?))),
        Scalar::Text("ceil") => f64::ceil,
        Scalar::Text("floor") => f64::floor,
        _ => return Err(Error::runtime("the method of `round` must be `common`, `ceil` or `floor`")),
    };
    let scale = arithmetic::power(cx, Scalar::Int(10), precision)?;
    arithmetic::divide(cx, Scalar::Float(to_whole(value * scale.number()?.float())), scale)
}

/// `value` times ten to the power of `places`.
fn shift(value: f64, places: i32) -> f64 {
    let size = places.unsigned_abs();
    let factor = POWERS_OF_TEN.get(size as usize).copied().unwrap_or_else(|| 10f64.powf(size.into()));
    if places < 0 { value / factor } else { value * factor }
}

/// Rounds halves away from zero. As in PHP 8.2 the value is first cut to its trusted digits, so 1.955 gives 1.96
/// although the float is a little less.
pub(super) fn round_half_up(value: f64, places: i64) -> f64 {
    if !value.is_finite() || value == 0.0 {
        return value;
    }
    let nearest = |value: f64| (value.abs() + 0.5).floor().copysign(value);
    let places = places.clamp(-1000, 1000) as i32;
    let trusted_places = TRUSTED_DIGITS - 1 - value.abs().log10().floor() as i32;
    let scaled = if (1..TRUSTED_DIGITS).contains(&(trusted_places - places)) {
        let trusted_places = trusted_places.max(-4 * TRUSTED_DIGITS);
        shift(nearest(shift(value, trusted_places)), -(places - trusted_places).abs())
    } else {
        shift(value, places)
    };
    if scaled.abs() >= 1e15 {
        return value;
    }
    if (places.unsigned_abs() as usize) < POWERS_OF_TEN.len() {
        return shift(nearest(scaled), -places);
    }
    format!("{}e{}", nearest(scaled), -places).parse().ok().filter(|rounded: &f64| rounded.is_finite()).unwrap_or(value)
}

/// The `number_format` filter. A null argument takes its default from the settings.
pub fn number_format(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    decimals: Scalar,
    point: Scalar,
    separator: Scalar,
) -> Result<()> {
    let settings = cx.settings;
    let decimals = if decimals.is_null() { settings.decimals } else { decimals.int(cx)? };
    let point = if point.is_null() { Cow::Borrowed(&*settings.decimal_point) } else { point.text(cx)? };
    let separator = if separator.is_null() { Cow::Borrowed(&*settings.thousand_sep) } else { separator.text(cx)? };
    let format = NumberFormat { decimals: decimals.try_into().unwrap_or(0), point: &point, separator: &separator };
    write_usual(out, value, format.decimals, &point, &separator).unwrap_or_else(|| {
        value.scan(cx)?;
        format.write(out, cx, value.cast_to_float()?)
    })
}

/// Writes what [`compose`] makes, if it takes the number.
pub(super) fn write_usual(
    out: &mut dyn Sink,
    value: Scalar,
    decimals: usize,
    point: &str,
    separator: &str,
) -> Option<Result<()>> {
    let usual = |room: &mut Room| match decimals {
        0 => compose::<0>(room, value, point, separator),
        1 => compose::<1>(room, value, point, separator),
        2 => compose::<2>(room, value, point, separator),
        3 => compose::<3>(room, value, point, separator),
        _ => None,
    };
    Room::on_stack(usual, |text| out.push(text))
}

/// `number_format` for the usual numbers: below a billion, with up to three decimals, and not near a tie.
#[inline(always)]
pub(crate) fn compose<const DECIMALS: usize>(
    room: &mut Room,
    value: Scalar,
    point: &str,
    separator: &str,
) -> Option<()> {
    let scale = const { 10u64.pow(DECIMALS as u32) };
    let (is_negative, whole, fraction) = match value {
        Scalar::Int(value) => (value < 0, value.unsigned_abs(), 0),
        Scalar::Float(value) => {
            let units = clearly_nearest(value.abs() * scale as f64)?;
            (value < 0.0 && units > 0, units / scale, units % scale)
        }
        _ => return None,
    };
    let whole = (whole < 1_000_000_000).then_some(whole as u32)?;
    if is_negative {
        room.text("-")?;
    }
    if whole < 1000 {
        room.small(whole)?;
    } else {
        if whole < 1_000_000 {
            room.small(whole / 1000)?;
        } else {
            room.small(whole / 1_000_000)?;
            room.text(separator)?;
            room.padded(whole / 1000 % 1000, 3)?;
        }
        room.text(separator)?;
        room.padded(whole % 1000, 3)?;
    }
    if DECIMALS > 0 {
        room.text(point)?;
        room.padded(fraction as u32, DECIMALS)?;
    }
    Some(())
}

/// The integer nearest to `size`, if that is so far from a tie that the finer points of rounding make no difference.
#[inline(always)]
fn clearly_nearest(size: f64) -> Option<u64> {
    /// A float of this size has no fraction, so adding it rounds, and leaves the integer in the low bits.
    const ROUNDER: f64 = (1u64 << 52) as f64;
    let rounded = size + ROUNDER;
    (size < 1e11 && (size - (rounded - ROUNDER)).abs() < 0.499).then(|| rounded.to_bits() - ROUNDER.to_bits())
}

struct NumberFormat<'a> {
    decimals: usize,
    point: &'a str,
    separator: &'a str,
}

impl NumberFormat<'_> {
    fn write(&self, out: &mut dyn Sink, cx: &Context, value: f64) -> Result<()> {
        let Some(mut units) = self.units(value.abs()) else { return self.write_large(out, cx, value) };
        let negative = value < 0.0 && units > 0;
        let mut digits = [b'0'; 24];
        let mut start = digits.len();
        while units > 0 {
            start -= 1;
            digits[start] += (units % 10) as u8;
            units /= 10;
        }
        let point = digits.len() - self.decimals;
        self.write_digits(out, negative, &digits[start.min(point - 1)..point], &digits[point..])
    }

    /// The rounded size as a count of the last decimal place, if a float holds that exactly.
    #[inline]
    fn units(&self, size: f64) -> Option<u64> {
        let scale = POWERS_OF_TEN.get(self.decimals)?;
        let scaled = size * scale;
        let near_a_tie = || (scaled < 1e14).then(|| (round_half_up(size, self.decimals as i64) * scale + 0.5) as u64);
        clearly_nearest(scaled).or_else(near_a_tie)
    }

    #[cold]
    fn write_large(&self, out: &mut dyn Sink, cx: &Context, value: f64) -> Result<()> {
        if !value.is_finite() {
            return out.push(if value.is_nan() { "nan" } else { "inf" });
        }
        cx.charge(self.decimals, 1)?;
        cx.work(2 * MAX_DECIMALS)?;
        let rounded = round_half_up(value, self.decimals as i64);
        let known = self.decimals.min(MAX_DECIMALS);
        let text = format!("{:.known$}", rounded.abs());
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        self.write_digits(out, rounded < 0.0, whole.as_bytes(), fraction.as_bytes())?;
        let mut out = Chunks::new(out);
        out.repeat('0', self.decimals - known)?;
        out.flush()
    }

    #[inline]
    fn write_digits(&self, out: &mut dyn Sink, negative: bool, whole: &[u8], fraction: &[u8]) -> Result<()> {
        let mut out = Chunks::new(out);
        // A call to copy one byte would cost more than all the digits.
        let push_mark = |out: &mut Chunks, mark: &str| match mark.as_bytes() {
            &[byte] => out.push_ascii(byte),
            _ => out.push(mark),
        };
        if negative {
            out.push_ascii(b'-')?;
        }
        for (position, &digit) in whole.iter().enumerate() {
            if position > 0 && (whole.len() - position).is_multiple_of(3) {
                push_mark(&mut out, self.separator)?;
            }
            out.push_ascii(digit)?;
        }
        if !fraction.is_empty() {
            push_mark(&mut out, self.point)?;
            fraction.iter().try_for_each(|&digit| out.push_ascii(digit))?;
        }
        out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Collector;

    #[test]
    fn the_short_cuts_of_number_format_agree_with_exact_rounding() {
        let (mut random, cx) = (fastrand::Rng::with_seed(1), &Context::DEFAULT);
        for _ in 0..30_000 {
            let whole = random.i64(..) >> random.u32(20..64);
            let value = match random.u8(..4) {
                0 => Scalar::Int(whole),
                1 => Scalar::Float(whole as f64 / POWERS_OF_TEN[random.usize(..5)]),
                2 => Scalar::Float(POWERS_OF_TEN[random.usize(..11)] - random.f64() / POWERS_OF_TEN[random.usize(..5)]),
                _ => Scalar::Float(whole as f64 * random.f64()),
            };
            let marks = [".", ",", "", "\u{202f}", "a mark that is too long to be written twice"];
            let (decimals, point, separator) = (random.usize(..5), marks[random.usize(..5)], marks[random.usize(..5)]);
            let [mut quick, mut exact] = [(); 2].map(|()| Collector::new(cx, String::new()));
            let places = Scalar::Int(decimals as i64);
            number_format(&mut quick, cx, value, places, Scalar::Text(point), Scalar::Text(separator)).unwrap();
            NumberFormat { decimals, point, separator }
                .write_large(&mut exact, cx, value.cast_to_float().unwrap())
                .unwrap();
            assert_eq!(quick.finish(), exact.finish(), "{value:?} to {decimals} places");
        }
    }
}

//! Numbers, with the styles and attributes of ICU's `NumberFormatter`.

mod decimal;
mod symbols;
mod words;

use decimal::Decimal;
pub use decimal::Rounding;
pub(super) use symbols::Symbols;

use super::{Currency, Locale};
use crate::Result;

/// What is formatted.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// An integer of up to 64 bits.
    Int(i128),
    /// A float.
    Float(f64),
}

/// How it is written.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    /// `1,234.5`.
    Decimal,
    /// `$1,234.50`.
    Currency(Currency),
    /// `50%`.
    Percent,
    /// `1.2345E3`.
    Scientific,
    /// `twelve`.
    Spellout,
    /// `12th`.
    Ordinal,
    /// `2:30:00`, for a number of seconds.
    Duration,
}

/// Where spaces fill a number to its width.
#[derive(Clone, Copy, Debug, Default)]
pub enum Padding {
    /// Before everything.
    #[default]
    BeforePrefix,
    /// Just before the digits.
    AfterPrefix,
    /// Just after the digits.
    BeforeSuffix,
    /// After everything.
    AfterSuffix,
}

/// The fewest and the most digits of some kind.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// The fewest. It wins over the most.
    pub min: Option<u16>,
    /// The most.
    pub max: Option<u16>,
}

impl Bounds {
    /// The bounds, with a style's own for those that are not set.
    fn or(self, min: i32, max: i32) -> (i32, i32) {
        let max = self.max.map_or(max, i32::from);
        let min = self.min.map_or(min.min(max), i32::from);
        (min, max.max(min))
    }

    fn is_set(self) -> bool {
        self.min.or(self.max).is_some()
    }
}

/// Departures from the locale's way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether digits are not grouped.
    pub ungrouped: bool,
    /// The size of the last group.
    pub grouping_size: Option<u16>,
    /// The size of the other groups.
    pub secondary_grouping_size: Option<u16>,
    /// Whether a whole number has a point too.
    pub always_point: bool,
    /// The digits before the point.
    pub integer: Bounds,
    /// The digits after the point.
    pub fraction: Bounds,
    /// The significant digits. If either is set, `fraction` does not count.
    pub significant: Bounds,
    /// What the number is multiplied by first.
    pub multiplier: Option<i32>,
    /// Which way it is rounded.
    pub rounding: Rounding,
    /// What it is rounded to a multiple of.
    pub increment: Option<f64>,
    /// The fewest characters in all.
    pub width: u16,
    /// Where spaces make up for missing ones.
    pub padding: Padding,
}

/// More digits than a float has on either side of the point.
const UNLIMITED: i32 = 999;

/// `number` as `locale` writes it.
pub fn format(number: Number, style: Style, options: &Options, locale: &Locale) -> Result<String> {
    let symbols = Symbols::of(locale)?;
    let writer = Writer { symbols: &symbols, style, options };
    let value = match number {
        Number::Int(number) => Decimal::from_int(number),
        Number::Float(number) => match Decimal::from_float(number) {
            Some(value) => value,
            None => return writer.framed(if number.is_nan() { "NaN" } else { "∞" }, number < 0.0),
        },
    };
    let (factor, fraction) = match style {
        Style::Spellout => return words::spelt(value, locale),
        Style::Ordinal => return words::ordinal(value, locale),
        Style::Duration => return words::duration(value, locale),
        Style::Decimal => (1, (0, 3)),
        Style::Currency(currency) => (1, [currency.digits().into(); 2].into()),
        Style::Percent => (100, (0, 0)),
        Style::Scientific => (1, (0, 0)),
    };
    let value = value.times(options.multiplier.filter(|factor| *factor != 0).unwrap_or(factor));
    let fraction = options.fraction.or(fraction.0, fraction.1);
    let digits = match style {
        Style::Scientific => writer.scientific(value, fraction),
        _ => writer.plain(value, fraction),
    };
    writer.framed(&digits, value.is_negative)
}

struct Writer<'a> {
    symbols: &'a Symbols<'a>,
    style: Style,
    options: &'a Options,
}

impl Writer<'_> {
    fn plain(&self, value: Decimal, (min_fraction, max_fraction): (i32, i32)) -> String {
        let Options { significant, rounding, increment, integer, .. } = *self.options;
        let (value, lowest) = match increment.filter(|step| *step > 0.0).and_then(Decimal::from_float) {
            Some(step) => (value.rounded(step, rounding), -min_fraction),
            None if significant.is_set() => self.to_significant(value, significant.or(1, UNLIMITED)),
            None => (value.rounded(Decimal::unit(-max_fraction), rounding), -min_fraction),
        };
        let (min_integer, max_integer) = integer.or(1, UNLIMITED);
        let own = if value.digits == 0 { 0 } else { value.highest() + 1 };
        self.digits(value, own.clamp(min_integer, max_integer), lowest, !self.options.ungrouped)
    }

    fn scientific(&self, value: Decimal, fraction: (i32, i32)) -> String {
        let (min_integer, max_integer) = self.options.integer.or(0, 1);
        // Here ICU takes the bounds on the digits for bounds on the significant ones.
        let significant = match (min_integer, fraction) {
            _ if self.options.significant.is_set() => self.options.significant.or(1, UNLIMITED),
            (0, (_, 0)) => (1, UNLIMITED),
            (0, (0, max)) => (1, max + 1),
            (_, (min, max)) => (min_integer + min, min_integer + max),
        };
        let (value, lowest) = self.to_significant(value, significant);
        let before_point =
            if max_integer > min_integer { value.highest().rem_euclid(max_integer) + 1 } else { min_integer.max(1) };
        let exponent = if value.digits == 0 { 0 } else { value.highest() + 1 - before_point };
        let mantissa = Decimal { exponent: value.exponent - exponent, ..value };
        let power = exponent.unsigned_abs().to_string();
        let power: String = power.bytes().map(|digit| self.symbols.digits[usize::from(digit - b'0')]).collect();
        self.digits(mantissa, before_point, lowest - exponent, false) + "E" + &self.symbols.signed(&power, exponent < 0)
    }

    /// The rounded value, and the place down to which it is filled with zeros.
    fn to_significant(&self, value: Decimal, (min, max): (i32, i32)) -> (Decimal, i32) {
        let value = value.rounded(Decimal::unit(value.highest() + 1 - max.max(1)), self.options.rounding);
        (value, value.highest() + 1 - min)
    }

    /// `before_point` digits, and then the fraction down to the place `lowest` at least.
    fn digits(&self, value: Decimal, before_point: i32, lowest: i32, is_grouped: bool) -> String {
        let (point, separator) = self.symbols.separators(self.style);
        let (last, others) = self.symbols.grouping();
        let own_others = (others != last).then_some(others.into());
        let last = i32::from(self.options.grouping_size.unwrap_or(last.into()));
        let others =
            self.options.secondary_grouping_size.or(own_others).filter(|size| *size > 0).map_or(last, i32::from);
        let lowest = lowest.min(value.lowest());
        let mut text = String::new();
        for place in (0..before_point.max((lowest >= 0).into())).rev() {
            text.push(self.symbols.digits[value.digit(place)]);
            if is_grouped && last > 0 && place >= last && (place - last) % others == 0 {
                text.push_str(separator);
            }
        }
        if lowest < 0 || self.options.always_point {
            text.push_str(point);
        }
        text.extend((lowest..0).rev().map(|place| self.symbols.digits[value.digit(place)]));
        text
    }

    /// `digits` with their sign, symbol and padding.
    fn framed(&self, digits: &str, is_negative: bool) -> Result<String> {
        let (prefix, suffix) = self.symbols.affixes(self.style, is_negative)?;
        let mut parts = vec![&*prefix, digits, &*suffix];
        let length = parts.iter().map(|part| part.chars().count()).sum();
        let spaces = " ".repeat(usize::from(self.options.width).saturating_sub(length));
        parts.insert(self.options.padding as usize, &spaces);
        Ok(parts.concat())
    }
}

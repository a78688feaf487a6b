//! A number as its decimal digits, so that 2.675 rounds as it is written.

use std::cmp::Ordering;

/// Which way a number is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rounding {
    /// Towards infinity.
    Ceiling,
    /// Towards minus infinity.
    Floor,
    /// Towards zero.
    Down,
    /// Away from zero.
    Up,
    /// To the nearest, and a half to the even one.
    #[default]
    HalfEven,
    /// To the nearest, and a half towards zero.
    HalfDown,
    /// To the nearest, and a half away from zero.
    HalfUp,
}

/// `digits` times ten to the `exponent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal {
    pub is_negative: bool,
    pub digits: u128,
    pub exponent: i32,
}

impl Decimal {
    pub fn from_int(number: i128) -> Self {
        Self { is_negative: number < 0, digits: number.unsigned_abs(), exponent: 0 }
    }

    /// The shortest digits that read back as `number`, if it is finite.
    pub fn from_float(number: f64) -> Option<Self> {
        let text = format!("{:e}", number.abs());
        let (mantissa, exponent) = text.split_once('e')?;
        let digits = mantissa.replace('.', "");
        let exponent = exponent.parse::<i32>().ok()? + 1 - digits.len() as i32;
        Some(Self { is_negative: number.is_sign_negative(), digits: digits.parse().ok()?, exponent })
    }

    /// Ten to the `exponent`.
    pub fn unit(exponent: i32) -> Self {
        Self { is_negative: false, digits: 1, exponent }
    }

    pub fn times(self, factor: i32) -> Self {
        let digits = self.digits.saturating_mul(factor.unsigned_abs().into());
        Self { is_negative: self.is_negative != (factor < 0), digits, ..self }
    }

    /// The place of its first digit, where the ones are place 0.
    pub fn highest(self) -> i32 {
        self.digits.checked_ilog10().map_or(0, |places| places as i32 + self.exponent)
    }

    /// The place of its last digit that is not zero.
    pub fn lowest(self) -> i32 {
        (self.exponent..=self.highest()).find(|place| self.digit(*place) != 0).unwrap_or(0)
    }

    pub fn digit(self, place: i32) -> usize {
        power(place - self.exponent).map_or(0, |unit| (self.digits / unit % 10) as usize)
    }

    /// The multiple of `step` that `rounding` chooses. The step is above zero.
    pub fn rounded(self, step: Self, rounding: Rounding) -> Self {
        let exponent = self.exponent.min(step.exponent);
        let scaled = |number: Self| power(number.exponent - exponent)?.checked_mul(number.digits);
        // A number that is too large for this has no digits as fine as the step.
        let Some(value) = scaled(self) else { return self };
        let size = scaled(step).unwrap_or(u128::MAX);
        let (steps, rest) = (value / size, value % size);
        let goes_up = match (rounding, rest.cmp(&(size - rest))) {
            _ if rest == 0 => false,
            (Rounding::Ceiling, _) => !self.is_negative,
            (Rounding::Floor, _) => self.is_negative,
            (Rounding::Down, _) | (Rounding::HalfDown, Ordering::Equal) => false,
            (Rounding::Up, _) | (Rounding::HalfUp, Ordering::Equal) => true,
            (Rounding::HalfEven, Ordering::Equal) => steps % 2 == 1,
            (_, side) => side == Ordering::Greater,
        };
        Self { digits: (steps + u128::from(goes_up)).saturating_mul(step.digits), exponent: step.exponent, ..self }
    }
}

fn power(exponent: i32) -> Option<u128> {
    10_u128.checked_pow(exponent.try_into().ok()?)
}

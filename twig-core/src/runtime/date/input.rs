//! Reads any value that a template may use as a date or a duration.

use std::any::Any;

use super::{Date, Interval, Zone, out_of_range};
use crate::runtime::{Context, Scalar};
use crate::{Error, Result};

impl Date {
    /// The date that `value` stands for, in its own zone.
    #[inline]
    pub(crate) fn from_value(cx: &Context, value: Scalar) -> Result<Self> {
        match value {
            Scalar::Date(date) => Ok(*date),
            Scalar::Int(seconds) => Ok(Self::from_timestamp(seconds).in_zone(Zone::Offset(0))),
            _ => Self::from_other(cx, value),
        }
    }

    fn from_other(cx: &Context, value: Scalar) -> Result<Self> {
        if let Some((seconds, nanos)) = pair(value, ["secs_since_epoch", "nanos_since_epoch"]) {
            return Self::from_micros(seconds * 1_000_000 + nanos / 1000, Zone::Utc);
        }
        if Interval::from_value(value).is_some() {
            return Err(Interval::is_no_date());
        }
        if let Scalar::Array(_) = value {
            return Err(Error::runtime("a list or mapping is not a date"));
        }
        let text = value.text(cx)?;
        let digits = text.strip_prefix('-').unwrap_or(&text);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Self::from_value(cx, Scalar::Int(text.parse().map_err(|_| out_of_range())?));
        }
        Self::parse(cx, &text, Zone::default_in(cx)?)
    }
}

impl Interval {
    /// The duration that `value` is, or that serde wrote as `value`.
    #[inline]
    pub(crate) fn from_value(value: Scalar) -> Option<Self> {
        match value {
            Scalar::Object(object) => (&**object as &dyn Any).downcast_ref().copied(),
            Scalar::Array(_) => {
                // std's `Duration` is a map, and chrono's `TimeDelta` a list.
                let (seconds, nanos) = pair(value, ["secs", "nanos"]).or_else(|| pair(value, ["0", "1"]))?;
                Some(Self::from_parts(seconds, nanos))
            }
            _ => None,
        }
    }
}

/// The seconds and nanoseconds in an array that has just these two keys.
fn pair(value: Scalar, keys: [&str; 2]) -> Option<(i128, i128)> {
    let Scalar::Array(array) = value else { return None };
    let [seconds, nanos] = keys.map(|key| match array.get(&key.into())?.as_scalar() {
        Scalar::Int(number) => Some(i128::from(number)),
        Scalar::UInt(number) => Some(i128::from(number)),
        _ => None,
    });
    seconds.zip(nanos).filter(|(_, nanos)| array.len() == 2 && (0..1_000_000_000).contains(nanos))
}

//! Reads any value that a template may use as a date or a duration, and gives a date back as chrono's.

use std::any::Any;

use chrono::{DateTime, FixedOffset, TimeZone, Utc};

use super::regions::Region;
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

    /// The same instant with the offset of its zone, unless that is beyond what chrono holds.
    pub fn to_chrono(&self) -> Option<DateTime<FixedOffset>> {
        self.in_chrono_zone().ok()
    }

    /// The same instant in `Utc`, in `Local`, or in its own zone as a `FixedOffset` or chrono-tz's `Tz`.
    pub(crate) fn in_chrono_zone<Tz: TimeZone<Offset: 'static>>(&self) -> Result<DateTime<Tz>> {
        let instant = DateTime::from_timestamp(self.seconds, self.micros * 1000)
            .filter(|instant| instant.checked_add_days(chrono::Days::new(1)).is_some())
            .filter(|instant| instant.checked_sub_days(chrono::Days::new(1)).is_some())
            .ok_or_else(|| Error::runtime("this date is beyond the years that chrono holds"))?;
        let east = self.zone.offset_at(self.seconds);
        let region = || match self.zone {
            Zone::Named(region) => Some(region),
            _ => Region::find("UTC").filter(|_| east == 0),
        };
        // A zone cannot be made from nothing, but each can from its kind of offset.
        let offset = of_type(&Utc)
            .or_else(|| of_type(&FixedOffset::east_opt(east)?))
            .or_else(|| of_type(&region()?.rule_at(self.seconds)))
            .ok_or_else(|| Error::runtime(format!("this date's zone is no `{}`", std::any::type_name::<Tz>())))?;
        Ok(instant.with_timezone(&Tz::from_offset(&offset)))
    }
}

fn of_type<T: Clone + 'static>(value: &dyn Any) -> Option<T> {
    value.downcast_ref().cloned()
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

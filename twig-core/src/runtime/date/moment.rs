//! Rust's own types for points in time, as dates.

use std::any::{Any, TypeId};
use std::time::SystemTime;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeZone, Utc};

use super::regions::Region;
use super::{Clock, Date, Zone};
use crate::Result;
use crate::runtime::Context;

/// A Rust type that templates treat as a date.
pub trait Moment {
    /// The date. A type that has no zone is read in the default one.
    fn date(&self, cx: &Context) -> Result<Date>;

    /// What it shows in the default zone, if that needs no conversion.
    #[inline]
    fn clock(&self, _cx: &Context) -> Option<Clock> {
        None
    }
}

#[inline(always)]
fn clock_in_utc(time: NaiveDateTime, cx: &Context) -> Option<Clock> {
    if cx.settings.timezone == "UTC" { Clock::showing(time) } else { None }
}

impl Moment for Date {
    #[inline]
    fn date(&self, _: &Context) -> Result<Date> {
        Ok(*self)
    }
}

impl<Tz: TimeZone + 'static> Moment for DateTime<Tz> {
    #[inline]
    fn date(&self, _: &Context) -> Result<Date> {
        Ok(self.into())
    }

    #[inline]
    fn clock(&self, cx: &Context) -> Option<Clock> {
        clock_in_utc(self.naive_utc(), cx)
    }
}

impl<Tz: TimeZone + 'static> From<&DateTime<Tz>> for Date {
    #[inline]
    fn from(time: &DateTime<Tz>) -> Self {
        let zone = if TypeId::of::<Tz>() == TypeId::of::<Utc>() {
            Zone::Utc
        } else {
            let offset = Zone::Offset(time.offset().fix().local_minus_utc());
            Region::of(&time.timezone() as &dyn Any).map_or(offset, Zone::Named)
        };
        // A leap second has a million microseconds or more. It becomes the next second, as `:60` does in text.
        let micros = time.timestamp_subsec_micros();
        Self { seconds: time.timestamp() + i64::from(micros / 1_000_000), micros: micros % 1_000_000, zone }
    }
}

impl Moment for NaiveDateTime {
    #[inline]
    fn date(&self, cx: &Context) -> Result<Date> {
        Ok(Date::from(&self.and_utc()).read_as_local(Zone::default_in(cx)?))
    }

    #[inline]
    fn clock(&self, cx: &Context) -> Option<Clock> {
        clock_in_utc(*self, cx)
    }
}

impl Moment for NaiveDate {
    #[inline]
    fn date(&self, cx: &Context) -> Result<Date> {
        Moment::date(&self.and_time(NaiveTime::MIN), cx)
    }

    #[inline]
    fn clock(&self, cx: &Context) -> Option<Clock> {
        clock_in_utc(self.and_time(NaiveTime::MIN), cx)
    }
}

/// That time today, as in text.
impl Moment for NaiveTime {
    fn date(&self, cx: &Context) -> Result<Date> {
        let today = Date::now(Zone::default_in(cx)?)?;
        today.on_day(today.day_number(), (*self - NaiveTime::MIN).num_microseconds().unwrap_or(0).into())
    }
}

impl Moment for SystemTime {
    fn date(&self, _: &Context) -> Result<Date> {
        Date::from_system_time(*self)
    }
}

impl Date {
    /// In the zone called `name` if that is known and agrees with `offset`, or else at that offset.
    pub(crate) fn from_nanos(nanos: i128, offset: i32, name: Option<&str>) -> Result<Self> {
        let date = Self::from_micros(nanos.div_euclid(1000), Zone::Offset(offset))?;
        let named = name.and_then(|name| Zone::parse(name).ok()).filter(|zone| zone.offset_at(date.seconds) == offset);
        Ok(named.map_or(date, |zone| date.in_zone(zone)))
    }

    pub(super) fn from_system_time(time: SystemTime) -> Result<Self> {
        let nanos = match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        Self::from_micros(nanos.div_euclid(1000), Zone::Utc)
    }

    /// The instant when clocks in `zone` show what clocks in UTC show at this one.
    #[inline]
    pub(super) fn read_as_local(self, zone: Zone) -> Self {
        let offset = zone.offset_of_local(self.seconds, None);
        Self { seconds: self.seconds.saturating_sub(offset.into()), micros: self.micros, zone }
    }
}

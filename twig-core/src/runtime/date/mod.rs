//! Dates, with PHP's formats and its reading of text.

mod attribute;
mod calendar;
mod everyday;
mod format;
mod grammar;
mod input;
mod interval;
mod moment;
#[cfg_attr(not(feature = "timezones"), path = "no_regions.rs")]
mod regions;
mod request;
mod scan;
#[cfg(test)]
mod tests;
mod zone;

use std::cmp::Ordering;
use std::time::SystemTime;

pub use everyday::Clock;
pub(crate) use everyday::reformat;
pub use interval::Interval;
pub use moment::Moment;
pub(crate) use zone::Zone;

use super::{Collector, Context};
use crate::{Error, Result};
use calendar::{Civil, DAY, DAY_MICROS, MICROS};

/// An instant, and the time zone that it is shown in. Dates compare by instant.
#[derive(Clone, Copy, Debug)]
pub struct Date {
    seconds: i64,
    micros: u32,
    zone: Zone,
}

impl Date {
    /// The instant `seconds` after 1970-01-01 00:00, in UTC.
    #[inline]
    pub const fn from_timestamp(seconds: i64) -> Self {
        Self { seconds, micros: 0, zone: Zone::Utc }
    }

    /// The seconds since 1970-01-01 00:00 UTC.
    #[inline]
    pub fn timestamp(&self) -> i64 {
        self.seconds
    }

    /// The date as RFC 3339 text, which the `date` filter reads back.
    pub fn to_rfc3339(&self) -> String {
        self.text(if self.micros == 0 { r"x-m-d\TH:i:sP" } else { r"x-m-d\TH:i:s.uP" })
    }

    /// Its zone, and the microseconds of its second.
    #[cfg(feature = "intl")]
    pub(crate) fn zone_and_micros(&self) -> (Zone, u32) {
        (self.zone, self.micros)
    }

    /// The same instant, shown in `zone`.
    #[inline]
    pub(crate) fn in_zone(self, zone: Zone) -> Self {
        Self { zone, ..self }
    }

    pub(crate) fn now(zone: Zone) -> Result<Self> {
        Ok(Self::from_system_time(SystemTime::now())?.in_zone(zone))
    }

    /// Reads `text` as PHP's `new DateTime(text, zone)` does.
    pub(crate) fn parse(cx: &Context, text: &str, zone: Zone) -> Result<Self> {
        match Self::from_everyday_text(text, zone) {
            Some(date) => Ok(date),
            None => scan::read(cx, text)?.create(zone),
        }
    }

    /// A short cut for the form in which data usually holds dates. It leaves alone what PHP reads its own way.
    fn from_everyday_text(text: &str, zone: Zone) -> Option<Self> {
        let (time, rest) = everyday::read(text)?;
        let zone = match rest.as_bytes() {
            [] => zone,
            [b'Z'] | [b'+' | b'-', b'0' | b'1', _, b':', b'0'..=b'5', _] => Zone::parse(rest).ok()?,
            _ => return None,
        };
        Some(Self::from(&time.and_utc()).read_as_local(zone))
    }

    /// Applies `text` as PHP's `DateTime::modify` does.
    pub(crate) fn modified(&self, cx: &Context, text: &str) -> Result<Self> {
        if text.is_empty() {
            return Err(Error::runtime("the change to make to the date is empty"));
        }
        scan::read(cx, text)?.modify(self)
    }

    pub(crate) fn from_micros(micros: i128, zone: Zone) -> Result<Self> {
        let seconds = i64::try_from(micros.div_euclid(MICROS)).map_err(|_| out_of_range())?;
        Ok(Self { seconds, micros: micros.rem_euclid(MICROS) as u32, zone })
    }

    fn as_micros(&self) -> i128 {
        i128::from(self.seconds) * MICROS + i128::from(self.micros)
    }

    /// What a calendar and a clock show at `offset` seconds east of UTC.
    #[inline]
    fn civil_at(&self, offset: i32) -> Civil {
        let second = self.seconds.rem_euclid(DAY) + i64::from(offset);
        Civil::new(self.seconds.div_euclid(DAY) + second.div_euclid(DAY), second.rem_euclid(DAY) as u32)
    }

    fn civil(&self) -> Civil {
        self.civil_at(self.zone.offset_at(self.seconds))
    }

    /// The days from 1970-01-01 to the date in its zone.
    pub(crate) fn day_number(&self) -> i128 {
        self.local_micros().div_euclid(DAY_MICROS)
    }

    /// The microseconds that its zone's clocks show since midnight.
    fn time_of_day(&self) -> i128 {
        self.local_micros().rem_euclid(DAY_MICROS)
    }

    fn local_micros(&self) -> i128 {
        self.as_micros() + i128::from(self.zone.offset_at(self.seconds)) * MICROS
    }

    /// Another day and time in the same zone.
    fn on_day(&self, day_number: i128, time_of_day: i128) -> Result<Self> {
        Ok(Self::from_micros(day_number * DAY_MICROS + time_of_day, self.zone)?.read_as_local(self.zone))
    }

    /// The date in one of this module's own formats, which are too short to reach a limit.
    fn text(&self, format: &str) -> String {
        let mut text = Collector::new(&Context::DEFAULT, String::new());
        self.write(&mut text, format).map(|()| text.finish()).unwrap_or_default()
    }
}

#[cold]
fn out_of_range() -> Error {
    Error::runtime("this date is out of range: its timestamp does not fit in 64 bits")
}

impl Ord for Date {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.seconds, self.micros).cmp(&(other.seconds, other.micros))
    }
}

impl PartialOrd for Date {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Date {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Date {}

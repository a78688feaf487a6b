//! Dates and times, by style or by pattern.

mod fields;
mod pattern;
mod styles;

use icu_calendar::{AnyCalendar, AnyCalendarKind, Iso};
use icu_datetime::DateTimeFormatterPreferences;
use icu_datetime::preferences::CalendarAlgorithm;
use icu_time::zone::models::AtTime;
use icu_time::zone::{UtcOffset, ZoneNameTimestamp};
use icu_time::{TimeZone, TimeZoneInfo, ZonedDateTime};

pub use pattern::by_pattern;
pub use styles::{Length, by_style, relative};

use super::{Locale, no_data};
use crate::{Refusal, Result};

/// About 200,000 years, which is well within ICU4X's calendars.
const MAX_SECONDS: u64 = 6_000_000_000_000;

/// An instant, and the zone that it is shown in.
#[derive(Clone, Copy, Debug)]
pub struct Moment<'a> {
    /// Seconds since 1970.
    pub seconds: i64,
    /// The fraction of the second.
    pub millis: u16,
    /// The zone's seconds east of UTC at that time.
    pub offset: i32,
    /// The zone's name, unless it is a bare offset.
    pub zone: Option<&'a str>,
}

pub(super) type Zoned<C> = ZonedDateTime<C, TimeZoneInfo<AtTime>>;

impl Moment<'_> {
    pub(super) fn zoned(&self) -> Result<Zoned<Iso>> {
        let offset =
            UtcOffset::try_from_seconds(self.offset).ok().filter(|_| self.seconds.unsigned_abs() < MAX_SECONDS);
        let offset = offset.ok_or_else(|| Refusal("this date or its offset is too large for a calendar".to_owned()))?;
        let millis = self.seconds * 1000 + i64::from(self.millis);
        let local = ZonedDateTime::from_epoch_milliseconds_and_utc_offset(millis, offset);
        let zone = self.zone.map_or(TimeZone::UNKNOWN, TimeZone::from_iana_id).with_offset(Some(offset));
        let zone = zone.with_zone_name_timestamp(ZoneNameTimestamp::from_epoch_seconds(self.seconds));
        Ok(ZonedDateTime { date: local.date, time: local.time, zone })
    }
}

/// A locale, and which calendar it uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conventions {
    /// The locale.
    pub locale: Locale,
    /// Whether it is the calendar that the locale names or that its region keeps, rather than the Gregorian one.
    pub is_traditional: bool,
}

impl Conventions {
    fn preferences(&self) -> DateTimeFormatterPreferences {
        let mut preferences = DateTimeFormatterPreferences::from(&self.locale.0);
        let regional = || match self.locale.likely_region()?.as_str() {
            "TH" => Some(CalendarAlgorithm::Buddhist),
            "AF" | "IR" => Some(CalendarAlgorithm::Persian),
            _ => None,
        };
        let traditional = self.is_traditional.then(|| preferences.calendar_algorithm.or_else(regional));
        preferences.calendar_algorithm = Some(traditional.flatten().unwrap_or(CalendarAlgorithm::Gregory));
        preferences
    }

    fn calendar(&self) -> Result<AnyCalendar> {
        AnyCalendarKind::try_new((&self.preferences()).into()).map(AnyCalendar::new).map_err(no_data)
    }
}

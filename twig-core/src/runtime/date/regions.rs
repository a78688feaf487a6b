//! Named time zones, from the IANA database.

use std::any::Any;

use chrono::{DateTime, Offset, TimeZone};
use chrono_tz::{OffsetComponents, OffsetName, TZ_VARIANTS, Tz, TzOffset};

use super::calendar::{self, Civil, DAY};
use crate::Error;

/// 2100-01-01. chrono-tz lists no clock change from here on.
const END_OF_TABLES: i64 = 4_102_444_800;
/// A time before any zone's first change.
const BEFORE_TABLES: i64 = -10_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region(Tz);

impl Region {
    pub fn find(name: &str) -> Option<Self> {
        let in_any_case = || TZ_VARIANTS.iter().copied().find(|zone| zone.name().eq_ignore_ascii_case(name));
        name.parse().ok().or_else(in_any_case).map(Self)
    }

    /// The region that one of chrono's zones stands for.
    pub fn of(zone: &dyn Any) -> Option<Self> {
        zone.downcast_ref().copied().map(Self)
    }

    /// Adds what might help with a name that was not found.
    pub fn explain(error: Error, name: &str) -> Error {
        if name.len() > 40 { error } else { error.suggesting(name, TZ_VARIANTS.iter().map(|zone| zone.name())) }
    }

    pub fn name(self) -> &'static str {
        self.0.name()
    }

    pub fn offset_at(self, timestamp: i64) -> i32 {
        self.rule_at(timestamp).fix().local_minus_utc()
    }

    pub fn is_summer_at(self, timestamp: i64) -> bool {
        !self.rule_at(timestamp).dst_offset().is_zero()
    }

    /// Shows `visit` the abbreviation in use, if the zone has one.
    pub fn abbreviation_at(self, timestamp: i64, visit: impl FnOnce(Option<&str>)) {
        visit(self.rule_at(timestamp).abbreviation());
    }

    pub fn rule_at(self, timestamp: i64) -> TzOffset {
        let listed = if timestamp < END_OF_TABLES { timestamp.max(BEFORE_TABLES) } else { in_like_year(timestamp) };
        self.0.offset_from_utc_datetime(&DateTime::from_timestamp(listed, 0).unwrap_or_default().naive_utc())
    }
}

/// The same date in the last listed year where it has the same weekday, so that today's rules go on for ever.
fn in_like_year(timestamp: i64) -> i64 {
    let civil = Civil::new(timestamp.div_euclid(DAY), 0);
    let same_date = |year| calendar::day_number(year, civil.month().into(), civil.day().into());
    let day = (2070..2100).rev().map(same_date).find(|&day| calendar::weekday(day) == civil.weekday().into());
    day.unwrap_or_default() as i64 * DAY + timestamp.rem_euclid(DAY)
}

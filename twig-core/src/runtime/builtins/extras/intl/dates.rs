//! `format_datetime`, `format_date` and `format_time`.
// Each takes the parameters that Twig gives it.
#![allow(clippy::too_many_arguments)]

use twig_extras::intl::date::{self, Conventions, Length, Moment};

use super::{LOAD_COST, choose, locale_for};
use crate::Result;
use crate::runtime::builtins::dates::convert;
use crate::runtime::date::Date;
use crate::runtime::{Context, Scalar, Sink};

/// Each format's length, and whether it has words for the days around today. A time has only the first five.
const FORMATS: [(&str, (Option<Length>, bool)); 9] = [
    ("none", (None, false)),
    ("short", (Some(Length::Short), false)),
    ("medium", (Some(Length::Medium), false)),
    ("long", (Some(Length::Long), false)),
    ("full", (Some(Length::Full), false)),
    ("relative_short", (Some(Length::Short), true)),
    ("relative_medium", (Some(Length::Medium), true)),
    ("relative_long", (Some(Length::Long), true)),
    ("relative_full", (Some(Length::Full), true)),
];

/// The `format_datetime` filter.
pub fn datetime(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    date_format: Scalar,
    time_format: Scalar,
    pattern: Scalar,
    timezone: Scalar,
    calendar: Scalar,
    locale: Scalar,
) -> Result<()> {
    let format =
        |name: Scalar, formats| choose(cx, if name.is_null() { "medium".into() } else { name }, "format", formats);
    let ((date, is_relative), (time, _)) = (format(date_format, &FORMATS[..])?, format(time_format, &FORMATS[..5])?);
    let is_traditional =
        !calendar.is_null() && choose(cx, calendar, "calendar", &[("gregorian", false), ("traditional", true)])?;
    let how = Conventions { locale: locale_for(cx, locale)?, is_traditional };
    let (value, pattern) = (convert(cx, value, timezone)?, pattern.text(cx)?);
    cx.work(LOAD_COST.saturating_mul(4 + pattern.len()))?;
    let (seconds, (zone, micros)) = (value.timestamp(), value.zone_and_micros());
    let moment = Moment { seconds, millis: (micros / 1000) as u16, offset: zone.offset_at(seconds), zone: zone.name() };
    out.push(&match date {
        _ if !pattern.is_empty() => date::by_pattern(&moment, &pattern, &how)?,
        Some(date) if is_relative => {
            let days = value.day_number() - Date::now(zone)?.day_number();
            date::relative(&moment, days.try_into().unwrap_or(i64::MAX), date, time, &how)?
        }
        _ => date::by_style(&moment, date, time, &how)?,
    })
}

/// The `format_date` filter.
pub fn date(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    format: Scalar,
    pattern: Scalar,
    timezone: Scalar,
    calendar: Scalar,
    locale: Scalar,
) -> Result<()> {
    datetime(out, cx, value, format, "none".into(), pattern, timezone, calendar, locale)
}

/// The `format_time` filter.
pub fn time(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    format: Scalar,
    pattern: Scalar,
    timezone: Scalar,
    calendar: Scalar,
    locale: Scalar,
) -> Result<()> {
    datetime(out, cx, value, "none".into(), format, pattern, timezone, calendar, locale)
}

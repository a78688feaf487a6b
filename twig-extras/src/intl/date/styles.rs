//! The locale's own short, medium, long and full forms.

use std::cell::RefCell;

use icu_datetime::fieldsets::builder::{DateFields, FieldSetBuilder, ZoneStyle};
use icu_datetime::fieldsets::enums::CompositeFieldSet;
use icu_datetime::options::TimePrecision;
use icu_datetime::{DateTimeFormatter, options};
use icu_experimental::relativetime::options::Numeric;
use icu_experimental::relativetime::{RelativeTimeFormatter, RelativeTimeFormatterOptions};

use super::{Conventions, Moment, by_pattern};
use crate::Result;
use crate::intl::no_data;

/// How much of a date or a time is spelt out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// `3/5/24`, `2:07 PM`.
    Short,
    /// `Mar 5, 2024`, `2:07:09 PM`.
    Medium,
    /// `March 5, 2024`, `2:07:09 PM EST`.
    Long,
    /// `Tuesday, March 5, 2024`, `2:07:09 PM Eastern Standard Time`.
    Full,
}

type Key = (Option<Length>, Option<Length>, Conventions);

/// How many formatters a thread keeps. Making one takes several times as long as using it.
const KEPT: usize = 16;

thread_local! {
    static FORMATTERS: RefCell<Vec<(Key, DateTimeFormatter<CompositeFieldSet>)>> = const { RefCell::new(Vec::new()) };
}

/// `moment` with its date, its time or both.
pub fn by_style(moment: &Moment, date: Option<Length>, time: Option<Length>, how: &Conventions) -> Result<String> {
    if date.is_none() && time.is_none() {
        return by_pattern(moment, "yMMdd hh:mm a", how);
    }
    let (zoned, key) = (moment.zoned()?, (date, time, how.clone()));
    FORMATTERS.with_borrow_mut(|kept| {
        let index = match kept.iter().position(|(other, _)| *other == key) {
            Some(index) => index,
            None => {
                let formatter = DateTimeFormatter::try_new(how.preferences(), fields(date, time)?).map_err(no_data)?;
                kept.truncate(KEPT - 1);
                kept.insert(0, (key, formatter));
                0
            }
        };
        Ok(kept[index].1.format(&zoned).to_string())
    })
}

fn fields(date: Option<Length>, time: Option<Length>) -> Result<CompositeFieldSet> {
    let mut fields = FieldSetBuilder::new();
    fields.length = Some(match date {
        Some(Length::Short) => options::Length::Short,
        Some(Length::Medium) | None => options::Length::Medium,
        Some(Length::Long | Length::Full) => options::Length::Long,
    });
    fields.date_fields = date.map(|date| if date == Length::Full { DateFields::YMDE } else { DateFields::YMD });
    fields.time_precision =
        time.map(|time| if time == Length::Short { TimePrecision::Minute } else { TimePrecision::Second });
    fields.zone_style = match time {
        Some(Length::Long) => Some(ZoneStyle::SpecificShort),
        Some(Length::Full) => Some(ZoneStyle::SpecificLong),
        _ => None,
    };
    fields.build_composite().map_err(no_data)
}

/// Like [`by_style`], with a word such as "yesterday" for a date that is so many `days` from today, if there is one.
pub fn relative(moment: &Moment, days: i64, date: Length, time: Option<Length>, how: &Conventions) -> Result<String> {
    let options = RelativeTimeFormatterOptions::default().with_numeric(Numeric::Auto);
    let formatter = RelativeTimeFormatter::try_new_long_day((&how.locale.0).into(), options).map_err(no_data)?;
    let word = formatter.format(days.into()).to_string();
    if days.abs() > 2 || word.contains(char::is_numeric) {
        return by_style(moment, Some(date), time, how);
    }
    // The short form joins the two without a word, as ICU does here.
    let (whole, day) =
        (by_style(moment, Some(Length::Short), time, how)?, by_style(moment, Some(Length::Short), None, how)?);
    Ok(whole.replacen(&day, &word, 1))
}

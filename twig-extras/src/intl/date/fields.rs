//! What each letter of a pattern prints. ICU4X gives the names; its own patterns lack weeks, quarters and more.

use icu_calendar::week::WeekInformation;
use icu_calendar::{AnyCalendar, Date, Gregorian, Iso};
use icu_datetime::fieldsets::enums::{CompositeFieldSet, DateFieldSet};
use icu_datetime::pattern::{DateTimePattern, FixedCalendarDateTimeNames};
use icu_time::ZonedDateTime;
use writeable::TryWriteable;

use super::{Conventions, Moment, Zoned};
use crate::intl::no_data;
use crate::intl::number::Symbols;
use crate::{Refusal, Result};

/// Where the first week of a year has at least four of its days. Elsewhere one is enough.
const FOUR_DAY_WEEKS: &str = "AD AN AT AX BE BG CH CZ DE DK EE ES FI FJ FO FR GB GF GG GI GP GR HU IE IM IS IT JE LI LT \
    LU MC MQ NL NO PL PT RE RU SE SJ SK SM VA";

/// The Julian day number of the day before 0001-01-01.
const JULIAN_DAY_ZERO: i64 = 1_721_425;

pub(super) struct Fields<'a> {
    moment: &'a Moment<'a>,
    how: &'a Conventions,
    zoned: Zoned<Iso>,
    date: Date<AnyCalendar>,
    digits: [char; 10],
}

/// Prints `$input` by a pattern of one field.
macro_rules! name {
    ($fields:expr, $set:ty, $pattern:expr, $input:expr) => {{
        let mut names = FixedCalendarDateTimeNames::<_, $set>::try_new($fields.how.preferences()).map_err(no_data)?;
        let formatter = names.include_for_pattern($pattern).map_err(no_data)?;
        formatter.format(&$input).try_write_to_string().map(String::from).map_err(|(error, _)| no_data(error))
    }};
}

impl<'a> Fields<'a> {
    pub fn new(moment: &'a Moment<'a>, how: &'a Conventions) -> Result<Self> {
        let (zoned, digits) = (moment.zoned()?, Symbols::of(&how.locale)?.digits);
        Ok(Self { moment, how, date: zoned.date.to_calendar(how.calendar()?), zoned, digits })
    }

    /// What `count` times `letter` prints.
    pub fn text(&self, letter: char, count: usize) -> Result<String> {
        let (date, time) = (&self.date, self.zoned.time);
        let [hour, minute, second] = [time.hour.number(), time.minute.number(), time.second.number()].map(i64::from);
        let (day, year) = (i64::from(date.day_of_month().0), i64::from(date.year().era_year_or_related_iso()));
        let number = match (letter, count) {
            ('y', 2) => year % 100,
            ('y', _) => year,
            ('Y', 2) => (year + self.week_of_year()?.1) % 100,
            ('Y', _) => year + self.week_of_year()?.1,
            ('u', _) => date.year().extended_year().into(),
            ('U', _) if date.year().cyclic().is_none() => year,
            ('r', _) => self.zoned.date.year().extended_year().into(),
            ('Q' | 'q', 3 | 4) => return self.quarter(count),
            ('Q' | 'q', _) => return Ok(self.padded(self.quarter_number().into(), count % 5)),
            ('M' | 'L', 1 | 2) => date.month().ordinal.into(),
            ('w', _) => self.week_of_year()?.0,
            ('W', _) => self.week_of(day)?,
            ('d', _) => day,
            ('D', _) => date.day_of_year().0.into(),
            ('F', _) => (day + 6) / 7,
            ('g', _) => date.to_rata_die().to_i64_date() + JULIAN_DAY_ZERO,
            ('e', 1 | 2) => self.days_into_week()? + 1,
            ('c', 1 | 2) => return Ok(self.padded(self.days_into_week()? + 1, 1)),
            ('h', _) => (hour + 11) % 12 + 1,
            ('H', _) => hour,
            ('k', _) => (hour + 23) % 24 + 1,
            ('K', _) => hour % 12,
            ('m', _) => minute,
            ('s', _) => second,
            ('A', _) => ((hour * 60 + minute) * 60 + second) * 1000 + i64::from(self.moment.millis),
            ('S', _) => {
                let millis = self.padded(self.moment.millis.into(), 3);
                return Ok(millis.chars().chain(std::iter::repeat(self.digits[0])).take(count).collect());
            }
            ('G' | 'M' | 'L' | 'U', _) => return self.calendar_name(&field(letter, count.min(5))?),
            ('E' | 'e', _) => return self.name('E', count.min(6)),
            ('c', _) => return self.name('c', count.min(6)),
            ('V', 2) => return self.moment.zone.map_or_else(|| self.name('O', 4), |zone| Ok(zone.to_owned())),
            ('Z', 1..=3) => return self.name('x', 4),
            ('Z', 4) => return self.name('O', 4),
            ('Z', _) => return self.name('X', 5),
            ('z' | 'v' | 'O', _) => return self.name(letter, if count < 4 { 1 } else { 4 }),
            ('V', _) => return self.name(letter, count.min(4)),
            ('a' | 'b' | 'B' | 'X' | 'x', _) => return self.name(letter, count.min(5)),
            _ => return Err(Refusal(format!("`{letter}` means nothing in a pattern; put text in single quotes"))),
        };
        Ok(self.padded(number, count))
    }

    fn padded(&self, number: i64, width: usize) -> String {
        let digits = number.unsigned_abs().to_string();
        let zeros = std::iter::repeat_n(self.digits[0], width.saturating_sub(digits.len()));
        let digits = digits.bytes().map(|digit| self.digits[usize::from(digit - b'0')]);
        (number < 0).then_some('-').into_iter().chain(zeros).chain(digits).collect()
    }

    /// A name that is the same in every calendar.
    fn name(&self, letter: char, count: usize) -> Result<String> {
        let ZonedDateTime { date, time, zone } = self.zoned;
        let input = ZonedDateTime { date: date.to_calendar(Gregorian), time, zone };
        let pattern = field(letter, count)?;
        name!(self, CompositeFieldSet, &pattern, input)
    }

    fn calendar_name(&self, pattern: &DateTimePattern) -> Result<String> {
        macro_rules! in_any_of {
            ($($variant:ident)*) => {
                match self.date.calendar() {
                    $(AnyCalendar::$variant(calendar) => {
                        name!(self, DateFieldSet, pattern, self.zoned.date.to_calendar(Clone::clone(calendar)))
                    })*
                    _ => Err(no_data("its calendar")),
                }
            };
        }
        in_any_of!(Gregorian Buddhist Chinese Coptic Dangi Ethiopian Hebrew HijriTabular HijriUmmAlQura Indian Japanese Persian Roc)
    }

    fn quarter_number(&self) -> u8 {
        self.date.month().ordinal.div_ceil(3).min(4)
    }

    fn quarter(&self, count: usize) -> Result<String> {
        match (self.how.locale.language(), self.quarter_number()) {
            ("en", number) if count == 3 => Ok(format!("Q{number}")),
            ("en", number) => Ok(format!("{} quarter", ["1st", "2nd", "3rd", "4th"][usize::from(number) - 1])),
            _ => Err(Refusal("quarters have names only in English; `Q` gives the number".to_owned())),
        }
    }

    fn days_into_week(&self) -> Result<i64> {
        let week = WeekInformation::try_new((&self.how.locale.0).into()).map_err(no_data)?;
        Ok((self.date.weekday() as i64 - week.first_weekday as i64).rem_euclid(7))
    }

    /// The week of a month or year in which this is day number `day`. The days before its first week are week 0.
    fn week_of(&self, day: i64) -> Result<i64> {
        let region = self.how.locale.likely_region();
        let needs_four = region.is_some_and(|region| FOUR_DAY_WEEKS.split(' ').any(|other| other == region.as_str()));
        // A week belongs where this one of its days does.
        let deciding = day - self.days_into_week()? + if needs_four { 3 } else { 6 };
        Ok((deciding + 6).div_euclid(7))
    }

    /// The week's number, and whether it belongs to the year before (-1) or after (1).
    fn week_of_year(&self) -> Result<(i64, i64)> {
        let day = i64::from(self.date.day_of_year().0);
        Ok(match self.week_of(day)? {
            0 => {
                let earlier = Date::from_rata_die(self.date.to_rata_die() - day, self.how.calendar()?);
                (self.week_of(day + i64::from(earlier.days_in_year()))?, -1)
            }
            _ if self.week_of(day - i64::from(self.date.days_in_year()))? == 1 => (1, 1),
            week => (week, 0),
        })
    }
}

fn field(letter: char, count: usize) -> Result<DateTimePattern> {
    letter.to_string().repeat(count).parse().map_err(no_data)
}

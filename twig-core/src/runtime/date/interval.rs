//! Lengths of time, as PHP's `DateInterval`.

use std::time::Duration;

use super::Date;
use super::calendar::{self, DAY_MICROS};
use super::format::Buffer;
use crate::runtime::Sink;
use crate::{Error, Result};

/// A length of time: a Rust duration, or the difference between two dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interval {
    /// Whole months. A duration has none, as it starts on no date.
    pub(super) months: i64,
    /// The days that are left over after the months.
    pub(super) days: i64,
    /// The time that is left over after the days.
    pub(super) micros: i64,
    pub(super) total_days: i64,
    pub(super) is_negative: bool,
}

impl Interval {
    /// A duration from the two numbers that serde writes for one.
    pub(crate) fn from_parts(seconds: i128, nanos: i128) -> Self {
        let micros = (seconds * 1_000_000_000 + nanos) / 1000;
        let days = (micros.abs() / DAY_MICROS) as i64;
        Self { months: 0, days, micros: (micros.abs() % DAY_MICROS) as i64, total_days: days, is_negative: micros < 0 }
    }

    /// The way from `from` to `to`, as PHP's `DateTime::diff` gives it.
    pub(super) fn between(from: &Date, to: &Date) -> Self {
        let (early, late) = (from.min(to), from.max(to));
        let (total_days, micros) = days_and_rest(early, late);
        let (start, end) = (early.civil(), late.civil());
        // Hours that run past midnight end on the next date, which is then not a whole day.
        let past_midnight = (late.day_number() - early.day_number()) as i64 - total_days;
        let mut months = (end.year() - start.year()) * 12 + i64::from(end.month()) - i64::from(start.month());
        let mut days = i64::from(end.day()) - i64::from(start.day()) - past_midnight;
        let is_negative = to < from;
        // A part of a month borrows from the months next to where the way ends.
        let (year, mut month) = if is_negative {
            (start.year(), i64::from(start.month()))
        } else {
            (end.year(), i64::from(end.month()) - 1)
        };
        while days < 0 {
            days += calendar::days_in_month(year, month);
            months -= 1;
            month += if is_negative { 1 } else { -1 };
        }
        Self { months, days, micros, total_days, is_negative }
    }

    /// `date` moved on by this much, or back.
    pub(super) fn add_to(&self, date: &Date, backwards: bool) -> Result<Date> {
        let sign = if self.is_negative == backwards { 1 } else { -1 };
        let day = date.day_number() + sign * i128::from(self.total_days);
        let moved = if self.total_days == 0 { *date } else { date.on_day(day, date.time_of_day())? };
        Date::from_micros(moved.as_micros() + sign * i128::from(self.micros), date.zone)
    }

    /// The number that a lower-case letter of a format stands for.
    pub(super) fn part(&self, letter: u8) -> Option<i64> {
        let seconds = self.micros / 1_000_000;
        Some(match letter {
            b'y' => self.months / 12,
            b'm' => self.months % 12,
            b'd' => self.days,
            b'h' => seconds / 3600,
            b'i' => seconds / 60 % 60,
            b's' => seconds % 60,
            b'f' => self.micros % 1_000_000,
            _ => return None,
        })
    }

    /// Prints the interval as PHP's `DateInterval::format` does.
    pub(crate) fn write(&self, out: &mut dyn Sink, format: &str) -> Result<()> {
        let mut buffer = Buffer::new();
        let mut bytes = format.bytes();
        while let Some(byte) = bytes.next() {
            buffer.make_room(out, byte)?;
            if byte != b'%' {
                buffer.byte(byte);
                continue;
            }
            let Some(letter) = bytes.next() else { break };
            match (letter, self.part(letter.to_ascii_lowercase())) {
                (b'F', Some(number)) => buffer.number(number, 6),
                (_, Some(number)) => buffer.number(number, if letter.is_ascii_uppercase() { 2 } else { 1 }),
                (b'a', _) => buffer.number(self.total_days, 1),
                (b'R' | b'r', _) if self.is_negative => buffer.byte(b'-'),
                (b'R', _) => buffer.byte(b'+'),
                (b'r', _) => {}
                (b'%', _) => buffer.byte(b'%'),
                _ => [b'%', letter].into_iter().for_each(|byte| buffer.byte(byte)),
            }
        }
        buffer.flush(out)
    }

    #[cold]
    pub(crate) fn is_no_date() -> Error {
        Error::runtime("a duration is not a date").with_help("add it to a date, as in `date().add(duration)`")
    }
}

/// The whole days from `early` to `late`, and the microseconds that pass after them.
fn days_and_rest(early: &Date, late: &Date) -> (i64, i64) {
    let elapsed = late.as_micros() - early.as_micros();
    let split = |micros: i128| ((micros / DAY_MICROS) as i64, (micros % DAY_MICROS) as i64);
    if early.zone != late.zone {
        return split(elapsed);
    }
    // Within one region a day runs to the same time on the next date, even if the clocks change on the way.
    let on_clocks = late.local_micros() - early.local_micros();
    let (days, rest) = split(on_clocks);
    if days == 0 {
        return (0, elapsed as i64);
    }
    // After the whole days, PHP leaves out an hour that the clocks skip, but does not add one that they repeat.
    match early.on_day(early.day_number() + i128::from(days), early.time_of_day()) {
        Ok(last) if on_clocks > elapsed && last <= *late => (days, (late.as_micros() - last.as_micros()) as i64),
        _ => (days, rest),
    }
}

impl From<Duration> for Interval {
    fn from(duration: Duration) -> Self {
        Self::from_parts(duration.as_secs().into(), duration.subsec_nanos().into())
    }
}

impl From<chrono::TimeDelta> for Interval {
    fn from(delta: chrono::TimeDelta) -> Self {
        Self::from_parts(delta.num_seconds().into(), delta.subsec_nanos().into())
    }
}

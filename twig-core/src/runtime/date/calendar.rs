//! The Gregorian calendar for any 64-bit timestamp.
//!
//! chrono stops at the year 262,142 and PHP does not. The calendar repeats every 400 years, weekdays included, so
//! chrono works within one such cycle and whole cycles are counted here.

use chrono::{Datelike, NaiveDate};

pub const DAY: i64 = 86_400;
pub const MICROS: i128 = 1_000_000;
pub const DAY_MICROS: i128 = DAY as i128 * MICROS;

const CYCLE_DAYS: i64 = 146_097;
const CYCLE_YEARS: i64 = 400;
/// 1970-01-01, as chrono numbers days.
const EPOCH_DAY: i64 = 719_163;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// A day and a time of day, in no zone.
#[derive(Clone, Copy)]
pub struct Civil {
    /// The same day in a cycle that chrono can hold.
    pub in_cycle: NaiveDate,
    years_skipped: i64,
    pub second_of_day: u32,
}

impl Civil {
    /// `days` counts from 1970-01-01.
    #[inline]
    pub fn new(days: i64, second_of_day: u32) -> Self {
        let in_cycle = NaiveDate::from_num_days_from_ce_opt((days.rem_euclid(CYCLE_DAYS) + EPOCH_DAY) as i32);
        let years_skipped = days.div_euclid(CYCLE_DAYS) * CYCLE_YEARS;
        Self { in_cycle: in_cycle.unwrap_or_default(), years_skipped, second_of_day }
    }

    #[inline]
    pub fn on(day: NaiveDate, second_of_day: u32) -> Self {
        Self { in_cycle: day, years_skipped: 0, second_of_day }
    }

    #[inline]
    pub fn year(&self) -> i64 {
        i64::from(self.in_cycle.year()) + self.years_skipped
    }

    /// The year that the ISO week belongs to.
    pub fn iso_year(&self) -> i64 {
        i64::from(self.in_cycle.iso_week().year()) + self.years_skipped
    }

    #[inline]
    pub fn month(&self) -> u32 {
        self.in_cycle.month()
    }

    #[inline]
    pub fn day(&self) -> u32 {
        self.in_cycle.day()
    }

    /// 0 for Sunday.
    #[inline]
    pub fn weekday(&self) -> u32 {
        self.in_cycle.weekday().num_days_from_sunday()
    }

    #[inline]
    pub fn hour(&self) -> u32 {
        self.second_of_day / 3600
    }

    #[inline]
    pub fn minute(&self) -> u32 {
        self.second_of_day / 60 % 60
    }

    #[inline]
    pub fn second(&self) -> u32 {
        self.second_of_day % 60
    }
}

/// The days from 1970-01-01. A month or day out of range carries over, so 31 February is early in March.
pub fn day_number(year: i128, month: i128, day: i128) -> i128 {
    let year = year + (month - 1).div_euclid(12);
    let month = (month - 1).rem_euclid(12) as u32 + 1;
    let first = NaiveDate::from_ymd_opt(year.rem_euclid(CYCLE_YEARS.into()) as i32, month, 1).unwrap_or_default();
    let in_cycle = i64::from(first.num_days_from_ce()) - EPOCH_DAY;
    year.div_euclid(CYCLE_YEARS.into()) * i128::from(CYCLE_DAYS) + i128::from(in_cycle) + day - 1
}

pub fn days_in_month(year: i64, month: i64) -> i64 {
    let (year, month) = (year.into(), i128::from(month));
    (day_number(year, month + 1, 1) - day_number(year, month, 1)) as i64
}

/// The weekday of a day number, with 0 for Sunday.
pub fn weekday(days: i128) -> i128 {
    (days + 4).rem_euclid(7)
}

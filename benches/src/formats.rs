//! Numbers and dates for the other engines, as their careful users write them: by integer division and from tables of
//! digits, with no `format!`.

use std::borrow::Borrow;

use chrono::{DateTime, Datelike, NaiveDateTime, Timelike, Utc};

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// `000` to `999`.
static TRIPLES: [&str; 1000] = {
    static BYTES: [[u8; 3]; 1000] = {
        let (mut table, mut n) = ([[0; 3]; 1000], 0);
        while n < 1000 {
            table[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8];
            n += 1;
        }
        table
    };
    let (mut table, mut n) = ([""; 1000], 0);
    while n < 1000 {
        let Ok(text) = str::from_utf8(&BYTES[n]) else { unreachable!() };
        table[n] = text;
        n += 1;
    }
    table
};

/// `00` to `99`.
static PAIRS: [&str; 100] = {
    let (mut table, mut n) = ([""; 100], 0);
    while n < 100 {
        table[n] = TRIPLES[n].split_at(1).1;
        n += 1;
    }
    table
};

/// The last three digits.
#[inline]
pub fn triple(number: impl Borrow<u32>) -> &'static str {
    TRIPLES[(number.borrow() % 1000) as usize]
}

/// The whole part, and the tenths.
#[inline]
pub fn tenths(number: impl Borrow<f64>) -> (u32, u32) {
    let tenths = (number.borrow() * 10.0 + 0.5) as u32;
    (tenths / 10, tenths % 10)
}

/// The whole part, and two decimals.
#[inline]
pub fn cents(amount: impl Borrow<f64>) -> (u32, &'static str) {
    let cents = (amount.borrow() * 100.0 + 0.5) as u32;
    (cents / 100, PAIRS[(cents % 100) as usize])
}

/// The month's short name, the day and the year.
#[inline]
pub fn day(time: impl Borrow<DateTime<Utc>>) -> (&'static str, u32, i32) {
    let date = time.borrow().date_naive();
    (MONTHS[date.month0() as usize], date.day(), date.year())
}

/// A time, to the minute.
pub struct Clock {
    pub year: i32,
    pub month: &'static str,
    pub day: &'static str,
    pub hour: &'static str,
    pub minute: &'static str,
}

#[inline]
pub fn clock(time: impl Borrow<NaiveDateTime>) -> Clock {
    let (time, pair) = (time.borrow(), |number: u32| PAIRS[number as usize]);
    let [month, day, hour, minute] = [pair(time.month()), pair(time.day()), pair(time.hour()), pair(time.minute())];
    Clock { year: time.year(), month, day, hour, minute }
}

//! The phrases that a date's text is made of, as PHP's manual lists them under "Supported Date and Time Formats".

use Piece::*;

/// A value that a phrase can give.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    /// A year taken as written.
    Year,
    /// A year where `69` is 2069 and `70` is 1970.
    ShortYear,
    Month,
    Day,
    DayOfYear,
    Week,
    DayOfWeek,
    Hour,
    Minute,
    Second,
    Micros,
    /// 0 for am and 12 for pm.
    HalfDay,
    /// How many units, or which one of them.
    Amount,
}

pub const FIELD_COUNT: usize = Field::Amount as usize + 1;

/// A part of a phrase.
#[derive(Clone, Copy)]
pub enum Piece {
    /// A number: its field, its least and most digits, and its least and greatest value.
    Number(Field, usize, usize, i128, i128),
    /// The digits after a decimal point, and the most that there may be.
    Decimals(usize),
    /// One of these characters.
    One(&'static str),
    /// Any number of these characters.
    Any(&'static str),
    /// These letters, in either case.
    Word(&'static str),
    /// These letters, in this case.
    Exact(&'static str),
    All(&'static [Piece]),
    Either(&'static [Piece]),
    Maybe(&'static [Piece]),
    /// One of these signs.
    Sign(&'static str),
    /// Any number of signs, which multiply.
    Signs,
    LongMonthName,
    RomanMonth,
    ShortMonthName,
    /// `am` or `p.m.`, ending a word.
    Meridian,
    /// `first` to `twelfth`.
    Ordinal,
    /// `next`, `last`, `previous` or `this`.
    Direction,
    DayName,
    /// `days`, `month`, `friday` and so on.
    UnitName,
    /// An abbreviation or a name such as `Europe/Paris`.
    ZoneName,
    /// Marks what these pieces match as a time zone.
    AsZone(&'static [Piece]),
    End,
}

/// What a phrase does.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Nothing,
    /// Sets the date, the time or the zone, as far as it names them.
    Absolute,
    /// Sets the date, on the first of the month.
    WholeMonth,
    /// Four digits: a time, or a year if there already is one.
    TimeOrYear,
    Year,
    IsoWeek,
    Timestamp,
    /// The start of a day, this many days away.
    StartOfDay(i8),
    Noon,
    /// This many minutes after an hour.
    NearHour(i8),
    FirstDayOf,
    LastDayOf,
    /// `second friday of`.
    WeekdayOf,
    /// `friday`. PHP takes a bare `weekday` for Monday.
    Weekday,
    /// `next week`, which means its Monday unless a day is named.
    Week,
    /// `next month`.
    Step,
    /// `+3 days`.
    Shift,
    Ago,
}

const HOUR: Piece = Number(Field::Hour, 1, 2, 0, 24);
const HH: Piece = Number(Field::Hour, 2, 2, 0, 24);
const HOUR_12: Piece = Number(Field::Hour, 1, 2, 1, 12);
const MINUTE: Piece = Number(Field::Minute, 1, 2, 0, 59);
const II: Piece = Number(Field::Minute, 2, 2, 0, 59);
const SECOND: Piece = Number(Field::Second, 1, 2, 0, 60);
const SS: Piece = Number(Field::Second, 2, 2, 0, 60);
const YEAR: Piece = Number(Field::ShortYear, 1, 4, 0, 9999);
const YY: Piece = Number(Field::ShortYear, 2, 2, 0, 99);
const YYYY: Piece = Number(Field::Year, 4, 4, 0, 9999);
const MONTH: Piece = Number(Field::Month, 1, 2, 0, 12);
const MM: Piece = Number(Field::Month, 2, 2, 0, 12);
const SUFFIX: Piece = Either(&[Exact("st"), Exact("nd"), Exact("rd"), Exact("th")]);
const DAY: Piece = All(&[Number(Field::Day, 1, 2, 0, 31), Maybe(&[SUFFIX])]);
const DD: Piece = Number(Field::Day, 2, 2, 0, 31);
const MONTH_NAME: Piece = Either(&[LongMonthName, ShortMonthName, RomanMonth]);
const HUGE: i128 = 10_000_000_000_000_000_000;

const BLANKS: Piece = Any(" \t");
const SPACE: Piece = All(&[One(" \t"), BLANKS]);
const GAP: Piece = Any(" \t.-");
const DASH: Piece = One("-");
const SLASH: Piece = One("/");
const COLON: Piece = One(":");
const TICK: Piece = One(":.");
const T: Piece = Maybe(&[One("tT")]);
const AFTER_DAY: Piece = All(&[One(",.stndrh\t "), Any(",.stndrh\t ")]);

const AM_PM: Piece = All(&[BLANKS, Meridian]);
const FRACTION: Piece = All(&[One("."), Decimals(usize::MAX)]);
const OFFSET_DIGITS: Piece =
    Either(&[All(&[HOUR, Maybe(&[Maybe(&[COLON]), MINUTE])]), All(&[HH, II, SS]), All(&[HH, COLON, II, COLON, SS])]);
const OFFSET: Piece = AsZone(&[Maybe(&[Exact("GMT")]), One("+-"), OFFSET_DIGITS]);
const ZONE: Piece = Either(&[OFFSET, AsZone(&[ZoneName])]);
const TIME_12: Piece = All(&[HOUR_12, TICK, Either(&[II, All(&[MINUTE, TICK, SS])]), AM_PM]);
const TIME_24: Piece = All(&[T, HOUR, TICK, MINUTE, Maybe(&[TICK, SECOND])]);
const TIME_IN_ZONE: Piece = All(&[T, HOUR, TICK, MINUTE, TICK, SS, BLANKS, ZONE]);
const MONTH_AND_DAY: Piece = All(&[MONTH_NAME, GAP, DAY, Either(&[AFTER_DAY, End])]);
const WHICH: Piece = Either(&[Ordinal, Direction]);

/// The form that programs write: `2024-03-01`, perhaps with a time and an offset. Text that is all of this form skips
/// the search of [`PHRASES`].
pub const MACHINE_FORM: &[Piece] = &[
    All(&[YYYY, DASH, MM, DASH, DD]),
    Maybe(&[One("T "), HH, COLON, II, Maybe(&[COLON, SS, Maybe(&[FRACTION])]), Maybe(&[MACHINE_ZONE])]),
    End,
];
const MACHINE_ZONE: Piece = AsZone(&[Either(&[One("Z"), All(&[One("+-"), HH, COLON, II])])]);

/// Every phrase. The one that matches the most text wins, and among equals the first.
pub const PHRASES: &[(Meaning, &[Piece])] = &[
    (Meaning::StartOfDay(-1), &[Word("yesterday")]),
    (Meaning::Nothing, &[Word("now")]),
    (Meaning::Noon, &[Word("noon")]),
    (Meaning::StartOfDay(0), &[Either(&[Word("midnight"), Word("today")])]),
    (Meaning::StartOfDay(1), &[Word("tomorrow")]),
    (
        Meaning::Timestamp,
        &[
            One("@"),
            Maybe(&[Sign("-")]),
            Number(Field::Amount, 1, 24, 0, HUGE),
            Maybe(&[One("."), Maybe(&[Decimals(6)])]),
        ],
    ),
    (Meaning::FirstDayOf, &[Word("first day of")]),
    (Meaning::LastDayOf, &[Word("last day of")]),
    (Meaning::NearHour(15), &[Word("back of "), HOUR, Maybe(&[AM_PM])]),
    (Meaning::NearHour(-15), &[Word("front of "), HOUR, Maybe(&[AM_PM])]),
    (Meaning::WeekdayOf, &[WHICH, SPACE, DayName, SPACE, Word("of")]),
    // Times.
    (Meaning::Absolute, &[HOUR_12, AM_PM]),
    (Meaning::Absolute, &[TIME_12]),
    (Meaning::Absolute, &[HOUR_12, COLON, II, COLON, SS, TICK, Decimals(usize::MAX), Meridian]),
    (Meaning::Absolute, &[One("tT"), HOUR]),
    (Meaning::Absolute, &[TIME_24]),
    (Meaning::Absolute, &[T, HOUR, TICK, MINUTE, TICK, SECOND, FRACTION]),
    (Meaning::TimeOrYear, &[T, HH, II]),
    (Meaning::Absolute, &[T, HH, II, SS]),
    // Dates.
    (Meaning::Absolute, &[MONTH, SLASH, DAY, Maybe(&[SLASH, YEAR])]),
    (Meaning::Absolute, &[Maybe(&[Sign("+-")]), YYYY, DASH, MM, DASH, DD]),
    (Meaning::Absolute, &[YYYY, SLASH, MM, SLASH, DD, SLASH]),
    (Meaning::Absolute, &[YYYY, SLASH, MONTH, SLASH, DAY]),
    (Meaning::Absolute, &[Sign("+-"), Number(Field::Year, 5, 19, 0, HUGE), DASH, MM, DASH, DD]),
    (Meaning::WholeMonth, &[YYYY, DASH, MONTH]),
    (Meaning::Absolute, &[YEAR, DASH, MONTH, DASH, DAY]),
    (Meaning::Absolute, &[DAY, GAP, MONTH_NAME, Any(" .-"), YEAR]),
    (Meaning::Absolute, &[DAY, One(".\t-"), MONTH, One(".-"), YYYY]),
    (Meaning::Absolute, &[DAY, One(".\t"), MONTH, One("."), YY]),
    (Meaning::WholeMonth, &[MONTH_NAME, GAP, YYYY]),
    (Meaning::WholeMonth, &[YYYY, GAP, MONTH_NAME]),
    (Meaning::Absolute, &[MONTH_NAME, GAP, DAY, AFTER_DAY, YEAR]),
    (Meaning::Absolute, &[MONTH_AND_DAY]),
    (Meaning::Absolute, &[DAY, GAP, MONTH_NAME]),
    (Meaning::Absolute, &[YYYY, MM, DD]),
    // The notations of XML-RPC, SOAP, WDDX, EXIF, PostgreSQL, ISO weeks and web servers' logs.
    (Meaning::Absolute, &[YYYY, MM, DD, One("T"), HOUR, COLON, II, COLON, SS]),
    (Meaning::Absolute, &[YYYY, MM, DD, One("tT"), HOUR, II, SS]),
    (Meaning::Absolute, &[YYYY, DASH, MM, DASH, DD, One("T"), HH, COLON, II, COLON, SS, FRACTION, Maybe(&[OFFSET])]),
    (Meaning::Absolute, &[YYYY, DASH, MONTH, DASH, DAY, One("T"), HOUR, COLON, MINUTE, COLON, SECOND]),
    (Meaning::Absolute, &[YYYY, COLON, MM, COLON, DD, One(" "), HH, COLON, II, COLON, SS]),
    (Meaning::Absolute, &[YYYY, Maybe(&[One(".-")]), Number(Field::DayOfYear, 3, 3, 1, 366)]),
    (Meaning::IsoWeek, &[YYYY, Maybe(&[DASH]), One("W"), Number(Field::Week, 2, 2, 1, 53), Maybe(ISO_WEEKDAY)]),
    (Meaning::Absolute, &[ShortMonthName, DASH, DD, DASH, YEAR]),
    (Meaning::Absolute, &[YEAR, DASH, ShortMonthName, DASH, DD]),
    (Meaning::Absolute, &[DAY, SLASH, ShortMonthName, SLASH, YYYY, COLON, HH, COLON, II, COLON, SS, SPACE, OFFSET]),
    (Meaning::Year, &[YYYY]),
    // Words.
    (Meaning::Ago, &[Word("ago")]),
    (Meaning::Weekday, &[DayName]),
    (Meaning::Weekday, &[Word("weekday"), Maybe(&[Word("s")])]),
    (Meaning::Week, &[Direction, SPACE, Word("week")]),
    (Meaning::Step, &[WHICH, SPACE, UnitName]),
    (Meaning::Absolute, &[Either(&[ShortMonthName, LongMonthName])]),
    (Meaning::Absolute, &[ZONE]),
    (Meaning::Absolute, &[MONTH_AND_DAY, Either(&[TIME_12, TIME_24, TIME_IN_ZONE])]),
    (Meaning::Shift, &[Signs, BLANKS, Number(Field::Amount, 1, 13, 0, HUGE), BLANKS, UnitName]),
];

const ISO_WEEKDAY: &[Piece] = &[Maybe(&[DASH]), Number(Field::DayOfWeek, 1, 1, 0, 7)];

pub const ROMAN_MONTHS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];

#[rustfmt::skip]
pub const ORDINALS: &[(&str, i128)] = &[
    ("first", 1), ("second", 2), ("third", 3), ("fourth", 4), ("fifth", 5), ("sixth", 6), ("seventh", 7),
    ("eighth", 8), ("eight", 8), ("ninth", 9), ("tenth", 10), ("eleventh", 11), ("twelfth", 12),
];

pub const DIRECTIONS: &[(&str, i128)] = &[("next", 1), ("last", -1), ("previous", -1), ("this", 0)];

/// Names of weekdays besides the full ones and their first three letters.
pub const OTHER_DAY_NAMES: &[(&str, u8)] = &[("tues", 2), ("wednes", 3), ("thur", 4), ("thurs", 4)];

/// What a relative phrase counts.
#[derive(Clone, Copy)]
pub enum Unit {
    /// Time on the clock: as in PHP 8.2, an hour that the clocks skip or repeat is not counted.
    Micros(i64),
    Days(u8),
    Months,
    Years,
    /// Days from Monday to Friday.
    WorkingDays,
    /// One day of the week, with 0 for Sunday.
    Weekday(u8),
}

/// Each may take an `s`.
pub const UNITS: &[(&str, Unit)] = &[
    ("µs", Unit::Micros(1)),
    ("µsec", Unit::Micros(1)),
    ("usec", Unit::Micros(1)),
    ("microsecond", Unit::Micros(1)),
    ("ms", Unit::Micros(1000)),
    ("msec", Unit::Micros(1000)),
    ("millisecond", Unit::Micros(1000)),
    ("sec", Unit::Micros(1_000_000)),
    ("second", Unit::Micros(1_000_000)),
    ("min", Unit::Micros(60_000_000)),
    ("minute", Unit::Micros(60_000_000)),
    ("hour", Unit::Micros(3_600_000_000)),
    ("day", Unit::Days(1)),
    ("week", Unit::Days(7)),
    ("fortnight", Unit::Days(14)),
    ("forthnight", Unit::Days(14)),
    ("month", Unit::Months),
    ("year", Unit::Years),
    ("weekday", Unit::WorkingDays),
];

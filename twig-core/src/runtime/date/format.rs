//! The letters of PHP's `date`.

use chrono::Datelike;

use super::calendar::{self, Civil, DAY, MONTHS, WEEKDAYS};
use super::{Clock, Date, Zone};
use crate::Result;
use crate::runtime::Sink;
use crate::runtime::output::Room;

const CAPACITY: usize = 128;
/// More than any one letter prints. The longest is `r` in a year of twelve digits.
const WIDEST_LETTER: usize = 48;

/// Text gathered on the stack, so that the sink is called once for any usual format.
pub(super) struct Buffer {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Buffer {
    #[inline]
    pub fn new() -> Self {
        Self { bytes: [0; CAPACITY], length: 0 }
    }

    #[inline]
    pub fn byte(&mut self, byte: u8) {
        self.bytes[self.length % CAPACITY] = byte;
        self.length += 1;
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        text.bytes().for_each(|byte| self.byte(byte));
    }

    #[inline]
    fn two_digits(&mut self, number: u32) {
        self.byte(b'0' + (number / 10) as u8);
        self.byte(b'0' + (number % 10) as u8);
    }

    /// A number under 100, with no padding.
    #[inline]
    fn small(&mut self, number: u32) {
        if number < 10 { self.byte(b'0' + number as u8) } else { self.two_digits(number) }
    }

    /// A number with at least `digits` digits after any sign.
    pub fn number(&mut self, number: i64, digits: usize) {
        if number < 0 {
            self.byte(b'-');
        }
        let mut rest = number.unsigned_abs();
        let end = self.length + digits.max(rest.checked_ilog10().unwrap_or(0) as usize + 1);
        for digit in self.bytes[self.length..end].iter_mut().rev() {
            *digit = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        self.length = end;
    }

    /// Makes room for one more letter, unless `next` continues a character.
    #[inline]
    pub fn make_room(&mut self, out: &mut dyn Sink, next: u8) -> Result<()> {
        if self.length > CAPACITY - WIDEST_LETTER && next & 0xc0 != 0x80 { self.flush(out) } else { Ok(()) }
    }

    #[inline]
    pub fn flush(&mut self, out: &mut dyn Sink) -> Result<()> {
        let length = std::mem::take(&mut self.length);
        out.push(str::from_utf8(&self.bytes[..length]).unwrap_or_default())
    }
}

/// A date on its way to text.
struct Printer<'a> {
    date: &'a Date,
    offset: i32,
    civil: Civil,
    buffer: Buffer,
}

impl Date {
    /// Prints the date as PHP's `DateTime::format` does.
    pub(crate) fn write(&self, out: &mut dyn Sink, format: &str) -> Result<()> {
        let everyday = |room: &mut Room| Clock(self.civil()).format(format, room);
        Room::on_stack(everyday, |text| out.push(text)).unwrap_or_else(|| self.write_any(out, format))
    }

    pub(super) fn write_any(&self, out: &mut dyn Sink, format: &str) -> Result<()> {
        let offset = self.zone.offset_at(self.seconds);
        let mut printer = Printer { date: self, offset, civil: self.civil_at(offset), buffer: Buffer::new() };
        let mut letters = format.bytes();
        while let Some(letter) = letters.next() {
            printer.buffer.make_room(out, letter)?;
            match letter {
                // PHP prints a NUL for a backslash at the very end.
                b'\\' => printer.buffer.byte(letters.next().unwrap_or(0)),
                _ => printer.common_letter(letter),
            }
        }
        printer.buffer.flush(out)
    }
}

impl Printer<'_> {
    fn common_letter(&mut self, letter: u8) {
        let Self { civil, buffer, .. } = self;
        match letter {
            b'd' => buffer.two_digits(civil.day()),
            b'j' => buffer.small(civil.day()),
            b'm' => buffer.two_digits(civil.month()),
            b'M' => buffer.text(&MONTHS[civil.month() as usize - 1][..3]),
            b'F' => buffer.text(MONTHS[civil.month() as usize - 1]),
            b'H' => buffer.two_digits(civil.hour()),
            b'i' => buffer.two_digits(civil.minute()),
            b's' => buffer.two_digits(civil.second()),
            b'Y' => match civil.year() {
                year @ 0..=9999 => {
                    buffer.two_digits(year as u32 / 100);
                    buffer.two_digits(year as u32 % 100);
                }
                year => buffer.number(year, 4),
            },
            b'A'..=b'z' => self.rare_letter(letter),
            _ => buffer.byte(letter),
        }
    }

    fn rare_letter(&mut self, letter: u8) {
        let Self { date, civil, buffer, .. } = self;
        match letter {
            b'D' => buffer.text(&WEEKDAYS[civil.weekday() as usize][..3]),
            b'l' => buffer.text(WEEKDAYS[civil.weekday() as usize]),
            b'w' => buffer.small(civil.weekday()),
            b'N' => buffer.small((civil.weekday() + 6) % 7 + 1),
            b'S' => buffer.text(ordinal_suffix(civil.day())),
            b'z' => buffer.number(civil.in_cycle.ordinal0().into(), 1),
            b'W' => buffer.two_digits(civil.in_cycle.iso_week().week()),
            b'o' => buffer.number(civil.iso_year(), 1),
            b'n' => buffer.small(civil.month()),
            b't' => buffer.number(calendar::days_in_month(civil.year(), civil.month().into()), 1),
            b'L' => buffer.small(civil.in_cycle.leap_year().into()),
            b'y' => buffer.number(civil.year() % 100, if civil.year() % 100 < 0 { 1 } else { 2 }),
            b'X' | b'x' => {
                if civil.year() >= if letter == b'X' { 0 } else { 10_000 } {
                    buffer.byte(b'+');
                }
                buffer.number(civil.year(), 4);
            }
            b'a' => buffer.text(if civil.hour() < 12 { "am" } else { "pm" }),
            b'A' => buffer.text(if civil.hour() < 12 { "AM" } else { "PM" }),
            b'B' => buffer.number((date.seconds.rem_euclid(DAY) + 3600) * 10 / 864 % 1000, 3),
            b'g' => buffer.small((civil.hour() + 11) % 12 + 1),
            b'h' => buffer.two_digits((civil.hour() + 11) % 12 + 1),
            b'G' => buffer.small(civil.hour()),
            b'u' => buffer.number(date.micros.into(), 6),
            b'v' => buffer.number((date.micros / 1000).into(), 3),
            b'U' => buffer.number(date.seconds, 1),
            b'c' => self.standard("", "-m-d", "T", "H:i:sP"),
            b'r' => self.standard("D, d M ", "", " ", "H:i:s O"),
            _ => self.zone_letter(letter),
        }
    }

    /// `c` and `r`, where a year's sign counts as one of its four places.
    fn standard(&mut self, before_year: &str, after_year: &str, separator: &str, time: &str) {
        before_year.bytes().for_each(|letter| self.common_letter(letter));
        self.buffer.number(self.civil.year(), if self.civil.year() < 0 { 3 } else { 4 });
        after_year.bytes().for_each(|letter| self.common_letter(letter));
        self.buffer.text(separator);
        time.bytes().for_each(|letter| self.common_letter(letter));
    }

    fn zone_letter(&mut self, letter: u8) {
        let Date { zone, seconds, .. } = *self.date;
        match (letter, zone) {
            (b'I', _) => self.buffer.small(zone.is_summer_at(seconds).into()),
            (b'Z', _) => self.buffer.number(self.offset.into(), 1),
            (b'O', _) => self.hours_and_minutes(""),
            (b'p', _) if self.is_zulu() => self.buffer.byte(b'Z'),
            (b'P' | b'p', _) | (b'e', Zone::Offset(_)) => self.hours_and_minutes(":"),
            (b'T', Zone::Offset(_)) => {
                self.buffer.text("GMT");
                self.hours_and_minutes("");
            }
            (b'T', Zone::Named(region)) => region.abbreviation_at(seconds, |name| match name {
                Some(name) => self.buffer.text(name),
                None if self.offset % 3600 != 0 => self.hours_and_minutes(""),
                None => self.hours(),
            }),
            (b'e' | b'T', _) => self.buffer.text(zone.name().unwrap_or_default()),
            _ => self.buffer.byte(letter),
        }
    }

    /// Whether `p` prints `Z`, which it does not for a zone such as London that merely agrees with UTC.
    fn is_zulu(&self) -> bool {
        match self.date.zone {
            Zone::Named(region) => {
                let mut is_utc = false;
                region.abbreviation_at(self.date.seconds, |name| is_utc = name == Some("UTC"));
                is_utc
            }
            zone => self.offset == 0 && matches!(zone.name(), None | Some("UTC" | "Z")),
        }
    }

    fn hours(&mut self) {
        self.buffer.byte(if self.offset < 0 { b'-' } else { b'+' });
        self.buffer.two_digits(self.offset.unsigned_abs() / 3600);
    }

    fn hours_and_minutes(&mut self, separator: &str) {
        self.hours();
        self.buffer.text(separator);
        self.buffer.two_digits(self.offset.unsigned_abs() / 60 % 60);
    }
}

#[inline]
pub(super) fn ordinal_suffix(day: u32) -> &'static str {
    match day {
        1 | 21 | 31 => "st",
        2 | 22 => "nd",
        3 | 23 => "rd",
        _ => "th",
    }
}

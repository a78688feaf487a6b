//! Short cuts for the dates of everyday pages: formats with no zone, and text as serde and databases write it.

use chrono::{NaiveDate, NaiveDateTime, Timelike};

use super::Moment;
use super::calendar::{Civil, MONTHS, WEEKDAYS};
use super::format::ordinal_suffix;
use crate::Result;
use crate::runtime::output::Room;
use crate::runtime::{Context, Sink};

/// What a calendar and a clock show, to be printed letter by letter.
#[derive(Clone, Copy)]
pub struct Clock(pub(super) Civil);

impl Clock {
    /// There is none for a leap second, which counts as the next one.
    #[inline(always)]
    pub(super) fn showing(time: NaiveDateTime) -> Option<Self> {
        (time.nanosecond() < 1_000_000_000).then(|| Self(Civil::on(time.date(), time.num_seconds_from_midnight())))
    }

    /// Prints a whole format, if it has only everyday letters.
    pub(super) fn format(&self, format: &str, room: &mut Room) -> Option<()> {
        format.chars().try_for_each(|letter| self.print(letter, room))
    }

    /// A letter prints only ASCII letters and digits, which no strategy escapes. A mark prints itself.
    #[inline(always)]
    pub(crate) fn print(&self, letter: char, room: &mut Room) -> Option<()> {
        let civil = &self.0;
        let year = || u32::try_from(civil.year()).ok().filter(|year| *year < 10_000);
        match letter {
            'Y' => room.padded(year()? / 100, 2).and(room.padded(year()? % 100, 2)),
            'y' => room.padded(year()? % 100, 2),
            'm' => room.padded(civil.month(), 2),
            'n' => room.small(civil.month()),
            'M' => room.text(MONTHS.get(civil.month() as usize - 1)?.get(..3)?),
            'F' => room.text(MONTHS.get(civil.month() as usize - 1)?),
            'd' => room.padded(civil.day(), 2),
            'j' => room.small(civil.day()),
            'S' => room.text(ordinal_suffix(civil.day())),
            'D' => room.text(WEEKDAYS.get(civil.weekday() as usize)?.get(..3)?),
            'l' => room.text(WEEKDAYS.get(civil.weekday() as usize)?),
            'H' => room.padded(civil.hour(), 2),
            'G' => room.small(civil.hour()),
            'h' => room.padded((civil.hour() + 11) % 12 + 1, 2),
            'g' => room.small((civil.hour() + 11) % 12 + 1),
            'i' => room.padded(civil.minute(), 2),
            's' => room.padded(civil.second(), 2),
            'a' => room.text(if civil.hour() < 12 { "am" } else { "pm" }),
            'A' => room.text(if civil.hour() < 12 { "AM" } else { "PM" }),
            _ if letter.is_ascii_alphabetic() || letter == '\\' => None,
            mark => room.character(mark),
        }
    }
}

/// Reads `2024-05-17`, or that and a time such as `T08:30:00` or ` 08:30:00.25`. It gives what follows, too.
pub(super) fn read(text: &str) -> Option<(NaiveDateTime, &str)> {
    let bytes = text.as_bytes();
    let number = |digits: &[u8]| {
        digits.iter().try_fold(0, |sum, digit| digit.is_ascii_digit().then(|| sum * 10 + u32::from(digit - b'0')))
    };
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = bytes.first_chunk()? else { return None };
    let day = NaiveDate::from_ymd_opt(number(&[y1, y2, y3, y4])? as i32, number(&[m1, m2])?, number(&[d1, d2])?)?;
    if bytes.len() == 10 {
        return Some((day.into(), ""));
    }
    let &[b'T' | b' ', h1, h2, b':', i1, i2, b':', s1, s2] = bytes[10..].first_chunk()? else { return None };
    let (mut micros, mut end) = (0, 19);
    if let [b'.', fraction @ ..] = &bytes[end..] {
        let count = fraction.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let kept = (1..=9).contains(&count).then_some(count.min(6))?;
        (micros, end) = (number(&fraction[..kept])? * 10u32.pow(6 - kept as u32), end + 1 + count);
    }
    let time = day.and_hms_micro_opt(number(&[h1, h2])?, number(&[i1, i2])?, number(&[s1, s2])?, micros)?;
    Some((time, text.get(end..)?))
}

/// Writes a date that is everyday text in an everyday `format`, if it needs no change of zone.
pub(crate) fn reformat(out: &mut dyn Sink, cx: &Context, text: &str, format: &str) -> Option<Result<()>> {
    let (time, "" | "Z") = read(text)? else { return None };
    Room::on_stack(|room| time.clock(cx)?.format(format, room), |text| out.push(text))
}

#[cfg(test)]
mod tests {
    use super::super::{Date, Zone, scan};
    use super::*;
    use crate::runtime::Collector;

    const CX: &Context = &Context::DEFAULT;

    #[test]
    fn everyday_formats_print_as_the_general_path_does() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let seconds = random.i64(..) >> random.u32(24..34);
            let letter =
                |_| random.choice("YymnMFdjSDlHGhgisaAYmdHi -:/,.é日<_1\\T".chars().collect::<Vec<_>>()).unwrap();
            let format: String = (0..seconds.rem_euclid(14)).map(letter).collect();
            let time = chrono::DateTime::from_timestamp(seconds, 0).unwrap().naive_utc();
            let mut general = Collector::new(CX, String::new());
            Date::from_timestamp(seconds).write_any(&mut general, &format).unwrap();
            let general = general.finish();
            assert_eq!(Date::from_timestamp(seconds).text(&format), general, "{format} at {seconds}");
            let print = |room: &mut Room| time.clock(CX)?.format(&format, room);
            taken += Room::on_stack(print, |text| assert_eq!(text, general, "{format} at {seconds}")).map_or(0, |()| 1);
        }
        assert!(taken > 10_000, "{taken}");
    }

    #[test]
    fn everyday_text_is_read_as_the_scanner_reads_it() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(2), 0);
        let zones: Vec<_> = ["UTC", "+02:30", "Europe/London"].iter().flat_map(|name| Zone::parse(name)).collect();
        for _ in 0..4000 {
            let year = if random.bool() { 2024 } else { random.u32(..10_000) };
            let [month, day, hour, minute, second] = [13, 32, 25, 61, 61].map(|limit| random.u8(..limit));
            let mut text = format!("{year:04}-{month:02}-{day:02}");
            if random.u8(..5) > 0 {
                text += &format!("{}{hour:02}:{minute:02}:{second:02}", ["T", " "][random.usize(..2)]);
                text += ["", "", ".5", ".123", ".000250", ".999999999"][random.usize(..6)];
                text += ["", "", "Z", "+00:00", "-05:30", " +1 day"][random.usize(..6)];
            }
            let mut out = Collector::new(CX, String::new());
            if reformat(&mut out, CX, &text, "D Y-m-d H:i:s").is_some() {
                let general = scan::read(CX, &text).unwrap().create(Zone::Utc).unwrap();
                assert_eq!(out.finish(), general.text("D Y-m-d H:i:s"), "{text}");
            }
            let zone = zones[random.usize(..zones.len())];
            if let Some(quick) = Date::from_everyday_text(&text, zone) {
                let general = scan::read(CX, &text).unwrap().create(zone).unwrap();
                assert_eq!((quick, quick.zone), (general, general.zone), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 2000, "{taken}");
    }
}

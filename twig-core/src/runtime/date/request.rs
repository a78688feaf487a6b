//! What a date's text asks for, and the date that this gives.

use super::calendar::{self, Civil, DAY_MICROS, MICROS};
use super::grammar::{Field, Meaning, Unit};
use super::scan::Found;
use super::{Date, Zone, out_of_range};
use crate::{Error, Result};

const MONDAY: u8 = 1;

/// The sum of a text's phrases. What it leaves open comes from another date.
#[derive(Default)]
pub struct Request {
    year: Option<i128>,
    month: Option<i128>,
    day: Option<i128>,
    /// Microseconds into the day.
    time: Option<i128>,
    zone: Option<Zone>,
    has_date: bool,
    times_given: u8,
    zones_given: u8,
    is_timestamp: bool,
    shift: Shift,
}

/// The relative part of a request.
#[derive(Default)]
struct Shift {
    years: i128,
    months: i128,
    days: i128,
    micros: i128,
    working_days: Option<i128>,
    /// The day of the week to go to, with 0 for Sunday. `ago` makes it negative, and Sunday -7.
    weekday: Option<i128>,
    search: Search,
    /// For `first day of` and `last day of`.
    month_edge: Option<Edge>,
    /// For `first friday of` and `last friday of`: where to count from.
    count_from: Option<Edge>,
}

/// How a day of the week is looked for.
#[derive(Clone, Copy, Default, PartialEq)]
enum Search {
    #[default]
    AfterToday,
    FromToday,
    /// From Monday to Sunday.
    InWeek,
}

#[derive(Clone, Copy)]
enum Edge {
    Start,
    End,
}

impl Request {
    /// Takes in one phrase, with the text of the zone that it names.
    pub fn add(&mut self, meaning: Meaning, found: &Found, zone: Option<&str>) -> Result<()> {
        let amount = found.signed(Field::Amount);
        match meaning {
            Meaning::Nothing => {}
            Meaning::Absolute | Meaning::WholeMonth => {
                if found.get(Field::Month).or(found.get(Field::DayOfYear)).is_some() {
                    self.set_date(found)?;
                }
                if meaning == Meaning::WholeMonth {
                    self.day = Some(1);
                }
                if found.get(Field::Hour).is_some() {
                    self.set_time(time_of(found))?;
                }
                zone.map_or(Ok(()), |zone| self.set_zone(Zone::parse(zone)))?;
            }
            Meaning::TimeOrYear if self.times_given == 1 => {
                self.year = Some(found.signed(Field::Hour) * 100 + found.signed(Field::Minute));
                self.times_given += 1;
            }
            Meaning::TimeOrYear => self.set_time(time_of(found))?,
            Meaning::Year => self.year = found.get(Field::Year),
            Meaning::IsoWeek => self.set_iso_week(found)?,
            Meaning::Timestamp => self.set_timestamp(amount * MICROS + found.signed(Field::Micros))?,
            Meaning::StartOfDay(days) => {
                self.reset_time();
                if days != 0 {
                    self.shift.days = days.into();
                }
            }
            Meaning::Noon => {
                self.reset_time();
                self.set_time(12 * 3600 * MICROS)?;
            }
            Meaning::NearHour(minutes) => {
                self.times_given = 0;
                self.set_time(time_of(found) + i128::from(minutes) * 60 * MICROS)?;
            }
            Meaning::FirstDayOf => self.shift.month_edge = Some(Edge::Start),
            Meaning::LastDayOf => self.shift.month_edge = Some(Edge::End),
            Meaning::WeekdayOf => {
                self.reset_time();
                self.shift.working_days = None;
                self.shift.count_from = Some(if amount > 0 { Edge::Start } else { Edge::End });
                self.shift.add(amount, found.unit, if amount >= 0 { Search::FromToday } else { Search::AfterToday });
            }
            Meaning::Weekday => {
                self.reset_time();
                let search = if self.shift.search == Search::InWeek { Search::InWeek } else { Search::FromToday };
                self.shift.add(0, found.unit.or(Some(Unit::Weekday(MONDAY))), search);
            }
            Meaning::Week => {
                self.shift.days += amount * 7;
                (self.shift.weekday, self.shift.search) = (self.shift.weekday.or(Some(MONDAY.into())), Search::InWeek);
            }
            Meaning::Step => {
                if matches!(found.unit, Some(Unit::Weekday(_) | Unit::WorkingDays)) {
                    self.reset_time();
                }
                self.shift.add(amount, found.unit, if amount == 0 { Search::FromToday } else { Search::AfterToday });
            }
            Meaning::Shift => self.shift.add(amount, found.unit, Search::FromToday),
            Meaning::Ago => self.shift.reverse(),
        }
        Ok(())
    }

    fn set_date(&mut self, found: &Found) -> Result<()> {
        if std::mem::replace(&mut self.has_date, true) {
            return Err(Error::runtime("it gives the date twice"));
        }
        if found.get(Field::Year).is_some() {
            self.year = Some(found.signed(Field::Year));
        }
        self.month = found.get(Field::Month).or(Some(1));
        self.day = found.get(Field::Day).or(found.get(Field::DayOfYear)).or(self.day);
        Ok(())
    }

    fn set_iso_week(&mut self, found: &Found) -> Result<()> {
        self.set_date(found)?;
        self.day = Some(1);
        // The first week is the one with 4 January in it.
        let fourth = calendar::weekday(calendar::day_number(found.signed(Field::Year), 1, 4));
        let first_monday = 3 - (fourth + 6) % 7;
        let weekday = found.get(Field::DayOfWeek).unwrap_or(1);
        self.shift.days = first_monday + (found.signed(Field::Week) - 1) * 7 + weekday - 1;
        Ok(())
    }

    fn set_time(&mut self, micros: i128) -> Result<()> {
        if self.times_given > 0 {
            return Err(Error::runtime("it gives the time twice"));
        }
        (self.time, self.times_given) = (Some(micros), 1);
        Ok(())
    }

    fn reset_time(&mut self) {
        (self.time, self.times_given) = (Some(0), 0);
    }

    /// A second zone is passed over unread, as in the `+0100 (CET)` of a mail header.
    fn set_zone(&mut self, zone: Result<Zone>) -> Result<()> {
        self.zones_given += 1;
        match self.zones_given {
            1 => self.zone = Some(zone?),
            2 => {}
            _ => return Err(Error::runtime("it gives the time zone more than once")),
        }
        Ok(())
    }

    fn set_timestamp(&mut self, micros: i128) -> Result<()> {
        (self.year, self.month, self.day, self.has_date) = (Some(1970), Some(1), Some(1), false);
        self.reset_time();
        self.shift.micros += micros;
        self.is_timestamp = true;
        self.set_zone(Ok(Zone::Offset(0)))
    }

    /// The date that the text names, in `zone` unless it has its own.
    pub fn create(mut self, zone: Zone) -> Result<Date> {
        if self.has_date {
            self.time = self.time.or(Some(0));
        }
        let own_zone = self.zone.unwrap_or(zone);
        // Of a time that the clocks show twice, PHP takes the first when the text names the zone.
        let summer = self.zone.map(|_| true);
        if self.year.and(self.month).and(self.day).and(self.time).is_some() {
            return self.resolve(Civil::new(0, 0), 0, own_zone, summer);
        }
        // As in PHP, today is the default zone's, even if the text names another.
        let now = Date::now(zone)?;
        let micros = if self.year.is_some() { 0 } else { now.micros };
        let summer =
            if self.has_date || self.time.is_some() { summer } else { Some(own_zone.is_summer_at(now.seconds)) };
        self.resolve(now.civil(), micros, own_zone, summer)
    }

    /// `date` with the changes that the text asks for. A zone in the text is ignored, as in PHP.
    pub fn modify(self, date: &Date) -> Result<Date> {
        let zone = if self.is_timestamp { Zone::Offset(0) } else { date.zone };
        self.resolve(date.civil(), date.micros, zone, Some(zone.is_summer_at(date.seconds)))
    }

    fn resolve(&self, base: Civil, base_micros: u32, zone: Zone, summer: Option<bool>) -> Result<Date> {
        let time = self.time.unwrap_or(i128::from(base.second_of_day) * MICROS + i128::from(base_micros));
        let day = self.shift.day_from(
            self.year.unwrap_or(base.year().into()),
            self.month.unwrap_or(base.month().into()),
            self.day.unwrap_or(base.day().into()),
            time.div_euclid(DAY_MICROS),
        )?;
        let local = day * DAY_MICROS + time.rem_euclid(DAY_MICROS) + self.shift.micros;
        let seconds = i64::try_from(local.div_euclid(MICROS)).map_err(|_| out_of_range())?;
        let offset = i128::from(zone.offset_of_local(seconds, summer));
        Date::from_micros(local - offset * MICROS, zone)
    }
}

/// The microseconds into the day that a phrase gives.
fn time_of(found: &Found) -> i128 {
    let get = |field| found.get(field).unwrap_or(0);
    let hour = match (get(Field::Hour), found.get(Field::HalfDay)) {
        (12, Some(half)) => half,
        (hour, half) => hour + half.unwrap_or(0),
    };
    (hour * 3600 + get(Field::Minute) * 60 + get(Field::Second)) * MICROS + get(Field::Micros)
}

impl Shift {
    fn add(&mut self, amount: i128, unit: Option<Unit>, search: Search) {
        match unit {
            Some(Unit::Micros(size)) => self.micros += amount * i128::from(size),
            Some(Unit::Days(size)) => self.days += amount * i128::from(size),
            Some(Unit::Months) => self.months += amount,
            Some(Unit::Years) => self.years += amount,
            Some(Unit::WorkingDays) => (self.working_days, self.count_from) = (Some(amount), None),
            Some(Unit::Weekday(day)) => {
                self.days += 7 * if amount > 0 { amount - 1 } else { amount };
                (self.weekday, self.search) = (Some(day.into()), search);
            }
            None => {}
        }
    }

    fn reverse(&mut self) {
        (self.years, self.months, self.days, self.micros) = (-self.years, -self.months, -self.days, -self.micros);
        self.working_days = self.working_days.map(|days| -days);
        self.weekday = self.weekday.map(|day| if day == 0 { -7 } else { -day });
    }

    /// The day number that a date is shifted to: first to the weekday, then by months and days, then by working days.
    fn day_from(&self, year: i128, month: i128, day: i128, days_in_time: i128) -> Result<i128> {
        let (month, day, months) = match self.count_from {
            Some(Edge::Start) => (month + self.months, 1, 0),
            Some(Edge::End) => (month + self.months + 1, 1, 0),
            None => (month, day, self.months),
        };
        let start = self.day_in_month(year, month, day) + days_in_time;
        let start = self.weekday.map_or(start, |weekday| self.find_weekday(start, weekday));
        let civil = Civil::new(i64::try_from(start).map_err(|_| out_of_range())?, 0);
        let (month, day) = (i128::from(civil.month()) + months, i128::from(civil.day()) + self.days);
        let end = self.day_in_month(i128::from(civil.year()) + self.years, month, day);
        Ok(self.working_days.map_or(end, |count| add_working_days(end, count)))
    }

    fn day_in_month(&self, year: i128, month: i128, day: i128) -> i128 {
        match self.month_edge {
            Some(Edge::Start) => calendar::day_number(year, month, 1),
            Some(Edge::End) => calendar::day_number(year, month + 1, 0),
            None => calendar::day_number(year, month, day),
        }
    }

    fn find_weekday(&self, start: i128, wanted: i128) -> i128 {
        let today = calendar::weekday(start);
        let from_monday = |weekday| if weekday == 0 { 7 } else { weekday };
        if self.search == Search::InWeek {
            return start - from_monday(today) + from_monday(wanted);
        }
        if wanted < 0 {
            return start - 7 - wanted - today;
        }
        let skips_today = self.search == Search::AfterToday && self.days >= 0;
        start + if wanted == today && skips_today { 7 } else { (wanted - today).rem_euclid(7) }
    }
}

fn add_working_days(start: i128, count: i128) -> i128 {
    let from_monday = (calendar::weekday(start) + 6) % 7;
    // A weekend counts as the Friday before it when going on, and otherwise as the Monday after it.
    let position = from_monday.min(if count > 0 { 4 } else { 5 }) + count;
    start - from_monday + position.div_euclid(5) * 7 + position.rem_euclid(5)
}

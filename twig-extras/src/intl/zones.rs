//! The names of time zones, and their countries.

use std::time::SystemTime;

use icu_datetime::NoCalendarFormatter;
use icu_datetime::fieldsets::zone::{ExemplarCity, GenericLong};
use icu_time::TimeZone;
use icu_time::zone::ZoneNameTimestamp;
use icu_time::zone::iana::IanaParserExtended;

use super::Locale;
use super::names::{Entry, qualified, sorted};

struct Namer<'a> {
    locale: &'a Locale,
    generic: NoCalendarFormatter<GenericLong>,
    city: NoCalendarFormatter<ExemplarCity>,
    now: ZoneNameTimestamp,
}

impl<'a> Namer<'a> {
    fn new(locale: &'a Locale) -> Option<Self> {
        let generic = NoCalendarFormatter::try_new((&locale.0).into(), GenericLong).ok()?;
        let city = NoCalendarFormatter::try_new((&locale.0).into(), ExemplarCity).ok()?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64;
        Some(Self { locale, generic, city, now: ZoneNameTimestamp::from_epoch_seconds(now) })
    }

    fn name(&self, zone: TimeZone) -> Option<String> {
        let is_place = country(&zone).is_some();
        let at = zone.without_offset().with_zone_name_timestamp(self.now);
        let (name, city) = (self.generic.format(&at).to_string(), self.city.format(&at).to_string());
        let plain = |text: &str| text.to_lowercase().replace('-', " ");
        match zone.as_str() {
            "utc" | "gmt" => Some(name),
            _ if plain(&name).contains(&plain(&city)) => is_place.then_some(name),
            _ => is_place.then(|| qualified(&name, &[city], self.locale, &["ja", "yue", "zh"])),
        }
    }
}

/// The name of a zone such as `Europe/Paris`, with its city.
pub fn name(id: &str, locale: &Locale) -> Option<String> {
    let zone = IanaParserExtended::new().parse(id);
    Namer::new(locale)?.name(Some(zone.time_zone).filter(|_| zone.normalized == id && id.contains('/'))?)
}

/// Each zone, in the order of their names.
pub fn names(locale: &Locale) -> Vec<Entry> {
    let Some(namer) = Namer::new(locale) else { return Vec::new() };
    let zones = IanaParserExtended::new().iter();
    sorted(zones.filter_map(|zone| Some((zone.canonical.to_owned(), namer.name(zone.time_zone)?))), locale)
}

/// The zones of a country.
pub fn of_country(code: &str) -> Vec<&'static str> {
    let is_there = |zone: &TimeZone| country(zone).is_some_and(|country| country.eq_ignore_ascii_case(code));
    let zones = IanaParserExtended::new().iter().filter(|zone| is_there(&zone.time_zone));
    let mut ids: Vec<_> = zones.map(|zone| zone.canonical).collect();
    ids.sort_unstable();
    ids
}

/// CLDR's short id of a place starts with its country, but for a few whose id is older than that.
fn country(zone: &TimeZone) -> Option<&str> {
    match zone.as_str() {
        "gazastrp" | "hebron" => Some("ps"),
        "fimhq" => Some("ax"),
        "jeruslm" => Some("il"),
        "ancur" => Some("cw"),
        "gpmsb" => Some("mf"),
        "gpsbh" => Some("bl"),
        id if id.len() < 5 || id.starts_with("utc") || id.contains(|c: char| c.is_ascii_digit()) => None,
        id => id.get(..2),
    }
}

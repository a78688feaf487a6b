use std::time::{Duration, SystemTime};

use chrono::{FixedOffset, NaiveDate, NaiveTime, TimeDelta, TimeZone, Utc};

use super::{Date, Interval, Moment};
use crate::runtime::builtins::dates;
use crate::runtime::value::access::{How, attribute};
use crate::runtime::{Array, Collector, Context, Scalar, Value};
use crate::{Result, Settings};

const OWN_ZONE: Scalar = Scalar::Bool(false);
const CX: &Context = &Context::DEFAULT;

fn in_zone(zone: &'static str) -> Settings {
    Settings { timezone: zone.into(), ..Settings::DEFAULT }
}

fn print(cx: &Context, value: Scalar, format: &str, zone: Scalar) -> Result<String> {
    let mut out = Collector::new(cx, String::new());
    dates::format(&mut out, cx, value, Scalar::Text(format), zone).map(|()| out.finish())
}

fn own(value: &Value, format: &str) -> String {
    print(CX, value.as_scalar(), format, OWN_ZONE).unwrap()
}

fn date(text: &str) -> Value {
    dates::date(CX, Scalar::Text(text), OWN_ZONE).unwrap()
}

fn call(object: &Value, name: &str, arguments: &[Value]) -> Value {
    let how = if arguments.is_empty() { How::Any } else { How::Call(arguments) };
    attribute(CX, object.as_scalar(), Scalar::Text(name), how).unwrap().unwrap()
}

/// Checks rows of `input => expected`. Every expected value is the one that PHP 8.2 gives.
#[track_caller]
fn check(rows: &str, run: impl Fn(&str) -> String) {
    for (input, expected) in rows.trim().lines().map(|row| row.trim().split_once(" => ").unwrap()) {
        assert_eq!(run(input), expected, "{input}");
    }
}

#[test]
fn prints_every_letter() {
    let date = date("2021-01-02 15:04:05.678901 -03:30");
    check(include_str!("tables/letters.txt"), |format| own(&date, format));
}

#[test]
fn a_long_format_keeps_its_characters_whole() {
    assert_eq!(own(&date("2021-01-02"), &"é\\€Y🙂".repeat(300)), "é€2021🙂".repeat(300));
    assert_eq!(own(&interval(Duration::from_secs(5)), &"é%€%s".repeat(300)), "é%€5".repeat(300));
}

fn interval(length: impl Into<Interval>) -> Value {
    length.into().into()
}

#[test]
fn reads_absolute_text() {
    check(include_str!("tables/absolute.txt"), |text| own(&date(text), "Y-m-d H:i:s.u e"));
}

#[test]
fn applies_relative_text() {
    let modify = |text: &str| dates::modify(CX, Scalar::Text("2024-01-31 10:30"), Scalar::Text(text)).unwrap();
    check(include_str!("tables/relative.txt"), |text| own(&modify(text), "D Y-m-d H:i"));
}

#[cfg(feature = "timezones")]
#[test]
fn follows_clock_changes() {
    check(include_str!("tables/zones.txt"), |row| {
        let (start, change) = row.split_once(" | ").unwrap();
        own(&call(&date(start), "modify", &[change.into()]), "c T I")
    });
}

#[cfg(feature = "timezones")]
#[test]
fn measures_differences() {
    check(include_str!("tables/differences.txt"), |row| {
        let (from, to) = row.split_once(" | ").unwrap();
        own(&call(&date(from), "diff", &[date(to)]), "%R %y-%M-%D %h:%I:%S %a")
    });
}

#[cfg(feature = "timezones")]
#[test]
fn keeps_the_name_of_a_chrono_zone() {
    let time = chrono_tz::Europe::Paris.timestamp_opt(1_720_000_000, 0).unwrap();
    assert_eq!(own(&Moment::date(&time, CX).unwrap().into(), "H:i e T"), "11:46 Europe/Paris CEST");
}

#[test]
fn an_unknown_zone_gets_help() {
    let error = print(CX, Scalar::Int(0), "c", Scalar::Text("Europe/Pariss")).unwrap_err().to_string();
    let help = if cfg!(feature = "timezones") { "did you mean `Europe/Paris`?" } else { "`timezones` feature" };
    assert!(error.contains("unknown time zone `Europe/Pariss`") && error.contains(help), "{error}");
}

#[test]
fn chooses_the_zone() {
    let settings = in_zone("+02:00");
    let show = |text, zone| print(&Context::new(&settings), Scalar::Text(text), "H:i P", zone).unwrap();
    assert_eq!(show("2020-01-01 12:00", Scalar::Null), "12:00 +02:00");
    assert_eq!(show("2020-01-01 12:00", Scalar::Text("UTC")), "10:00 +00:00");
    assert_eq!(show("2020-01-01 12:00 EST", Scalar::Null), "19:00 +02:00");
    assert_eq!(show("2020-01-01 12:00 EST", OWN_ZONE), "12:00 -05:00");
    assert_eq!(show("3600", Scalar::Null), "03:00 +02:00");
}

#[test]
fn null_and_the_empty_string_are_now() {
    for value in [Scalar::Null, Scalar::Text(""), Scalar::Text("now")] {
        let before = Utc::now().timestamp();
        let now = print(CX, value, "U", Scalar::Null).unwrap().parse().unwrap();
        assert!((before..=Utc::now().timestamp()).contains(&now));
    }
}

#[test]
fn takes_rust_types() {
    let settings = in_zone("+02:00");
    let show = |moment: &dyn Moment| moment.date(&Context::new(&settings)).unwrap().to_rfc3339();
    let day = NaiveDate::from_ymd_opt(2020, 2, 29).unwrap();
    assert_eq!(show(&day), "2020-02-29T00:00:00+02:00");
    assert_eq!(show(&day.and_hms_milli_opt(1, 2, 3, 4).unwrap()), "2020-02-29T01:02:03.004000+02:00");
    assert!(show(&NaiveTime::from_hms_opt(1, 2, 3).unwrap()).ends_with("T01:02:03+02:00"));
    assert_eq!(show(&FixedOffset::west_opt(3600).unwrap().timestamp_opt(0, 0).unwrap()), "1969-12-31T23:00:00-01:00");
    assert_eq!(show(&(SystemTime::UNIX_EPOCH - Duration::from_millis(250))), "1969-12-31T23:59:59.750000+00:00");
}

#[test]
fn takes_durations_and_what_serde_writes() {
    let format = "%R%d %H:%I:%S.%F %a%%";
    let duration = Duration::from_millis(40 * 86_400_000 + 3_723_500);
    assert_eq!(own(&interval(duration), format), "+40 01:02:03.500000 40%");
    assert_eq!(own(&Value::from_serialize(&duration).unwrap(), format), "+40 01:02:03.500000 40%");
    assert_eq!(own(&interval(TimeDelta::milliseconds(-1500)), format), "-0 00:00:01.500000 0%");
    let written = Array::from(vec![Value::from(-2), Value::from(500_000_000)]);
    assert_eq!(own(&written.into(), format), "-0 00:00:01.500000 0%");
    let time = Value::from_serialize(&(SystemTime::UNIX_EPOCH + duration)).unwrap();
    assert_eq!(own(&time, "Y-m-d H:i:s.v e"), "1970-02-10 01:02:03.500 UTC");
    assert!(dates::date(CX, interval(duration).as_scalar(), Scalar::Null).is_err());
}

#[test]
fn has_the_methods_of_php() {
    let start = date("2020-01-31 12:00 +01:00");
    assert_eq!(call(&start, "format", &["Y".into()]).to_string(), "2020");
    assert_eq!(call(&start, "getTimestamp", &[]).to_string(), "1580468400");
    assert_eq!(call(&call(&start, "timezone", &[]), "name", &[]).to_string(), "+01:00");
    assert_eq!(call(&call(&start, "diff", &[date("2020-03-02")]), "days", &[]).to_string(), "30");
    assert_eq!(own(&call(&start, "sub", &[interval(TimeDelta::hours(25))]), "c"), "2020-01-30T11:00:00+01:00");
    assert_eq!(own(&call(&start, "setTime", &[25.into(), 5.into()]), "c"), "2020-02-01T01:05:00+01:00");
    assert_eq!(own(&call(&start, "setDate", &[1999.into(), 2.into(), 29.into()]), "c"), "1999-03-01T12:00:00+01:00");
    assert_eq!(own(&call(&start, "setTimezone", &["EST".into()]), "c"), "2020-01-31T06:00:00-05:00");
    assert!(attribute(CX, start.as_scalar(), Scalar::Text("year"), How::Any).unwrap().is_none());
}

#[test]
fn says_why_text_is_not_a_date() {
    let long = "+1 day ".repeat(200);
    for (text, reason) in [
        ("31/12/2020", "cannot read `31/12/2020` as a date"),
        ("31/12/2020", "the month comes first"),
        ("10:00 11:00", "it gives the time twice"),
        ("2020-01-01 2020-01-02", "it gives the date twice"),
        ("2020-01-01 é", "`é` is not understood"),
        ("2020-01-01 12:00 Etc/GMT+5", "a zone such as `Etc/GMT+5`"),
        ("Etc/GMT-14 noon", "a zone such as `Etc/GMT+5`"),
        ("+9999999999999 years", "out of range"),
        ("99999999999999999999", "out of range"),
        (&long, "longer than 1024 bytes"),
    ] {
        let error = print(CX, Scalar::Text(text), "c", Scalar::Null).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn any_date_reads_back_from_its_text() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let original = Date::from_timestamp(random.i64(..) >> random.u32(..40));
        assert_eq!(Date::from_value(CX, Scalar::Text(&original.to_rfc3339())).unwrap(), original);
    }
}

#[test]
fn extreme_input_never_panics() {
    let words = "9999999999999|9223372036854775807|-|+|@|.|:|/| | |0|12|2020|-12-31|T|W|(|µs|é|years|weekdays|hours|ago|\
                 last day of|last fri of|next week|pm|GMT|Europe/Paris|May";
    let words: Vec<_> = words.split('|').collect();
    let zones = ["UTC", "+99:59", "-99:59", if cfg!(feature = "timezones") { "America/New_York" } else { "EST" }];
    let letters: String = ('A'..='z').collect();
    let mut random = fastrand::Rng::with_seed(2);
    let mut accepted = 0;
    for _ in 0..5000 {
        let text: String = (0..random.usize(1..6)).map(|_| words[random.usize(..words.len())]).collect();
        let start = Scalar::Int([i64::MIN, 0, i64::MAX][random.usize(..3)]);
        let start = dates::date(CX, start, Scalar::Text(zones[random.usize(..4)])).unwrap();
        if let Ok(end) = dates::modify(CX, start.as_scalar(), Scalar::Text(&text)) {
            own(&end, &letters);
            own(&call(&start, "diff", &[end]), "%y %a %F");
            accepted += 1;
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn the_short_cut_for_rfc3339_agrees_with_the_grammar() {
    use super::{Date, Zone, scan};
    let shown = |date: Date| date.text("x-m-d H:i:s.u e T p U");
    let mut taken = 0;
    for day in ["0000-01-01", "1969-12-31", "2024-02-29", "2023-02-29", "9999-12-31"] {
        for time in ["00:00:00", "23:59:59.5", "12:00:01.123456789", "23:59:60", "24:00:00"] {
            for zone in ["Z", "+00:00", "-00:00", "+05:30", "-23:59", ""] {
                let text = format!("{day}T{time}{zone}");
                let Some(quick) = Date::from_everyday_text(&text, Zone::Utc) else { continue };
                let full = scan::read(&crate::runtime::Context::DEFAULT, &text).unwrap().create(Zone::Utc).unwrap();
                assert_eq!(shown(quick), shown(full), "{text}");
                taken += 1;
            }
        }
    }
    assert_eq!(taken, 4 * 3 * 5);
}

//! How a template's values reach Rust parameters.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::{self, Display};
use std::time::SystemTime;

use chrono::{DateTime, FixedOffset, NaiveDate, Utc};
use twig::{Template, Value};

#[derive(serde::Serialize)]
struct Clerk {
    name: &'static str,
}

impl Display for Clerk {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Dr {}", self.name)
    }
}

fn sorted(pairs: BTreeMap<String, String>) -> String {
    format!("{pairs:?}")
}

fn in_order(pairs: &[(&str, &str)]) -> String {
    format!("{pairs:?}")
}

fn count_of(counts: &HashMap<&str, u8>, key: &str) -> Option<u8> {
    counts.get(key).copied()
}

fn distinct(numbers: BTreeSet<u8>) -> usize {
    numbers.len()
}

fn shown(value: Option<&Value>) -> String {
    format!("{value:?}")
}

fn moment(time: DateTime<Utc>) -> i64 {
    time.timestamp()
}

fn zoned(time: &DateTime<FixedOffset>) -> String {
    time.to_rfc3339()
}

fn day(day: Option<NaiveDate>) -> String {
    format!("{day:?}")
}

fn age(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap().as_secs()
}

macro_rules! page {
    ($source:literal) => {{
        #[derive(Template)]
        #[template(source = $source, autoescape = false)]
        #[template(functions(sorted = sorted, in_order = in_order, count_of = count_of, distinct = distinct, shown = shown,
            moment = moment, zoned = zoned, day = day, age = age))]
        struct Page {
            clerk: Clerk,
            counts: BTreeMap<String, u8>,
            tags: Vec<String>,
            lent: DateTime<Utc>,
            due: Option<DateTime<Utc>>,
        }
        let (counts, tags) = ([("k".to_owned(), 3)].into(), vec!["t".to_owned()]);
        let page = Page { clerk: Clerk { name: "Ada" }, counts, tags, lent: DateTime::UNIX_EPOCH, due: None };
        page.render().unwrap_or_else(|error| error.to_string()).replace('"', "")
    }};
}

#[test]
fn a_hash_becomes_any_map() {
    assert_eq!(
        page!("{{ sorted({b: 2, a: tags[0]}) }} {{ sorted({}) }} {{ sorted(counts) }}"),
        "{a: t, b: 2} {} {k: 3}"
    );
    assert_eq!(page!("{{ in_order({b: 2, a: 1.5, 7: 'x'}) }}"), "[(b, 2), (a, 1.5), (7, x)]");
    assert_eq!(page!("{{ count_of({a: 1}|merge(counts), 'k') }} {{ distinct([1, 2, 1]) }}"), "3 2");
    assert_eq!(page!("{{ count_of({a: 300}, 'a') }}"), "Page:1:4: this argument must be a `u8`, and 300 is not one");
}

#[test]
fn anything_becomes_an_optional_value() {
    assert_eq!(
        page!("{{ shown(tags) }} {{ shown(counts) }} {{ shown({a: 1}) }}"),
        "Some([t]) Some({k: 3}) Some({a: 1})"
    );
    assert_eq!(page!("{{ shown(null) }} {{ shown(due) }} {{ shown('a') }}"), "None None Some(a)");
}

#[test]
fn a_date_is_a_date_however_it_was_made() {
    assert_eq!(page!("{{ moment(lent) }} {{ moment(lent|date_modify('+1 day')) }} {{ age(lent) }}"), "0 86400 0");
    assert_eq!(page!("{{ moment(due ?? date(5)) }} {{ day(due) }} {{ day(lent) }}"), "5 None Some(1970-01-01)");
    assert_eq!(page!("{{ zoned(date(lent, '+02:00')) }}"), "1970-01-01T02:00:00+02:00");
    assert_eq!(
        page!("{{ shown(lent) == shown(date(lent)) }} {{ shown(lent) }}"),
        "1 Some(Date(1970-01-01T00:00:00+00:00))"
    );
    assert_eq!(page!("{{ moment(due) }}"), "Page:1:4: this argument must be a `Date`, and null is not one");
}

#[test]
fn a_type_that_prints_keeps_printing_and_keeps_its_data() {
    assert_eq!(page!("{{ 'By %n'|replace({'%n': clerk}) }} {{ sorted({by: clerk}) }}"), "By Dr Ada {by: Dr Ada}");
    assert_eq!(
        page!(
            "{% set c = [clerk, 1, 'a'][counts.k - 3] %}{{ c }} {{ c.name }} {{ c == 'Dr Ada' }} {{ c|json_encode }}"
        ),
        "Dr Ada Ada 1 {name:Ada}"
    );
    assert!(page!("{{ {a: clerk}[tags[1] ?? 'a']|merge({b: 1}) ~ '' }}").contains("cannot turn a mapping into text"));
}

//! The expected texts are those of PHP's intl extension.

use super::date::{Conventions, Length, Moment, by_pattern, by_style, relative};
use super::number::{Bounds, Number, Options, Padding, Rounding, Style, format};
use super::*;

fn locale(name: &str) -> Locale {
    Locale::find(name).unwrap()
}

fn number(value: f64, style: Style, options: Options, name: &str) -> String {
    format(Number::Float(value), style, &options, &locale(name)).unwrap().replace(['\u{a0}', '\u{202f}'], "_")
}

#[test]
fn reads_each_spelling_of_a_locale() {
    assert_eq!(locale("pt_BR.UTF-8"), locale("pt-br"));
    assert_eq!(locale("th@numbers=thai;calendar=gregorian"), locale("th-u-ca-gregory-nu-thai"));
    assert_eq!(["", "qq", "und", "UNKNOWN", "de,en;q=0.8"].map(Locale::find), [const { None }; 5]);
}

#[test]
fn follows_the_attributes_of_a_number() {
    let (plain, bounds) = (Options::default(), |min, max| Bounds { min, max });
    for (value, options, expected) in [
        (-0.0001, plain, "-0"),
        (1e21, Options { ungrouped: true, ..plain }, "1000000000000000000000"),
        (5e-324, Options { rounding: Rounding::Up, ..plain }, "0.001"),
        (8.325, Options { fraction: bounds(None, Some(2)), ..plain }, "8.32"),
        (10005.0, Options { integer: bounds(None, Some(3)), ..plain }, "005"),
        (0.5, Options { integer: bounds(Some(0), None), ..plain }, ".5"),
        (1.0, Options { significant: bounds(Some(3), None), ..plain }, "1.00"),
        (123.456, Options { increment: Some(5.0), ..plain }, "125"),
        (123.456, Options { increment: Some(0.05), rounding: Rounding::Ceiling, ..plain }, "123.5"),
        (5.0, Options { multiplier: Some(-3), ..plain }, "-15"),
        (-12.0, Options { width: 5, padding: Padding::AfterPrefix, ..plain }, "-  12"),
        (f64::NEG_INFINITY, plain, "-∞"),
    ] {
        assert_eq!(number(value, Style::Decimal, options, "en"), expected);
    }
    assert_eq!(number(1234567.0, Style::Decimal, Options { grouping_size: Some(4), ..plain }, "en_IN"), "1,23,4567");
    assert_eq!(
        number(12345.0, Style::Scientific, Options { integer: bounds(None, Some(3)), ..plain }, "en"),
        "12.345E3"
    );
}

#[test]
fn writes_each_style_of_number() {
    let local = |name| Style::Currency(Currency::of(&locale(name)));
    for (value, style, name, expected) in [
        (-1234.5, local("de_AT"), "de_AT", "-€_1.234,50"),
        (-1234.5, local("ja_JP"), "ja_JP", "-￥1,234"),
        (1234.5, local("en"), "en", "¤1,234.50"),
        (1.0, local("en_US"), "pl", "1,00_USD"),
        (1.0, local("es_MX"), "es_MX", "$1.00"),
        (25.0, Style::Decimal, "fa", "۲۵"),
        (-2101.05, Style::Spellout, "en", "minus two thousand one hundred one point zero five"),
        (1112.0, Style::Ordinal, "en", "1,112th"),
        (22.0, Style::Ordinal, "sv", "22:a"),
        (3599.0, Style::Duration, "en", "59:59"),
    ] {
        assert_eq!(number(value, style, Options::default(), name), expected);
    }
    assert!(format(Number::Int(1), Style::Spellout, &Options::default(), &locale("de")).is_err());
}

/// Sunday, 2021-01-03 00:07:09.123 in New York.
const SUNDAY: Moment = Moment { seconds: 1_609_650_429, millis: 123, offset: -18_000, zone: Some("America/New_York") };

#[test]
fn prints_each_letter_of_a_pattern() {
    for (name, pattern, expected) in [
        ("en", "k K h SSSS e QQQ g", "24 0 12 1230 1 Q1 2459218"),
        ("en", "Y w W", "2021 2 2"),
        ("de", "Y w W", "2020 53 0"),
        ("en", "z, zzzz, VV, Z, ''G'G'", "EST, Eastern Standard Time, America/New_York, -0500, 'ADG"),
        ("pl", "MMMM/LLLL", "stycznia/styczeń"),
        ("th", "y", "2564"),
        ("ja@calendar=japanese", "Gy", "令和3"),
    ] {
        let how = Conventions { locale: locale(name), is_traditional: true };
        assert_eq!(by_pattern(&SUNDAY, pattern, &how).unwrap(), expected);
    }
}

#[test]
fn names_the_days_around_today_and_refuses_what_is_no_date() {
    let how = Conventions { locale: locale("de"), is_traditional: false };
    let shown = |days| relative(&SUNDAY, days, Length::Long, Some(Length::Short), &how).unwrap();
    assert_eq!([shown(-2), shown(3)], ["vorgestern, 00:07", "3. Januar 2021 um 00:07"]);
    assert!(by_style(&Moment { seconds: i64::MIN, ..SUNDAY }, Some(Length::Long), None, &how).is_err());
    assert!(by_pattern(&SUNDAY, "d of M", &how).is_err());
}

#[test]
fn names_things() {
    let english = locale("en");
    assert_eq!(names::locale("en_CC", &english).unwrap(), "English (Cocos [Keeling] Islands)");
    assert_eq!(names::language("de_DE", &english).unwrap(), "German");
    assert_eq!(names::country("EU", &english), None);
    assert!(names::scripts(&english).contains(&("Thai".to_owned(), "Thai".to_owned())));
    assert_eq!(zones::name("Europe/Moscow", &english).unwrap(), "Moscow Time");
    assert_eq!(zones::of_country("ps"), ["Asia/Gaza", "Asia/Hebron"]);
    assert_eq!(list(&["a", "b", "Iglesia"], Conjunction::And, Width::Wide, &locale("es")).unwrap(), "a, b e Iglesia");
}

//! The types of well-known crates, on none of which twig-rs depends.

use rust_decimal::Decimal;
use smallvec::{SmallVec, smallvec};
use twig::Template;

#[test]
fn small_strings_and_vectors() {
    #[derive(Default, Template)]
    #[template(source = "{{ text ? text|upper : 'none' }} {{ list ? list[1] ~ list|length : 'none' }}")]
    struct Page {
        text: smol_str::SmolStr,
        list: SmallVec<[u8; 4]>,
    }
    assert_eq!(Page::default().render().unwrap(), "none none");
    assert_eq!(Page { text: "a".into(), list: smallvec![5, 6] }.render().unwrap(), "A 62");
}

#[test]
fn decimals_keep_their_scale_and_compare_as_numbers() {
    #[derive(Template)]
    #[template(source = "{{ prices|sort|join(' ') }} {{ max(prices) }} {{ prices[0] > 9.5 }} {{ prices[0] * 2 }} \
                         {{ prices[1]|number_format(1) }} {{ prices[2] ? 'due' : 'free' }}")]
    struct Page {
        prices: [Decimal; 3],
    }
    let prices = [Decimal::new(1050, 2), Decimal::new(925, 2), Decimal::new(0, 2)];
    assert_eq!(Page { prices }.render().unwrap(), "0.00 9.25 10.50 10.50 1 21 9.3 free");
}

#[test]
fn the_dates_of_time() {
    #[derive(Template)]
    #[template(
        source = "{{ at|date('Y-m-d H:i:s.v') }} {{ at|date('H:i P', false) }} {{ day|date('D j M') }} {{ day.year }} \
                         {{ day < at }} {{ took|date('%h:%I') }}"
    )]
    struct Page {
        at: time::OffsetDateTime,
        day: time::Date,
        took: time::Duration,
    }
    let at = time::OffsetDateTime::from_unix_timestamp_nanos(1_706_697_000_250_000_000).unwrap();
    let at = at.to_offset(time::UtcOffset::from_hms(2, 0, 0).unwrap());
    let page = Page { at, day: at.date(), took: time::Duration::minutes(65) };
    assert_eq!(page.render().unwrap(), "2024-01-31 10:30:00.250 12:30 +02:00 Wed 31 Jan 2024 1 1:05");
}

#[test]
fn the_dates_of_jiff() {
    #[derive(Template)]
    #[template(
        source = "{{ at|date('c') }} {{ zoned|date('H:i', false) }} {{ max(days)|date('j M') }} {{ days[0].month }}"
    )]
    struct Page {
        at: jiff::Timestamp,
        zoned: jiff::Zoned,
        days: Vec<jiff::civil::Date>,
    }
    let at = jiff::Timestamp::from_second(1_706_697_000).unwrap();
    let zoned = at.to_zoned(jiff::tz::TimeZone::fixed(jiff::tz::offset(-5)));
    let days = vec![jiff::civil::date(2024, 2, 9), jiff::civil::date(2024, 10, 1)];
    assert_eq!(Page { at, zoned, days }.render().unwrap(), "2024-01-31T10:30:00+00:00 05:30 1 Oct 2");
}

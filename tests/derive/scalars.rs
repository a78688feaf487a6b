use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::net::Ipv4Addr;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use chrono::{NaiveDate, TimeZone, Utc};
use twig::{Markup, Template};

use crate::{User, fails, renders, users};

#[test]
fn numbers_mix_freely() {
    #[derive(Template)]
    #[template(source = "{{ a + b * c }} {{ d / b }} {{ e }} {{ f }} {{ a < c }} {{ g }} {{ g - 1 > 0 }}")]
    struct Page {
        a: i8,
        b: usize,
        c: f64,
        d: u16,
        e: f32,
        f: u64,
        g: i128,
    }
    let page = Page { a: -1, b: 2, c: 1.25, d: 5, e: 0.1, f: u64::MAX, g: i128::MAX };
    assert_eq!(page.to_string(), format!("1.5 2.5 0.1 {} 1 {} 1", u64::MAX, i128::MAX));
    renders!("{{ a + b }} {{ c }}|{{ not c }} {{ d ~ d }}", "300 |1 &lt;&lt;", a: u8 = 255, b: i64 = 45, c: bool = false, d: char = '<');
}

#[test]
#[expect(clippy::box_collection, clippy::redundant_allocation, reason = "the layers are the point")]
fn every_string_and_pointer_is_seen_through() {
    #[derive(Template)]
    #[template(source = "{{ a }}{{ b|upper }}{{ c ~ d }}{{ e|length }}{{ f == 'f' }}{{ g + 1 }}")]
    struct Page<'a> {
        a: &'a &'a str,
        b: Cow<'a, str>,
        c: Box<str>,
        d: Rc<str>,
        e: Arc<String>,
        f: &'a Option<Box<String>>,
        g: Rc<Box<u8>>,
    }
    let f = Some(Box::new("f".to_owned()));
    let page = Page {
        a: &"<",
        b: "b".into(),
        c: "c".into(),
        d: "d".into(),
        e: Arc::new("éé".into()),
        f: &f,
        g: Rc::new(Box::new(1)),
    };
    assert_eq!(page.to_string(), "&lt;Bcd212");
    renders!("{{ a|upper }} {{ b }}", "A a/b", a: Option<Arc<Cow<'static, str>>> = Some(Arc::new("a".into())), b: std::path::PathBuf = "a/b".into());
}

#[test]
fn an_option_is_null_at_any_depth() {
    #[derive(Template)]
    #[template(
        source = "[{{ deep }}] {{ deep ?? 'none' }} {% if user %}{{ user.name }} {{ user.nick|default('-') }}{% endif %} \
                         {{ user?.age }} {{ user.nick ?? '?' }} {{ user is null ? 'out' : 'in' }} {{ user == null }}"
    )]
    struct Page<'a> {
        deep: Option<Option<u8>>,
        user: Option<&'a User>,
    }
    assert_eq!(Page { deep: Some(None), user: None }.to_string(), "[] none   ? out 1");
    assert_eq!(Page { deep: Some(Some(0)), user: Some(&users()[1]) }.to_string(), "[0] 0 A&amp;a ace 17 ace in ");
    renders!("{{ user?.name }}|{{ user.name ?? 'x' }}|{{ user ? 1 : 0 }}", "|x|0", user: Option<User> = None);
    fails!("\n{{ user.name }}", ["Page:2:9", "null"], user: Option<User> = None);
}

#[test]
fn a_display_type_acts_as_text() {
    renders!(
        "{{ ip }} {{ ip == '10.0.0.1' }} {{ 'at ' ~ ip }} {{ ip|split('.')|first }} {{ ip|length }} {{ ip starts with '10' }} {{ ip in ['10.0.0.1'] }}",
        "10.0.0.1 1 at 10.0.0.1 10 8 1 1",
        ip: Ipv4Addr = Ipv4Addr::new(10, 0, 0, 1),
    );
}

#[test]
fn a_unit_enum_is_compared_with_a_string_or_a_constant() {
    #[derive(Debug)]
    enum Status {
        Draft,
        Live,
    }
    const LIMIT: usize = 3;
    #[derive(Template)]
    #[template(
        source = "{{ status == 'Live' }}|{{ status == constant('Status::Live') }}|{{ status != enum('Status').Draft }}|\
                         {{ status in [enum('Status').Draft] }}|{{ maybe is constant('Status::Draft') }}|{{ constant('LIMIT') + 1 }}|\
                         {{ enum('Status').cases|length }}"
    )]
    struct Page {
        status: Status,
        maybe: Option<Status>,
    }
    assert_eq!(Page { status: Status::Live, maybe: None }.to_string(), "1|1|1|||4|2");
    assert_eq!(Page { status: Status::Draft, maybe: Some(Status::Draft) }.to_string(), "|||1|1|4|2");
}

#[test]
fn a_type_with_an_order_of_its_own_keeps_it() {
    #[derive(PartialEq, PartialOrd)]
    struct Version(u8, u8);
    renders!("{{ a < b }}|{{ a == b }}|{{ b <=> a }}", "1||1", a: Version = Version(1, 9), b: Version = Version(1, 10));
}

#[test]
fn fields_may_be_generic() {
    #[derive(Template)]
    #[template(source = "{{ label|upper }}{% for item in items %} {{ item }}{% endfor %} {{ fixed|length }}")]
    struct Page<'a, L: fmt::Display, T, const N: usize = 2>
    where
        T: fmt::Display,
    {
        label: L,
        items: &'a [T],
        fixed: [u8; N],
    }
    assert_eq!(Page { label: 'x', items: &[1.5, 2.0], fixed: [0; 2] }.to_string(), "X 1.5 2 2");
}

#[test]
fn markup_is_trusted_and_nothing_else() {
    renders!("{{ a }}{{ b }}{{ a|e }}{{ a ~ '' }}", "<i>&lt;i&gt;&lt;i&gt;&lt;i&gt;", a: Markup<&'static str> = Markup("<i>"), b: String = "<i>".into());
}

#[test]
fn dates_and_durations() {
    renders!(
        "{{ day|date('D j M') }}|{{ day }}|{{ day == '2024-02-29' }}|{{ at|date('c', '+02:00') }}|{{ at > day }}|{{ epoch|date('Y') }}|{{ span|date('%h:%I') }}|{{ day|date_modify('+1 day')|date('md') }}",
        "Thu 29 Feb|2024-02-29|1|2024-03-01T12:00:00+02:00|1|1970|1:05|0301",
        day: NaiveDate = NaiveDate::from_ymd_opt(2024, 2, 29).unwrap(),
        at: chrono::DateTime<Utc> = Utc.with_ymd_and_hms(2024, 3, 1, 10, 0, 0).unwrap(),
        epoch: SystemTime = SystemTime::UNIX_EPOCH,
        span: Duration = Duration::from_secs(3900),
    );
}

#[test]
fn a_value_is_printed_before_a_later_call_changes_it() {
    renders!("{{ n }}{{ n.set(2) }}{{ n }}", "12", n: Cell<u8> = Cell::new(1));
}

//! A constant format is resolved while compiling. It must print what the same format does when it is computed.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, TimeDelta, Utc};
use twig::Template;

/// Renders `value` through the filter with constant arguments, and with the same ones held in `computed`.
macro_rules! agree {
    ($type:ty, $values:expr, $($constant:literal, $general:literal, $computed:expr;)+) => {$({
        #[derive(Template)]
        #[template(source = $constant)]
        struct Constant { value: $type }

        #[derive(Template)]
        #[template(source = $general)]
        struct General { value: $type, computed: &'static str }

        for value in $values {
            assert_eq!(Constant { value }.render().unwrap(), General { value, computed: $computed }.render().unwrap());
        }
    })+};
}

/// From before the year 0 to after 9999, and a leap second.
fn times() -> impl Iterator<Item = NaiveDateTime> {
    let leap = NaiveDate::from_ymd_opt(2016, 12, 31).unwrap().and_hms_milli_opt(23, 59, 59, 1500).unwrap();
    (-70..270).map(|step| DateTime::from_timestamp(step * 1_000_003_217, 0).unwrap().naive_utc()).chain([leap])
}

#[test]
fn dates() {
    agree! { NaiveDateTime, times(),
        "{{ value|date('Y-m-d H:i:s') }}", "{{ value|date(computed) }}", "Y-m-d H:i:s";
        "{{ value|date }}", "{{ value|date(computed) }}", "F j, Y H:i";
        "{{ value|date('D jS M y, g:ia — l') }}", "{{ value|date(computed) }}", "D jS M y, g:ia — l";
        "{{ value|date('n/G \\\\a\\\\t T') }}", "{{ value|date(computed) }}", r"n/G \a\t T";
        "{{ value|date(\"<j> 'y\") }}", "{{ value|date(computed) }}", "<j> 'y";
        "{{ value|date('Y-m')|e('js') }}", "{{ value|date(computed)|e('js') }}", "Y-m";
    }
    let zone = FixedOffset::east_opt(5 * 3600).unwrap();
    agree! { DateTime<FixedOffset>, times().map(|time| time.and_utc().with_timezone(&zone)),
        "{{ value|date('d.m.Y h A') }}", "{{ value|date(computed) }}", "d.m.Y h A";
    }
    agree! { TimeDelta, [TimeDelta::days(3)], "{{ value|date }}", "{{ value|date(computed) }}", "%d days"; }
}

#[test]
fn the_settings_apply_to_constant_formats() {
    #[derive(Template)]
    #[template(source = "{{ at|date }} {{ price|number_format }}", timezone = "+02:00", date_format = "H:i")]
    #[template(number_format = [2, ",", "'"])]
    struct Page {
        at: DateTime<Utc>,
        price: f64,
    }
    assert_eq!(Page { at: DateTime::UNIX_EPOCH, price: 1234.5 }.render().unwrap(), "02:00 1&#039;234,50");
}

#[test]
fn numbers() {
    let floats = || (-400..400).map(|step| f64::from(step).powi(5) / 1000.0).chain([1.005, -0.004, 999.995, f64::NAN]);
    agree! { f64, floats(),
        "{{ value|number_format(2) }}", "{{ value|number_format(2, computed) }}", ".";
        "{{ value|number_format(1, ',', '\u{202f}') }}", "{{ value|number_format(1, computed, '\u{202f}') }}", ",";
        "{{ value|number_format(3, '', '') }}", "{{ value|number_format(3, computed, '') }}", "";
    }
    agree! { i64, (-700..700).map(|step: i64| step.pow(5)).chain([i64::MIN, i64::MAX]),
        "{{ value|number_format }}", "{{ value|number_format(0, computed) }}", ".";
    }
}

#[test]
fn choices_and_pairs() {
    agree! { &'static str, ["", "a<b", "abab é"],
        "{{ value ? '<yes>' : \"it's not\" }}", "{{ (value ? computed : \"it's not\")|raw }}", "<yes>";
        "{{ (value ? '<yes>' : 'a&b')|e }}", "{{ (value ? computed : 'a&b'|trim)|e }}", "<yes>";
        "{{ value|replace({a: '&', ab: 7}) }}", "{{ value|replace({(computed): '&', ab: 7}) }}", "a";
    }
}

//! The dates of `time` and `jiff`. Generated code calls their public methods, so twig-rs depends on neither.

use proc_macro2::TokenStream;
use quote::quote;
use twig_types::Type;

use crate::emit::writer::Code;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ForeignDate {
    TimeOffset,
    TimeUtc,
    TimeDuration,
    JiffZoned,
    JiffTimestamp,
    JiffDuration,
    /// One without a zone. Both crates call its parts the same, but for the fraction of a second.
    Civil {
        has_day: bool,
        has_time: bool,
        is_jiff: bool,
    },
}

impl ForeignDate {
    pub fn of(ty: &Type) -> Option<Self> {
        let (package, name) = ty.definition().map(|definition| (definition.package(), definition.name()))?;
        let civil = |has_day, has_time| Self::Civil { has_day, has_time, is_jiff: package == "jiff" };
        Some(match (package, name) {
            ("time", "OffsetDateTime") => Self::TimeOffset,
            ("time", "UtcDateTime") => Self::TimeUtc,
            ("time", "Duration" | "SignedDuration") => Self::TimeDuration,
            ("jiff", "Zoned" | "ZonedDateTime") => Self::JiffZoned,
            ("jiff", "Timestamp") => Self::JiffTimestamp,
            ("jiff", "SignedDuration") => Self::JiffDuration,
            ("time", "PrimitiveDateTime" | "PlainDateTime") | ("jiff", "DateTime") => civil(true, true),
            ("time" | "jiff", "Date") => civil(true, false),
            ("time" | "jiff", "Time") => civil(false, true),
            _ => return None,
        })
    }

    /// A `Result<Held>` for the `&T` in `date`.
    pub fn conversion(self, date: &Code) -> TokenStream {
        let (nanos, offset, zone) = match self {
            Self::TimeOffset => {
                (quote!(#date.unix_timestamp_nanos()), quote!(#date.offset().whole_seconds()), quote!(__rt::None))
            }
            Self::TimeUtc => (quote!(#date.unix_timestamp_nanos()), quote!(0), quote!(__rt::Some("UTC"))),
            Self::JiffTimestamp => (quote!(#date.as_nanosecond()), quote!(0), quote!(__rt::Some("UTC"))),
            Self::JiffZoned => (
                quote!(#date.timestamp().as_nanosecond()),
                quote!(#date.offset().seconds()),
                quote!(#date.time_zone().iana_name()),
            ),
            Self::TimeDuration => return quote!(__rt::foreign_duration(#date.whole_nanoseconds())),
            Self::JiffDuration => return quote!(__rt::foreign_duration(#date.as_nanos())),
            Self::Civil { has_day, has_time, is_jiff } => {
                let nanos = if is_jiff { quote!(subsec_nanosecond) } else { quote!(nanosecond) };
                let day = match has_day {
                    true => quote!(__rt::Some([#date.year() as _, #date.month() as _, #date.day() as _])),
                    false => quote!(__rt::None),
                };
                let time = match has_time {
                    true => quote!([#date.hour() as _, #date.minute() as _, #date.second() as _, #date.#nanos() as _]),
                    false => quote!([0; 4]),
                };
                return quote!(__rt::foreign_civil(#day, #time, __cx));
            }
        };
        quote!(__rt::foreign_instant(#nanos, #offset, #zone))
    }
}

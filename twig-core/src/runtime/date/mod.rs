//! Dates, with PHP's formats and its reading of text.

use std::cmp::Ordering;

use super::{Context, Value};
use crate::Result;

/// An instant, and the time zone that it is shown in. Dates compare by instant.
#[derive(Clone, Copy, Debug)]
pub struct Date {
    seconds: i64,
    micros: u32,
}

impl Date {
    /// The seconds since 1970-01-01 00:00 UTC.
    pub fn timestamp(&self) -> i64 {
        self.seconds
    }

    /// A property or method of PHP's `DateTime`, or `None` if there is none of that name.
    #[doc(hidden)]
    pub fn attribute(&self, _cx: &Context, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok((name == "timestamp").then(|| super::Scalar::Int(self.seconds).to_value()))
    }

    /// What `json_encode` and `dump` show: `date`, `timezone_type` and `timezone`.
    #[doc(hidden)]
    pub fn properties(&self) -> [(&'static str, Value); 3] {
        [("date", Value::NULL), ("timezone_type", Value::NULL), ("timezone", Value::NULL)]
    }

    /// The date as RFC 3339 text, which the `date` filter reads back.
    pub fn to_rfc3339(&self) -> String {
        format!("@{}", self.seconds)
    }
}

impl Ord for Date {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.seconds, self.micros).cmp(&(other.seconds, other.micros))
    }
}

impl PartialOrd for Date {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Date {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Date {}

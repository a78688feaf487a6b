//! The properties and methods that PHP's `DateTime`, `DateTimeZone` and `DateInterval` offer to templates.

use std::any::Any;

use super::{Date, Interval, Zone};
use crate::runtime::{Collector, Context, Object, Scalar, Value};
use crate::{Error, Result};

impl Date {
    /// A method of PHP's `DateTimeImmutable`, or `None` if there is none of that name.
    #[doc(hidden)]
    pub fn attribute(&self, cx: &Context, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let argument = || first_argument(name, arguments);
        Ok(Some(match plain_name(name).as_str() {
            "timestamp" => self.seconds.into(),
            "microsecond" => i64::from(self.micros).into(),
            "offset" => i64::from(self.zone.offset_at(self.seconds)).into(),
            "timezone" => Value::from_object(self.zone),
            "format" => {
                let mut text = Collector::new(cx, String::new());
                self.write(&mut text, &argument()?.text(cx)?)?;
                text.finish().into()
            }
            "modify" => self.modified(cx, &argument()?.text(cx)?)?.into(),
            "diff" => {
                let mut interval = Interval::between(self, &Self::from_value(cx, argument()?)?);
                interval.is_negative &= !arguments.get(1).is_some_and(|absolute| absolute.as_scalar().is_true());
                interval.into()
            }
            method @ ("add" | "sub") => {
                let interval = Interval::from_value(argument()?)
                    .ok_or_else(|| Error::runtime(format!("`{name}` takes a duration")))?;
                interval.add_to(self, method == "sub")?.into()
            }
            "settimezone" => self.in_zone(Zone::from_value(cx, argument()?)?).into(),
            "settimestamp" => Self::from_timestamp(argument()?.int(cx)?).in_zone(self.zone).into(),
            "setdate" => {
                let [year, month, day] = integers(cx, name, arguments, 3)?;
                self.on_day(super::calendar::day_number(year, month, day), self.time_of_day())?.into()
            }
            "settime" => {
                let [hour, minute, second, micros] = integers(cx, name, arguments, 2)?;
                self.on_day(self.day_number(), ((hour * 60 + minute) * 60 + second) * 1_000_000 + micros)?.into()
            }
            _ => return Ok(None),
        }))
    }

    /// What `json_encode` and `dump` show: `date`, `timezone_type` and `timezone`.
    #[doc(hidden)]
    pub fn properties(&self) -> [(&'static str, Value); 3] {
        [
            ("date", self.text("x-m-d H:i:s.u").into()),
            ("timezone_type", self.zone.kind().into()),
            ("timezone", self.text("e").into()),
        ]
    }
}

/// PHP's methods ignore case, and Twig finds a getter without its `get`.
fn plain_name(name: &str) -> String {
    let plain = name.replace('_', "").to_ascii_lowercase();
    match plain.strip_prefix("get") {
        Some(property @ ("timestamp" | "microsecond" | "offset" | "timezone" | "name")) => property.to_owned(),
        _ => plain,
    }
}

fn first_argument<'a>(method: &str, arguments: &'a [Value]) -> Result<Scalar<'a>> {
    arguments.first().map(Value::as_scalar).ok_or_else(|| Error::runtime(format!("`{method}` needs an argument")))
}

/// The arguments as integers. Those after the `required` ones default to 0.
fn integers<const N: usize>(cx: &Context, method: &str, arguments: &[Value], required: usize) -> Result<[i128; N]> {
    if arguments.len() < required {
        return Err(Error::runtime(format!("`{method}` needs {required} arguments")));
    }
    let mut numbers = [0; N];
    for (number, argument) in numbers.iter_mut().zip(arguments) {
        *number = argument.as_scalar().int(cx)?.into();
    }
    Ok(numbers)
}

/// The zone that `value` is, if it came from a date's `timezone`.
pub fn zone_of(value: Scalar) -> Option<Zone> {
    let Scalar::Object(object) = value else { return None };
    (&**object as &dyn Any).downcast_ref().copied()
}

impl Object for Zone {
    fn type_name(&self) -> &str {
        "DateTimeZone"
    }

    fn has_method(&self, name: &str) -> bool {
        matches!(plain_name(name).as_str(), "name" | "offset")
    }

    fn call_within(&self, cx: &Context, name: &str, arguments: &[Value]) -> Result<Value> {
        if plain_name(name) == "name" {
            return Ok(Date::from_timestamp(0).in_zone(*self).text("e").into());
        }
        let date = Date::from_value(cx, first_argument(name, arguments)?)?;
        Ok(i64::from(self.offset_at(date.seconds)).into())
    }
}

impl Object for Interval {
    fn type_name(&self) -> &str {
        "DateInterval"
    }

    fn attribute(&self, name: &str) -> Result<Option<Value>> {
        Ok(match name.as_bytes() {
            b"days" => Some(self.total_days.into()),
            b"invert" => Some(i64::from(self.is_negative).into()),
            b"f" => Some(((self.micros % 1_000_000) as f64 / 1e6).into()),
            &[letter] => self.part(letter).map(Value::from),
            _ => None,
        })
    }

    fn has_method(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case("format")
    }

    fn call_within(&self, cx: &Context, name: &str, arguments: &[Value]) -> Result<Value> {
        let mut text = Collector::new(cx, String::new());
        self.write(&mut text, &first_argument(name, arguments)?.text(cx)?)?;
        Ok(text.finish().into())
    }
}

impl From<Interval> for Value {
    fn from(interval: Interval) -> Self {
        Self::from_object(interval)
    }
}

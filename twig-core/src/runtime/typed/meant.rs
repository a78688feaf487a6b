//! What cells, decimals and the dates of other crates stand for. The derive knows their types, and calls these.

use std::cell::RefCell;
use std::fmt::Display;

use super::{Held, displayed};
use crate::runtime::date::{Date, Interval, Moment};
use crate::runtime::{Context, Scalar, Value};
use crate::{Error, Result};

/// The contents of a `RefCell`.
#[inline]
pub fn borrowed<T: ?Sized>(cell: &RefCell<T>) -> Result<std::cell::Ref<'_, T>> {
    cell.try_borrow().map_err(|_| Error::runtime("this `RefCell` is being changed, so it cannot be read"))
}

/// The number nearest to a decimal.
pub fn decimal(number: &impl Display) -> Result<Scalar<'static>> {
    let digits = displayed(number)?;
    let number = digits.parse().map(Scalar::Int).or_else(|_| digits.parse().map(Scalar::Float));
    number.map_err(|_| Error::runtime(format!("the decimal `{digits}` is not a number")))
}

/// A date from its nanoseconds since 1970, its seconds east of UTC, and its zone's name if it has one.
pub fn foreign_instant(nanos: i128, offset: i32, zone: Option<&str>) -> Result<Held> {
    Date::from_nanos(nanos, offset, zone).map(Held::Date)
}

/// A date from its year, month and day, and its hour, minute, second and nanosecond. It is read as chrono's would be.
pub fn foreign_civil(day: Option<[i32; 3]>, [hour, minute, second, nanos]: [u32; 4], cx: &Context) -> Result<Held> {
    let out_of_range = || Error::runtime("this date is out of range");
    let time = chrono::NaiveTime::from_hms_nano_opt(hour, minute, second, nanos).ok_or_else(out_of_range)?;
    let Some([year, month, day]) = day else { return time.date(cx).map(Held::Date) };
    let day =
        chrono::NaiveDate::from_ymd_opt(year, month.unsigned_abs(), day.unsigned_abs()).ok_or_else(out_of_range)?;
    Moment::date(&day.and_time(time), cx).map(Held::Date)
}

/// A duration from its nanoseconds.
pub fn foreign_duration(nanos: i128) -> Result<Held> {
    let (seconds, rest) = (nanos.div_euclid(1_000_000_000), nanos.rem_euclid(1_000_000_000) as u32);
    let delta = i64::try_from(seconds).ok().and_then(|seconds| chrono::TimeDelta::new(seconds, rest));
    let delta = delta.ok_or_else(|| Error::runtime("this duration is out of range"))?;
    Ok(Held::Value(Value::from(Interval::from(delta))))
}

/// The name of the variant that serde made `data` of. `tag` is the key that holds it, if the enum has one.
pub fn variant_name<'a>(data: Scalar<'a>, tag: Option<&str>) -> Scalar<'a> {
    match (data, tag) {
        (Scalar::Array(fields), Some(tag)) => fields.get_str(tag).map_or(data, Value::as_scalar),
        (Scalar::Array(fields), None) if fields.len() == 1 => fields.key_at(0),
        _ => data,
    }
}

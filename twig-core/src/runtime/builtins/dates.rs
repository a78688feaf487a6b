//! The `date` and `date_modify` filters, and the `date` function.

use crate::Result;
use crate::runtime::date::{Date, Interval, Zone, reformat};
use crate::runtime::{Context, Scalar, Sink, Value};

/// The `date` filter.
#[inline]
pub fn format(out: &mut dyn Sink, cx: &Context, value: Scalar, format: Scalar, timezone: Scalar) -> Result<()> {
    let interval = Interval::from_value(value);
    let converted;
    let format = match format {
        Scalar::Text(format) => format,
        Scalar::Null if interval.is_some() => &*cx.settings.interval_format,
        Scalar::Null => &*cx.settings.date_format,
        _ => {
            converted = format.text(cx)?;
            &*converted
        }
    };
    cx.work(format.len())?;
    if let (Scalar::Text(text), Scalar::Null) = (value, timezone)
        && let Some(written) = reformat(out, cx, text, format)
    {
        return written;
    }
    match interval {
        Some(interval) => interval.write(out, format),
        None => convert(cx, value, timezone)?.write(out, format),
    }
}

/// The `date_modify` filter.
pub fn modify(cx: &Context, value: Scalar, modifier: Scalar) -> Result<Value> {
    Ok(Date::from_value(cx, value)?.modified(cx, &modifier.text(cx)?)?.into())
}

/// The `date` function.
pub fn date(cx: &Context, date: Scalar, timezone: Scalar) -> Result<Value> {
    convert(cx, date, timezone).map(Value::from)
}

#[inline]
pub(super) fn convert(cx: &Context, value: Scalar, timezone: Scalar) -> Result<Date> {
    let zone = Zone::from_argument(cx, timezone)?;
    let date = Date::from_value(cx, value)?;
    Ok(zone.map_or(date, |zone| date.in_zone(zone)))
}

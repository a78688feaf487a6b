//! The tests, and the operators that ask a question of their operands.

use super::{arithmetic, compare};
use crate::Result;
use crate::runtime::{Context, Scalar};

/// `value is divisible by(divisor)`.
#[inline]
pub fn divisible_by(cx: &Context, value: Scalar, divisor: Scalar) -> Result<bool> {
    arithmetic::remainder(cx, value, divisor).map(|remainder| remainder == 0)
}

/// `value is even`.
#[inline]
pub fn even(cx: &Context, value: Scalar) -> Result<bool> {
    divisible_by(cx, value, Scalar::Int(2))
}

/// `value is odd`.
#[inline]
pub fn odd(cx: &Context, value: Scalar) -> Result<bool> {
    even(cx, value).map(|even| !even)
}

/// `value is empty`.
#[inline]
pub fn empty(cx: &Context, value: Scalar) -> Result<bool> {
    value.is_empty(cx)
}

/// `value is null`.
#[inline]
pub fn null(_: &Context, value: Scalar) -> Result<bool> {
    Ok(value.is_null())
}

/// `value is iterable`.
#[inline]
pub fn iterable(_: &Context, value: Scalar) -> Result<bool> {
    Ok(value.items().is_some())
}

/// `value is sequence`.
#[inline]
pub fn sequence(_: &Context, value: Scalar) -> Result<bool> {
    Ok(value.items().is_some_and(|items| items.is_list()))
}

/// `value is mapping`. An object is one, unless its items are a sequence.
#[inline]
pub fn mapping(_: &Context, value: Scalar) -> Result<bool> {
    Ok(value.items().map_or(matches!(value, Scalar::Date(_) | Scalar::Object(_)), |items| !items.is_list()))
}

/// `value is true`.
#[inline]
pub fn truthy(_: &Context, value: Scalar) -> Result<bool> {
    Ok(value.is_true_as_text())
}

/// `left xor right`.
#[inline]
pub fn xor(_: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    Ok(left.is_true() != right.is_true())
}

/// `needle in haystack`: a substring of a string, or a value of a sequence or mapping.
pub fn contained(cx: &Context, needle: Scalar, haystack: Scalar) -> Result<bool> {
    if let Scalar::Text(text) | Scalar::Markup(text, _) = haystack {
        cx.scan(text.len())?;
        needle.scan(cx)?;
        return match needle {
            Scalar::Null | Scalar::Bool(_) | Scalar::Array(_) | Scalar::Date(_) | Scalar::Object(_) => Ok(false),
            _ => needle.with_text(cx, |needle| Ok(text.contains(needle))),
        };
    }
    for item in haystack.items().iter().flat_map(|items| items.values()) {
        cx.work(1)?;
        if is_found(cx, needle, item.as_scalar())? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `in` takes `item` for `needle`.
#[inline]
pub fn is_found(cx: &Context, needle: Scalar, item: Scalar) -> Result<bool> {
    match needle {
        Scalar::Date(_) | Scalar::Object(_) => compare::identical(cx, needle, item),
        Scalar::Markup(text, _) => compare::equal(cx, Scalar::Text(text), item),
        _ => compare::equal(cx, needle, item),
    }
}

/// `left starts with right`, false unless both are strings.
#[inline]
pub fn starts_with(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    right.scan(cx)?;
    Ok(matches!((left, right), (Scalar::Text(text), Scalar::Text(start)) if text.starts_with(start)))
}

/// `left ends with right`, false unless both are strings.
#[inline]
pub fn ends_with(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    right.scan(cx)?;
    Ok(matches!((left, right), (Scalar::Text(text), Scalar::Text(end)) if text.ends_with(end)))
}

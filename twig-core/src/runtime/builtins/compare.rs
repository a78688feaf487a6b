//! PHP 8's comparisons. Two values that have no order, such as NAN and 1, count as "greater" both ways round.

use std::cmp::Ordering;
use std::sync::Arc;

use super::variants::is_variant_called;
use crate::runtime::value::access::item;
use crate::runtime::value::{Number, deeper, is_built_in_text, object_text};
use crate::runtime::{Array, Context, Scalar, Value};
use crate::{Error, Result};

/// `left <=> right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn order(cx: &Context, left: Scalar, right: Scalar) -> Result<Ordering> {
    match (left, right) {
        (Scalar::Int(a), Scalar::Int(b)) => Ok(a.cmp(&b)),
        (Scalar::Float(a), Scalar::Float(b)) => Ok(order_floats(a, b)),
        (Scalar::Int(a), Scalar::Float(b)) => Ok(order_floats(a as f64, b)),
        (Scalar::Float(a), Scalar::Int(b)) => Ok(order_floats(a, b as f64)),
        _ => order_any(cx, left, right, 0),
    }
}

/// The order that the result of a `sort` arrow stands for. As in PHP, a fraction is dropped.
#[inline]
pub fn arrow_order(result: Scalar) -> Ordering {
    result.cast_to_int().unwrap_or(1).cmp(&0)
}

#[inline]
fn order_floats(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or(Ordering::Greater)
}

fn order_numbers(a: Number, b: Number) -> Ordering {
    if let (Number::Int(a), Number::Int(b)) = (a, b) { a.cmp(&b) } else { order_floats(a.float(), b.float()) }
}

fn order_any(cx: &Context, left: Scalar, right: Scalar, depth: usize) -> Result<Ordering> {
    use Scalar::{Array, Bool, Date, Float, Int, Markup, Null, Object, Text, UInt};
    left.scan(cx)?;
    right.scan(cx)?;
    Ok(match (left, right) {
        (Text(a) | Markup(a, _), Text(b) | Markup(b, _)) => order_texts(a, b),
        (Null, Text(text)) => "".cmp(text),
        (Text(text), Null) => text.cmp(""),
        (Null | Bool(_), _) | (_, Null | Bool(_)) => left.is_true().cmp(&right.is_true()),
        (UInt(a), UInt(b)) => a.cmp(&b),
        (UInt(a), Int(b)) => i128::from(a).cmp(&b.into()),
        (Int(a), UInt(b)) => i128::from(a).cmp(&b.into()),
        (Int(_) | UInt(_) | Float(_), Int(_) | UInt(_) | Float(_)) => order_numbers(left.number()?, right.number()?),
        (Float(nan), Text(_)) | (Text(_), Float(nan)) if nan.is_nan() => Ordering::Greater,
        (Int(_) | UInt(_) | Float(_), Text(text)) => order_number_and_text(cx, left, text)?,
        (Text(text), Int(_) | UInt(_) | Float(_)) => order_number_and_text(cx, right, text)?.reverse(),
        (Array(a), Array(b)) => order_arrays(cx, a, b, depth)?,
        (Date(a), Date(b)) => a.cmp(b),
        (Object(a), Object(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
        (Object(a), Object(b)) if is_built_in_text(&**a) && is_built_in_text(&**b) => {
            order_any(cx, Text(&left.text(cx)?), Text(&right.text(cx)?), depth)?
        }
        (Object(object), Text(text) | Markup(text, _)) => {
            object_text(&**object, cx)?.map_or(Ordering::Greater, |own| order_texts(&own, text))
        }
        (Array(array), Text(text)) | (Text(text), Array(array)) if is_variant_called(array, text) => Ordering::Equal,
        (Array(array), Text(text) | Markup(text, _)) if array.text().is_some() => {
            order_texts(array.text().unwrap_or_default(), text)
        }
        (Text(_) | Markup(..), Array(array)) if array.text().is_some() => order_any(cx, right, left, depth)?.reverse(),
        (Text(_) | Markup(..), Object(_)) => order_any(cx, right, left, depth)?.reverse(),
        (Markup(..) | Date(_) | Object(_), Int(_) | UInt(_) | Float(_)) => return Err(no_order_with_number(left)),
        (Int(_) | UInt(_) | Float(_), Markup(..) | Date(_) | Object(_)) => return Err(no_order_with_number(right)),
        (Markup(..) | Date(_) | Object(_), _) => Ordering::Greater,
        (_, Markup(..) | Date(_) | Object(_) | Array(_)) => Ordering::Less,
        (Array(_), _) => Ordering::Greater,
    })
}

#[cold]
fn no_order_with_number(value: Scalar) -> Error {
    let error = Error::runtime(format!("cannot compare {} with a number", value.described()));
    match value {
        Scalar::Markup(..) => error.with_help("`text ~ ''` turns captured text into a plain string"),
        Scalar::Date(_) => error.with_help("`date()` turns a timestamp into a date"),
        _ => error,
    }
}

fn order_number_and_text(cx: &Context, number: Scalar, text: &str) -> Result<Ordering> {
    match Number::parse(text) {
        Some(other) => Ok(order_numbers(number.number()?, other)),
        None => number.with_text(cx, |digits| Ok(digits.cmp(text))),
    }
}

/// Two numeric strings compare as numbers, unless they are too large for a float to tell apart.
fn order_texts(left: &str, right: &str) -> Ordering {
    let Some((a, b)) = Number::parse(left).and_then(|a| Some((a, Number::parse(right)?))) else {
        return left.cmp(right);
    };
    let overflowed = |number, text: &str| matches!(number, Number::Float(_)) && !text.contains(['.', 'e', 'E']);
    match (order_numbers(a, b), overflowed(a, left), overflowed(b, right)) {
        (Ordering::Equal, true, true) => left.cmp(right),
        (Ordering::Equal, ..) if a.float().is_infinite() => left.cmp(right),
        (_, true, _) if matches!(b, Number::Int(_)) => order_floats(a.float(), 0.0),
        (_, _, true) if matches!(a, Number::Int(_)) => order_floats(0.0, b.float()),
        (order, ..) => order,
    }
}

/// The longer array is greater. Otherwise the values under each key of `left` decide, in turn.
fn order_arrays(cx: &Context, left: &Array<Value>, right: &Array<Value>, depth: usize) -> Result<Ordering> {
    if std::ptr::eq(left, right) || left.len() != right.len() {
        return Ok(left.len().cmp(&right.len()));
    }
    let depth = deeper(depth)?;
    for (key, value) in left.iter() {
        cx.work(1)?;
        key.scan(cx)?;
        let Some(other) = item(right, key)? else { return Ok(Ordering::Greater) };
        let order = order_any(cx, value.as_scalar(), other.as_scalar(), depth)?;
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(Ordering::Equal)
}

/// `left == right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn equal(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    // No numeric string starts with a letter, and a literal's first byte is known when compiling.
    let is_word = |text: &str| text.as_bytes().first().is_none_or(|&byte| byte > b'9');
    match (left, right) {
        (Scalar::Text(a), Scalar::Text(b)) if is_word(b) || is_word(a) => cx.scan(b.len()).map(|()| a == b),
        _ => order(cx, left, right).map(Ordering::is_eq),
    }
}

/// `left != right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn not_equal(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    equal(cx, left, right).map(|equal| !equal)
}

/// `left < right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn less(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    order(cx, left, right).map(Ordering::is_lt)
}

/// `left <= right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn less_or_equal(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    order(cx, left, right).map(Ordering::is_le)
}

/// `left > right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn greater(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    less(cx, right, left)
}

/// `left >= right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn greater_or_equal(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    less_or_equal(cx, right, left)
}

/// `left <=> right`, as -1, 0 or 1.
#[inline]
pub fn spaceship(cx: &Context, left: Scalar, right: Scalar) -> Result<i64> {
    order(cx, left, right).map(|order| order as i64)
}

/// `left is same as(right)`: the same type and content.
#[inline]
pub fn identical(cx: &Context, left: Scalar, right: Scalar) -> Result<bool> {
    identical_at(cx, left, right, 0)
}

#[inline]
fn identical_at(cx: &Context, left: Scalar, right: Scalar, depth: usize) -> Result<bool> {
    match (left, right) {
        (Scalar::Array(a), Scalar::Array(b)) => identical_arrays(cx, a, b, depth),
        _ => right.scan(cx).map(|()| left.is_same_leaf(right)),
    }
}

fn identical_arrays(cx: &Context, left: &Array<Value>, right: &Array<Value>, depth: usize) -> Result<bool> {
    if std::ptr::eq(left, right) || left.len() != right.len() {
        return Ok(left.len() == right.len());
    }
    let depth = deeper(depth)?;
    for ((left_key, a), (right_key, b)) in left.iter().zip(right.iter()) {
        cx.work(1)?;
        if !identical(cx, left_key, right_key)? || !identical_at(cx, a.as_scalar(), b.as_scalar(), depth)? {
            return Ok(false);
        }
    }
    Ok(true)
}

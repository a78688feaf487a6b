//! The arithmetic and bit operators. An integer that overflows becomes a float.

use crate::runtime::value::{Number, wrap_to_int};
use crate::runtime::{Array, Context, Key, Scalar, Value};
use crate::{Error, Result};

/// Up to this size, every integer is a float too.
const EXACT_IN_FLOAT: u64 = 1 << 53;

#[inline]
fn operand(cx: &Context, value: Scalar) -> Result<Number> {
    match value {
        Scalar::Int(value) => Ok(Number::Int(value)),
        Scalar::Float(value) => Ok(Number::Float(value)),
        _ => convert(cx, value),
    }
}

#[inline(never)]
fn convert(cx: &Context, value: Scalar) -> Result<Number> {
    value.scan(cx)?;
    value.number()
}

#[inline]
fn int_operand(cx: &Context, value: Scalar) -> Result<i64> {
    if let Scalar::Int(value) = value { Ok(value) } else { value.scan(cx).and_then(|()| value.int_operand()) }
}

/// Applies `exact` to two integers, and `rounded` to anything else or if that has no result.
#[inline]
fn combine(
    left: Number,
    right: Number,
    exact: impl FnOnce(i64, i64) -> Option<i64>,
    rounded: impl FnOnce(f64, f64) -> f64,
) -> Scalar<'static> {
    if let (Number::Int(a), Number::Int(b)) = (left, right)
        && let Some(result) = exact(a, b)
    {
        return Scalar::Int(result);
    }
    Scalar::Float(rounded(left.float(), right.float()))
}

/// `left + right` on numbers. For two arrays, see [`union`].
#[inline]
pub fn add(cx: &Context, left: Scalar, right: Scalar) -> Result<Scalar<'static>> {
    Ok(combine(operand(cx, left)?, operand(cx, right)?, i64::checked_add, |a, b| a + b))
}

/// `left + right` on arrays: `left`, and the keys of `right` that it lacks.
pub fn union(cx: &Context, left: &Array<Value>, right: &Array<Value>) -> Result<Value> {
    cx.charge(left.len() + right.len(), size_of::<(Key, Value)>())?;
    cx.charge(left.key_bytes() + right.key_bytes(), 1)?;
    let mut union = left.clone();
    for (position, value) in right.values().iter().enumerate() {
        let key = right.owned_key_at(position);
        if left.get(&key).is_none() {
            union.insert(key, value.clone());
        }
    }
    Ok(union.into())
}

/// `left - right`.
#[inline]
pub fn subtract(cx: &Context, left: Scalar, right: Scalar) -> Result<Scalar<'static>> {
    Ok(combine(operand(cx, left)?, operand(cx, right)?, i64::checked_sub, |a, b| a - b))
}

/// `left * right`.
#[inline]
pub fn multiply(cx: &Context, left: Scalar, right: Scalar) -> Result<Scalar<'static>> {
    Ok(combine(operand(cx, left)?, operand(cx, right)?, i64::checked_mul, |a, b| a * b))
}

/// `left / right`, an integer only if it divides evenly.
#[inline]
pub fn divide(cx: &Context, left: Scalar, right: Scalar) -> Result<Scalar<'static>> {
    let (left, right) = (operand(cx, left)?, operand(cx, right)?);
    if right.float() == 0.0 {
        return Err(division_by_zero());
    }
    Ok(combine(left, right, |a, b| (a.checked_rem(b)? == 0).then(|| a / b), |a, b| a / b))
}

/// `left // right`, rounded down.
#[inline]
pub fn floor_divide(cx: &Context, left: Scalar, right: Scalar) -> Result<i64> {
    match (left, right) {
        (Scalar::Int(a), Scalar::Int(b)) if b > 0 && a.unsigned_abs() < EXACT_IN_FLOAT => Ok(a.div_euclid(b)),
        _ => Ok(wrap_to_int(divide(cx, left, right)?.number()?.float().floor())),
    }
}

/// `left % right` on integers, with the sign of `left`.
#[inline]
pub fn remainder(cx: &Context, left: Scalar, right: Scalar) -> Result<i64> {
    match (int_operand(cx, left)?, int_operand(cx, right)?) {
        (_, 0) => Err(division_by_zero()),
        (a, b) => Ok(a.wrapping_rem(b)),
    }
}

#[cold]
fn division_by_zero() -> Error {
    Error::runtime("division by zero")
}

/// `left ** right`.
#[inline]
pub fn power(cx: &Context, left: Scalar, right: Scalar) -> Result<Scalar<'static>> {
    // Only 0, 1 and -1 survive an exponent above 64, and then its parity is all that matters.
    let exact = |base: i64, exponent: i64| base.checked_pow(exponent.min(64 + exponent % 2).try_into().ok()?);
    Ok(combine(operand(cx, left)?, operand(cx, right)?, exact, f64::powf))
}

/// `-value`.
#[inline]
pub fn negate(cx: &Context, value: Scalar) -> Result<Scalar<'static>> {
    multiply(cx, value, Scalar::Int(-1))
}

/// `+value`.
#[inline]
pub fn plus(cx: &Context, value: Scalar) -> Result<Scalar<'static>> {
    operand(cx, value).map(Scalar::from)
}

/// `left b-and right`.
#[inline]
pub fn bit_and(cx: &Context, left: Scalar, right: Scalar) -> Result<Value> {
    bitwise(cx, left, right, |a, b| a & b, usize::min)
}

/// `left b-or right`.
#[inline]
pub fn bit_or(cx: &Context, left: Scalar, right: Scalar) -> Result<Value> {
    bitwise(cx, left, right, |a, b| a | b, usize::max)
}

/// `left b-xor right`.
#[inline]
pub fn bit_xor(cx: &Context, left: Scalar, right: Scalar) -> Result<Value> {
    bitwise(cx, left, right, |a, b| a ^ b, usize::min)
}

#[inline]
fn bitwise(
    cx: &Context,
    left: Scalar,
    right: Scalar,
    apply: fn(i64, i64) -> i64,
    length: fn(usize, usize) -> usize,
) -> Result<Value> {
    match (left, right) {
        (Scalar::Text(a), Scalar::Text(b)) => bytewise(cx, a, b, apply, length(a.len(), b.len())),
        _ => Ok(apply(int_operand(cx, left)?, int_operand(cx, right)?).into()),
    }
}

/// PHP combines two strings byte by byte, even numeric ones.
fn bytewise(cx: &Context, left: &str, right: &str, apply: fn(i64, i64) -> i64, length: usize) -> Result<Value> {
    cx.charge(length, 4)?;
    let byte = |text: &str, at: usize| text.as_bytes().get(at).map_or(0, |&byte| byte.into());
    let bytes: Vec<u8> = (0..length).map(|at| apply(byte(left, at), byte(right, at)) as u8).collect();
    Ok(String::from_utf8_lossy(&bytes).into())
}

//! `random` and `shuffle`. Neither is fit for secrets.

use crate::runtime::{Context, Scalar, Value};
use crate::{Error, Result};

/// The `random` function: an integer, a character of a string or an item.
pub fn random(cx: &Context, values: Scalar, max: Scalar) -> Result<Value> {
    values.scan(cx).and(max.scan(cx))?;
    match (values, max) {
        (Scalar::Null, Scalar::Null) => between(0, i32::MAX.into()),
        (Scalar::Int(_) | Scalar::UInt(_) | Scalar::Float(_), Scalar::Null) => {
            let end = values.cast_to_int()?;
            between(end.min(0), end.max(0))
        }
        (Scalar::Null | Scalar::Int(_) | Scalar::UInt(_) | Scalar::Float(_), _) => {
            between(values.cast_to_int()?, max.cast_to_int()?)
        }
        (Scalar::Text(text), _) if !text.is_empty() => {
            Ok(text.chars().nth(fastrand::usize(..text.chars().count())).into())
        }
        _ => match values.items() {
            Some(items) => Ok(items.values()[position(items.len())?].clone()),
            None => values.kept(cx),
        },
    }
}

/// Which of so many items `random` picks.
pub fn position(count: usize) -> Result<usize> {
    fastrand::choice(0..count).ok_or_else(|| Error::runtime("`random` needs at least one value"))
}

fn between(min: i64, max: i64) -> Result<Value> {
    if max < min {
        return Err(Error::runtime(format!("the maximum of `random`, {max}, is less than its minimum, {min}")));
    }
    Ok(fastrand::i64(min..=max).into())
}

/// The `shuffle` filter, on items or on the characters of a string. Keys are dropped.
pub fn shuffle(cx: &Context, value: Scalar) -> Result<Value> {
    if let Scalar::Text(text) = value {
        cx.charge(text.len(), size_of::<char>() + 1)?;
        let mut characters: Vec<char> = text.chars().collect();
        fastrand::shuffle(&mut characters);
        return Ok(String::from_iter(characters).into());
    }
    let Some(items) = value.items() else { return value.kept(cx) };
    cx.charge(items.len(), size_of::<Value>())?;
    Ok(items.shuffled().into())
}

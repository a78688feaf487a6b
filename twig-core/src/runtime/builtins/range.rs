//! `range` and the `..` operator.

use super::numbers::round_half_up;
use crate::runtime::value::Number;
use crate::runtime::{Context, Scalar, Value};
use crate::{Error, Result};

/// Every ASCII character, for a range of letters to borrow from.
const ASCII: &str = {
    const BYTES: [u8; 128] = {
        let mut bytes = [0; 128];
        let mut code = 0;
        while code < bytes.len() {
            bytes[code] = code as u8;
            code += 1;
        }
        bytes
    };
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => unreachable!(),
    }
};

/// The `range` function.
pub fn range(cx: &Context, low: Scalar, high: Scalar, step: Scalar) -> Result<Value> {
    let steps = Steps::new(cx, low, high, step)?;
    cx.charge(steps.len(), size_of::<Value>())?;
    Ok(steps.collect())
}

/// The items of a range, made one at a time.
#[derive(Clone, Debug)]
pub struct Steps {
    /// The next integer or character code, or the number of floats so far.
    next: i64,
    step: i64,
    remaining: usize,
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Integers,
    Letters,
    Floats { start: f64, step: f64 },
}

impl Steps {
    /// From `low` to `high`, both included, upwards or downwards. The sign of `step` does not matter.
    #[inline]
    pub fn new(cx: &Context, low: Scalar, high: Scalar, step: Scalar) -> Result<Self> {
        match (low, high, step) {
            (Scalar::Int(low), Scalar::Int(high), Scalar::Int(step)) => Self::integers(low, high, step),
            _ => Self::of_any(cx, low, high, step),
        }
    }

    #[inline]
    fn integers(low: i64, high: i64, step: i64) -> Result<Self> {
        let (span, size) = (low.abs_diff(high), step.unsigned_abs());
        if size == 0 || span != 0 && span < size {
            return Err(bad_step(size == 0));
        }
        let remaining =
            isize::try_from(span / size).ok().and_then(|steps| steps.checked_add(1)).ok_or_else(too_long)?;
        let step = if low <= high { size as i64 } else { (size as i64).wrapping_neg() };
        Ok(Self { next: low, step, remaining: remaining as usize, kind: Kind::Integers })
    }

    fn of_any(cx: &Context, low: Scalar, high: Scalar, step: Scalar) -> Result<Self> {
        [low, high, step].into_iter().try_for_each(|value| value.scan(cx))?;
        let (ends, letters) = match (low, high) {
            (Scalar::Text(a), Scalar::Text(b)) if !a.is_empty() && !b.is_empty() => {
                let ends = [Number::parse(a), Number::parse(b)];
                (ends, (ends == [None; 2]).then(|| (a.as_bytes()[0], b.as_bytes()[0])))
            }
            _ => ([low, high].map(|end| if let Scalar::Text(_) = end { None } else { end.number().ok() }), None),
        };
        let has_float_end = ends.iter().any(|end| matches!(end, Some(Number::Float(_))));
        match (step.number()?, letters) {
            (Number::Int(step), Some((low, high))) if (low | high).is_ascii() => {
                let step = if low == high { 1 } else { step };
                Ok(Self { kind: Kind::Letters, ..Self::integers(low.into(), high.into(), step)? })
            }
            (Number::Int(_), Some(_)) => Err(Error::runtime("a range of characters must stay within ASCII")),
            (Number::Int(step), None) if !has_float_end => {
                Self::integers(low.cast_to_int()?, high.cast_to_int()?, step)
            }
            (step, _) => Self::floats(low.cast_to_float()?, high.cast_to_float()?, step.float().abs()),
        }
    }

    fn floats(start: f64, end: f64, size: f64) -> Result<Self> {
        let span = (end - start).abs();
        if !span.is_finite() {
            return Err(too_long());
        }
        let steps = |remaining, step| Self { next: 0, step: 1, remaining, kind: Kind::Floats { start, step } };
        if span == 0.0 {
            return Ok(steps(1, 0.0));
        }
        if size == 0.0 || size.is_nan() || span < size {
            return Err(bad_step(size == 0.0));
        }
        let count = round_half_up(span / size + 1.0, 0);
        if count >= 1e15 {
            return Err(too_long());
        }
        let step = size.copysign(end - start);
        let last = start + (count - 1.0) * step;
        let overshoots = if step > 0.0 { last > end } else { last < end };
        Ok(steps(count as usize - usize::from(overshoots), step))
    }
}

#[cold]
fn bad_step(is_zero: bool) -> Error {
    Error::runtime(if is_zero { "the step of a range cannot be zero" } else { "the step is larger than the range" })
}

#[cold]
fn too_long() -> Error {
    Error::runtime("this range has too many items")
}

impl Iterator for Steps {
    type Item = Scalar<'static>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        let current = self.next;
        self.next = current.wrapping_add(self.step);
        Some(match self.kind {
            Kind::Integers => Scalar::Int(current),
            Kind::Letters => Scalar::Text(&ASCII[current as usize..][..1]),
            Kind::Floats { start, .. } if current == 0 => Scalar::Float(start),
            Kind::Floats { start, step } => Scalar::Float(start + current as f64 * step),
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Steps {}

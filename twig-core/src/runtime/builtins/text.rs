//! `replace`, `split` and `trim`.

use arrayvec::ArrayVec;

use super::compare;
use crate::runtime::{Array, Chunks, Context, Scalar, Sink, Value};
use crate::{Error, Result};

/// Up to this many pairs, trying each beats looking up each length.
const FEW_PAIRS: usize = 8;

/// The `replace` filter: the longest key wins at each place, and what was put in is not searched again.
pub fn replace(out: &mut dyn Sink, cx: &Context, value: Scalar, pairs: Scalar) -> Result<()> {
    let pairs = pairs.items_for("replace")?;
    let few = pairs.iter().take(FEW_PAIRS).map_while(|(key, value)| match key {
        Scalar::Text(key) if !key.is_empty() => Some((key, value.as_scalar())),
        _ => None,
    });
    let few: ArrayVec<_, FEW_PAIRS> = few.collect();
    if few.len() == pairs.len() { replace_few(out, cx, value, &few) } else { replace_many(out, cx, value, &pairs) }
}

/// `replace` with a few keys, none of them empty. The derive calls it with a literal's pairs, and so builds no array.
pub fn replace_few(out: &mut dyn Sink, cx: &Context, value: Scalar, pairs: &[(&str, Scalar)]) -> Result<()> {
    let mut starts = [false; 256];
    pairs.iter().filter_map(|(key, _)| key.bytes().next()).for_each(|first| starts[usize::from(first)] = true);
    value.read(cx, |text| {
        replace_found(out, cx, text, &starts, |rest| {
            cx.work(1)?;
            let mut best = None;
            for &(key, replacement) in pairs {
                cx.scan(key.len())?;
                let is_longer = key.len() > best.map_or(0, |(len, _)| len) && key.len() <= rest.len();
                if is_longer && key.bytes().zip(rest.bytes()).all(|(wanted, found)| wanted == found) {
                    best = Some((key.len(), replacement));
                }
            }
            Ok(best)
        })
    })
}

pub(super) fn replace_many(out: &mut dyn Sink, cx: &Context, value: Scalar, pairs: &Array<Value>) -> Result<()> {
    value.read(cx, |text| {
        if text.is_empty() {
            return Ok(());
        }
        cx.work(pairs.len())?;
        let (mut starts, mut lengths) = ([false; 256], Vec::new());
        for (key, _) in pairs.iter() {
            key.with_text(cx, |key| {
                let first =
                    key.bytes().next().ok_or_else(|| Error::runtime("`replace` cannot replace an empty string"))?;
                starts[usize::from(first)] = true;
                lengths.push(key.len());
                Ok(())
            })?;
        }
        lengths.sort_unstable();
        lengths.dedup();
        replace_found(out, cx, text, &starts, |rest| {
            cx.work(1 + lengths.len())?;
            for start in lengths.iter().rev().filter_map(|&len| rest.get(..len)) {
                cx.scan(start.len())?;
                if let Some(value) = pairs.get_str(start) {
                    return Ok(Some((start.len(), value.as_scalar())));
                }
            }
            Ok(None)
        })
    })
}

/// `starts` has the bytes that a key starts with. `longest` gives the length and value of the key that starts a text.
fn replace_found<'a>(
    out: &mut dyn Sink,
    cx: &Context,
    text: &str,
    starts: &[bool; 256],
    longest: impl Fn(&str) -> Result<Option<(usize, Scalar<'a>)>>,
) -> Result<()> {
    let (mut out, mut written, mut at) = (Chunks::new(out), 0, 0);
    while let Some(skipped) = text.as_bytes()[at..].iter().position(|&byte| starts[usize::from(byte)]) {
        at += skipped;
        let Some((len, replacement)) = longest(&text[at..])? else {
            at += 1;
            continue;
        };
        out.push(&text[written..at])?;
        replacement.write(&mut out, cx)?;
        at += len;
        written = at;
    }
    out.push(&text[written..])?;
    out.flush()
}

/// The `split` filter. With an empty delimiter, `limit` is the length of each part.
pub fn split(cx: &Context, value: Scalar, delimiter: Scalar, limit: Scalar) -> Result<Value> {
    let (text, delimiter) = (value.text(cx)?, delimiter.text(cx)?);
    cx.scan(text.len() + delimiter.len())?;
    cx.charge(text.len(), 1)?;
    if delimiter.is_empty() {
        return split_evenly(cx, &text, limit);
    }
    let parts = text.matches(&*delimiter).count() + 1;
    cx.charge(parts, size_of::<Value>())?;
    let size = |limit: i64| usize::try_from(limit.unsigned_abs()).unwrap_or(usize::MAX);
    Ok(match if limit.is_null() { i64::MAX } else { limit.int(cx)? } {
        limit @ 0.. => text.splitn(size(limit).max(1), &*delimiter).collect(),
        limit => text.split(&*delimiter).take(parts.saturating_sub(size(limit))).collect(),
    })
}

fn split_evenly(cx: &Context, mut text: &str, limit: Scalar) -> Result<Value> {
    let singly = compare::less_or_equal(cx, limit, Scalar::Int(1))?;
    let size = if singly { 1 } else { limit.int(cx)?.max(1).try_into().unwrap_or(usize::MAX) };
    cx.charge(text.len().div_ceil(size), size_of::<Value>())?;
    let mut parts = Vec::new();
    loop {
        let (part, rest) = text.split_at(text.char_indices().nth(size).map_or(text.len(), |(offset, _)| offset));
        // Twig 3.15 leaves a final newline on the character before it.
        if rest.is_empty() || singly && rest == "\n" && !cx.settings.splits_final_newline {
            parts.push(Value::from(text));
            return Ok(Array::from(parts).into());
        }
        parts.push(part.into());
        text = rest;
    }
}

/// Whether `trim` removes `c` by default.
pub(super) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\0' | '\x0b')
}

/// The `trim` filter. Markup stays markup if only white space is removed, which cannot make it unsafe.
pub fn trim(cx: &Context, value: Scalar, mask: Scalar, side: Scalar) -> Result<Value> {
    value.with_text(cx, |text| {
        let text = trimmed(cx, text, mask, side)?;
        match (value, mask) {
            (Scalar::Markup(_, safe), Scalar::Null | Scalar::Text(" \t\n\r\0\x0b")) => Scalar::Markup(text, safe),
            _ => Scalar::Text(text),
        }
        .kept(cx)
    })
}

/// What `trim` leaves of `text`. In `mask`, `a..z` stands for a range.
#[inline]
pub fn trimmed<'a>(cx: &Context, text: &'a str, mask: Scalar, side: Scalar) -> Result<&'a str> {
    match (mask, side, text.as_bytes()) {
        (Scalar::Null, Scalar::Text("both"), [b'!'..=u8::MAX, .., b'!'..=u8::MAX]) => Ok(text),
        _ => trimmed_by_any(cx, text, mask, side),
    }
}

pub(super) fn trimmed_by_any<'a>(cx: &Context, mut text: &'a str, mask: Scalar, side: Scalar) -> Result<&'a str> {
    let (left, right) = match side {
        Scalar::Text("both") | Scalar::Markup("both", _) | Scalar::Bool(true) => (true, true),
        Scalar::Text("left") | Scalar::Markup("left", _) => (true, false),
        Scalar::Text("right") | Scalar::Markup("right", _) => (false, true),
        _ => return Err(Error::runtime("the side of `trim` must be `left`, `right` or `both`")),
    };
    let mask = if mask.is_null() { None } else { Some(mask.text(cx)?) };
    cx.scan(text.len())?;
    if let Some(mask) = &mask {
        cx.scan(mask.len().saturating_mul(text.len() + 1))?;
        mask_ranges(mask).try_for_each(|range| range.map(drop))?;
    }
    let is_masked = |c| match &mask {
        Some(mask) => mask_ranges(mask).flatten().any(|(low, high)| (low..=high).contains(&c)),
        None => is_blank(c),
    };
    if left {
        text = text.trim_start_matches(is_masked);
    }
    Ok(if right { text.trim_end_matches(is_masked) } else { text })
}

fn mask_ranges(mask: &str) -> impl Iterator<Item = Result<(char, char)>> {
    let mut characters = mask.chars();
    std::iter::from_fn(move || {
        let low = characters.next()?;
        let rest = characters.as_str();
        let mut after_dots = rest.strip_prefix("..").unwrap_or("").chars();
        Some(match after_dots.next() {
            Some(high) if high >= low => {
                characters = after_dots;
                Ok((low, high))
            }
            _ if low == '.' && rest.starts_with('.') => {
                Err(Error::runtime("in the characters of `trim`, `..` must stand between a lower and a higher one"))
            }
            _ => Ok((low, low)),
        })
    })
}

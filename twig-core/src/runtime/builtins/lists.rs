//! The built-ins on sequences and mappings, some of which take a string as its characters.

use std::cmp::Ordering;
use std::ops::Range;

use super::{arithmetic, compare};
use crate::runtime::value::access::{self, How};
use crate::runtime::{Array, Context, Key, Scalar, Sink, Value};
use crate::{Error, Result};

/// The most that one item of a new array takes.
const ENTRY_SIZE: usize = size_of::<(Key, Value)>();

/// The `batch` filter.
pub fn batch(cx: &Context, value: Scalar, size: Scalar, fill: Scalar, preserve_keys: Scalar) -> Result<Value> {
    let fill = (!fill.is_null()).then(|| fill.kept(cx)).transpose()?;
    Ok(value.items_for("batch")?.batched(size, fill, preserve_keys.flag()?, cx)?.into())
}

/// The `column` filter. Rows that lack `name` are skipped, and a null `name` takes whole rows.
pub fn column(cx: &Context, value: Scalar, name: Scalar, index: Scalar) -> Result<Value> {
    let rows = value.items_for("column")?;
    cx.charge(rows.len(), ENTRY_SIZE)?;
    for key in [name, index] {
        key.scan(cx)?;
        key.key()?;
    }
    let cell = |row: &Value, name: Scalar| match row.as_scalar() {
        Scalar::Object(object) => name.read(cx, |name| access::property(cx, &**object, name)),
        row @ Scalar::Array(_) => access::attribute(cx, row, name, How::Index),
        _ => Ok(None),
    };
    let mut column = Array::new();
    for row in rows.values() {
        let Some(value) = (if name.is_null() { Some(row.clone()) } else { cell(row, name)? }) else { continue };
        match if index.is_null() { None } else { cell(row, index)? } {
            Some(key) => column.insert(key.as_scalar().kept(cx)?.as_scalar().key()?, value),
            None => column.push(value),
        }
    }
    Ok(column.into())
}

/// The `first` filter. An empty array gives false.
pub fn first(cx: &Context, value: Scalar) -> Result<Value> {
    match value.items() {
        Some(items) => Ok(items.values().first().cloned().unwrap_or(false.into())),
        None => value.with_text(cx, |text| Ok(text.chars().next().map_or("".into(), Value::from))),
    }
}

/// The `last` filter. An empty array gives false.
pub fn last(cx: &Context, value: Scalar) -> Result<Value> {
    match value.items() {
        Some(items) => Ok(items.values().last().cloned().unwrap_or(false.into())),
        None => value.with_text(cx, |text| Ok(text.chars().next_back().map_or("".into(), Value::from))),
    }
}

/// The `join` filter. A value with no items counts as one item.
pub fn join(out: &mut dyn Sink, cx: &Context, value: Scalar, glue: Scalar, and: Scalar) -> Result<()> {
    let Some(items) = value.items() else {
        return if value.is_null() { Ok(()) } else { Joiner::new(1, glue, and).push(out, cx, value) };
    };
    cx.work(items.len())?;
    let mut joiner = Joiner::new(items.len(), glue, and);
    items.values().iter().try_for_each(|item| joiner.push(out, cx, item.as_scalar()))
}

/// Writes items one at a time, with what `join` puts between them.
pub struct Joiner<'a> {
    len: usize,
    written: usize,
    glue: Scalar<'a>,
    and: Scalar<'a>,
}

impl<'a> Joiner<'a> {
    /// Prepares for `len` items. Unless `and` is null, it comes before the last in place of `glue`.
    #[inline]
    pub fn new(len: usize, glue: Scalar<'a>, and: Scalar<'a>) -> Self {
        Self { len, written: 0, glue, and: if and.is_null() { glue } else { and } }
    }

    /// Writes what comes before the next item, which the caller then writes.
    #[inline]
    pub fn separate(&mut self, out: &mut dyn Sink, cx: &Context) -> Result<()> {
        self.written += 1;
        match self.written {
            1 if !matches!(self.glue, Scalar::Array(_)) => Ok(()),
            position if position == self.len && position > 1 => self.and.write(out, cx),
            _ => self.glue.write(out, cx),
        }
    }

    /// Writes the next item, and what comes before it.
    #[inline]
    pub fn push(&mut self, out: &mut dyn Sink, cx: &Context, item: Scalar) -> Result<()> {
        self.separate(out, cx)?;
        item.write(out, cx)
    }
}

/// The `keys` filter. A value with no items has no keys.
pub fn keys(cx: &Context, value: Scalar) -> Result<Value> {
    let items = value.items().unwrap_or_default();
    cx.charge(items.len(), size_of::<Value>())?;
    Ok((0..items.len()).map(|position| items.owned_key_at(position)).collect())
}

/// The `length` filter.
#[inline]
pub fn length(cx: &Context, value: Scalar) -> Result<i64> {
    value.length(cx).map(|length| length as i64)
}

/// The `merge` filter.
pub fn merge(cx: &Context, value: Scalar, others: &[Scalar]) -> Result<Value> {
    let mut merged = Value::from(value.items_for("merge")?.into_owned());
    if others.is_empty() {
        merged.merge(Value::from(Array::new()).as_scalar(), cx)?;
    }
    others.iter().try_for_each(|&other| merged.merge(other, cx))?;
    Ok(merged)
}

/// The `reverse` filter.
pub fn reverse(cx: &Context, value: Scalar, preserve_keys: Scalar) -> Result<Value> {
    match value.items() {
        Some(items) => {
            cx.charge(items.len(), ENTRY_SIZE)?;
            cx.charge(items.key_bytes(), 1)?;
            Ok(items.reversed(preserve_keys.flag()?).into())
        }
        None => value.read(cx, |text| {
            cx.charge(text.len(), 1)?;
            Ok(text.chars().rev().collect::<String>().into())
        }),
    }
}

/// The `slice` filter.
pub fn slice(cx: &Context, value: Scalar, start: Scalar, length: Scalar, preserve_keys: Scalar) -> Result<Value> {
    if let Some(items) = value.items() {
        let range = slice_range(items.len(), start, length, cx)?;
        cx.charge(range.len(), ENTRY_SIZE)?;
        let part = items.sliced(range, preserve_keys.flag()?);
        return cx.charge(part.key_bytes(), 1).map(|()| part.into());
    }
    value.read(cx, |text| Scalar::Text(slice_text(text, start, length, cx)?).kept(cx))
}

/// The characters of `text` that `slice` takes.
#[inline]
pub fn slice_text<'a>(text: &'a str, start: Scalar, length: Scalar, cx: &Context) -> Result<&'a str> {
    match (start, length) {
        (Scalar::Int(0), Scalar::Int(count @ 0..)) => Ok(excerpt(text, count.try_into().unwrap_or(usize::MAX))),
        _ => slice_anywhere(text, start, length, cx),
    }
}

/// The first `count` characters, found without reading the rest.
fn excerpt(text: &str, count: usize) -> &str {
    match text.get(..count) {
        Some(start) if start.is_ascii() => start,
        _ if text.len() <= count => text,
        _ => &text[..text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset)],
    }
}

pub(super) fn slice_anywhere<'a>(text: &'a str, start: Scalar, length: Scalar, cx: &Context) -> Result<&'a str> {
    if text.is_ascii() {
        return Ok(&text[slice_range(text.len(), start, length, cx)?]);
    }
    let range = slice_range(text.chars().count(), start, length, cx)?;
    let offset = |text: &str, count| text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset);
    let rest = &text[offset(text, range.start)..];
    Ok(&rest[..offset(rest, range.len())])
}

/// The positions that `slice` takes of `len` items. A negative `start` or `length` counts from the end.
#[inline]
pub fn slice_range(len: usize, start: Scalar, length: Scalar, cx: &Context) -> Result<Range<usize>> {
    let size = |count: i64| usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX);
    let start = match start.int(cx)? {
        start @ 0.. => size(start).min(len),
        start => len.saturating_sub(size(start)),
    };
    let end = match if length.is_null() { i64::MAX } else { length.int(cx)? } {
        length @ 0.. => start.saturating_add(size(length)).min(len),
        length => len.saturating_sub(size(length)).max(start),
    };
    Ok(start..end)
}

/// The `cycle` function.
pub fn cycle(cx: &Context, values: Scalar, position: Scalar) -> Result<Value> {
    let items = values.items_for("cycle")?;
    let index = cycle_index(items.len(), position, cx)?;
    items.get_int(index as i64).cloned().ok_or_else(|| access::missing(values, index.into(), How::Index))
}

/// The item that `cycle` takes of `len` items.
#[inline]
pub fn cycle_index(len: usize, position: Scalar, cx: &Context) -> Result<usize> {
    if len == 0 {
        return Err(Error::runtime("`cycle` needs at least one value"));
    }
    let index = arithmetic::remainder(cx, position, len.into())?;
    index.try_into().map_err(|_| Error::runtime("the position of `cycle` cannot be negative"))
}

/// The `max` function, of its arguments or of the items of its only one.
pub fn max(cx: &Context, value: Scalar, others: &[Scalar]) -> Result<Value> {
    extreme(cx, "max", Ordering::Greater, value, others)
}

/// The `min` function, of its arguments or of the items of its only one.
pub fn min(cx: &Context, value: Scalar, others: &[Scalar]) -> Result<Value> {
    extreme(cx, "min", Ordering::Less, value, others)
}

/// Of equal values the first wins. Which side the candidate is on matters only for values with no order.
fn extreme(cx: &Context, name: &str, wanted: Ordering, value: Scalar, others: &[Scalar]) -> Result<Value> {
    if !others.is_empty() {
        let better = |best, &next| Ok::<_, Error>(if compare::order(cx, next, best)? == wanted { next } else { best });
        return others.iter().try_fold(value, better)?.kept(cx);
    }
    let items = value.items_for(name)?;
    cx.work(items.len())?;
    let (mut best, rest) =
        items.values().split_first().ok_or_else(|| Error::runtime(format!("`{name}` needs at least one value")))?;
    for next in rest {
        if compare::order(cx, best.as_scalar(), next.as_scalar())? == wanted.reverse() {
            best = next;
        }
    }
    Ok(best.clone())
}

//! The list algorithms, generic so that generated code runs them on references to the user's types.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Array, Key, Scalar};
use crate::runtime::Context;
use crate::{Error, Result};

impl<T: Clone> Array<T> {
    /// PHP's `array_merge`: integer keys are renumbered, and a string key that exists takes the new value.
    pub fn merge(&mut self, other: &Self) {
        self.text.0 = None;
        if self.is_list() && other.is_list() {
            self.values.extend_from_slice(&other.values);
            return;
        }
        self.renumber();
        for (position, value) in other.values.iter().enumerate() {
            match other.owned_key_at(position) {
                Key::Int(_) => self.push(value.clone()),
                key => self.insert(key, value.clone()),
            }
        }
    }

    /// Fails if it would have to grow for `more` items, and there is no memory for that.
    pub(crate) fn check_room(&self, more: usize) -> Result<()> {
        let needed = self.len().saturating_add(more);
        if needed <= self.values.capacity() {
            return Ok(());
        }
        let size = size_of::<T>() + if self.is_list() { 0 } else { 2 * size_of::<Key>() };
        Context::check_memory(needed.saturating_mul(size))
    }

    /// Whether its integer keys are 0, 1, 2 and so on, whatever stands between them.
    pub(super) fn is_numbered_in_order(&self) -> bool {
        self.keys.as_ref().is_none_or(|keys| keys.is_numbered_in_order())
    }

    fn renumber(&mut self) {
        if !self.is_numbered_in_order() {
            let keys = renumbered((0..self.len()).map(|position| self.owned_key_at(position)));
            *self = Self::with_distinct_keys(keys, std::mem::take(&mut self.values));
        }
    }

    /// The items at `positions`, which are distinct. String keys always stay.
    pub fn picked(&self, positions: impl Iterator<Item = usize> + Clone, preserve_keys: bool) -> Self {
        let values: Vec<T> = positions.clone().map(|position| self.values[position].clone()).collect();
        if self.is_list() && !preserve_keys {
            return values.into();
        }
        let keys = positions.map(|position| self.owned_key_at(position));
        Self::with_distinct_keys(if preserve_keys { keys.collect() } else { renumbered(keys) }, values)
    }

    /// The items from last to first.
    pub fn reversed(&self, preserve_keys: bool) -> Self {
        self.picked((0..self.len()).rev(), preserve_keys)
    }

    /// The items in `range`, as far as it lies inside the array.
    pub fn sliced(&self, range: Range<usize>, preserve_keys: bool) -> Self {
        self.picked(range.start..range.end.min(self.len()), preserve_keys)
    }

    /// Rows of `size` items. With `fill`, the last row is made as long as the others.
    pub fn batched(&self, size: Scalar, fill: Option<T>, preserve_keys: bool, cx: &Context) -> Result<Vec<Self>> {
        let size = batch_size(size, cx)?;
        cx.charge(self.len(), size_of::<T>() + size_of::<Key>())?;
        cx.charge(self.key_bytes(), 1)?;
        cx.charge(self.len().div_ceil(size), 4 * size_of::<Self>())?;
        let row = |start: usize| {
            let range = start..start.saturating_add(size).min(self.len());
            if preserve_keys { self.sliced(range, true) } else { self.values[range].to_vec().into() }
        };
        let mut rows: Vec<Self> = (0..self.len()).step_by(size).map(row).collect();
        if let (Some(fill), Some(last)) = (fill, rows.last_mut()) {
            let missing = size - last.len();
            cx.charge(missing, size_of::<T>() + size_of::<Key>())?;
            last.values.reserve_exact(missing);
            (0..missing).for_each(|_| last.push(fill.clone()));
        }
        Ok(rows)
    }

    /// PHP's `asort`: stable, and each value keeps its key.
    pub fn sorted_by(&self, mut order: impl FnMut(&T, &T) -> Result<Ordering>) -> Result<Self> {
        let positions = sorted_positions(self.len(), &mut |a, b| Ok(order(&self.values[a], &self.values[b])?.is_gt()))?;
        Ok(self.picked(positions.iter().copied(), true))
    }

    /// The values in a random order, as a list.
    pub fn shuffled(&self) -> Self {
        let mut values = self.values.clone();
        fastrand::shuffle(&mut values);
        values.into()
    }
}

fn renumbered(keys: impl Iterator<Item = Key>) -> Vec<Key> {
    let mut next = -1;
    let renumber = |key| match key {
        Key::Int(_) => {
            next += 1;
            Key::Int(next)
        }
        text => text,
    };
    keys.map(renumber).collect()
}

fn batch_size(size: Scalar, cx: &Context) -> Result<usize> {
    let size = Scalar::Float(size.number()?.float().ceil()).int(cx)?;
    let positive = usize::try_from(size).ok().filter(|&size| size > 0);
    positive.ok_or_else(|| Error::runtime(format!("the size of a batch must be at least 1, not {size}")))
}

/// A merge sort of `0..len`. The standard one may panic on an inconsistent order, which loose comparison is.
fn sorted_positions(len: usize, is_after: &mut dyn FnMut(usize, usize) -> Result<bool>) -> Result<Vec<usize>> {
    let mut positions: Vec<usize> = (0..len).collect();
    let mut left = Vec::new();
    let mut width = 1;
    while width < len {
        for pair in positions.chunks_mut(2 * width).filter(|pair| pair.len() > width) {
            left.clear();
            left.extend_from_slice(&pair[..width]);
            let (mut taken, mut right) = (0, width);
            while taken < width {
                let target = taken + right - width;
                if right < pair.len() && is_after(left[taken], pair[right])? {
                    pair[target] = pair[right];
                    right += 1;
                } else {
                    pair[target] = left[taken];
                    taken += 1;
                }
            }
        }
        width *= 2;
    }
    Ok(positions)
}

//! Homes for the values that a template makes, so that everything else can borrow.

use std::cell::{Cell, OnceCell};

use crate::runtime::date::Date;
use crate::runtime::{Scalar, Value};

/// Somewhere to put a value for as long as the home lives.
pub trait Keep<T> {
    /// Stores `value`.
    fn keep(&self, value: T) -> &T;
}

/// The home of one value, for code that runs at most once while it lives.
pub struct Slot<T>(OnceCell<T>);

impl<T> Slot<T> {
    /// An empty slot.
    #[allow(clippy::declare_interior_mutable_const, reason = "each use is meant to be a fresh copy")]
    pub const NEW: Self = Self(OnceCell::new());
}

impl<T> Keep<T> for Slot<T> {
    #[inline]
    fn keep(&self, value: T) -> &T {
        debug_assert!(self.0.get().is_none(), "a slot in a loop should have been an arena");
        self.0.get_or_init(|| value)
    }
}

type Chunk<T> = OnceCell<Box<[OnceCell<T>]>>;

/// The home of one value from each turn of a loop, for when they outlive their turn. Its chunks double in size.
pub struct Arena<T> {
    len: Cell<usize>,
    chunks: OnceCell<Box<[Chunk<T>]>>,
}

impl<T> Arena<T> {
    /// An empty arena.
    #[allow(clippy::declare_interior_mutable_const, reason = "each use is meant to be a fresh copy")]
    pub const NEW: Self = Self { len: Cell::new(0), chunks: OnceCell::new() };
}

fn empty_cells<T>(count: usize) -> Box<[OnceCell<T>]> {
    (0..count).map(|_| OnceCell::new()).collect()
}

impl<T> Keep<T> for Arena<T> {
    fn keep(&self, value: T) -> &T {
        const FIRST_CHUNK: usize = 8;
        let position = self.len.replace(self.len.get() + 1) + FIRST_CHUNK;
        let size = 1 << position.ilog2();
        let chunks = self.chunks.get_or_init(|| empty_cells(usize::BITS as usize));
        chunks[position.ilog2() as usize].get_or_init(|| empty_cells(size))[position - size].get_or_init(|| value)
    }
}

/// What a conversion to a [`Scalar`] may have to own.
pub enum Held {
    /// A dynamic value.
    Value(Value),
    /// A string.
    Text(String),
    /// A date.
    Date(Date),
}

impl Held {
    /// Stores this, and views it.
    #[inline]
    pub fn kept(self, home: &impl Keep<Held>) -> Scalar<'_> {
        match home.keep(self) {
            Self::Value(value) => value.as_scalar(),
            Self::Text(text) => Scalar::Text(text),
            Self::Date(date) => Scalar::Date(date),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arena_keeps_every_value_in_place() {
        let arena = Arena::NEW;
        let kept: Vec<&String> = (0..1000).map(|n| arena.keep(n.to_string())).collect();
        assert!(kept.iter().enumerate().all(|(n, text)| **text == n.to_string()));
    }
}

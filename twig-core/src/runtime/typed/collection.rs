//! The Rust collections that are Twig's sequences and mappings.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;

use super::{Never, Ref};
use crate::runtime::{Array, Key, Scalar};

/// A key and its item.
pub type Entry<'a, K, T> = (Ref<'a, K>, Ref<'a, T>);

/// A collection that can be walked in place.
pub trait Collection {
    /// The type of its keys: [`Never`] where they are Twig's own.
    type Key: ?Sized;
    /// The type of its items.
    type Item: ?Sized;

    /// Its keys and items, in order.
    fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Self::Key, Self::Item>>;

    /// Whether its keys count up from zero.
    #[inline]
    fn is_list(&self) -> bool {
        true
    }
}

/// A collection that can find an item by a Twig key.
pub trait Keyed: Collection {
    /// The item under `key`.
    fn item(&self, key: &Key) -> Option<Ref<'_, Self::Item>>;

    /// The item under `name`, which is not a number.
    fn named(&self, _name: &str) -> Option<Ref<'_, Self::Item>> {
        None
    }
}

/// A collection on which `.name` is a key and never a method.
pub trait Mapping: Collection {}

/// A map that can be searched with a `K` of its own type.
pub trait Map<K: ?Sized>: Collection {
    /// The item under `key`.
    fn find(&self, key: &K) -> Option<Ref<'_, Self::Item>>;
}

#[inline]
pub(super) fn position<'a>(index: usize) -> Ref<'a, Never> {
    Ref::Other(Scalar::Int(index as i64))
}

macro_rules! sequences {
    ($([$($generics:tt)*] $sequence:ty,)+) => {$(
        impl<$($generics)*> Collection for $sequence {
            type Key = Never;
            type Item = T;

            #[inline]
            fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Never, T>> {
                Numbered(self.iter().enumerate())
            }
        }

        impl<$($generics)*> Keyed for $sequence {
            #[inline]
            fn item(&self, key: &Key) -> Option<Ref<'_, T>> {
                let Key::Int(index) = *key else { return None };
                self.entries().nth(usize::try_from(index).ok()?).map(|(_, item)| item)
            }
        }
    )+};
}

/// Unlike `map`, this passes `nth` on, so that indexing and slicing a slice do not walk it.
struct Numbered<I>(std::iter::Enumerate<I>);

impl<'a, T: 'a, I: Iterator<Item = &'a T>> Iterator for Numbered<I> {
    type Item = Entry<'a, Never, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (index, item) = self.0.next()?;
        Some((position(index), Ref::To(item)))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let (index, item) = self.0.nth(skipped)?;
        Some((position(index), Ref::To(item)))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<'a, T: 'a, I: ExactSizeIterator<Item = &'a T>> ExactSizeIterator for Numbered<I> {}

sequences! {
    [T] [T],
    [T] VecDeque<T>,
    [T] LinkedList<T>,
    [T] BinaryHeap<T>,
    [T] BTreeSet<T>,
    [T, S] HashSet<T, S>,
}

// A range is walked without being stored, so it may be far larger than memory.
macro_rules! ranges {
    ($($integer:ty),+) => {$(
        impl Collection for Range<$integer> {
            type Key = Never;
            type Item = Never;

            #[inline]
            fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Never, Never>> {
                integers(self.start as i128, self.end as i128)
            }
        }

        impl Collection for RangeInclusive<$integer> {
            type Key = Never;
            type Item = Never;

            #[inline]
            fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Never, Never>> {
                integers(*self.start() as i128, if self.is_empty() { i128::MIN } else { *self.end() as i128 + 1 })
            }
        }
    )+};
}

ranges!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

#[inline]
fn integers<'a>(start: i128, end: i128) -> impl ExactSizeIterator<Item = Entry<'a, Never, Never>> {
    let count = end.saturating_sub(start).clamp(0, isize::MAX as i128) as usize;
    (0..count).map(move |index| {
        let number = start + index as i128;
        (position(index), Ref::Other(i64::try_from(number).map_or(Scalar::UInt(number as u64), Scalar::Int)))
    })
}

/// A type of map key that a template can spell.
pub trait MapKey: Sized {
    /// What the map is searched with.
    type Borrowed: ?Sized + Hash + Ord;

    /// Runs `search` with `key` in the map's terms, if it has a meaning there.
    fn with<R>(key: Scalar, search: impl FnOnce(&Self::Borrowed) -> Option<R>) -> Option<R>;
}

macro_rules! map_keys {
    (text: $($text:ty),+; integer: $($integer:ty),+) => {
        $(impl MapKey for $text {
            type Borrowed = str;

            #[inline]
            fn with<R>(key: Scalar, search: impl FnOnce(&str) -> Option<R>) -> Option<R> {
                match key {
                    Scalar::Text(name) => search(name),
                    Scalar::Int(number) => search(&number.to_string()),
                    _ => None,
                }
            }
        })+

        $(impl MapKey for $integer {
            type Borrowed = Self;

            #[inline]
            fn with<R>(key: Scalar, search: impl FnOnce(&Self) -> Option<R>) -> Option<R> {
                match key {
                    Scalar::Int(number) => search(&Self::try_from(number).ok()?),
                    Scalar::Text(digits) => search(&digits.parse().ok().filter(|n: &Self| n.to_string() == digits)?),
                    _ => None,
                }
            }
        })+
    };
}

map_keys! {
    text: String, &str, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>;
    integer: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
}

/// As keys, `false` and `true` are 0 and 1.
impl MapKey for bool {
    type Borrowed = Self;

    #[inline]
    fn with<R>(key: Scalar, search: impl FnOnce(&Self) -> Option<R>) -> Option<R> {
        u8::with(key, |&number| if number < 2 { search(&(number == 1)) } else { None })
    }
}

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty where [$($searchable:tt)*],)+) => {$(
        impl<$($generics)*> Collection for $map {
            type Key = K;
            type Item = T;

            #[inline]
            fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, K, T>> {
                self.iter().map(|(key, item)| (Ref::To(key), Ref::To(item)))
            }

            fn is_list(&self) -> bool {
                false
            }
        }

        impl<$($generics)*> Mapping for $map {}

        impl<$($generics)*> Map<K> for $map where $($searchable)* {
            #[inline]
            fn find(&self, key: &K) -> Option<Ref<'_, T>> {
                self.get(key).map(Ref::To)
            }
        }

        impl<$($generics)*> Keyed for $map where K: MapKey + std::borrow::Borrow<K::Borrowed>, $($searchable)* {
            #[inline]
            fn item(&self, key: &Key) -> Option<Ref<'_, T>> {
                K::with(key.as_scalar(), |key| self.get(key)).map(Ref::To)
            }

            #[inline]
            fn named(&self, name: &str) -> Option<Ref<'_, T>> {
                K::with(Scalar::Text(name), |key| self.get(key)).map(Ref::To)
            }
        }
    )+};
}

maps! {
    [K, T, S] HashMap<K, T, S> where [K: Hash + Eq, S: BuildHasher],
    [K, T] BTreeMap<K, T> where [K: Ord],
}

#[cfg(feature = "indexmap")]
sequences! { [T, S] indexmap::IndexSet<T, S>, }
#[cfg(feature = "indexmap")]
maps! { [K, T, S] indexmap::IndexMap<K, T, S> where [K: Hash + Eq, S: BuildHasher], }

/// What collection filters make: handles on the user's items, under Twig's keys.
pub type Listed<'a, T> = Array<Ref<'a, T>>;

impl<T: ?Sized> Collection for Listed<'_, T> {
    type Key = Never;
    type Item = T;

    #[inline]
    fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Never, T>> {
        self.values().iter().enumerate().map(|(index, item)| (Ref::Other(self.key_at(index)), *item))
    }

    fn is_list(&self) -> bool {
        Array::is_list(self)
    }
}

impl<T: ?Sized> Mapping for Listed<'_, T> {}

impl<T: ?Sized> Keyed for Listed<'_, T> {
    fn item(&self, key: &Key) -> Option<Ref<'_, T>> {
        self.get(key).copied()
    }

    fn named(&self, name: &str) -> Option<Ref<'_, T>> {
        self.get_str(name).copied()
    }
}

impl Collection for Never {
    type Key = Never;
    type Item = Never;

    #[inline]
    fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, Never, Never>> {
        std::iter::empty()
    }
}

impl Mapping for Never {}

impl Keyed for Never {
    #[inline]
    fn item(&self, _: &Key) -> Option<Ref<'_, Never>> {
        None
    }
}

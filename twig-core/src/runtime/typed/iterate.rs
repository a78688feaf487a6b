//! Walking any value that a template can loop over.

use std::ops::{Deref, Range};

use super::{
    Behind, ByAsRef, ByCollection, ByDataOrText, ByDisplay, ByLeaf, BySerde, ByTarget, ByTemplate, Collection, Convert,
    Entry, Held, Keep, Never, Ref, Refused, Unable,
};
use crate::Result;
use crate::runtime::{Array, Context, Scalar, Value};

ways! {
    /// A reference to the type can be iterated.
    ByIterator;
    /// A clone of the type can be iterated, as a range's can.
    ByClone;
    /// The type becomes a dynamic value in the way `Way`.
    Dynamically<Way>;
}

/// Presents a `T` as a [`Collection`].
pub trait Itemize<'a, T: ?Sized> {
    /// The collection.
    type Items: Collection + ?Sized + 'a;
    /// What has to be stored to have one.
    type Stored;

    /// The items of `value`. What is no collection stays a dynamic value.
    fn items(self, value: Ref<'a, T>, home: &'a impl Keep<Self::Stored>, cx: &Context) -> Result<Ref<'a, Self::Items>>;
}

impl<'a, T: Collection + ?Sized + 'a> Itemize<'a, T> for ByCollection {
    type Items = T;
    type Stored = Held;

    #[inline]
    fn items(self, value: Ref<'a, T>, home: &'a impl Keep<Held>, _: &Context) -> Result<Ref<'a, T>> {
        Ok(match value {
            Ref::Other(other) => Ref::Other(itemized(other, home)),
            typed => typed,
        })
    }
}

/// The items of an object that has some, and any other value as it is.
#[inline]
pub fn itemized<'a>(value: Scalar<'a>, home: &'a impl Keep<Held>) -> Scalar<'a> {
    let Scalar::Object(object) = value else { return value };
    object.items().map_or(value, |items| Held::Value(items).kept(home))
}

impl<'a, T: ?Sized + 'a> Itemize<'a, T> for ByIterator
where
    &'a T: IntoIterator<Item: 'a>,
{
    type Items = [<&'a T as IntoIterator>::Item];
    type Stored = Vec<<&'a T as IntoIterator>::Item>;

    fn items(self, value: Ref<'a, T>, home: &'a impl Keep<Self::Stored>, _: &Context) -> Result<Ref<'a, Self::Items>> {
        Ok(match value {
            Ref::To(value) => Ref::To(home.keep(value.into_iter().collect()).as_slice()),
            Ref::Other(other) => Ref::Other(other),
        })
    }
}

impl<'a, T: Clone + IntoIterator<Item: 'a>> Itemize<'a, T> for ByClone {
    type Items = [T::Item];
    type Stored = Vec<T::Item>;

    fn items(self, value: Ref<'a, T>, home: &'a impl Keep<Self::Stored>, cx: &Context) -> Result<Ref<'a, Self::Items>> {
        Ok(match value {
            Ref::To(value) => Ref::To(home.keep(collected(value.clone().into_iter(), cx)?).as_slice()),
            Ref::Other(other) => Ref::Other(other),
        })
    }
}

impl<'a, T: Deref<Target: 'a> + ?Sized, Way: Itemize<'a, T::Target> + Default> Itemize<'a, T> for Behind<Way> {
    type Items = Way::Items;
    type Stored = Way::Stored;

    fn items(self, value: Ref<'a, T>, home: &'a impl Keep<Self::Stored>, cx: &Context) -> Result<Ref<'a, Self::Items>> {
        let target = match value {
            Ref::To(value) => Ref::To(&**value),
            Ref::Other(other) => Ref::Other(other),
        };
        Way::default().items(target, home, cx)
    }
}

/// An endless iterator ends in an error rather than an abort.
pub(super) fn collected<T>(items: impl Iterator<Item = T>, cx: &Context) -> Result<Vec<T>> {
    cx.charge(items.size_hint().0, size_of::<T>().max(1))?;
    let mut all = Vec::with_capacity(items.size_hint().0);
    for item in items {
        if all.len() == all.capacity() {
            cx.charge(all.len(), size_of::<T>() * 2)?;
        }
        all.push(item);
    }
    Ok(all)
}

macro_rules! dynamic_items {
    ($($way:ty => $conversion:ty, $([$($generics:tt)*])?;)+) => {$(
        impl<'a, T: ?Sized, $($($generics)*)?> Itemize<'a, T> for $way where $conversion: Convert<T> {
            type Items = Never;
            type Stored = Held;

            #[inline]
            fn items(self, value: Ref<'a, T>, home: &'a impl Keep<Held>, cx: &Context) -> Result<Ref<'a, Never>> {
                <$conversion>::default().to_scalar(value, home, cx).map(Ref::Other)
            }
        }
    )+};
}

dynamic_items! {
    Dynamically<Way> => Way, [Way: Default];
    Refused<Way> => Way, [Way: Default];
    Unable => Unable, ;
}

ladder! {
    /// How `for` walks a value. Looping over a number or a string is taken for a mistake.
    iterating<T>(Ref<'_, T>): Itemize<'p, T> =
        ByCollection, Refused<ByLeaf>, super::ByPairs, ByIterator, ByClone, Dynamically<BySerde>,
        Behind<ByCollection>, Behind<Behind<ByCollection>>, Unable
}

ladder! {
    /// How a filter that also takes strings sees a value.
    listing<T>(Ref<'_, T>): Itemize<'p, T> =
        ByCollection, Dynamically<ByLeaf>, super::ByPairs, ByIterator, ByClone, Dynamically<ByTemplate>,
        Dynamically<ByDataOrText>, Dynamically<BySerde>, Dynamically<ByDisplay>, Dynamically<ByAsRef>,
        Behind<ByCollection>, Behind<Behind<ByCollection>>, Dynamically<ByTarget>, Dynamically<Behind<ByTarget>>, Unable
}

/// The entries of a collection, or of the dynamic array in its place.
pub enum Entries<'a, I> {
    /// Of the collection.
    Typed(I),
    /// Of the array, with the positions still to come.
    Dynamic(&'a Array<Value>, Range<usize>),
    /// Of anything else.
    None,
}

/// Walks `items`. As in Twig, what is no collection has no entries.
#[inline]
pub fn entries<'a, C: Collection + ?Sized>(
    items: Ref<'a, C>,
) -> Entries<'a, impl ExactSizeIterator<Item = Entry<'a, C::Key, C::Item>>> {
    match items {
        Ref::To(items) => Entries::Typed(items.entries()),
        Ref::Other(Scalar::Array(array)) => Entries::Dynamic(array, 0..array.len()),
        Ref::Other(_) => Entries::None,
    }
}

#[inline]
fn dynamic_entry<K: ?Sized, T: ?Sized>(array: &Array<Value>, index: usize) -> Entry<'_, K, T> {
    (Ref::Other(array.key_at(index)), Ref::Other(array.values()[index].as_scalar()))
}

impl<'a, K: ?Sized + 'a, T: ?Sized + 'a, I: Iterator<Item = Entry<'a, K, T>>> Iterator for Entries<'a, I> {
    type Item = Entry<'a, K, T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Typed(entries) => entries.next(),
            Self::Dynamic(array, positions) => Some(dynamic_entry(array, positions.next()?)),
            Self::None => None,
        }
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        match self {
            Self::Typed(entries) => entries.nth(skipped),
            Self::Dynamic(array, positions) => Some(dynamic_entry(array, positions.nth(skipped)?)),
            Self::None => None,
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Self::Typed(entries) => entries.size_hint(),
            Self::Dynamic(_, positions) => positions.size_hint(),
            Self::None => (0, Some(0)),
        }
    }
}

impl<'a, K: ?Sized + 'a, T: ?Sized + 'a, I: ExactSizeIterator<Item = Entry<'a, K, T>>> ExactSizeIterator
    for Entries<'a, I>
{
}

/// How many entries are left.
#[inline]
pub fn remaining(entries: &impl ExactSizeIterator) -> i64 {
    entries.len() as i64
}

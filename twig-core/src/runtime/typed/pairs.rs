//! Maps that the runtime does not know by name, such as those of other crates. They are searched from end to end.

use std::fmt::Display;

use super::lookup::by_spelling;
use super::{
    Asked, ByLeaf, Collection, Convert, Entry, Held, Itemize, Keep, Leaf, Lookup, Ref, Slot, displayed, required,
};
use crate::Result;
use crate::runtime::Context;

ways! {
    /// A reference to the type iterates over keys and values.
    ByPairs;
}

/// The entries of such a map.
pub struct Pairs<'a, K, T>(Vec<(&'a K, &'a T)>);

impl<K, T> Collection for Pairs<'_, K, T> {
    type Key = K;
    type Item = T;

    fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_, K, T>> {
        self.0.iter().map(|(key, item)| (Ref::To(*key), Ref::To(*item)))
    }

    fn is_list(&self) -> bool {
        false
    }
}

impl<'a, M: ?Sized + 'a, K: 'a, T: 'a> Itemize<'a, M> for ByPairs
where
    &'a M: IntoIterator<Item = (&'a K, &'a T)>,
{
    type Items = Pairs<'a, K, T>;
    type Stored = Self::Items;

    fn items(self, value: Ref<'a, M>, home: &'a impl Keep<Self::Stored>, _: &Context) -> Result<Ref<'a, Self::Items>> {
        Ok(match value {
            Ref::To(map) => Ref::To(home.keep(Pairs(map.into_iter().collect()))),
            Ref::Other(other) => Ref::Other(other),
        })
    }
}

/// An entry whose key can be spelt.
pub trait Pair<'a> {
    /// The type of its value.
    type Item;

    /// Its value, if its key is `wanted`.
    fn under(self, wanted: &str) -> Result<Option<&'a Self::Item>>;
}

impl<'a, K: Display, T> Pair<'a> for (&'a K, &'a T) {
    type Item = T;

    fn under(self, wanted: &str) -> Result<Option<&'a T>> {
        Ok((displayed(self.0)? == wanted).then_some(self.1))
    }
}

/// A map whose keys can be spelt. As a trait of its own, its condition waits until rustc knows the type.
pub trait Searchable {
    /// The type of its values.
    type Item;

    /// The value whose key is `wanted`.
    fn search(&self, wanted: &str) -> Result<Option<&Self::Item>>;
}

impl<M: ?Sized, T> Searchable for M
where
    for<'a> &'a M: IntoIterator<Item: Pair<'a, Item = T>>,
{
    type Item = T;

    fn search(&self, wanted: &str) -> Result<Option<&T>> {
        self.into_iter().find_map(|pair| pair.under(wanted).transpose()).transpose()
    }
}

impl<M: Searchable + ?Sized, K: Leaf + ?Sized> Lookup<M, K> for ByPairs {
    type Item = M::Item;

    fn lookup<'a>(
        cx: &Context,
        map: &'a M,
        key: Ref<'_, K>,
        asked: Asked,
        _: &'a impl Keep<Held>,
    ) -> Result<Option<Ref<'a, M::Item>>> {
        let home = Slot::NEW;
        let key = ByLeaf.to_scalar(key, &home, cx)?;
        required(by_spelling(cx, key, |wanted| map.search(wanted))?.map(Ref::To), Some(key), asked)
    }
}

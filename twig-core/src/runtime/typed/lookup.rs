//! Finding an item by its key.

use std::fmt::Display;

use super::{
    ByDisplay, ByLeaf, ByPairs, BySerde, Collection, Convert, Dynamically, Held, Keep, Keyed, Map, Mapping, Missing,
    Never, Ref, Slot, Unable, displayed,
};
use crate::runtime::value::access::{self, How};
use crate::runtime::{Context, Scalar};
use crate::{Error, Result};

/// How a key is written, and what its absence means.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    /// `a.b`, `a[b]` or `a.b()`.
    pub how: How<'a>,
    /// Whether absence is an error.
    pub strict: bool,
}

/// An attribute of a dynamic value. An array's item is borrowed rather than cloned.
pub fn dynamic_item<'a>(
    cx: &Context,
    object: Scalar<'a>,
    key: Scalar,
    asked: Asked,
    home: &'a impl Keep<Held>,
) -> Result<Option<Scalar<'a>>> {
    let borrowed = match (object, key, asked.how) {
        (Scalar::Array(array), Scalar::Text(name), How::Any | How::Index) => array.get_str(name),
        (Scalar::Array(array), Scalar::Int(index), How::Any | How::Index) => array.get(&index.into()),
        _ => None,
    };
    if let Some(item) = borrowed {
        return Ok(Some(item.as_scalar()));
    }
    match access::attribute(cx, object, key, asked.how)? {
        None if asked.strict => Err(access::missing(object, key, asked.how)),
        found => Ok(found.map(|value| Held::Value(value).kept(home))),
    }
}

/// An attribute of what stands in a Rust value's place, which is most often null.
#[cold]
pub fn other_item<'a, T: ?Sized>(
    cx: &Context,
    object: Scalar<'a>,
    key: Scalar,
    asked: Asked,
    home: &'a impl Keep<Held>,
) -> Result<Option<Ref<'a, T>>> {
    Ok(dynamic_item(cx, object, key, asked, home)?.map(Ref::Other))
}

#[inline]
pub(super) fn required<'a, T: ?Sized>(
    found: Option<Ref<'a, T>>,
    key: Option<Scalar>,
    asked: Asked,
) -> Result<Option<Ref<'a, T>>> {
    match found {
        None if asked.strict => Err(no_key(key)),
        found => Ok(found),
    }
}

#[cold]
fn no_key(key: Option<Scalar>) -> Error {
    let text = key.and_then(|key| key.text(&Context::DEFAULT).ok());
    Error::runtime(
        text.map_or_else(|| "this key does not exist".into(), |key| format!("the key `{key}` does not exist")),
    )
    .with_help("give a default with `??` or `|default`")
}

ways! {
    /// The collection is searched with the key, made a Twig value in the way `Way`.
    ByKey<Way>;
    /// The collection is a mapping, and is searched with the key.
    ByName;
    /// The key has the type of the map's own keys.
    ByOwnKey;
    /// The map's keys are displayed until one matches.
    ByScan;
    /// The type has no keys, so the name is one of its fields or methods.
    ByMember;
}

/// Finds a `K` in a `T`.
pub trait Lookup<T: ?Sized, K: ?Sized>: Sized {
    /// The type of the items.
    type Item: ?Sized;

    /// The item under `key`.
    fn lookup<'a>(
        cx: &Context,
        object: &'a T,
        key: Ref<'_, K>,
        asked: Asked,
        home: &'a impl Keep<Held>,
    ) -> Result<Option<Ref<'a, Self::Item>>>;

    /// [`Self::lookup`], called on the way's marker.
    #[inline]
    fn item<'a>(
        self,
        cx: &Context,
        object: &'a T,
        key: Ref<'_, K>,
        asked: Asked,
        home: &'a impl Keep<Held>,
    ) -> Result<Option<Ref<'a, Self::Item>>> {
        Self::lookup(cx, object, key, asked, home)
    }
}

macro_rules! lookups {
    ($(
        [$($generics:tt)*] $way:ty => $item:ty,
        |$cx:pat_param, $object:pat_param, $key:pat_param, $asked:pat_param, $home:pat_param| $body:expr;
    )+) => {$(
        impl<$($generics)*> Lookup<T, K> for $way {
            type Item = $item;

            #[inline]
            fn lookup<'a>(
                $cx: &Context,
                $object: &'a T,
                $key: Ref<'_, K>,
                $asked: Asked,
                $home: &'a impl Keep<Held>,
            ) -> Result<Option<Ref<'a, $item>>> {
                $body
            }
        }
    )+};
}

lookups! {
    [T: Keyed + ?Sized, K: ?Sized, Way: Convert<K> + Default] ByKey<Way> => T::Item, |cx, object, key, asked, _| {
        let key_home = Slot::NEW;
        let key = Way::default().to_scalar(key, &key_home, cx)?;
        let found = match key {
            Scalar::Text(name) if !name.starts_with(|c: char| c.is_ascii_digit() || c == '-') => object.named(name),
            _ => object.item(&key.key()?),
        };
        required(found, Some(key), asked)
    };
    [T: Keyed + Mapping + ?Sized, K: super::Leaf + ?Sized] ByName => T::Item, |cx, object, key, asked, home| {
        ByKey::<ByLeaf>::lookup(cx, object, key, asked, home)
    };
    [T: Map<K> + ?Sized, K: ?Sized] ByOwnKey => T::Item, |_, object, key, asked, _| match key {
        Ref::To(key) => required(object.find(key), None, asked),
        Ref::Other(key) => required(None, Some(key), asked),
    };
    [T: Mapping<Key: Display> + ?Sized, K: super::Leaf + ?Sized] ByScan => T::Item, |cx, object, key, asked, _| {
        let key_home = Slot::NEW;
        let key = ByLeaf.to_scalar(key, &key_home, cx)?;
        required(by_spelling(cx, key, |wanted| scan(object, wanted))?, Some(key), asked)
    };
    [T: ?Sized, K: super::Leaf + ?Sized, Way: Convert<T>] Dynamically<Way> => Never, |cx, object, key, asked, home| {
        let (object_home, key_home, item_home) = (Slot::NEW, Slot::NEW, Slot::NEW);
        let key = ByLeaf.to_scalar(key, &key_home, cx)?;
        let found = dynamic_item(cx, Way::convert(object, &object_home, cx)?, key, asked, &item_home)?;
        Ok(found.map(|item| Ref::Other(Held::Value(item.to_value()).kept(home))))
    };
    [T: ?Sized, K: ?Sized] ByMember => Never, |_, _, _, _, _| Ok(Some(Ref::NULL));
    [T: ?Sized, K: ?Sized] Unable => Never, |_, _, _, _, _| Err(super::lacks::<T>("`Serialize`"));
}

/// Searches a map whose keys can only be displayed. A boolean finds a `bool`, or else 0 or 1, as it does in PHP.
pub(super) fn by_spelling<T>(
    cx: &Context,
    key: Scalar,
    search: impl Fn(&str) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Scalar::Bool(truth) = key else { return search(&key.text(cx)?) };
    let (word, digit) = if truth { ("true", "1") } else { ("false", "0") };
    search(word)?.map_or_else(|| search(digit), |found| Ok(Some(found)))
}

fn scan<'a, T: Collection<Key: Display> + ?Sized>(map: &'a T, wanted: &str) -> Result<Option<Ref<'a, T::Item>>> {
    for (key, item) in map.entries() {
        if let Ref::To(key) = key
            && displayed(&key)? == wanted
        {
            return Ok(Some(item));
        }
    }
    Ok(None)
}

/// What `a.b` does after the way's lookup: stop at the item, or go on to the members of `a`.
pub trait Route {
    /// What the methods are tried on.
    type Receiver<T: ?Sized>: ?Sized;
    /// The lookup's outcome as the first candidate for `choosing`.
    type Candidate<Item>;

    /// `object`, or a stand-in with no methods, since a map's key `values` is not its method.
    fn receiver<T: ?Sized>(self, object: &T) -> &Self::Receiver<T>;

    /// `item`, or [`Missing`].
    fn candidate<Item>(self, item: Item) -> Self::Candidate<Item>;
}

impl Route for ByMember {
    type Receiver<T: ?Sized> = T;
    type Candidate<Item> = Missing;

    #[inline]
    fn receiver<T: ?Sized>(self, object: &T) -> &T {
        object
    }

    #[inline]
    fn candidate<Item>(self, _: Item) -> Missing {
        Missing
    }
}

macro_rules! keyed_routes {
    ($($way:ty),+) => {$(
        impl Route for $way {
            type Receiver<T: ?Sized> = Missing;
            type Candidate<Item> = Item;

            #[inline]
            fn receiver<T: ?Sized>(self, _: &T) -> &Missing {
                &Missing
            }

            #[inline]
            fn candidate<Item>(self, item: Item) -> Item {
                item
            }
        }
    )+};
}

keyed_routes!(ByName, ByScan, ByPairs, ByKey<ByLeaf>, Dynamically<ByLeaf>);

ladder! {
    /// Whether `a.name` is a key.
    naming<T, K>(&T, Ref<'_, K>): Lookup<T, K> = ByName, ByScan, ByPairs, ByMember
}

ladder! {
    /// Whether `a.name` is a key, where `a` may well be a string or a number with no such attribute.
    naming_leniently<T, K>(&T, Ref<'_, K>): Lookup<T, K> = ByName, ByScan, ByPairs, Dynamically<ByLeaf>, ByMember
}

ladder! {
    /// Whether `a.0` is a key or a tuple's field.
    numbering<T, K>(&T, Ref<'_, K>): Lookup<T, K> = ByKey<ByLeaf>, ByScan, ByPairs, Dynamically<ByLeaf>, ByMember
}

ladder! {
    /// How `a[b]` finds a computed key.
    indexing<T, K>(&T, Ref<'_, K>): Lookup<T, K> =
        ByKey<ByLeaf>, ByOwnKey, ByKey<ByDisplay>, ByKey<BySerde>, ByScan, ByPairs, Dynamically<ByLeaf>,
        Dynamically<BySerde>, Unable
}

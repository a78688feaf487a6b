//! The parameter types that can be made from a Twig value.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeZone};

use crate::runtime::builtins::arithmetic;
use crate::runtime::date::Date;
use crate::runtime::typed::{Arena, Dynamic, Keep, Numeric, Textual};
use crate::runtime::value::Markup;
use crate::runtime::{Array, Context, Scalar, Value};
use crate::{Error, Result};

/// The class of Rust's types for a point in time.
pub enum Dated {}
/// The class of collections and structs.
pub enum Structured {}

/// The classes whose values may have items.
pub trait Compound {}

impl Compound for Structured {}

impl Compound for Dynamic {}

/// A parameter type that can be made from a Twig value of the class `Class`. A wrong class is a compile error.
pub trait FromScalar<'a, Class>: Sized {
    /// Holds what it borrows.
    type Home: Default;

    /// The argument.
    fn from_scalar(value: Scalar<'a>, home: &'a Self::Home, cx: &Context) -> Result<Self>;
}

/// The home of one value, or of one for each item of a collection.
pub struct Few<T>(OnceCell<T>, Arena<T>);

impl<T> Default for Few<T> {
    #[inline]
    fn default() -> Self {
        Self(OnceCell::new(), Arena::NEW)
    }
}

impl<T> Keep<T> for Few<T> {
    #[inline]
    fn keep(&self, value: T) -> &T {
        if self.0.get().is_none() { self.0.get_or_init(|| value) } else { self.1.keep(value) }
    }
}

#[cold]
pub(super) fn unfit<P: ?Sized>(value: Scalar) -> Error {
    let given = match value {
        Scalar::Int(number) => number.to_string(),
        Scalar::UInt(number) => number.to_string(),
        Scalar::Float(number) => number.to_string(),
        _ => value.described(),
    };
    Error::runtime(format!("this argument must be a `{}`, and {given} is not one", short_name::<P>()))
}

/// The name of a type, without the paths in it.
pub(in crate::runtime::typed) fn short_name<P: ?Sized>() -> String {
    let words = std::any::type_name::<P>().split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    words.filter_map(|word| word.rsplit("::").next()).collect()
}

fn number<P>(value: Scalar, cx: &Context) -> Result<Scalar<'static>> {
    match value {
        Scalar::Null => Err(unfit::<P>(value)),
        Scalar::UInt(number) => Ok(Scalar::UInt(number)),
        _ => arithmetic::plus(cx, value).map_err(|_| unfit::<P>(value)),
    }
}

#[inline]
fn integer<P: TryFrom<i64> + TryFrom<u64>>(value: Scalar, cx: &Context) -> Result<P> {
    let fitted = match number::<P>(value, cx)? {
        Scalar::Int(number) => P::try_from(number).ok(),
        Scalar::UInt(number) => P::try_from(number).ok(),
        Scalar::Float(number) if number.fract() == 0.0 && number.abs() < 9e15 => P::try_from(number as i64).ok(),
        _ => None,
    };
    fitted.ok_or_else(|| unfit::<P>(value))
}

#[inline]
fn float(value: Scalar, cx: &Context) -> Result<f64> {
    match number::<f64>(value, cx)? {
        Scalar::Int(number) => Ok(number as f64),
        Scalar::UInt(number) => Ok(number as f64),
        Scalar::Float(number) => Ok(number),
        _ => Err(unfit::<f64>(value)),
    }
}

/// What the `date` filter reads, but for the values that it takes as "now".
fn date(value: Scalar, cx: &Context) -> Result<Date> {
    match value {
        Scalar::Null | Scalar::Bool(_) | Scalar::Text("") => Err(unfit::<Date>(value)),
        _ => Date::from_value(cx, value),
    }
}

fn date_time<Tz: TimeZone<Offset: 'static>>(value: Scalar, cx: &Context) -> Result<DateTime<Tz>> {
    date(value, cx)?.in_chrono_zone()
}

fn local(value: Scalar, cx: &Context) -> Result<NaiveDateTime> {
    date_time::<FixedOffset>(value, cx).map(|time| time.naive_local())
}

macro_rules! simple {
    ($($classes:tt $($parameter:ty),+ => |$value:ident, $cx:pat_param| $body:expr;)+) => {
        $($(simple!(@each $classes $parameter, |$value, $cx| $body);)+)+
    };
    (@each [$($class:ty),+] $parameter:ty, |$value:ident, $cx:pat_param| $body:expr) => {$(
        impl FromScalar<'_, $class> for $parameter {
            type Home = ();

            #[inline]
            fn from_scalar($value: Scalar, (): &(), $cx: &Context) -> Result<Self> {
                $body
            }
        }
    )+};
}

simple! {
    [Numeric, Dynamic] i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value, cx| integer(value, cx);
    [Numeric, Dynamic] f64 => |value, cx| float(value, cx);
    [Numeric, Dynamic] f32 => |value, cx| float(value, cx).map(|number| number as f32);
    [Numeric, Dynamic] bool => |value, _| Ok(value.is_true());
    [Textual, Dynamic] char => |value, cx| value.text(cx)?.parse().map_err(|_| unfit::<char>(value));
    [Numeric, Textual, Dynamic] String => |value, cx| Ok(value.text(cx)?.into_owned());
    [Numeric, Textual, Dynamic] Box<str>, Cow<'_, str> => |value, cx| Ok(value.text(cx)?.into_owned().into());
    [Textual, Dynamic] PathBuf => |value, cx| Ok(value.text(cx)?.into_owned().into());
    [Numeric, Textual, Dated, Structured, Dynamic] Value => |value, _| Ok(value.to_value());
    [Dynamic] Markup => |value, _| match value {
        Scalar::Markup(text, _) | Scalar::Text(text @ "") => Ok(Markup(text.to_owned())),
        _ => Err(unfit::<Markup>(value)),
    };
    [Textual, Dated, Dynamic] Date => |value, cx| date(value, cx);
    [Textual, Dated, Dynamic] NaiveDateTime => |value, cx| local(value, cx);
    [Textual, Dated, Dynamic] NaiveDate => |value, cx| local(value, cx).map(|time| time.date());
    [Textual, Dated, Dynamic] NaiveTime => |value, cx| local(value, cx).map(|time| time.time());
    [Textual, Dated, Dynamic] SystemTime => |value, cx| date_time::<FixedOffset>(value, cx).map(Into::into);
}

macro_rules! generic {
    ($(
        [$($generics:tt)*] $class:ty => $parameter:ty, $kept:ty,
        |$value:ident, $home:pat_param, $cx:ident| $body:expr;
    )+) => {$(
        impl<'a, $($generics)*> FromScalar<'a, $class> for $parameter {
            type Home = $kept;

            #[inline]
            fn from_scalar($value: Scalar<'a>, $home: &'a Self::Home, $cx: &Context) -> Result<Self> {
                $body
            }
        }
    )+};
}

#[inline]
pub(super) fn text<'a>(value: Scalar<'a>, home: &'a impl Keep<String>, cx: &Context) -> Result<&'a str> {
    Ok(match value.text(cx)? {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => home.keep(text),
    })
}

fn array<P>(value: Scalar<'_>) -> Result<&Array<Value>> {
    if let Scalar::Array(items) = value { Ok(items) } else { Err(unfit::<P>(value)) }
}

/// What a collection can hold.
pub trait Item<'a>: FromScalar<'a, Dynamic> {}

impl<'a, P: FromScalar<'a, Dynamic>> Item<'a> for P {}

fn items<'a, P: Item<'a>, All: FromIterator<P>>(value: Scalar<'a>, home: &'a P::Home, cx: &Context) -> Result<All> {
    array::<All>(value)?.values().iter().map(|item| P::from_scalar(item.as_scalar(), home, cx)).collect()
}

fn pairs<'a, K: Item<'a>, V: Item<'a>, All: FromIterator<(K, V)>>(
    value: Scalar<'a>,
    (keys, values): &'a (K::Home, V::Home),
    cx: &Context,
) -> Result<All> {
    let pair = |(key, item): (_, &'a Value)| {
        Ok((K::from_scalar(key, keys, cx)?, V::from_scalar(item.as_scalar(), values, cx)?))
    };
    array::<All>(value)?.iter().map(pair).collect()
}

generic! {
    [C, P: FromScalar<'a, C>] C => Option<P>, P::Home, |value, home, cx| {
        if value.is_null() { Ok(None) } else { P::from_scalar(value, home, cx).map(Some) }
    };
    [C, P: FromScalar<'a, C>] C => &'a P, (P::Home, Few<P>), |value, (inner, home), cx| {
        Ok(home.keep(P::from_scalar(value, inner, cx)?))
    };
    [C: Compound, P: Item<'a>] C => Vec<P>, P::Home, |value, home, cx| items::<P, _>(value, home, cx);
    [C: Compound, P: Item<'a> + Ord] C => BTreeSet<P>, P::Home, |value, home, cx| items(value, home, cx);
    [C: Compound, P: Item<'a> + Hash + Eq, S: BuildHasher + Default] C => HashSet<P, S>, P::Home, |value, home, cx| {
        items(value, home, cx)
    };
    [C: Compound, K: Item<'a>, V: Item<'a>] C => Vec<(K, V)>, (K::Home, V::Home), |value, home, cx| {
        pairs(value, home, cx)
    };
    [C: Compound, K: Item<'a> + Ord, V: Item<'a>] C => BTreeMap<K, V>, (K::Home, V::Home), |value, home, cx| {
        pairs(value, home, cx)
    };
    [C: Compound, K: Item<'a> + Hash + Eq, V: Item<'a>, S: BuildHasher + Default] C => HashMap<K, V, S>,
    (K::Home, V::Home), |value, home, cx| pairs(value, home, cx);
    [Tz: TimeZone<Offset: 'static>] Textual => DateTime<Tz>, (), |value, _, cx| date_time(value, cx);
    [Tz: TimeZone<Offset: 'static>] Dated => DateTime<Tz>, (), |value, _, cx| date_time(value, cx);
    [Tz: TimeZone<Offset: 'static>] Dynamic => DateTime<Tz>, (), |value, _, cx| date_time(value, cx);
    [] Numeric => &'a str, Few<String>, |value, home, cx| text(value, home, cx);
    [] Textual => &'a str, Few<String>, |value, home, cx| text(value, home, cx);
    [] Dynamic => &'a str, Few<String>, |value, home, cx| text(value, home, cx);
    [] Textual => &'a Path, Few<String>, |value, home, cx| text(value, home, cx).map(Path::new);
    [] Dynamic => &'a Path, Few<String>, |value, home, cx| text(value, home, cx).map(Path::new);
}

#[cfg(feature = "indexmap")]
generic! {
    [C: Compound, K: Item<'a> + Hash + Eq, V: Item<'a>, S: BuildHasher + Default] C => indexmap::IndexMap<K, V, S>,
    (K::Home, V::Home), |value, home, cx| pairs(value, home, cx);
}

#[cfg(feature = "serde_json")]
simple! {
    [Numeric, Textual, Dated, Structured, Dynamic] serde_json::Value => |value, _| {
        serde_json::to_value(value.to_value()).map_err(|error| Error::runtime(error.to_string()))
    };
}

#[cfg(feature = "serde_json")]
generic! {
    [C: Compound] C => serde_json::Map<String, serde_json::Value>, (), |value, _, cx| pairs(value, &((), ()), cx);
}

impl<'a, C, P> FromScalar<'a, C> for &'a [P]
where
    Vec<P>: FromScalar<'a, C>,
{
    type Home = <&'a Vec<P> as FromScalar<'a, C>>::Home;

    fn from_scalar(value: Scalar<'a>, home: &'a Self::Home, cx: &Context) -> Result<Self> {
        <&Vec<P>>::from_scalar(value, home, cx).map(Vec::as_slice)
    }
}

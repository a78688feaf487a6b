//! Turning a Rust value into a Twig one, for operators and built-ins.

use std::fmt::{Debug, Display, Write};
use std::ops::Deref;

use serde::Serialize;

use super::{
    Behind, ByAsRef, ByDebug, ByDisplay, ByLeaf, BySerde, ByTemplate, Held, Keep, Leaf, Ref, Template, Unable, lacks,
};
use crate::runtime::date::{Clock, Interval, Moment};
use crate::runtime::{Context, SafeFor, Scalar, Value};
use crate::{Error, Result};

ways! {
    /// The type is a date or a time.
    ByMoment;
    /// The type is a duration.
    ByDuration;
    /// The type has both `Serialize` and `Display`: a collection or struct is its data, which still prints. Anything
    /// else is its text.
    ByDataOrText;
}

/// Makes a [`Scalar`] of a `T`.
pub trait Convert<T: ?Sized>: Sized {
    /// The counterpart of a value.
    fn convert<'a>(value: &'a T, home: &'a impl Keep<Held>, cx: &Context) -> Result<Scalar<'a>>;

    /// What a date shows in the default zone, where there is a quick way to tell.
    #[inline]
    fn clock(_value: &T, _cx: &Context) -> Option<Clock> {
        None
    }

    /// The counterpart of a handle.
    #[inline]
    fn to_scalar<'a>(self, value: Ref<'a, T>, home: &'a impl Keep<Held>, cx: &Context) -> Result<Scalar<'a>> {
        match value {
            Ref::To(value) => Self::convert(value, home, cx),
            Ref::Other(other) => Ok(other),
        }
    }
}

macro_rules! conversions {
    ($($way:ty: [$($bound:tt)*] |$value:pat_param, $home:pat_param, $cx:pat_param| $body:expr;)+) => {$(
        impl<T: ?Sized + $($bound)*> Convert<T> for $way {
            #[inline]
            fn convert<'a>($value: &'a T, $home: &'a impl Keep<Held>, $cx: &Context) -> Result<Scalar<'a>> {
                $body
            }
        }
    )+};
}

conversions! {
    ByLeaf: [Leaf] |value, home, _| Ok(value.scalar(home));
    ByDuration: [Copy + Into<Interval>] |value, home, _| Ok(Held::Value(Value::from((*value).into())).kept(home));
    ByTemplate: [Template] |value, home, _| match value.twig_about().strategy {
        Some(strategy) => Ok(Held::Value(Value::printed(value.render()?, SafeFor::Only(strategy))).kept(home)),
        // A plain-text template has escaped nothing.
        None => Ok(Held::Text(value.render()?).kept(home)),
    };
    ByDisplay: [Display] |value, home, _| Ok(Held::Text(displayed(&value)?).kept(home));
    ByAsRef: [AsRef<str>] |value, _, _| Ok(Scalar::Text(value.as_ref()));
    BySerde: [Serialize] |value, home, _| Ok(Held::Value(Value::from_serialize(value)?).kept(home));
    ByDataOrText: [Serialize + Display] |value, home, cx| match Value::from_serialize(value)? {
        data if data.as_array().is_some() => Ok(Held::Value(match displayed(&value) {
            Ok(text) => data.printing_as(text),
            // The template may only want the data.
            Err(_) => data,
        })
        .kept(home)),
        _ => ByDisplay::convert(value, home, cx),
    };
    ByDebug: [Debug] |value, home, _| Ok(Held::Text(format!("{value:?}")).kept(home));
    Unable: [] |_, _, _| Err(lacks::<T>("`Serialize` or `Display`"));
}

impl<T: Moment + ?Sized> Convert<T> for ByMoment {
    #[inline]
    fn convert<'a>(value: &'a T, home: &'a impl Keep<Held>, cx: &Context) -> Result<Scalar<'a>> {
        Ok(Held::Date(value.date(cx)?).kept(home))
    }

    #[inline]
    fn clock(value: &T, cx: &Context) -> Option<Clock> {
        value.clock(cx)
    }
}

impl<T: Deref + ?Sized, Way: Convert<T::Target>> Convert<T> for Behind<Way> {
    #[inline]
    fn convert<'a>(value: &'a T, home: &'a impl Keep<Held>, cx: &Context) -> Result<Scalar<'a>> {
        Way::convert(value, home, cx)
    }
}

/// For a newtype of text or a number that the derive could not read.
pub type ByTarget = Behind<ByLeaf>;

#[cold]
pub(super) fn display_failed() -> Error {
    Error::runtime("this value's `Display` implementation returned an error")
}

pub(super) fn displayed(value: &dyn Display) -> Result<String> {
    let mut text = String::new();
    write!(text, "{value}").map_err(|_| display_failed())?;
    Ok(text)
}

ladder! {
    /// How a value reaches what wants text or a number.
    for_text<T>(Ref<'_, T>): Convert<T> = ByLeaf, ByTemplate, ByDisplay, ByMoment, ByDuration, ByAsRef, BySerde, ByTarget, Behind<ByTarget>,
        Unable
}

ladder! {
    /// How a value is compared with a string. `Debug` gives the name of a unit variant.
    for_label<T>(Ref<'_, T>): Convert<T> = ByLeaf, ByTemplate, ByDisplay, ByMoment, ByAsRef, BySerde, ByTarget, Behind<ByTarget>,
        ByDebug, Unable
}

ladder! {
    /// How a value reaches what wants a date.
    for_date<T>(Ref<'_, T>): Convert<T> = ByLeaf, ByMoment, ByDuration, ByDisplay, ByAsRef, BySerde, Unable
}

ladder! {
    /// How a value is compared with one of another type.
    for_comparison<T>(Ref<'_, T>): Convert<T> =
        ByLeaf, ByMoment, ByDuration, ByTemplate, ByDisplay, ByAsRef, BySerde, ByTarget, Behind<ByTarget>,
        ByDebug, Unable
}

ladder! {
    /// How a value reaches what may want its items, and how it is stored as a dynamic value.
    for_storage<T>(Ref<'_, T>): Convert<T> =
        ByLeaf, ByMoment, ByDuration, ByTemplate, ByDataOrText, BySerde, ByDisplay, ByAsRef, ByTarget, Behind<ByTarget>,
        Unable
}

ladder! {
    /// How a value reaches `json_encode` and `dump`.
    for_serialization<T>(Ref<'_, T>): Convert<T> = ByLeaf, BySerde, ByMoment, ByDuration, ByTemplate, ByDisplay, ByAsRef, ByTarget, Behind<ByTarget>,
        Unable
}

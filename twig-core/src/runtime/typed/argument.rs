//! Passing a template's value to a Rust parameter, so that a template never writes `&`, `as` or `.clone()`.

use std::borrow::{Borrow, Cow};
use std::fmt::Display;
use std::marker::PhantomData;

use super::{
    ByClone, ByDisplay, ByLeaf, BySerde, Collection, Convert, Dynamic, Keep, Leaf, Listed, Numeric, Ref, Slot, Textual,
    Unable,
};
use crate::runtime::builtins::arithmetic;
use crate::runtime::value::Markup;
use crate::runtime::{Array, Context, Scalar, Value};
use crate::{Error, Result};

/// The type of a parameter. Generated code learns it from a call that never runs. If the parameter is generic, it is
/// still open when `passing` is asked, and the first ways then make it a `&str`, a number, or else a reference.
pub struct Parameter<P: ?Sized>(PhantomData<*const P>);

impl<P> Parameter<P> {
    /// A parameter whose type is still to be inferred.
    pub const NEW: Self = Self(PhantomData);

    /// The argument of the call that never runs.
    pub fn placeholder(&self) -> P {
        super::never()
    }
}

/// A parameter type that can be made from a Twig value of the class `Class`.
pub trait FromScalar<Class>: Sized {
    /// The argument.
    fn from_scalar(value: Scalar, cx: &Context) -> Result<Self>;
}

#[cold]
fn unfit<P: ?Sized>(value: Scalar) -> Error {
    let given = match value {
        Scalar::Int(number) => number.to_string(),
        Scalar::UInt(number) => number.to_string(),
        Scalar::Float(number) => number.to_string(),
        _ => value.type_name().to_string(),
    };
    Error::runtime(format!("this argument must be a `{}`, and {given} is not one", std::any::type_name::<P>()))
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

fn character(value: Scalar, cx: &Context) -> Result<char> {
    value.text(cx)?.parse().map_err(|_| unfit::<char>(value))
}

macro_rules! parameters {
    ($($classes:tt $($parameter:ty),+ => |$value:ident, $cx:pat_param| $body:expr;)+) => {
        $($(parameters!(@each $classes $parameter, |$value, $cx| $body);)+)+
    };
    (@each [$($class:ty),+] $parameter:ty, |$value:ident, $cx:pat_param| $body:expr) => {$(
        impl FromScalar<$class> for $parameter {
            #[inline]
            fn from_scalar($value: Scalar, $cx: &Context) -> Result<Self> {
                $body
            }
        }
    )+};
}

parameters! {
    [Numeric, Dynamic] i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value, cx| integer(value, cx);
    [Numeric, Dynamic] f64 => |value, cx| float(value, cx);
    [Numeric, Dynamic] f32 => |value, cx| float(value, cx).map(|number| number as f32);
    [Numeric, Dynamic] bool => |value, _| Ok(value.is_true());
    [Textual, Dynamic] char => |value, cx| character(value, cx);
    [Numeric, Textual, Dynamic] String => |value, cx| Ok(value.text(cx)?.into_owned());
    [Numeric, Textual, Dynamic] Box<str>, Cow<'_, str> => |value, cx| Ok(value.text(cx)?.into_owned().into());
    [Numeric, Textual, Dynamic] Value => |value, _| Ok(value.to_value());
    [Dynamic] Markup => |value, _| match value {
        Scalar::Markup(text, _) | Scalar::Text(text @ "") => Ok(Markup(text.to_owned())),
        _ => Err(unfit::<Markup>(value)),
    };
}

impl<Class, P: FromScalar<Class>> FromScalar<Class> for Option<P> {
    #[inline]
    fn from_scalar(value: Scalar, cx: &Context) -> Result<Self> {
        if value.is_null() { Ok(None) } else { P::from_scalar(value, cx).map(Some) }
    }
}

impl<P: FromScalar<Dynamic>> FromScalar<Dynamic> for Vec<P> {
    fn from_scalar(value: Scalar, cx: &Context) -> Result<Self> {
        let Scalar::Array(items) = value else { return Err(unfit::<Self>(value)) };
        items.values().iter().map(|item| P::from_scalar(item.as_scalar(), cx)).collect()
    }
}

ways! {
    /// The parameter is a `&str`, and so is the argument.
    ByStr;
    /// The parameter has the argument's type, which is a number or a boolean.
    ByNumber;
    /// The parameter is any `Option`, and the argument is `null`.
    ByNull;
    /// The parameter is a `&[&str]`, and the argument's items are strings.
    ByStrs;
    /// The parameter is a reference to the argument.
    ByReference;
    /// The parameter is a `&dyn Display`.
    ByDynDisplay;
    /// The parameter is a `Vec` of clones of the argument's items.
    ByClonedItems;
    /// The parameter is made from the Twig value that `Way` gives.
    Made<Way>;
    /// The parameter borrows from what `Way` makes.
    Lent<Way>;
    /// The parameter is an `Option` of what `Way` passes.
    Optional<Way>;
}

/// Passes a `T` as a `P`.
pub trait Pass<'a, P: ?Sized, T: ?Sized> {
    /// What has to be stored to have a `P`.
    type Stored;

    /// The argument.
    fn pass(self, value: Ref<'a, T>, home: &'a impl Keep<Self::Stored>, cx: &Context) -> Result<P>
    where
        P: Sized;
}

#[inline]
fn typed<T: ?Sized>(value: Ref<'_, T>) -> Result<&T> {
    match value {
        Ref::To(value) => Ok(value),
        Ref::Other(other) => Err(unfit::<T>(other)),
    }
}

macro_rules! passes {
    ($(
        [$($generics:tt)*] $way:ty: $argument:ty => $parameter:ty, $stored:ty,
        |$this:pat_param, $value:pat_param, $home:pat_param, $cx:pat_param| $body:expr;
    )+) => {$(
        impl<'a, $($generics)*> Pass<'a, $parameter, $argument> for $way {
            type Stored = $stored;

            #[inline]
            fn pass(
                self,
                $value: Ref<'a, $argument>,
                $home: &'a impl Keep<$stored>,
                $cx: &Context,
            ) -> Result<$parameter> {
                let $this = self;
                $body
            }
        }
    )+};
}

fn made<Way: Convert<T> + Default, T: ?Sized, Class, P: FromScalar<Class>>(value: Ref<T>, cx: &Context) -> Result<P> {
    let home = Slot::NEW;
    P::from_scalar(Way::default().to_scalar(value, &home, cx)?, cx)
}

fn strs<T: Collection<Item: AsRef<str>> + ?Sized>(items: Ref<'_, T>) -> Result<Vec<&str>> {
    super::expect_collection(items, "this argument")?;
    let strs = super::entries(items).map(|(_, item)| match item {
        Ref::To(text) => Ok(text.as_ref()),
        Ref::Other(Scalar::Text(text) | Scalar::Markup(text, _)) => Ok(text),
        Ref::Other(other) => Err(unfit::<&str>(other)),
    });
    strs.collect()
}

passes! {
    [] ByStr: str => &'a str, String, |_, value, home, cx| match value {
        Ref::To(text) | Ref::Other(Scalar::Text(text) | Scalar::Markup(text, _)) => Ok(text),
        Ref::Other(other) => Ok(home.keep(other.text(cx)?.into_owned())),
    };
    [T: Leaf + FromScalar<Numeric>] ByNumber: T => T, (), |_, value, _, cx| made::<ByLeaf, T, Numeric, T>(value, cx);
    [P] ByNull: super::Never => Option<P>, (), |_, value, _, _| match super::scalar(value) {
        Scalar::Null => Ok(None),
        other => Err(unfit::<P>(other)),
    };
    [T: Collection<Item: AsRef<str>> + ?Sized] ByStrs: T => &'a [&'a str], Vec<&'a str>, |_, value, home, _| {
        Ok(home.keep(strs(value)?))
    };
    [] Made<ByStrs>: Value => &'a [&'a str], Vec<&'a str>, |_, value, home, _| {
        Ok(home.keep(strs(Ref::<[&str]>::Other(typed(value)?.as_scalar()))?))
    };
    [T: ?Sized] ByReference: T => &'a T, (), |_, value, _, _| typed(value);
    [T: Display + ?Sized] ByDynDisplay: T => &'a (dyn Display + 'a), String, |_, value, home, cx| {
        Ok(home.keep(made::<ByDisplay, T, Textual, String>(value, cx)?))
    };
    [T: Clone] ByClone: T => T, (), |_, value, _, _| typed(value).cloned();
    [T: Clone] ByClonedItems: [T] => Vec<T>, (), |_, value, _, _| typed(value).map(<[T]>::to_vec);
    [T: Clone] ByClonedItems: Listed<'a, T> => Vec<T>, (), |_, value, _, _| {
        typed(value)?.values().iter().map(|item| typed(*item).cloned()).collect()
    };
    [T: Leaf + ?Sized, P: FromScalar<T::Class>] Made<ByLeaf>: T => P, (), |_, value, _, cx| {
        made::<ByLeaf, T, T::Class, P>(value, cx)
    };
    [T: Display + ?Sized, P: FromScalar<Textual>] Made<ByDisplay>: T => P, (), |_, value, _, cx| {
        made::<ByDisplay, T, Textual, P>(value, cx)
    };
    [T: serde::Serialize + ?Sized, P: Compound] Made<BySerde>: T => P, (), |_, value, _, cx| {
        made::<BySerde, T, Dynamic, P>(value, cx)
    };
    [T: serde::Serialize + ?Sized, P: Compound] Made<super::ByCollection>: Listed<'a, T> => P, (), |_, value, _, cx| {
        let items = super::entries(value).map(|(key, item)| {
            Ok((super::scalar(key).key()?, made::<BySerde, T, Dynamic, Value>(item, cx)?))
        });
        match value {
            Ref::To(_) => P::from_scalar(Value::from(items.collect::<Result<Array<Value>>>()?).as_scalar(), cx),
            Ref::Other(other) => P::from_scalar(other, cx),
        }
    };
    [T: ?Sized, P: ToOwned + ?Sized, Way: Pass<'a, P::Owned, T, Stored = ()>] Lent<Way>: T => &'a P, Lending<P::Owned>,
    |this, value, home, cx| Ok(home.keep(Lending(this.0.pass(value, &Nowhere, cx)?)).0.borrow());
    [T: ?Sized, P, Way: Pass<'a, P, T>] Optional<Way>: T => Option<P>, Way::Stored, |this, value, home, cx| {
        if value.is_null() { Ok(None) } else { this.0.pass(value, home, cx).map(Some) }
    };
    [T: ?Sized, P] Unable: T => P, (), |_, _, _, _| Err(super::lacks::<T>("another type"));
}

// What a JSON value holds only shows at run time, so it may be passed to any simple parameter.
#[cfg(feature = "serde_json")]
passes! {
    [P: FromScalar<Dynamic>] Made<super::ByCollection>: dyn super::json::Json => P, (), |_, value, _, cx| {
        made::<BySerde, dyn super::json::Json, Dynamic, P>(value, cx)
    };
}

/// A parameter type that holds structured data.
pub trait Compound: FromScalar<Dynamic> {}

impl Compound for Value {}

impl<P: FromScalar<Dynamic>> Compound for Vec<P> {}

/// An owned argument that a parameter borrows.
pub struct Lending<T>(T);

struct Nowhere;

impl Keep<()> for Nowhere {
    #[inline]
    fn keep(&self, (): ()) -> &() {
        &()
    }
}

ladder! {
    /// How an argument reaches its parameter.
    passing<P, T>(&Parameter<P>, Ref<'_, T>): Pass<'p, P, T> =
        ByStr, ByNumber, ByReference, Made<ByLeaf>, Lent<Made<ByLeaf>>, ByClone, ByClonedItems, Lent<ByClonedItems>,
        Optional<ByStr>, Optional<ByReference>, Optional<ByClone>, Optional<Lent<Made<ByLeaf>>>, ByDynDisplay,
        Made<ByDisplay>, Lent<Made<ByDisplay>>, Made<super::ByCollection>, Lent<Made<super::ByCollection>>,
        Made<BySerde>, Lent<Made<BySerde>>, ByNull, ByStrs, Made<ByStrs>, Unable
}

/// [`Pass::pass`], with the type of the result taken from `parameter`.
#[inline]
pub fn pass<'a, Way: Pass<'a, P, T>, P, T: ?Sized>(
    way: Way,
    _parameter: &Parameter<P>,
    value: Ref<'a, T>,
    home: &'a impl Keep<Way::Stored>,
    cx: &Context,
) -> Result<P> {
    way.pass(value, home, cx)
}

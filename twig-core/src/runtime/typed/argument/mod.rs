//! Passing a template's value to a Rust parameter, so that a template never writes `&`, `as` or `.clone()`.

mod generic;
mod made;
mod needed;

use std::borrow::Borrow;
use std::fmt::Display;
use std::marker::PhantomData;

pub use generic::*;
#[cfg(feature = "interpret")]
pub(super) use made::short_name;
pub use made::{Compound, Dated, Few, FromScalar, Item, Structured};
use made::{text, unfit};
pub use needed::*;

use super::{
    ByClone, ByCollection, ByDisplay, ByLeaf, ByMoment, BySerde, Collection, Convert, Dynamic, Held, Keep, Leaf,
    Listed, Numeric, Ref, Slot, Textual, Unable,
};
use crate::Result;
use crate::runtime::date::Moment;
use crate::runtime::{Array, Context, Scalar, Value};

/// The type of a parameter. Generated code learns it from a call that never runs. If the parameter is generic, it is
/// still open when `passing` is asked, and the first ways then make it a `&str`, a number, a `Value`, or else a
/// reference.
pub struct Parameter<P: ?Sized>(PhantomData<*const P>);

impl<P> Parameter<P> {
    /// A parameter whose type is still to be inferred.
    pub const NEW: Self = Self(PhantomData);

    /// The argument of the call that never runs.
    pub fn placeholder(&self) -> P {
        super::never()
    }

    /// Has Rust coerce `argument`, as to a trait object, which no trait can do for it.
    #[inline]
    pub fn coerced(&self, argument: P) -> P {
        argument
    }
}

ways! {
    /// The parameter is a `&str`, and so is the argument.
    ByStr;
    /// The parameter has the argument's type, which is a number, a boolean or a `Value`.
    ByNumber;
    /// The parameter is a `&Value`, and the argument is dynamic.
    ByValue;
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
    /// `Way` passes a number or a date, and what the template put in its place is made into one.
    OrMade<Way>;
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

/// The value of a handle, for a parameter that nothing else will do for.
#[inline]
pub fn typed<T: ?Sized>(value: Ref<'_, T>) -> Result<&T> {
    match value {
        Ref::To(value) => Ok(value),
        Ref::Other(other) => Err(unfit::<T>(other)),
    }
}

/// A handle on a dynamic argument, which is `None` to an optional parameter if it is null.
#[inline]
pub fn unless_null(value: &Value) -> Ref<'_, Value> {
    if value.as_scalar().is_null() { Ref::NULL } else { Ref::To(value) }
}

macro_rules! passes {
    ($(
        [$($generics:tt)*] $way:ty: $argument:ty => $parameter:ty, $stored:ty,
        |$this:pat_param, $value:pat_param, $home:pat_param, $cx:pat_param| $body:expr;
    )+) => {$(
        impl<'a, $($generics)*> $crate::runtime::typed::Pass<'a, $parameter, $argument> for $way {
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

#[cfg(feature = "interpret")]
pub(super) use passes;

/// The Twig value on the way to a `P`, and what that borrows.
type Making<'a, P, Class> = (Slot<Held>, <P as FromScalar<'a, Class>>::Home);

#[inline]
fn made<'a, Way: Convert<T> + Default, T: ?Sized, Class, P: FromScalar<'a, Class, Home: 'a>>(
    value: Ref<'a, T>,
    home: &'a impl Keep<Making<'a, P, Class>>,
    cx: &Context,
) -> Result<P> {
    let (held, home) = home.keep((Slot::NEW, Default::default()));
    P::from_scalar(Way::default().to_scalar(value, held, cx)?, home, cx)
}

/// A `P` that borrows nothing.
#[inline]
pub fn owned<Way: Convert<T> + Default, T: ?Sized, Class, P: for<'a> FromScalar<'a, Class, Home = ()>>(
    value: Ref<T>,
    cx: &Context,
) -> Result<P> {
    let home = Slot::NEW;
    P::from_scalar(Way::default().to_scalar(value, &home, cx)?, &(), cx)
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
        Ref::To(text) => Ok(text),
        Ref::Other(other) => text(other, home, cx),
    };
    [T: Leaf + for<'b> FromScalar<'b, Numeric, Home = ()>] ByNumber: T => T, (), |_, value, _, cx| {
        owned::<ByLeaf, T, Numeric, T>(value, cx)
    };
    [T: Leaf<Class = Dynamic>] ByValue: T => &'a Value, Value, |_, value, home, cx| {
        Ok(home.keep(owned::<ByLeaf, T, Dynamic, Value>(value, cx)?))
    };
    [P] ByNull: super::Never => Option<P>, (), |_, value, _, _| match super::scalar(value) {
        Scalar::Null => Ok(None),
        other => Err(unfit::<P>(other)),
    };
    [T: Collection<Item: AsRef<str>> + ?Sized] ByStrs: T => &'a [&'a str], Vec<&'a str>, |_, value, home, _| {
        Ok(home.keep(strs(value)?))
    };
    [] Made<ByStrs>: Value => &'a [&'a str], Making<'a, &'a [&'a str], Dynamic>, |_, value, home, cx| {
        made::<ByLeaf, Value, Dynamic, _>(value, home, cx)
    };
    [T: ?Sized] ByReference: T => &'a T, (), |_, value, _, _| typed(value);
    [T: Display + ?Sized] ByDynDisplay: T => &'a (dyn Display + 'a), String, |_, value, home, cx| {
        Ok(home.keep(owned::<ByDisplay, T, Textual, String>(value, cx)?))
    };
    [T: Clone] ByClone: T => T, (), |_, value, _, _| typed(value).cloned();
    [T: Copy + FromScalar<'a, Dynamic, Home = ()>] OrMade<ByClone>: T => T, (), |_, value, _, cx| match value {
        Ref::To(value) => Ok(*value),
        Ref::Other(other) => T::from_scalar(other, &(), cx),
    };
    [T: Copy + FromScalar<'a, Dynamic, Home = ()>] OrMade<ByReference>: T => &'a T, T, |_, value, home, cx| {
        match value {
            Ref::To(value) => Ok(value),
            Ref::Other(other) => Ok(home.keep(T::from_scalar(other, &(), cx)?)),
        }
    };
    [T: Clone] ByClonedItems: [T] => Vec<T>, (), |_, value, _, _| typed(value).map(<[T]>::to_vec);
    [T: Clone] ByClonedItems: Listed<'a, T> => Vec<T>, (), |_, value, _, _| {
        typed(value)?.values().iter().map(|item| typed(*item).cloned()).collect()
    };
    [T: Leaf + ?Sized, P: FromScalar<'a, T::Class, Home: 'a>] Made<ByLeaf>: T => P, Making<'a, P, T::Class>,
    |_, value, home, cx| made::<ByLeaf, T, T::Class, P>(value, home, cx);
    [T: Moment + ?Sized, P: FromScalar<'a, Dated, Home: 'a>] Made<ByMoment>: T => P, Making<'a, P, Dated>,
    |_, value, home, cx| made::<ByMoment, T, Dated, P>(value, home, cx);
    [T: Display + ?Sized, P: FromScalar<'a, Textual, Home: 'a>] Made<ByDisplay>: T => P, Making<'a, P, Textual>,
    |_, value, home, cx| made::<ByDisplay, T, Textual, P>(value, home, cx);
    [T: serde::Serialize + ?Sized, P: FromScalar<'a, Structured, Home: 'a>] Made<BySerde>: T => P,
    Making<'a, P, Structured>, |_, value, home, cx| made::<BySerde, T, Structured, P>(value, home, cx);
    [T: serde::Serialize + ?Sized, P: FromScalar<'a, Structured, Home: 'a>] Made<ByCollection>: Listed<'a, T> => P,
    Making<'a, P, Structured>, |_, value, home, cx| {
        let (held, home) = home.keep((Slot::NEW, Default::default()));
        let items = super::entries(value).map(|(key, item)| {
            Ok((super::scalar(key).key()?, owned::<BySerde, T, Dynamic, Value>(item, cx)?))
        });
        let list = match value {
            Ref::To(_) => Held::Value(items.collect::<Result<Array<Value>>>()?.into()).kept(held),
            Ref::Other(other) => other,
        };
        P::from_scalar(list, home, cx)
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
    [P: FromScalar<'a, Dynamic, Home: 'a>] Made<ByCollection>: dyn super::json::Json => P, Making<'a, P, Dynamic>,
    |_, value, home, cx| made::<BySerde, dyn super::json::Json, Dynamic, P>(value, home, cx);
}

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
    /// How an argument reaches its parameter. The ways before the first `Made` each give an open parameter one type.
    passing<P, T>(&Parameter<P>, Ref<'_, T>): Pass<'p, P, T> =
        ByStr, ByNumber, ByValue, OrMade<ByReference>, ByReference,
        Optional<ByStr>, Optional<ByNumber>, Optional<ByValue>, Optional<OrMade<ByReference>>, Optional<ByReference>,
        Made<ByStrs>, Made<ByLeaf>, OrMade<ByClone>, ByClone, ByClonedItems, Lent<ByClonedItems>,
        Optional<OrMade<ByClone>>, Optional<ByClone>, Optional<ByClonedItems>, Optional<Lent<ByClonedItems>>,
        ByStrs, ByDynDisplay, Optional<ByDynDisplay>, Made<ByMoment>, Made<ByDisplay>, Made<ByCollection>,
        Made<BySerde>, ByNull, Unable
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

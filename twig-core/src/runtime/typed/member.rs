//! Choosing among the methods that `a.b` may mean, and unpacking what a call returns.

use std::fmt::{Debug, Display};
use std::ops::Deref;

use super::{ByDebug, ByDefault, ByDisplay, ByIterator, Keep, Ref, Unable, collected};
use crate::runtime::Context;
use crate::{Error, Result};

/// What generated code's fallback methods return: the type has no such method.
#[derive(Default)]
pub struct Missing;

/// The candidate at this position is the first that exists.
#[derive(Clone, Copy, Default)]
pub struct Nth<const N: usize>;

/// Takes the first of five candidates that is not [`Missing`].
pub trait Choose<Candidates: ?Sized> {
    /// That candidate's type.
    type Chosen;

    /// That candidate.
    fn choose(self, candidates: Candidates) -> Self::Chosen
    where
        Candidates: Sized;
}

/// Whether a probe has picked a getter with a prefix, behind which a field may hide.
#[derive(Default)]
pub struct Prefixed<const IS_PREFIXED: bool>;

/// Says that of a candidate.
pub trait Guess: Sized {
    /// A [`Prefixed`].
    type Guessed: Default;

    /// That marker.
    #[inline]
    fn guess(self) -> Self::Guessed {
        Self::Guessed::default()
    }
}

impl Guess for NoneFound {
    type Guessed = Prefixed<false>;
}

/// No candidate exists.
#[derive(Clone, Copy, Default)]
pub struct NoneFound;

impl Choose<(Missing, Missing, Missing, Missing, Missing)> for NoneFound {
    type Chosen = Missing;

    #[inline]
    fn choose(self, _: (Missing, Missing, Missing, Missing, Missing)) -> Missing {
        Missing
    }
}

macro_rules! choices {
    ($($n:tt: <$($t:ident),+> $candidates:ty;)+) => {$(
        impl<$($t),+> Choose<$candidates> for Nth<$n> {
            type Chosen = T;

            #[inline]
            fn choose(self, candidates: $candidates) -> T {
                candidates.$n
            }
        }

        impl Guess for Nth<$n> {
            type Guessed = Prefixed<{ $n > 1 }>;
        }
    )+};
}

choices! {
    4: <T> (Missing, Missing, Missing, Missing, T);
    3: <T, A> (Missing, Missing, Missing, T, A);
    2: <T, A, B> (Missing, Missing, T, A, B);
    1: <T, A, B, C> (Missing, T, A, B, C);
    0: <T, A, B, C, D> (T, A, B, C, D);
}

ladder! {
    /// Which candidate exists.
    choosing<T>(&T): Choose<T> = NoneFound, Nth<4>, Nth<3>, Nth<2>, Nth<1>, Nth<0>
}

ways! {
    /// The type is a `Result` whose error says nothing.
    ByFailure;
    /// The type is a `Result` with this crate's error.
    ByOwnError;
    /// The type is an `Option` of an iterator.
    ByOptionalIterator;
    /// The type implements `Deref`.
    ByDeref;
    /// No method exists, so the name is a field.
    ByField;
}

/// Makes a call's result a value: an `Err` fails the render, and an iterator is collected.
pub trait Unpack<T: ?Sized> {
    /// The value's type.
    type Unpacked;

    /// The value.
    fn unpack(self, returned: T) -> Result<Self::Unpacked>
    where
        T: Sized;
}

macro_rules! unpackings {
    ($([$($generics:tt)*] $way:ty: $returned:ty => $unpacked:ty, |$value:ident| $body:expr;)+) => {$(
        impl<$($generics)*> Unpack<$returned> for $way {
            type Unpacked = $unpacked;

            #[inline]
            fn unpack(self, $value: $returned) -> Result<$unpacked> {
                $body
            }
        }
    )+};
}

unpackings! {
    [T] ByOwnError: Result<T, Error> => T, |result| result;
    [T, E: Display] ByDisplay: Result<T, E> => T, |result| result.map_err(|error| Error::runtime(error.to_string()));
    [T, E: Debug] ByDebug: Result<T, E> => T, |result| result.map_err(|error| Error::runtime(format!("{error:?}")));
    [T, E] ByFailure: Result<T, E> => T, |result| result.map_err(|_| Error::runtime("this call returned an error"));
    [T: Iterator] ByIterator: T => Vec<T::Item>, |items| collected(items, &Context::DEFAULT);
    [T: Iterator] ByOptionalIterator: Option<T> => Option<Vec<T::Item>>, |items| {
        items.map(|items| collected(items, &Context::DEFAULT)).transpose()
    };
    [T] ByDefault: T => T, |value| Ok(value);
}

ladder! {
    /// What kind of result a call has.
    unpacking<T>(&T): Unpack<T> = ByOwnError, ByDisplay, ByDebug, ByFailure, ByIterator, ByOptionalIterator, ByDefault
}

/// Gives something on which generated code can write `.b`: the object itself if no method was found, or else a
/// wrapper whose one field `b` is the method's result.
pub trait Hold {
    /// The object or the wrapper.
    type Holder<'o, 'h, T: ?Sized + 'o, Wrapper: 'h>;

    /// The holder.
    fn hold<'o, 'h, T: ?Sized, Wrapper>(
        self,
        object: &'o T,
        wrapper: Wrapper,
        home: &'h impl Keep<Wrapper>,
    ) -> Self::Holder<'o, 'h, T, Wrapper>;
}

impl Hold for ByField {
    type Holder<'o, 'h, T: ?Sized + 'o, Wrapper: 'h> = &'o T;

    #[inline]
    fn hold<'o, T: ?Sized, Wrapper>(self, object: &'o T, _: Wrapper, _: &impl Keep<Wrapper>) -> &'o T {
        object
    }
}

impl Hold for ByDefault {
    type Holder<'o, 'h, T: ?Sized + 'o, Wrapper: 'h> = &'h Wrapper;

    #[inline]
    fn hold<'h, T: ?Sized, Wrapper>(self, _: &T, wrapper: Wrapper, home: &'h impl Keep<Wrapper>) -> &'h Wrapper {
        home.keep(wrapper)
    }
}

ladder! {
    /// Whether a method was found, where a field would do instead.
    holding<T>(&T): Exist<T> = ByField, ByDefault
}

/// Whether a way applies after `Found`.
pub trait Exist<Found: ?Sized> {}

impl Exist<Missing> for ByField {}

impl<Found> Exist<Found> for ByDefault {}

/// Whether a way applies after `Found` on a `T`.
pub trait ExistOn<Found: ?Sized, T: ?Sized> {}

// Such a handle is always dynamic, so the call is never made.
impl ExistOn<Missing, super::Never> for ByField {}

impl<T: ?Sized> ExistOn<Missing, T> for Unable {}

impl<Found, T: ?Sized> ExistOn<Found, T> for ByDefault {}

ladder! {
    /// Whether a method was found, where nothing else would do.
    finding<Found, T>(&Found, &T): ExistOn<Found, T> = ByField, Unable, ByDefault
}

// After the one error about the missing method, the value behaves as null.
impl super::Wrapper for Missing {
    type Inner = super::Never;

    fn inner(&self) -> Ref<'_, super::Never> {
        Ref::NULL
    }
}

/// Gives a second receiver where the first had no method. The fallbacks hide the methods of a `Deref` target, and
/// those that take `self` by value.
pub trait Retry<T: ?Sized> {
    /// The receiver's type.
    type Receiver<'a>
    where
        T: 'a;

    /// The receiver, or [`Missing`].
    fn receiver(self, object: &T) -> Self::Receiver<'_>;
}

/// Whether a way of [`Retry`] applies after `Found`.
pub trait RetryAfter<Found: ?Sized, T: ?Sized> {}

macro_rules! retries {
    ($([$($generics:tt)*] $way:ty => $receiver:ty, |$object:pat_param| $body:expr;)+) => {$(
        impl<$($generics)*> Retry<T> for $way {
            type Receiver<'a> = $receiver where T: 'a;

            #[inline]
            fn receiver(self, $object: &T) -> Self::Receiver<'_> {
                $body
            }
        }
    )+};
}

retries! {
    [T: Deref + ?Sized] ByDeref => &'a T::Target, |object| object;
    [T: Copy] super::ByClone => T, |object| *object;
    [T: ?Sized] ByDefault => Missing, |_| Missing;
}

impl<T: Deref + ?Sized> RetryAfter<Missing, T> for ByDeref {}

impl<T: Copy> RetryAfter<Missing, T> for super::ByClone {}

impl<Found, T: ?Sized> RetryAfter<Found, T> for ByDefault {}

ladder! {
    /// Whether there is a second receiver.
    retrying<Found, T>(&Found, &T): RetryAfter<Found, T> = ByDeref, super::ByClone, ByDefault
}

ways! {
    /// The global is a function.
    ByCall;
}

/// Reads a global, which is a function with no parameters or else a constant or a static.
pub trait Global<T: ?Sized> {
    /// What reading it gives.
    type Read<'a>
    where
        T: 'a;

    /// Reads it.
    fn read(self, global: &T) -> Self::Read<'_>;
}

impl<T: Fn() -> R, R> Global<T> for ByCall {
    type Read<'a>
        = R
    where
        T: 'a;

    #[inline]
    fn read(self, global: &T) -> R {
        global()
    }
}

impl<T: ?Sized> Global<T> for ByDefault {
    type Read<'a>
        = &'a T
    where
        T: 'a;

    #[inline]
    fn read(self, global: &T) -> &T {
        global
    }
}

ladder! {
    /// What kind of item a global is.
    reading<T>(&T): Global<T> = ByCall, ByDefault
}

/// What a method is called on.
pub trait Receiver<T: ?Sized> {
    /// `T`, or [`Never`](super::Never) for a type whose Rust methods a template does not mean.
    type Called: ?Sized;

    /// The handle to call it on.
    fn receiver(self, object: Ref<'_, T>) -> Ref<'_, Self::Called>;
}

impl<T: ?Sized> Receiver<T> for ByDefault {
    type Called = T;

    #[inline]
    fn receiver(self, object: Ref<'_, T>) -> Ref<'_, T> {
        object
    }
}

ladder! {
    /// Whether a value has Rust methods.
    calling<T>(Ref<'_, T>): Receiver<T> = super::ByCollection, ByDefault
}

//! The handle on a value whose Rust type is kept.

use std::marker::PhantomData;

use crate::runtime::Scalar;

/// A reference to a `T`, or whatever the template put in its place: null for `None`, `false` for the `first` of
/// nothing, the `'nobody'` of `user ?? 'nobody'`.
pub enum Ref<'a, T: ?Sized> {
    /// The typed value.
    To(&'a T),
    /// Any other value.
    Other(Scalar<'a>),
}

impl<T: ?Sized> Clone for Ref<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Ref<'_, T> {}

impl<'a, T: ?Sized> Ref<'a, T> {
    /// Twig's null.
    pub const NULL: Self = Self::Other(Scalar::Null);

    /// Whether this is null.
    #[inline]
    pub fn is_null(self) -> bool {
        matches!(self, Self::Other(Scalar::Null))
    }

    /// Its type.
    #[inline]
    pub fn witness(self) -> Witness<T> {
        Witness::NEW
    }

    #[inline]
    pub(super) fn then<U: ?Sized>(self, next: fn(&'a T) -> Ref<'a, U>) -> Ref<'a, U> {
        match self {
            Self::To(value) => next(value),
            Self::Other(other) => Ref::Other(other),
        }
    }
}

/// The `T` of a [`Ref`] that is always dynamic.
pub enum Never {}

impl serde::Serialize for Never {
    fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        match *self {}
    }
}

/// A dynamic value as a handle.
#[inline]
pub fn dynamic(value: Scalar<'_>) -> Ref<'_, Never> {
    Ref::Other(value)
}

/// The value of a handle that is always dynamic.
#[inline]
pub fn scalar(value: Ref<'_, Never>) -> Scalar<'_> {
    match value {
        Ref::To(never) => match *never {},
        Ref::Other(other) => other,
    }
}

/// What was found, or null.
#[inline]
pub fn or_null<T: ?Sized>(found: Option<Ref<'_, T>>) -> Ref<'_, T> {
    found.unwrap_or(Ref::NULL)
}

/// The first of `values` that is not null, or else null.
#[inline]
pub fn first_set<const N: usize>(values: [Scalar<'_>; N]) -> Scalar<'_> {
    values.into_iter().find(|value| !value.is_null()).unwrap_or(Scalar::Null)
}

/// The typed value, if there is one.
#[inline]
pub fn present<T: ?Sized>(value: Ref<'_, T>) -> Option<&T> {
    if let Ref::To(value) = value { Some(value) } else { None }
}

/// Carries a type from one place in generated code to another, for inference.
pub struct Witness<T: ?Sized>(PhantomData<*const T>);

impl<T: ?Sized> Clone for Witness<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Witness<T> {}

impl<T: ?Sized> Witness<T> {
    /// A witness of a type still to be inferred.
    pub const NEW: Self = Self(PhantomData);

    /// Makes the type that of `value`.
    #[inline]
    pub fn typed(self, value: Ref<'_, T>) -> Ref<'_, T> {
        value
    }

    /// A handle of the type, on a value that is not of it.
    #[inline]
    pub fn other(self, value: Scalar<'_>) -> Ref<'_, T> {
        Ref::Other(value)
    }
}

ways! {
    /// The two types are the same.
    BySameType;
}

/// Fits a `B` into a place for an `A`.
pub trait Conform<A: ?Sized, B: ?Sized> {
    /// What is left to be made dynamic: nothing, if the types agree.
    type Misfit: ?Sized;

    /// The value as an `A`, or else as it was.
    fn conform(self, place: Witness<A>, value: Ref<'_, B>) -> Result<Ref<'_, A>, Ref<'_, Self::Misfit>>;
}

impl<A: ?Sized> Conform<A, A> for BySameType {
    type Misfit = Never;

    #[inline]
    fn conform(self, _: Witness<A>, value: Ref<'_, A>) -> Result<Ref<'_, A>, Ref<'_, Never>> {
        Ok(value)
    }
}

impl<A: ?Sized, B: ?Sized> Conform<A, B> for super::ByDefault {
    type Misfit = B;

    #[inline]
    fn conform(self, _: Witness<A>, value: Ref<'_, B>) -> Result<Ref<'_, A>, Ref<'_, B>> {
        Err(value)
    }
}

ladder! {
    /// Whether two branches, or two items of a list, have the same type.
    conforming<A, B>(Witness<A>, Ref<'_, B>): Conform<A, B> = BySameType, super::ByDefault
}

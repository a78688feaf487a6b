//! Looking through `Option`, references and smart pointers.

use std::borrow::Cow;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::{Never, Ref};
use crate::runtime::{Scalar, Value};

/// A type that a template sees through.
pub trait Wrapper {
    /// What is inside.
    type Inner: ?Sized;

    /// The inside.
    fn inner(&self) -> Ref<'_, Self::Inner>;
}

macro_rules! pointers {
    ($([$($generics:tt)*] $pointer:ty,)+) => {$(
        impl<$($generics)*> Wrapper for $pointer {
            type Inner = <Self as Deref>::Target;

            #[inline]
            fn inner(&self) -> Ref<'_, Self::Inner> {
                Ref::To(&**self)
            }
        }
    )+};
}

pointers! {
    [T: ?Sized] &T,
    [T: ?Sized] &mut T,
    [T: ?Sized] Box<T>,
    [T: ?Sized] Rc<T>,
    [T: ?Sized] Arc<T>,
    [T: ?Sized + ToOwned] Cow<'_, T>,
    [T: Deref] std::pin::Pin<T>,
    [T: ?Sized] std::cell::Ref<'_, T>,
    [T: ?Sized] std::cell::RefMut<'_, T>,
    [T: ?Sized] std::mem::ManuallyDrop<T>,
    [T: ?Sized] std::sync::MutexGuard<'_, T>,
    [T: ?Sized] std::sync::RwLockWriteGuard<'_, T>,
    [T, F: FnOnce() -> T] once_cell::unsync::Lazy<T, F>,
    [T: ?Sized] std::sync::RwLockReadGuard<'_, T>,
    [T, F: FnOnce() -> T] std::cell::LazyCell<T, F>,
    [T, F: FnOnce() -> T] std::sync::LazyLock<T, F>,
    [T, F: FnOnce() -> T] once_cell::sync::Lazy<T, F>,
    [T] Vec<T>,
    [] String,
    [] std::path::PathBuf,
    [] std::ffi::OsString,
}

macro_rules! wrappers {
    ($([$($generics:tt)*] $wrapper:ty => $inner:ty, |$this:ident| $body:expr;)+) => {$(
        impl<$($generics)*> Wrapper for $wrapper {
            type Inner = $inner;

            #[inline]
            fn inner(&self) -> Ref<'_, $inner> {
                let $this = self;
                $body
            }
        }
    )+};
}

#[inline]
fn optional<T>(value: Option<&T>) -> Ref<'_, T> {
    match value {
        Some(value) => Ref::To(value),
        None => Ref::NULL,
    }
}

wrappers! {
    [T] Option<T> => T, |option| optional(option.as_ref());
    [T] std::cell::OnceCell<T> => T, |cell| optional(cell.get());
    [T] std::sync::OnceLock<T> => T, |cell| optional(cell.get());
    [T, const N: usize] [T; N] => [T], |array| Ref::To(array);
    [T] std::num::Wrapping<T> => T, |number| Ref::To(&number.0);
    [T] std::num::Saturating<T> => T, |number| Ref::To(&number.0);
    [T: ?Sized] Ref<'_, T> => T, |handle| *handle;
    [] Value => Never, |value| Ref::Other(value.as_scalar());
    [] () => Never, |_unit| Ref::Other(Scalar::Null);
}

/// Takes one layer off, where the macro knows that there is one.
#[inline]
pub fn inner<T: Wrapper + ?Sized>(value: Ref<'_, T>) -> Ref<'_, T::Inner> {
    value.then(T::inner)
}

ways! {
    /// One layer, and then the layers that `Rest` takes off.
    Layer<Rest>;
}

/// Takes every layer off a `T`.
pub trait Peel<T: ?Sized> {
    /// What is under them.
    type Core: ?Sized;

    /// The core of `value`.
    fn peel(self, value: Ref<'_, T>) -> Ref<'_, Self::Core>;
}

impl<T: ?Sized> Peel<T> for super::ByDefault {
    type Core = T;

    #[inline]
    fn peel(self, value: Ref<'_, T>) -> Ref<'_, T> {
        value
    }
}

impl<T: Wrapper + ?Sized, Rest: Peel<T::Inner>> Peel<T> for Layer<Rest> {
    type Core = Rest::Core;

    #[inline]
    fn peel(self, value: Ref<'_, T>) -> Ref<'_, Rest::Core> {
        self.0.peel(inner(value))
    }
}

type One = Layer<super::ByDefault>;
type Two = Layer<One>;
type Four = Layer<Layer<Two>>;
type Six = Layer<Layer<Four>>;

ladder! {
    /// How many layers a type has, up to eight.
    peeling<T>(Ref<'_, T>): Peel<T> =
        Layer<Layer<Six>>, Layer<Six>, Six, Layer<Four>, Four, Layer<Two>, Two, One, super::ByDefault
}

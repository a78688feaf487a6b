//! A template sees through pointers and `Option`s, but a function may want a field as it is.

use std::ops::Deref;

use super::Parameter;
use crate::runtime::typed::{ByDefault, ByDeref, BySameType, Ref};

ways! {
    /// The parameter refers to the field itself.
    ByWholeField;
    /// The parameter refers to the `Arc` or the like that the field refers to.
    ByReferent;
    /// The parameter is a clone of the field, such as an `Arc`.
    ByClonedField;
}

/// Chooses what to pass as a `P`, of a `Field` and the `Core` that a template sees in it.
pub trait Need<P: ?Sized, Field: ?Sized, Core: ?Sized> {
    /// Its type.
    type Passed: ?Sized;

    /// Its handle.
    fn choose<'a>(field: &'a Field, core: Ref<'a, Core>) -> Ref<'a, Self::Passed>;
}

macro_rules! needs {
    ($(
        [$($generics:tt)*] $way:ty: $parameter:ty, $whole:ty => $passed:ty,
        |$field:pat_param, $core:pat_param| $body:expr;
    )+) => {$(
        impl<$($generics)*> Need<$parameter, $whole, C> for $way {
            type Passed = $passed;

            #[inline]
            fn choose<'a>($field: &'a $whole, $core: Ref<'a, C>) -> Ref<'a, $passed> {
                $body
            }
        }
    )+};
}

needs! {
    [F: ?Sized, C: ?Sized] BySameType: &C, F => C, |_, core| core;
    [F: ?Sized, C: ?Sized] ByWholeField: &F, F => F, |field, _| Ref::To(field);
    [F: Deref + ?Sized, C: ?Sized] ByReferent: &F::Target, F => F::Target, |field, _| Ref::To(&**field);
    [F: ?Sized, C: Deref + ?Sized] ByDeref: &C::Target, F => C::Target, |_, core| core.then(|core| Ref::To(&**core));
    [F: Clone + Deref, C: ?Sized] ByClonedField: F, F => F, |field, _| Ref::To(field);
    [P: ?Sized, F: ?Sized, C: ?Sized] ByDefault: P, F => C, |_, core| core;
}

ladder! {
    /// How much of a field is taken off for its parameter.
    needing<P, F, C>(&Parameter<P>, &F, Ref<'_, C>): Need<P, F, C> =
        BySameType, ByWholeField, ByReferent, ByDeref, ByClonedField, ByDefault
}

/// [`Need::choose`], with the parameter's type taken from `parameter`.
#[inline]
pub fn needed<'a, Way: Need<P, F, C>, P, F: ?Sized, C: ?Sized>(
    _way: Way,
    _parameter: &Parameter<P>,
    field: &'a F,
    core: Ref<'a, C>,
) -> Ref<'a, Way::Passed> {
    Way::choose(field, core)
}

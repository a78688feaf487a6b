//! Comparing two values of one Rust type with that type's own traits.

use std::cmp::Ordering;
use std::mem::discriminant;

use super::{ByCollection, ByDefault, ByLeaf, Collection, Leaf, Ref};

ways! {
    /// The type implements `PartialEq`.
    ByEquality;
    /// The type implements `PartialOrd`.
    ByOrder;
    /// One side is a named constant, which is taken for a unit variant.
    ByVariant;
}

/// Compares an `A` with a `B`. `None` leaves the matter to PHP's rules.
pub trait Relate<A: ?Sized, B: ?Sized>: Sized {
    /// Whether it uses the type's own traits. No value of such a type is like null.
    const IS_OWN: bool = false;

    /// The order of two values. A way that only knows equality calls every difference `Greater`.
    #[inline]
    fn order(_: &A, _: &B) -> Option<Ordering> {
        None
    }

    /// The order of two handles.
    #[inline]
    fn relate(self, left: Ref<'_, A>, right: Ref<'_, B>) -> Option<Ordering> {
        match (left, right) {
            (Ref::To(left), Ref::To(right)) => Self::order(left, right),
            (Ref::To(_), null) if Self::IS_OWN && null.is_null() => Some(Ordering::Greater),
            (null, Ref::To(_)) if Self::IS_OWN && null.is_null() => Some(Ordering::Less),
            _ => None,
        }
    }
}

#[inline]
fn sameness(same: bool) -> Option<Ordering> {
    Some(if same { Ordering::Equal } else { Ordering::Greater })
}

impl<A: Leaf + ?Sized, B: ?Sized> Relate<A, B> for ByLeaf {}

impl<A: Collection + ?Sized, B: ?Sized> Relate<A, B> for ByCollection {}

impl<A: ?Sized, B: ?Sized> Relate<A, B> for ByDefault {}

impl<A: PartialEq + ?Sized> Relate<A, A> for ByEquality {
    const IS_OWN: bool = true;

    #[inline]
    fn order(left: &A, right: &A) -> Option<Ordering> {
        sameness(left == right)
    }
}

impl<A: PartialOrd + ?Sized> Relate<A, A> for ByOrder {
    const IS_OWN: bool = true;

    #[inline]
    fn order(left: &A, right: &A) -> Option<Ordering> {
        left.partial_cmp(right)
    }
}

impl<A> Relate<A, A> for ByVariant {
    const IS_OWN: bool = true;

    #[inline]
    fn order(left: &A, right: &A) -> Option<Ordering> {
        sameness(discriminant(left) == discriminant(right))
    }
}

ladder! {
    /// How two values are tested for equality.
    equating<A, B>(Ref<'_, A>, Ref<'_, B>): Relate<A, B> = ByLeaf, ByCollection, ByEquality, ByDefault
}

ladder! {
    /// How a value is tested for equality with an enum's variant.
    matching<A, B>(Ref<'_, A>, Ref<'_, B>): Relate<A, B> = ByLeaf, ByCollection, ByEquality, ByVariant, ByDefault
}

ladder! {
    /// How two values are ordered.
    ordering<A, B>(Ref<'_, A>, Ref<'_, B>): Relate<A, B> = ByLeaf, ByCollection, ByOrder, ByDefault
}

/// Whether two values that this way relates also need the `Conversion` to a Twig value.
pub trait Excuse<Conversion> {
    /// The way that has to be able.
    type Needed: Default;

    /// That way's marker.
    #[inline]
    fn needed(self, _: Conversion) -> Self::Needed
    where
        Self: Sized,
    {
        Self::Needed::default()
    }
}

macro_rules! excuses {
    ($($way:ty => $needed:ty),+) => {$(
        impl<Conversion: Default> Excuse<Conversion> for $way {
            type Needed = $needed;
        }
    )+};
}

excuses!(ByEquality => Self, ByOrder => Self, ByVariant => Self);
excuses!(ByLeaf => Conversion, ByCollection => Conversion, ByDefault => Conversion);

//! Choosing an implementation by what a type can do, on stable Rust.
//!
//! `printing(x).twig_way()` starts from `&&&Probe` and drops one `&` at a time, as any method call does. Each depth has
//! one impl, which applies only if its way can handle the type. The result is an empty marker for that way.

use std::marker::PhantomData;

/// The question that one ladder asks about some types.
pub struct Probe<Ladder, Types>(pub(super) PhantomData<(Ladder, Types)>);

/// A rung of a ladder.
pub trait Rung: Sized {
    /// The way that this rung stands for.
    type Way: Default;

    /// The marker of the first way that applies.
    #[inline]
    fn twig_way(self) -> Self::Way {
        Self::Way::default()
    }
}

/// Whether a way can be taken.
pub trait Judged: Sized {
    /// A [`Verdict`].
    type Verdict: Default;

    /// What generated code checks, through a trait that carries the template's place.
    #[inline]
    fn verdict(self) -> Self::Verdict {
        Self::Verdict::default()
    }
}

/// It stands in for a way in rustc's message, which so has none of the runtime's names.
#[derive(Default)]
pub struct Verdict<const IS_ABLE: bool>;

macro_rules! behind {
    (type $probe:ty;) => { $probe };
    (type $probe:ty; $first:ty, $($rest:ty,)*) => { &'p behind!(type $probe; $($rest,)*) };
    (value;) => { $crate::runtime::typed::Probe(::std::marker::PhantomData) };
    (value; $first:ty, $($rest:ty,)*) => { &behind!(value; $($rest,)*) };
}

/// Declares a ladder: its name, the trait of its operation, and its ways from the best down.
macro_rules! ladder {
    ($(#[$doc:meta])* $name:ident<$($t:ident),+>($($argument:ty),+): $operation:path = $($way:ty),+) => {
        #[doc(hidden)]
        #[allow(non_camel_case_types)]
        pub enum $name {}

        $(#[$doc])*
        #[inline]
        #[allow(clippy::type_complexity)]
        pub fn $name<'p, $($t: ?Sized + 'p),+>($(_: $argument),+)
        -> behind!(type $crate::runtime::typed::Probe<$name, ($(*const $t,)+)>; $($way,)+) {
            behind!(value; $($way,)+)
        }

        ladder!(@rungs $name <$($t),+> $operation; $($way,)+);
    };
    (@rungs $name:ident <$($t:ident),+> $operation:path;) => {};
    (@rungs $name:ident <$($t:ident),+> $operation:path; $way:ty, $($rest:ty,)*) => {
        impl<'p, $($t: ?Sized),+> $crate::runtime::typed::Rung
            for behind!(type $crate::runtime::typed::Probe<$name, ($(*const $t,)+)>; $way, $($rest,)*)
        where
            $way: $operation,
        {
            type Way = $way;
        }

        ladder!(@rungs $name <$($t),+> $operation; $($rest,)*);
    };
}

macro_rules! ways {
    ($($(#[$doc:meta])* $name:ident $(<$inner:ident>)?;)+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        pub struct $name $(<$inner>($inner))?;

        impl $(<$inner>)? $crate::runtime::typed::Judged for $name $(<$inner>)? {
            type Verdict = $crate::runtime::typed::Verdict<true>;
        }
    )+};
}

ways! {
    /// The type is a number, a boolean or a string.
    ByLeaf;
    /// The type is one of the collections that the runtime knows.
    ByCollection;
    /// The type is a template.
    ByTemplate;
    /// The type implements `Display`.
    ByDisplay;
    /// The type implements `AsRef<str>`.
    ByAsRef;
    /// The type implements `Debug`.
    ByDebug;
    /// The type implements `Serialize`.
    BySerde;
    /// Nothing is known of the type, and nothing needs to be.
    ByDefault;
}

/// No way applies. It has every operation, as an error, so that one mistake gives one message.
#[derive(Clone, Copy, Default)]
pub struct Unable;

impl Judged for Unable {
    type Verdict = Verdict<false>;
}

/// Whether a ladder has found a way.
#[inline]
pub fn is_able<Way: 'static>(_: Way) -> bool {
    std::any::TypeId::of::<Way>() != std::any::TypeId::of::<Unable>()
}

/// A way that would work, but is far more likely a mistake.
#[derive(Clone, Copy, Default)]
pub struct Refused<Way>(Way);

impl<Way> Judged for Refused<Way> {
    type Verdict = Verdict<false>;
}

#[cold]
pub(super) fn lacks<T: ?Sized>(ability: &str) -> crate::Error {
    crate::Error::runtime(format!("`{}` needs {ability} to be used like this", std::any::type_name::<T>()))
}

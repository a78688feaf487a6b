//! Arguments for parameters that a function knows only by their traits.

use std::borrow::Cow;
use std::fmt::{self, Display};

use crate::Result;
use crate::runtime::typed::{ByAsRef, ByDisplay, ByLeaf, ByMoment, ByTemplate, Convert, Held, Keep, Ref, Unable};
use crate::runtime::{Context, Scalar};

ways! {
    /// A reference to the type converts into a `String`.
    ByInto;
    /// The type is `Clone`, and converts into a `String`.
    ByClonedInto;
}

impl<T: ?Sized> Convert<T> for ByInto
where
    for<'a> &'a T: Into<String>,
{
    #[inline]
    fn convert<'a>(value: &'a T, home: &'a impl Keep<Held>, _: &Context) -> Result<Scalar<'a>> {
        Ok(Held::Text(value.into()).kept(home))
    }
}

impl<T: Clone + Into<String>> Convert<T> for ByClonedInto {
    #[inline]
    fn convert<'a>(value: &'a T, home: &'a impl Keep<Held>, _: &Context) -> Result<Scalar<'a>> {
        Ok(Held::Text(value.clone().into()).kept(home))
    }
}

ladder! {
    /// How a value reaches an `impl Into<String>`.
    for_owned_text<T>(Ref<'_, T>): Convert<T> =
        ByLeaf, ByInto, ByClonedInto, ByTemplate, ByDisplay, ByAsRef, ByMoment, Unable
}

ladder! {
    /// How a value reaches an `impl AsRef<str>`.
    for_lent_text<T>(Ref<'_, T>): Convert<T> = ByLeaf, ByAsRef, ByTemplate, ByDisplay, ByMoment, Unable
}

/// An `impl Display` for a value that may be null, or whatever else the template put in the place of a `T`.
pub enum Shown<'a, T: ?Sized> {
    /// It prints as it does in Rust, under any format.
    Typed(&'a T),
    /// The text of another value.
    Text(Cow<'a, str>),
}

impl<'a, T: ?Sized> Shown<'a, T> {
    /// Fails for a value that has no text.
    #[inline]
    pub fn new(value: Ref<'a, T>, cx: &Context) -> Result<Self> {
        match value {
            Ref::To(value) => Ok(Self::Typed(value)),
            Ref::Other(other) => other.text(cx).map(Self::Text),
        }
    }
}

impl<T: Display + ?Sized> Display for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Typed(value) => value.fmt(f),
            // A precision is meant for the number that this stands in for, and would cut text short.
            Self::Text(text) if f.precision().is_some() => f.write_str(text),
            Self::Text(text) => f.pad(text),
        }
    }
}

/// Text as a `String`, since a `str` cannot become a trait object. Null stays null.
#[inline]
pub fn sized_text<'a>(value: Ref<str>, home: &'a impl Keep<String>, cx: &Context) -> Result<Ref<'a, String>> {
    Ok(match value {
        Ref::To(value) => Ref::To(home.keep(value.to_owned())),
        Ref::Other(Scalar::Null) => Ref::NULL,
        Ref::Other(other) => Ref::To(home.keep(other.text(cx)?.into_owned())),
    })
}

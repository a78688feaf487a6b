//! The Rust types that are Twig's numbers, booleans and strings.

use std::cell::Cell;
use std::num::NonZero;

use super::{Held, Keep, Never, Ref};
use crate::runtime::value::Markup;
use crate::runtime::{SafeFor, Scalar, Value};

/// The class of numbers and booleans, which a parameter of any simple type accepts.
pub enum Numeric {}
/// The class of strings, which a numeric parameter refuses.
pub enum Textual {}
/// The class of values whose type only shows at run time.
pub enum Dynamic {}

/// A type with a direct counterpart in Twig.
pub trait Leaf {
    /// [`Numeric`], [`Textual`] or [`Dynamic`].
    type Class;

    /// The counterpart.
    fn scalar<'a>(&'a self, home: &'a impl Keep<Held>) -> Scalar<'a>;
}

/// A [`Leaf`] whose counterpart needs no home.
pub trait Plain {
    /// The counterpart.
    fn plain(&self) -> Scalar<'_>;
}

/// The value of a handle, where the macro knows that its type is [`Plain`].
#[inline]
pub fn plain<T: Plain + ?Sized>(value: Ref<'_, T>) -> Scalar<'_> {
    match value {
        Ref::To(value) => value.plain(),
        Ref::Other(other) => other,
    }
}

#[inline]
fn unsigned(value: u64) -> Scalar<'static> {
    match i64::try_from(value) {
        Ok(small) => Scalar::Int(small),
        Err(_) => Scalar::UInt(value),
    }
}

macro_rules! plain {
    ($($class:ty: $($type:ty),+ => |$this:ident| $scalar:expr;)+) => {$($(
        impl Plain for $type {
            #[inline]
            fn plain(&self) -> Scalar<'_> {
                let $this = self;
                $scalar
            }
        }

        impl Leaf for $type {
            type Class = $class;

            #[inline]
            fn scalar<'a>(&'a self, _: &'a impl Keep<Held>) -> Scalar<'a> {
                self.plain()
            }
        }
    )+)+};
}

plain! {
    Numeric: i8, i16, i32, u8, u16, u32 => |number| Scalar::Int(i64::from(*number));
    Numeric: i64 => |number| Scalar::Int(*number);
    Numeric: isize => |number| Scalar::Int(*number as i64);
    Numeric: u64 => |number| unsigned(*number);
    Numeric: usize => |number| unsigned(*number as u64);
    Numeric: NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<u8>, NonZero<u16>, NonZero<u32> =>
        |number| Scalar::Int(i64::from(number.get()));
    Numeric: NonZero<i64> => |number| Scalar::Int(number.get());
    Numeric: NonZero<isize> => |number| Scalar::Int(number.get() as i64);
    Numeric: NonZero<u64> => |number| unsigned(number.get());
    Numeric: NonZero<usize> => |number| unsigned(number.get() as u64);
    Numeric: f32 => |number| Scalar::from(*number);
    Numeric: f64 => |number| Scalar::Float(*number);
    Numeric: bool => |truth| Scalar::Bool(*truth);
    Textual: str => |text| Scalar::Text(text);
    Dynamic: Value => |value| value.as_scalar();
    Dynamic: Never => |never| match *never {};
}

macro_rules! owning {
    ($($class:ty: [$($generics:tt)*] $type:ty => |$this:ident, $home:ident| $scalar:expr;)+) => {$(
        impl<$($generics)*> Leaf for $type {
            type Class = $class;

            #[inline]
            fn scalar<'a>(&'a self, $home: &'a impl Keep<Held>) -> Scalar<'a> {
                let $this = self;
                $scalar
            }
        }
    )+};
}

/// Beyond 64 bits a number is its digits: they print exactly, and count as a float in arithmetic.
fn wide<N: Copy + ToString + TryInto<i64> + TryInto<u64>>(number: N, home: &impl Keep<Held>) -> Scalar<'_> {
    let signed = number.try_into().ok().map(Scalar::Int);
    let fitting = signed.or_else(|| number.try_into().ok().map(Scalar::UInt));
    fitting.unwrap_or_else(|| Held::Text(number.to_string()).kept(home))
}

fn lossy<'a>(text: &'a std::ffi::OsStr, home: &'a impl Keep<Held>) -> Scalar<'a> {
    text.to_str().map_or_else(|| Held::Text(text.to_string_lossy().into_owned()).kept(home), Scalar::Text)
}

fn character(letter: char, home: &impl Keep<Held>) -> Scalar<'_> {
    static ASCII: &str = {
        const BYTES: [u8; 128] = {
            let (mut bytes, mut at) = ([0; 128], 0);
            while at < 128 {
                bytes[at] = at as u8;
                at += 1;
            }
            bytes
        };
        match std::str::from_utf8(&BYTES) {
            Ok(text) => text,
            Err(_) => panic!("ASCII is UTF-8"),
        }
    };
    let at = letter as usize;
    ASCII.get(at..=at).map_or_else(|| Held::Text(letter.into()).kept(home), Scalar::Text)
}

owning! {
    Numeric: [] i128 => |number, home| wide(*number, home);
    Numeric: [] u128 => |number, home| wide(*number, home);
    Numeric: [T: Plain + Copy] Cell<T> => |cell, home| Held::Value(cell.get().plain().to_value()).kept(home);
    Textual: [] char => |letter, home| character(*letter, home);
    Textual: [] std::path::Path => |path, home| lossy(path.as_os_str(), home);
    Textual: [] std::ffi::OsStr => |text, home| lossy(text, home);
    Textual: [T: AsRef<str>] Markup<T> => |markup, _home| Scalar::Markup(markup.0.as_ref(), SafeFor::All);
}

/// An integer or a float, free of the borrow that it was read through.
#[inline]
pub fn number(value: Scalar<'_>) -> Scalar<'static> {
    match value {
        Scalar::Int(number) => Scalar::Int(number),
        Scalar::UInt(number) => Scalar::UInt(number),
        Scalar::Float(number) => Scalar::Float(number),
        _ => Scalar::Null,
    }
}

/// The string in a value that the macro knows to be one.
#[inline]
pub fn text(value: Scalar<'_>) -> &str {
    if let Scalar::Text(text) = value { text } else { "" }
}

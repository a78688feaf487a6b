//! From a template's values to a closure's typed parameters, and back.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::time::SystemTime;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};

use super::State;
use crate::runtime::date::Date;
use crate::runtime::typed::{Dynamic, FromScalar};
use crate::runtime::value::Number;
use crate::runtime::{Scalar, Value};
use crate::{Error, Result};

/// The type of a closure's parameter.
///
/// | type | takes |
/// | --- | --- |
/// | `&str`, `String` | anything that prints |
/// | the integer and float types | numbers, and text that spells one |
/// | `bool` | anything, by whether `if` takes it as true |
/// | `&Value`, `Value` | anything |
/// | [`Date`], chrono's types, `SystemTime` | a date, or text or a timestamp that is one |
/// | `Vec<T>` | the values of a sequence or mapping |
/// | `BTreeMap<K, T>`, `HashMap<K, T>`, `IndexMap<K, T>` | the keys and values of a mapping or sequence |
/// | `Option<T>` | also null, or no argument |
/// | `&[Value]` | all the remaining arguments |
/// | [`&State`](State) | no argument: it is the render that calls |
pub trait Argument {
    #[doc(hidden)]
    type Borrowed<'a>;
    #[doc(hidden)]
    const IS_STATE: bool = false;

    /// Takes from the front of `values`. `spare` may keep a text that the result borrows.
    #[doc(hidden)]
    fn take<'a>(
        values: &mut &'a [Value],
        state: &'a State<'a>,
        spare: &'a OnceCell<String>,
    ) -> Result<Self::Borrowed<'a>>;
}

fn next<'a>(values: &mut &'a [Value]) -> Result<&'a Value> {
    values.split_off_first().ok_or_else(|| Error::runtime("this call has too few arguments"))
}

#[cold]
fn mismatch(expected: &str, found: &Value) -> Error {
    Error::runtime(format!("expected {expected} as an argument, found {}", found.as_scalar().described()))
}

fn number(value: &Value) -> Result<Number> {
    value.as_scalar().number().map_err(|_| mismatch("a number", value))
}

fn integer<T: TryFrom<i128>>(value: &Value) -> Result<T> {
    let wide = match (value.as_scalar(), number(value)?) {
        (Scalar::UInt(large), _) => i128::from(large),
        (_, Number::Int(whole)) => i128::from(whole),
        (_, Number::Float(whole)) if whole.fract() == 0.0 => whole as i128,
        _ => return Err(mismatch("an integer", value)),
    };
    T::try_from(wide)
        .map_err(|_| Error::runtime(format!("an argument is out of the range of `{}`", std::any::type_name::<T>())))
}

macro_rules! owned_arguments {
    ($($($type:ty),+ => |$value:ident, $state:pat_param| $convert:expr;)*) => {$($(
        impl Argument for $type {
            type Borrowed<'a> = Self;

            fn take<'a>(values: &mut &'a [Value], $state: &'a State<'a>, _: &'a OnceCell<String>) -> Result<Self> {
                let $value = next(values)?;
                $convert
            }
        }
    )+)*};
}

owned_arguments! {
    Value => |value, _| Ok(value.clone());
    bool => |value, _| Ok(value.is_true());
    String => |value, state| value.as_scalar().text(state.context()).map(String::from);
    i8, i16, i32, i64, isize, u8, u16, u32, u64, usize => |value, _| integer(value);
    f32 => |value, _| number(value).map(|number| number.float() as f32);
    f64 => |value, _| number(value).map(Number::float);
    Date, DateTime<Utc>, DateTime<FixedOffset>, NaiveDateTime, NaiveDate, NaiveTime, SystemTime => |value, state| {
        FromScalar::<Dynamic>::from_scalar(value.as_scalar(), &(), state.context())
    };
}

impl Argument for &str {
    type Borrowed<'a> = &'a str;

    fn take<'a>(values: &mut &'a [Value], state: &'a State<'a>, spare: &'a OnceCell<String>) -> Result<&'a str> {
        let value = next(values)?;
        match value.as_str() {
            Some(text) => Ok(text),
            None => value.as_scalar().text(state.context()).map(|text| spare.get_or_init(|| text.into()).as_str()),
        }
    }
}

impl Argument for &Value {
    type Borrowed<'a> = &'a Value;

    fn take<'a>(values: &mut &'a [Value], _: &'a State<'a>, _: &'a OnceCell<String>) -> Result<&'a Value> {
        next(values)
    }
}

impl Argument for &[Value] {
    type Borrowed<'a> = &'a [Value];

    fn take<'a>(values: &mut &'a [Value], _: &'a State<'a>, _: &'a OnceCell<String>) -> Result<&'a [Value]> {
        Ok(std::mem::take(values))
    }
}

impl Argument for &State<'_> {
    type Borrowed<'a> = &'a State<'a>;
    const IS_STATE: bool = true;

    fn take<'a>(_: &mut &'a [Value], state: &'a State<'a>, _: &'a OnceCell<String>) -> Result<&'a State<'a>> {
        Ok(state)
    }
}

impl<T: Argument> Argument for Option<T> {
    type Borrowed<'a> = Option<T::Borrowed<'a>>;
    const IS_STATE: bool = T::IS_STATE;

    fn take<'a>(
        values: &mut &'a [Value],
        state: &'a State<'a>,
        spare: &'a OnceCell<String>,
    ) -> Result<Self::Borrowed<'a>> {
        if values.first().is_none_or(Value::is_null) {
            values.split_off_first();
            return Ok(None);
        }
        T::take(values, state, spare).map(Some)
    }
}

impl<T: for<'a> Argument<Borrowed<'a> = T>> Argument for Vec<T> {
    type Borrowed<'a> = Self;

    fn take<'a>(values: &mut &'a [Value], state: &'a State<'a>, spare: &'a OnceCell<String>) -> Result<Self> {
        let value = next(values)?;
        let items = value.as_scalar().items().ok_or_else(|| mismatch("a sequence", value))?;
        items.values().iter().map(|item| T::take(&mut std::slice::from_ref(item), state, spare)).collect()
    }
}

macro_rules! map_arguments {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $map:ty;)+) => {$(
        $(#[$attribute])*
        impl<$($generics)*, T> Argument for $map
        where
            K: for<'a> Argument<Borrowed<'a> = K>,
            T: for<'a> Argument<Borrowed<'a> = T>,
        {
            type Borrowed<'a> = Self;

            fn take<'a>(values: &mut &'a [Value], state: &'a State<'a>, spare: &'a OnceCell<String>) -> Result<Self> {
                let value = next(values)?;
                let items = value.as_scalar().items().ok_or_else(|| mismatch("a mapping", value))?;
                let pairs = items.iter().map(|(key, item)| {
                    let key = K::take(&mut &[key.to_value()][..], state, spare)?;
                    Ok((key, T::take(&mut std::slice::from_ref(item), state, spare)?))
                });
                pairs.collect()
            }
        }
    )+};
}

map_arguments! {
    [K: Ord] BTreeMap<K, T>;
    [K: Hash + Eq, S: BuildHasher + Default] HashMap<K, T, S>;
    #[cfg(feature = "indexmap")]
    [K: Hash + Eq, S: BuildHasher + Default] indexmap::IndexMap<K, T, S>;
}

/// What a closure may return: anything that converts into a [`Value`], or a `Result` of that. An `Err` fails the
/// render, at the place of the call.
pub trait CallResult {
    #[doc(hidden)]
    fn into_result(self) -> Result<Value>;
}

impl<T: Into<Value>> CallResult for T {
    fn into_result(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>, E: Into<Box<dyn std::error::Error + Send + Sync>>> CallResult for Result<T, E> {
    fn into_result(self) -> Result<Value> {
        self.map(Into::into).map_err(|error| match error.into().downcast::<Error>() {
            Ok(own) => *own,
            Err(other) => Error::runtime(other.to_string()).with_cause(other),
        })
    }
}

/// A closure or function with up to eight parameters, each an [`Argument`], that returns a [`CallResult`]. `Marker`
/// is inferred.
#[diagnostic::on_unimplemented(
    message = "templates cannot call `{Self}`",
    note = "give each of the closure's parameters a type, such as `&str`, `i64`, `&Value` or `&State`",
    note = "return something that converts into `Value`, or a `Result` of that"
)]
pub trait Function<Marker>: Send + Sync + 'static {
    #[doc(hidden)]
    const TAKES_STATE: bool;

    #[doc(hidden)]
    fn invoke<'a>(&self, state: &'a State<'a>, values: &'a [Value]) -> Result<Value>;
}

macro_rules! functions {
    ($($type:ident $spare:ident)*) => {
        // The first `Fn` bound lets the parameters' types be inferred. The second lets them borrow from the call.
        impl<F, R: CallResult, $($type: Argument),*> Function<fn($($type),*) -> R> for F
        where
            F: Fn($($type),*) -> R + for<'a> Fn($($type::Borrowed<'a>),*) -> R + Send + Sync + 'static,
        {
            const TAKES_STATE: bool = false $(|| $type::IS_STATE)*;

            #[allow(unused_mut, unused_variables)]
            fn invoke<'a>(&self, state: &'a State<'a>, values: &'a [Value]) -> Result<Value> {
                #[allow(clippy::too_many_arguments)]
                fn call<R, $($type),*>(function: impl Fn($($type),*) -> R, $($spare: $type),*) -> R {
                    function($($spare),*)
                }
                $(let $spare = OnceCell::new();)*
                let mut values = values;
                $(let $spare = $type::take(&mut values, state, &$spare)?;)*
                if !values.is_empty() {
                    return Err(Error::runtime("this call has too many arguments"));
                }
                call::<R, $($type::Borrowed<'_>),*>(self, $($spare),*).into_result()
            }
        }
    };
}

functions!();
functions!(A a);
functions!(A a B b);
functions!(A a B b C c);
functions!(A a B b C c D d);
functions!(A a B b C c D d E e);
functions!(A a B b C c D d E e G g);
functions!(A a B b C c D d E e G g H h);
functions!(A a B b C c D d E e G g H h I i);

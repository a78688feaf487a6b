//! The borrowed view of a value.

use std::borrow::Cow;
use std::sync::Arc;

use super::digits::{float_text, int_text, uint_text, widen};
use super::number::wrap_to_int;
use super::{Array, Key, Object, Repr, SafeFor, Value};
use crate::runtime::date::Date;
use crate::runtime::{Context, Sink};
use crate::{Error, Result};

/// A value as operators and built-ins see it. Where generated code makes one from a Rust type, inlining folds the
/// match on it away.
#[derive(Clone, Copy, Debug)]
pub enum Scalar<'a> {
    /// `null`.
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// An integer above `i64::MAX`. It prints exactly, and is a float in arithmetic.
    UInt(u64),
    /// A float.
    Float(f64),
    /// A string.
    Text(&'a str),
    /// A string that autoescaping leaves alone, where it is safe.
    Markup(&'a str, SafeFor),
    /// A list or mapping.
    Array(&'a Arc<Array<Value>>),
    /// A date.
    Date(&'a Date),
    /// Anything else.
    Object(&'a Arc<dyn Object>),
}

impl<'a> Scalar<'a> {
    /// An owned copy.
    #[inline]
    pub fn to_value(self) -> Value {
        Value(match self {
            Self::Null => Repr::Null,
            Self::Bool(value) => Repr::Bool(value),
            Self::Int(value) => Repr::Int(value),
            Self::UInt(value) => Repr::UInt(value),
            Self::Float(value) => Repr::Float(value),
            Self::Text(text) => Repr::Text(text.into()),
            Self::Markup(text, SafeFor::All) => Repr::Markup(text.into()),
            Self::Markup(text, safe) => Repr::Fragment(Arc::new(text.to_owned()), safe),
            Self::Array(array) => Repr::Array(Arc::clone(array).into()),
            Self::Date(date) => Repr::Date(Arc::new(*date)),
            Self::Object(object) => Repr::Object(Arc::clone(object)),
        })
    }

    /// An owned copy, once the limits allow for its text.
    pub(crate) fn kept(self, cx: &Context) -> Result<Value> {
        if let Self::Text(text) | Self::Markup(text, _) = self {
            cx.charge(text.len(), 1)?;
        }
        Ok(self.to_value())
    }

    /// A boolean argument.
    pub fn flag(self) -> Result<bool> {
        match self {
            Self::Markup(..) | Self::Array(_) | Self::Date(_) | Self::Object(_) => {
                Err(Error::runtime(format!("expected a boolean, found {}", self.described())))
            }
            _ => Ok(self.is_true()),
        }
    }

    /// Whether `if` takes it as true.
    #[inline]
    pub fn is_true(self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(value) => value,
            Self::Int(value) => value != 0,
            Self::UInt(value) => value != 0,
            Self::Float(value) => value != 0.0,
            Self::Text(text) => !matches!(text.as_bytes(), [] | [b'0']),
            Self::Markup(text, _) => !text.is_empty(),
            Self::Array(array) => !array.is_empty(),
            Self::Date(_) | Self::Object(_) => true,
        }
    }

    /// Whether it is `null`.
    #[inline]
    pub fn is_null(self) -> bool {
        matches!(self, Self::Null)
    }

    /// Twig's `empty` test: null, false, no text or no items. Zero is not empty.
    #[inline]
    pub fn is_empty(self, cx: &Context) -> Result<bool> {
        Ok(match self {
            Self::Null | Self::Bool(false) => true,
            Self::Text(text) | Self::Markup(text, _) => text.is_empty(),
            Self::Array(array) => array.is_empty(),
            Self::Object(object) => object_length(&**object, cx)? == 0,
            _ => false,
        })
    }

    /// Twig's `length`: items, or else characters.
    #[inline]
    pub fn length(self, cx: &Context) -> Result<usize> {
        match self {
            Self::Array(array) => Ok(array.len()),
            Self::Text(text) | Self::Markup(text, _) => cx.scan(text.len()).map(|()| text.chars().count()),
            Self::Date(_) => Ok(1),
            Self::Object(object) => object_length(&**object, cx),
            _ => Ok(self.text(cx)?.len()),
        }
    }

    /// What a loop goes through: an array, or an object's items.
    #[inline]
    pub fn items(self) -> Option<Cow<'a, Arc<Array<Value>>>> {
        match self {
            Self::Array(array) => Some(Cow::Borrowed(array)),
            Self::Object(object) => object_items(&**object).map(Cow::Owned),
            _ => None,
        }
    }

    /// Like [`items`](Self::items), with an error that names the built-in which needs them.
    pub fn items_for(self, name: &str) -> Result<Cow<'a, Arc<Array<Value>>>> {
        let error = || Error::runtime(format!("`{name}` needs a sequence or a mapping, found {}", self.described()));
        self.items().ok_or_else(error)
    }

    /// Writes it as PHP's `echo` does.
    #[inline]
    pub fn write(self, out: &mut dyn Sink, cx: &Context) -> Result<()> {
        match self {
            Self::Text(text) | Self::Markup(text, _) => out.push(text),
            _ => self.with_text(cx, |text| out.push(text)),
        }
    }

    /// The text that it prints as.
    #[inline]
    pub fn text(self, cx: &Context) -> Result<Cow<'a, str>> {
        match self {
            Self::Text(text) | Self::Markup(text, _) => Ok(Cow::Borrowed(text)),
            Self::Null => Ok(Cow::Borrowed("")),
            _ => self.with_text(cx, |text| Ok(Cow::Owned(text.to_owned()))),
        }
    }

    /// Lends the text that it prints as. Unlike [`text`](Self::text), this does not allocate for a number.
    pub fn with_text<R>(self, cx: &Context, read: impl FnOnce(&str) -> Result<R>) -> Result<R> {
        let (digits, owned);
        read(match self {
            Self::Text(text) | Self::Markup(text, _) => text,
            Self::Null | Self::Bool(false) => "",
            Self::Bool(true) => "1",
            Self::Int(value) => {
                digits = int_text(value);
                &digits
            }
            Self::UInt(value) => {
                digits = uint_text(value);
                &digits
            }
            Self::Float(value) => {
                digits = float_text(value);
                &digits
            }
            Self::Array(_) | Self::Date(_) | Self::Object(_) => {
                owned = self.compound_text(cx)?;
                &owned
            }
        })
    }

    /// Lends its text to a built-in that reads all of it, and accounts for that work.
    #[inline]
    pub(crate) fn read<R>(self, cx: &Context, read: impl FnOnce(&str) -> Result<R>) -> Result<R> {
        self.with_text(cx, |text| cx.scan(text.len()).and_then(|()| read(text)))
    }

    fn compound_text(self, cx: &Context) -> Result<String> {
        let help = match self {
            Self::Array(array) => match array.text() {
                Some(text) => return Ok(text.to_owned()),
                None => "use `join`, `json_encode` or a `for` loop",
            },
            Self::Object(object) => match allow_text(&**object, cx).map(|()| object.text())? {
                Some(text) => return Ok(text),
                None => "print one of its attributes",
            },
            _ => "format it with the `date` filter",
        };
        Err(Error::runtime(format!("cannot turn {} into text", self.described())).with_help(help))
    }

    /// The array key that it stands for.
    #[inline]
    pub fn key(self) -> Result<Key> {
        Ok(match self {
            Self::Int(value) => Key::Int(value),
            Self::Text(text) | Self::Markup(text, _) => text.into(),
            Self::Null => "".into(),
            Self::Bool(value) => Key::Int(value.into()),
            Self::UInt(value) => Key::from(&*uint_text(value)),
            Self::Float(value) => Key::Int(wrap_to_int(value)),
            Self::Object(object) if is_built_in_text(&**object) => object.text().unwrap_or_default().as_str().into(),
            _ => return Err(Error::runtime(format!("cannot use {} as a key", self.described()))),
        })
    }

    /// The name of its type.
    pub fn type_name(self) -> &'a str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "boolean",
            Self::Int(_) | Self::UInt(_) => "integer",
            Self::Float(_) => "float",
            Self::Text(_) => "string",
            Self::Markup(..) => "markup",
            Self::Array(array) if array.is_list() => "sequence",
            Self::Array(_) => "mapping",
            Self::Date(_) => "date",
            Self::Object(object) => object.type_name(),
        }
    }

    /// A phrase for messages, such as "an integer". It never shows the data, which may be private.
    #[cold]
    pub fn described(self) -> String {
        let name = self.type_name();
        match self {
            Self::Null | Self::Markup(..) => name.to_owned(),
            Self::Int(_) | Self::UInt(_) => format!("an {name}"),
            Self::Object(_) => format!("an object of type `{name}`"),
            _ => format!("a {name}"),
        }
    }
}

fn allow_text(object: &dyn Object, cx: &Context) -> Result<()> {
    cx.guard.map_or(Ok(()), |guard| guard.allow_text(object))
}

/// An object's text, where one that has none will do too. The sandbox is asked only about one that has some.
pub(crate) fn object_text(object: &dyn Object, cx: &Context) -> Result<Option<String>> {
    object.text().map(|text| allow_text(object, cx).map(|()| text)).transpose()
}

/// Whether `object` is a string with methods, as `u` gives.
pub(crate) fn is_built_in_text(object: &dyn Object) -> bool {
    object.is_built_in() && object.text().is_some()
}

fn object_items(object: &dyn Object) -> Option<Arc<Array<Value>>> {
    object.items()?.as_array().cloned()
}

fn object_length(object: &dyn Object, cx: &Context) -> Result<usize> {
    match object.length().or_else(|| object_items(object).map(|items| items.len())) {
        Some(length) => Ok(length),
        None => Ok(object_text(object, cx)?.map_or(1, |text| text.chars().count())),
    }
}

macro_rules! from {
    ($($type:ty => |$value:ident| $scalar:expr;)*) => {$(
        impl<'a> From<$type> for Scalar<'a> {
            #[inline]
            fn from($value: $type) -> Self {
                $scalar
            }
        }
    )*};
}

from! {
    bool => |value| Self::Bool(value);
    i8 => |value| Self::Int(value.into());
    i16 => |value| Self::Int(value.into());
    i32 => |value| Self::Int(value.into());
    i64 => |value| Self::Int(value);
    isize => |value| Self::Int(value as i64);
    u8 => |value| Self::Int(value.into());
    u16 => |value| Self::Int(value.into());
    u32 => |value| Self::Int(value.into());
    u64 => |value| i64::try_from(value).map_or(Self::UInt(value), Self::Int);
    usize => |value| Self::from(value as u64);
    f32 => |value| Self::Float(widen(value));
    f64 => |value| Self::Float(value);
    &'a str => |value| Self::Text(value);
    &'a Value => |value| value.as_scalar();
}

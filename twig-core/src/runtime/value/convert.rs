//! Values from Rust's own types.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Array, Key, Repr, Scalar, Text, Value};
use crate::runtime::date::Date;

macro_rules! from {
    ($($($type:ty),+ => |$value:pat_param| $result:expr;)*) => {$($(
        impl From<$type> for Value {
            #[inline]
            fn from($value: $type) -> Self {
                $result
            }
        }
    )+)*};
}

from! {
    () => |()| Self::NULL;
    bool => |value| Self(Repr::Bool(value));
    i8, i16, i32, u8, u16, u32 => |value| i64::from(value).into();
    i64 => |value| Self(Repr::Int(value));
    isize => |value| (value as i64).into();
    u64 => |value| Self(i64::try_from(value).map_or_else(|_| Repr::UInt(value), Repr::Int));
    usize => |value| (value as u64).into();
    f32 => |value| Scalar::from(value).to_value();
    f64 => |value| Self(Repr::Float(value));
    i128, u128 => |value| match (i64::try_from(value), u64::try_from(value)) {
        (Ok(value), _) => value.into(),
        (_, Ok(value)) => value.into(),
        _ => value.to_string().into(),
    };
    char => |value| Self::from(&*value.encode_utf8(&mut [0; 4]));
    &str, String, Arc<str> => |text| Self(Repr::Text(text.into()));
    &String => |text| text.as_str().into();
    Cow<'_, str> => |text| match text {
        Cow::Borrowed(text) => text.into(),
        Cow::Owned(text) => text.into(),
    };
    Text => |text| Self(Repr::Text(text));
    Scalar<'_> => |scalar| scalar.to_value();
    Array<Value> => |array| Arc::new(array).into();
    Arc<Array<Value>> => |array| Self(Repr::Array(array.into()));
    Date => |date| Self(Repr::Date(Arc::new(date)));
}

impl<Tz: chrono::TimeZone + 'static> From<chrono::DateTime<Tz>> for Value {
    fn from(time: chrono::DateTime<Tz>) -> Self {
        Date::from(&time).into()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::NULL, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(values: Vec<T>) -> Self {
        values.into_iter().collect()
    }
}

/// Collects a sequence.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Array::from(values.into_iter().map(Into::into).collect::<Vec<Self>>()).into()
    }
}

impl Value {
    /// A mapping of `entries`, in their order.
    pub fn mapping<K: AsRef<str>, V: Into<Self>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        entries.into_iter().map(|(key, value)| (Key::from(key.as_ref()), value.into())).collect::<Array<Self>>().into()
    }
}

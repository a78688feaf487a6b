//! Values from anything that is `Serialize`.

use std::fmt::{self, Write};
use std::mem;

use arrayvec::ArrayString;
use serde::ser::{self, Serialize};

use super::VALUE_NAME;
use super::mapping::{Mapping, Shapes, map_key};
use super::serialize::take_whole;
use crate::runtime::value::markup::MARKUP_NAME;
use crate::runtime::value::{Array, Key, Repr, Text, Value, deeper};
use crate::{Error, Result};

/// A length that serde announces is trusted only this far.
const MAX_RESERVED: usize = 1 << 16;

impl Value {
    /// Converts anything that serde can serialize.
    ///
    /// Structs and maps become mappings, `None` becomes null and a unit variant its name. `Markup` stays markup, and a
    /// `Value` inside the data stays as it is.
    ///
    /// # Errors
    ///
    /// If serializing fails, a map's key is a sequence or mapping, or the data nests more than 512 levels deep.
    pub fn from_serialize<T: Serialize + ?Sized>(data: &T) -> Result<Self> {
        let mut value = Self::NULL;
        Shapes::with(|shapes| data.serialize(Serializer { target: &mut value, depth: 0, shapes }))
            .map_err(|Failure(error)| error)?;
        Ok(value)
    }

    /// Makes a null value `text`. A short one is copied straight to its place, as moving bytes that have just been
    /// written stalls the processor.
    fn set_text(&mut self, text: &str) {
        mem::forget(mem::replace(&mut self.0, Repr::Text(Text::Inline(ArrayString::new()))));
        if let Repr::Text(own) = &mut self.0 {
            match own {
                Text::Inline(room) if text.len() <= room.capacity() => room.push_str(text),
                _ => mem::forget(mem::replace(own, Text::Shared(text.into()))),
            }
        }
    }
}

/// Keeps serde's trait off the public error type.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct Failure(#[from] Error);

impl ser::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(Error::runtime(format!("cannot serialize the data: {message}")))
    }
}

type Outcome<T = ()> = Result<T, Failure>;

/// Builds each value where it will stay. Returning it through every level costs more than making it.
struct Serializer<'a> {
    /// Null until it is given its value.
    target: &'a mut Value,
    depth: usize,
    shapes: &'a mut Shapes,
}

impl<'a> Serializer<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give(self, value: impl Into<Value>) -> Outcome {
        // Null needs no dropping.
        mem::forget(mem::replace(self.target, value.into()));
        Ok(())
    }

    /// Converts `data`, which is not the target itself.
    fn convert<T: Serialize + ?Sized>(&mut self, data: &T) -> Outcome<Value> {
        let mut value = Value::NULL;
        data.serialize(Serializer { target: &mut value, depth: self.depth, shapes: self.shapes }).map(|()| value)
    }

    /// Converts `data` onto the end of `values`.
    #[inline]
    fn append<T: Serialize + ?Sized>(&mut self, values: &mut Vec<Value>, data: &T) -> Outcome {
        let last = values.len();
        values.push(Value::NULL);
        let serializer = Serializer { target: &mut values[last], depth: self.depth, shapes: self.shapes };
        data.serialize(serializer).inspect_err(|_| values.truncate(last))
    }

    /// Ends a compound. A variant with data becomes a mapping with one key, as in JSON.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(self, value: Value, variant: Option<&'static str>) -> Outcome {
        match variant {
            Some(variant) => self.give(tagged(variant, value)),
            None => self.give(value),
        }
    }

    /// The serializer for a level further in. A newtype counts too, as it may be recursive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inner(self) -> Outcome<Self> {
        Ok(Self { depth: deeper(self.depth)?, ..self })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sequence(self, len: usize, variant: Option<&'static str>) -> Outcome<Compound<'a, Vec<Value>>> {
        let serializer = self.inner()?;
        Ok(Compound { serializer, content: Vec::with_capacity(len.min(MAX_RESERVED)), variant })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mapping(self, identity: usize, len: usize, variant: Option<&'static str>) -> Outcome<Compound<'a, Mapping>> {
        let serializer = self.inner()?;
        Ok(Compound { content: Mapping::new(serializer.shapes, identity, len.min(MAX_RESERVED)), serializer, variant })
    }
}

/// What a value displays. A date or an id, which are what usually comes this way, stays on the stack.
#[derive(Default)]
struct Displayed {
    earlier: String,
    latest: ArrayString<48>,
}

impl Displayed {
    #[cold]
    fn spill(&mut self, text: &str) {
        self.earlier.extend([&self.latest, text]);
        self.latest.clear();
    }
}

impl Write for Displayed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.latest.try_push_str(text).unwrap_or_else(|_| self.spill(text));
        Ok(())
    }

    fn write_char(&mut self, c: char) -> fmt::Result {
        self.latest.try_push(c).unwrap_or_else(|_| self.spill(c.encode_utf8(&mut [0; 4])));
        Ok(())
    }
}

#[cfg(feature = "serde_json")]
fn parse_json(json: &str) -> Outcome<Value> {
    serde_json::from_str(json).map_err(ser::Error::custom)
}

#[cfg(not(feature = "serde_json"))]
fn parse_json(_: &str) -> Outcome<Value> {
    Err(ser::Error::custom("a `RawValue` needs the `serde_json` feature of twig-rs"))
}

fn tagged(variant: &'static str, value: Value) -> Value {
    Array::from_iter([(Text::Variant(variant).into(), value)]).into()
}

macro_rules! primitives {
    ($($method:ident($type:ty)),*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome {
            self.give(value)
        }
    )*};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = ();
    type Error = Failure;
    type SerializeSeq = Compound<'a, Vec<Value>>;
    type SerializeTuple = Compound<'a, Vec<Value>>;
    type SerializeTupleStruct = Compound<'a, Vec<Value>>;
    type SerializeTupleVariant = Compound<'a, Vec<Value>>;
    type SerializeMap = Entries<'a>;
    type SerializeStruct = Compound<'a, Mapping>;
    type SerializeStructVariant = Compound<'a, Mapping>;

    primitives!(serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64), serialize_i128(i128));
    primitives!(serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64), serialize_u128(u128));
    primitives!(serialize_bool(bool), serialize_f32(f32), serialize_f64(f64), serialize_char(char));

    #[inline]
    fn serialize_str(self, text: &str) -> Outcome {
        self.target.set_text(text);
        Ok(())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.give(bytes.iter().copied().collect::<Value>())
    }

    fn collect_str<T: fmt::Display + ?Sized>(self, value: &T) -> Outcome {
        let mut text = Displayed::default();
        write!(text, "{value}").map_err(<Failure as ser::Error>::custom)?;
        if text.earlier.is_empty() { self.serialize_str(&text.latest) } else { self.give(text.earlier + &text.latest) }
    }

    #[inline]
    fn serialize_none(self) -> Outcome {
        Ok(())
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Outcome {
        Ok(())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        Ok(())
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.give(Text::Variant(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(mut self, name: &'static str, content: &T) -> Outcome {
        if name == VALUE_NAME
            && let Some(value) = take_whole(|| drop(self.convert(content)))
        {
            return self.give(value);
        }
        let mut inner = self.inner()?;
        let value = inner.convert(content)?;
        inner.give(match value.as_str() {
            Some(text) if name == MARKUP_NAME => Value::markup(text),
            _ => value,
        })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        content: &T,
    ) -> Outcome {
        let mut inner = self.inner()?;
        let value = inner.convert(content)?;
        inner.close(value, Some(variant))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, len: Option<usize>) -> Outcome<Self::SerializeSeq> {
        self.sequence(len.unwrap_or(0), None)
    }

    fn serialize_tuple(self, len: usize) -> Outcome<Self::SerializeSeq> {
        self.sequence(len, None)
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Outcome<Self::SerializeSeq> {
        self.sequence(len, None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Self::SerializeSeq> {
        self.sequence(len, Some(variant))
    }

    fn serialize_map(self, len: Option<usize>) -> Outcome<Self::SerializeMap> {
        let identity = self.depth;
        Ok(Entries { map: self.mapping(identity, len.unwrap_or(0), None)?, key: None })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: &'static str, len: usize) -> Outcome<Self::SerializeStruct> {
        self.mapping(name.as_ptr().addr(), len, None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Self::SerializeStruct> {
        self.mapping(variant.as_ptr().addr(), len, Some(variant))
    }
}

/// A sequence or mapping that is being serialized.
struct Compound<'a, T> {
    serializer: Serializer<'a>,
    content: T,
    variant: Option<&'static str>,
}

/// A map that is being serialized.
struct Entries<'a> {
    map: Compound<'a, Mapping>,
    /// A key that waits for its value.
    key: Option<Key>,
}

macro_rules! sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl ser::$trait for Compound<'_, Vec<Value>> {
            type Ok = ();
            type Error = Failure;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Outcome {
                self.serializer.append(&mut self.content, item)
            }

            #[inline]
            fn end(self) -> Outcome {
                self.serializer.close(Array::from(self.content).into(), self.variant)
            }
        }
    )*};
}

sequences!(SerializeSeq::serialize_element, SerializeTuple::serialize_element);
sequences!(SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field);

macro_rules! structs {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Compound<'_, Mapping> {
            type Ok = ();
            type Error = Failure;

            #[inline]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, field: &T) -> Outcome {
                match self.content.values_if_next(name) {
                    Some(values) => self.serializer.append(values, field),
                    None => self.serializer.convert(field).map(|value| self.content.field(name, value)),
                }
            }

            #[inline]
            fn end(self) -> Outcome {
                if let Some(json) = self.content.raw_json() {
                    return self.serializer.give(parse_json(json)?);
                }
                let value = self.content.finish(self.serializer.shapes);
                self.serializer.close(value, self.variant)
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Entries<'_> {
    type Ok = ();
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        self.key = Some(map_key(self.map.serializer.convert(key)?)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        let key =
            self.key.take().ok_or_else(|| <Failure as ser::Error>::custom("a map's value came before its key"))?;
        self.map.content.entry(key, self.map.serializer.convert(value)?);
        Ok(())
    }

    fn end(self) -> Outcome {
        ser::SerializeStruct::end(self.map)
    }
}

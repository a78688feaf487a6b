//! Values from anything that is `Serialize`.

use std::cell::Cell;
use std::fmt::{self, Write};
use std::mem;

use arrayvec::ArrayString;
use serde::ser::{self, Serialize};

use super::VALUE_NAME;
use super::mapping::{Mapping, Shapes, map_key, private_value, raw_json};
use super::serialize::take_whole;
use super::spare::Spare;
use crate::runtime::value::markup::MARKUP_NAME;
use crate::runtime::value::{Key, Repr, Text, Value, deeper};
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
        Converter::with(|converter| converter.convert(data)).map_err(|Failure(error)| error)
    }

    /// Drops a value that was converted for one use, and keeps some of its memory for this thread's next.
    #[cfg_attr(not(feature = "interpret"), allow(dead_code))]
    pub(crate) fn recycle(self) {
        Converter::with(|converter| converter.spare.keep(self));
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

thread_local! {
    /// That of the last conversion. For small data, building its shapes again would be half the work.
    static KEPT: Cell<Option<Box<Converter>>> = const { Cell::new(None) };
}

/// The state of a conversion.
#[derive(Default)]
struct Converter {
    depth: usize,
    shapes: Shapes,
    spare: Spare,
}

impl Converter {
    /// Lends out this thread's.
    #[inline]
    fn with<T>(convert: impl FnOnce(&mut Self) -> T) -> T {
        let mut converter = KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default();
        let result = convert(&mut converter);
        converter.keep();
        result
    }

    fn keep(mut self: Box<Self>) {
        self.shapes.prune();
        // This fails only while the thread ends.
        let _ = KEPT.try_with(|kept| kept.set(Some(self)));
    }

    /// Converts `data` into a null `target`. After an error, that is only fit to be dropped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<T: Serialize + ?Sized>(&mut self, target: &mut Value, data: &T) -> Outcome {
        let depth = self.depth;
        let outcome = data.serialize(Serializer { target, converter: self });
        self.depth = depth;
        outcome?;
        if target.as_array().is_some_and(|array| array.len() == 1) { unwrap_private(target) } else { Ok(()) }
    }

    fn convert<T: Serialize + ?Sized>(&mut self, data: &T) -> Outcome<Value> {
        let mut value = Value::NULL;
        self.fill(&mut value, data).map(|()| value)
    }

    /// Converts `data` onto the end of `values`.
    #[inline]
    fn append<T: Serialize + ?Sized>(&mut self, values: &mut Vec<Value>, data: &T) -> Outcome {
        let last = values.len();
        values.push(Value::NULL);
        self.fill(&mut values[last], data).inspect_err(|_| values.truncate(last))
    }
}

/// Replaces a mapping in which `serde_json` or `toml` has passed a value of its own.
fn unwrap_private(target: &mut Value) -> Outcome {
    if let Some(array) = target.as_array().filter(|array| !array.is_list())
        && let Some(value) = raw_json(array).map(parse_json).transpose()?.or_else(|| private_value(array))
    {
        *target = value;
    }
    Ok(())
}

/// Builds each value where it will stay. Returning it through every level costs more than making it. This is two
/// pointers, so it is passed in registers.
struct Serializer<'a> {
    /// Null until it is given its value.
    target: &'a mut Value,
    converter: &'a mut Converter,
}

impl<'a> Serializer<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give(self, value: impl Into<Value>) -> Outcome {
        // Null needs no dropping.
        mem::forget(mem::replace(self.target, value.into()));
        Ok(())
    }

    /// The serializer for a variant's data. That becomes a mapping with one key, as in JSON.
    fn tagged(self, variant: &'static str) -> Self {
        let array = self.converter.spare.lend(self.target, 1);
        array.keys = None;
        array.insert(Text::Variant(variant).into(), Value::NULL);
        Self { target: &mut array.values[0], converter: self.converter }
    }

    /// The serializer for a level further in. A newtype counts too, as it may be recursive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inner(self) -> Outcome<Self> {
        self.converter.depth = deeper(self.converter.depth)?;
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sequence(self, len: usize) -> Outcome<Sequence<'a>> {
        let Self { target, converter } = self.inner()?;
        let array = converter.spare.lend(target, len.min(MAX_RESERVED));
        array.keys = None;
        Ok(Sequence { values: &mut array.values, converter })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mapping(self, identity: usize, len: usize) -> Outcome<Fields<'a>> {
        let Self { target, converter } = self.inner()?;
        let array = converter.spare.lend(target, len.min(MAX_RESERVED));
        Ok(Fields { mapping: Mapping::new(array, &converter.shapes, identity, len), converter })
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
    type SerializeSeq = Sequence<'a>;
    type SerializeTuple = Sequence<'a>;
    type SerializeTupleStruct = Sequence<'a>;
    type SerializeTupleVariant = Sequence<'a>;
    type SerializeMap = Entries<'a>;
    type SerializeStruct = Fields<'a>;
    type SerializeStructVariant = Fields<'a>;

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

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, content: &T) -> Outcome {
        if name == VALUE_NAME
            && let Some(value) = take_whole(|| drop(self.converter.convert(content)))
        {
            return self.give(value);
        }
        let inner = self.inner()?;
        let value = inner.converter.convert(content)?;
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
        let Self { target, converter } = self.inner()?.tagged(variant);
        converter.fill(target, content)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, len: Option<usize>) -> Outcome<Self::SerializeSeq> {
        self.sequence(len.unwrap_or(0))
    }

    fn serialize_tuple(self, len: usize) -> Outcome<Self::SerializeSeq> {
        self.sequence(len)
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Outcome<Self::SerializeSeq> {
        self.sequence(len)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Self::SerializeSeq> {
        self.tagged(variant).sequence(len)
    }

    fn serialize_map(self, len: Option<usize>) -> Outcome<Self::SerializeMap> {
        let identity = self.converter.depth;
        Ok(Entries { map: self.mapping(identity, len.unwrap_or(0))?, key: None })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: &'static str, len: usize) -> Outcome<Self::SerializeStruct> {
        self.mapping(name.as_ptr().addr(), len)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Outcome<Self::SerializeStruct> {
        self.tagged(variant).mapping(variant.as_ptr().addr(), len)
    }
}

/// A sequence that is being serialized.
struct Sequence<'a> {
    values: &'a mut Vec<Value>,
    converter: &'a mut Converter,
}

/// A struct that is being serialized.
struct Fields<'a> {
    mapping: Mapping<'a>,
    converter: &'a mut Converter,
}

/// A map that is being serialized.
struct Entries<'a> {
    map: Fields<'a>,
    /// A key that waits for its value.
    key: Option<Key>,
}

macro_rules! sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl ser::$trait for Sequence<'_> {
            type Ok = ();
            type Error = Failure;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Outcome {
                self.converter.append(self.values, item)
            }

            #[inline]
            fn end(self) -> Outcome {
                Ok(())
            }
        }
    )*};
}

sequences!(SerializeSeq::serialize_element, SerializeTuple::serialize_element);
sequences!(SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field);

macro_rules! structs {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Fields<'_> {
            type Ok = ();
            type Error = Failure;

            #[inline]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, field: &T) -> Outcome {
                match self.mapping.values_if_next(name) {
                    Some(values) => self.converter.append(values, field),
                    None => self.converter.convert(field).map(|value| self.mapping.field(name, value)),
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn end(mut self) -> Outcome {
                self.mapping.finish(&mut self.converter.shapes);
                Ok(())
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Entries<'_> {
    type Ok = ();
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        self.key = Some(map_key(self.map.converter.convert(key)?)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        let key =
            self.key.take().ok_or_else(|| <Failure as ser::Error>::custom("a map's value came before its key"))?;
        self.map.mapping.entry(key, self.map.converter.convert(value)?);
        Ok(())
    }

    fn end(self) -> Outcome {
        ser::SerializeStruct::end(self.map)
    }
}

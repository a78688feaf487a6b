//! `Serialize` for values.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use serde::ser::{Error, Serialize, Serializer};

use super::VALUE_NAME;
use crate::runtime::value::{Markup, SafeFor, Scalar, Value, deeper};

/// Serde's model has no objects or dates, so a value inside the user's data reaches our own serializer by this side door.
enum Handover {
    Idle,
    Wanted,
    Given(Value),
}

thread_local! {
    /// It holds nothing between conversions. With no destructor, it still works while the thread ends.
    static HANDOVER: Cell<ManuallyDrop<Handover>> = const { Cell::new(ManuallyDrop::new(Handover::Idle)) };
}

fn exchange(new: Handover) -> Handover {
    ManuallyDrop::into_inner(HANDOVER.replace(ManuallyDrop::new(new)))
}

/// Runs `serialize` on what was marked with [`VALUE_NAME`], and returns the value behind it.
pub(super) fn take_whole(serialize: impl FnOnce()) -> Option<Value> {
    exchange(Handover::Wanted);
    serialize();
    if let Handover::Given(value) = exchange(Handover::Idle) { Some(value) } else { None }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.as_scalar() {
            Scalar::Array(_) | Scalar::Date(_) | Scalar::Object(_) | Scalar::Markup(_, SafeFor::Only(_)) => {
                serializer.serialize_newtype_struct(VALUE_NAME, &Offered(self))
            }
            leaf => Nested(leaf, 0).serialize(serializer),
        }
    }
}

struct Offered<'a>(&'a Value);

impl Serialize for Offered<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Handover::Wanted = exchange(Handover::Idle) {
            exchange(Handover::Given(self.0.clone()));
            return serializer.serialize_unit();
        }
        Nested(self.0.as_scalar(), 0).serialize(serializer)
    }
}

/// A value and its depth.
struct Nested<'a>(Scalar<'a>, usize);

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Scalar::Null => serializer.serialize_unit(),
            Scalar::Bool(value) => serializer.serialize_bool(value),
            Scalar::Int(value) => serializer.serialize_i64(value),
            Scalar::UInt(value) => serializer.serialize_u64(value),
            Scalar::Float(value) => serializer.serialize_f64(value),
            Scalar::Text(text) | Scalar::Markup(text, SafeFor::Only(_)) => serializer.serialize_str(text),
            Scalar::Markup(text, SafeFor::All) => Markup(text).serialize(serializer),
            Scalar::Date(date) => serializer.serialize_str(&date.to_rfc3339()),
            Scalar::Array(array) => {
                let depth = deeper(self.1).map_err(Error::custom)?;
                if array.is_list() {
                    return serializer.collect_seq(array.values().iter().map(|value| Nested(value.as_scalar(), depth)));
                }
                let entries = array.iter().map(|(key, value)| (Nested(key, depth), Nested(value.as_scalar(), depth)));
                serializer.collect_map(entries)
            }
            Scalar::Object(object) => match self.0.items() {
                Some(items) => Nested(Scalar::Array(&items), self.1).serialize(serializer),
                None => object.text().serialize(serializer),
            },
        }
    }
}

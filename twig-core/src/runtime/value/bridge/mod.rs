//! The bridge between values and serde.

mod deserialize;
mod mapping;
mod serialize;
mod serializer;
mod spare;

/// The name by which the serializer knows a `Value`, which it then takes whole.
const VALUE_NAME: &str = "$twig::Value";

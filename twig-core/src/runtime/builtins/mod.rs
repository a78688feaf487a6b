//! The one implementation of each built-in. `vocabulary` declares them and fixes their signatures.

pub mod dates;
pub mod translations;

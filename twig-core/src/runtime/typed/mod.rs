//! What generated code calls to work on Rust types.

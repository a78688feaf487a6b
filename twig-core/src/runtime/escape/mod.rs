//! The escaping strategies.

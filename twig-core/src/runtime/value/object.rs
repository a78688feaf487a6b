//! Values with behaviour of their own.

/// A value whose attributes and methods are computed by Rust code.
pub trait Object: std::any::Any + std::fmt::Debug + Send + Sync {}

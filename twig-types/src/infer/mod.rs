//! Types from what is written, and the `impl`s that fit them. Nothing here depends on which page asks.

mod generic;
mod impls;

pub use generic::Signature;
mod lower;
mod traits;

pub use impls::Fit;
pub use lower::Env;
pub use traits::Wanted;

//! Packages, their crates and their dependencies, from the files that cargo reads and leaves. Cargo is never run.

mod invocation;
mod locate;
mod lock;
mod manifest;

pub use invocation::Invocation;
pub use locate::Packages;
pub use manifest::{Dependency, Package, Target};

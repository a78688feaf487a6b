//! The interpreter: templates that are loaded and run while the program does.
//!
//! An [`Environment`] asks its [`Loader`] for a template, has `analyze` resolve it, and `compile`s the result into a
//! tree that `run` walks. The language's rules are not here: they are in `analyze` and `runtime`, which generated code
//! shares.

#[doc(hidden)]
pub mod bridge;
mod cache;
mod compile;
mod environment;
mod extension;
mod loader;
mod page;
mod profile;
pub mod reload;
mod render;
mod run;
mod sandbox;
mod stack;
mod template;
#[cfg_attr(not(feature = "i18n"), path = "no_translation.rs")]
mod translation;

pub use environment::Environment;
pub use extension::{Argument, CallResult, Callable, Function, IntoCallable, State};
pub use loader::{ChainLoader, FileLoader, Loader, MemoryLoader};
pub use profile::{Profile, ProfileEntry, ProfileKind};
pub use render::Render;
pub use sandbox::Policy;

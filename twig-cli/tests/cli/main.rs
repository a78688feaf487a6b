//! Tests that run the `twig` binary, with a module for each subcommand.

mod extract;
#[cfg(feature = "extras")]
mod extras;
mod format;
mod frame;
mod inspect;
mod lint;
#[cfg(target_os = "linux")]
mod memory;
mod render;
pub mod workspace;
mod yaml;

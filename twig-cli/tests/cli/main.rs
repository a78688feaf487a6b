//! Tests that run the `twig` binary, with a module for each subcommand.

mod extract;
mod frame;
mod render;
pub mod workspace;

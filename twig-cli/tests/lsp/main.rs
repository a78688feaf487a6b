//! Tests of the language server: in this process, as a program, and through Neovim.

mod client;
mod completion;
mod diagnostics;
mod navigation;
mod neovim;
mod protocol;

//! The code generator of [twig-rs](https://docs.rs/twig-rs). Depend on that crate: this one's interface is not stable.
//!
//! `attribute` reads the type, `link` finds its templates, twig-types reads the Rust types, `emit` writes
//! each page's code, and `expand` puts that into the impls. It needs no compiler, so tests and fuzzers can call it,
//! and [`inspect`] runs it for an editor.

mod attribute;
mod cache;
mod emit;
mod expand;

pub mod inspect;
mod link;

use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream};

/// The Cargo package that a deriving type is in.
pub struct Package<'a> {
    /// The folder of its `Cargo.toml`.
    pub root: &'a Path,
    /// The features of twig-rs that it has turned on.
    pub features: &'a [&'a str],
    /// Gives the file and the line of a token, where they are known.
    pub locate: &'a dyn Fn(Span) -> Option<(PathBuf, usize)>,
}

/// What `#[derive(Template)]` writes for the type `input`.
pub fn derive(input: TokenStream, package: &Package) -> TokenStream {
    syn::parse2(input).map_or_else(syn::Error::into_compile_error, |input| expand::derive(&input, package, None).0)
}

//! Small pieces of Rust.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use twig_core::Strategy;

/// A Rust expression that is free to repeat: a local's name, or a path of fields. Two are equal if one is a clone of
/// the other.
#[derive(Clone, Debug)]
pub struct Code(Rc<TokenStream>);

impl Code {
    pub fn new(tokens: TokenStream) -> Self {
        Self(Rc::new(tokens))
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// A `Strategy`.
pub fn strategy_path(strategy: Strategy) -> TokenStream {
    let name = format_ident!("{}", format!("{strategy:?}"));
    quote!(__rt::Strategy::#name)
}

/// An `Option<Strategy>`.
pub fn optional_strategy(strategy: Option<Strategy>) -> TokenStream {
    strategy.map(strategy_path).map_or_else(|| quote!(__rt::None), |strategy| quote!(__rt::Some(#strategy)))
}

/// `path` as tokens, if it is a Rust path.
pub fn parse_path(path: &str) -> Option<TokenStream> {
    syn::parse_str::<syn::ExprPath>(path).ok().map(|path| quote!(#path))
}

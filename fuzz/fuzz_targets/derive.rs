//! The derive turns any template into something that parses as Rust, if only a `compile_error!`.
#![no_main]

use std::path::Path;

use quote::{ToTokens, quote};

/// The package of the derive's snapshots. Its `Page` has a field of each kind, and it has templates to include.
const SITE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../twig-derive/tests/site");
const SOURCE: &str = include_str!("../../twig-derive/tests/site/src/lib.rs");

const FEATURE_SETS: [&[&str]; 2] = [&[], &["timezones", "regex", "encodings", "i18n", "interpreter", "reload"]];

thread_local! {
    static PAGE: proc_macro2::TokenStream = {
        let items = syn::parse_file(SOURCE).unwrap().items;
        items.iter().find(|item| matches!(item, syn::Item::Struct(item) if item.ident == "Page")).unwrap().to_token_stream()
    };
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (root, page) = (Path::new(SITE), PAGE.with(Clone::clone));
    let line = SOURCE.lines().position(|line| line.starts_with("pub struct Page ")).unwrap() + 1;
    for features in FEATURE_SETS {
        let package = twig_derive::Package { root, features, locate: &|_| Some((root.join("src/lib.rs"), line)) };
        let code = twig_derive::derive(quote!(#[template(source = #text, ext = "html")] #page), &package);
        if let Err(error) = syn::parse2::<syn::File>(code.clone()) {
            panic!("the expansion is not Rust: {error}\n{code}");
        }
    }
});

//! Any bytes are decoded, parsed and analysed, or refused with a place. Tokens are in order, and on whole characters.
#![no_main]

use std::sync::{Arc, LazyLock};

use twig_core::config::Config;
use twig_core::{Source, analyze, load, syntax};
use twig_rs_fuzz::{accepted, assert_placed};

static CONFIGS: LazyLock<Vec<Config>> = LazyLock::new(twig_rs_fuzz::configs);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((text, _)) = accepted(load::decode(bytes, "UTF-8", "a.twig")) else { return };
    let source = Arc::new(Source::new("a.twig", text));
    for options in CONFIGS.iter().map(|config| &config.options) {
        let Some(tokens) = accepted(syntax::tokenize(&source, &options.syntax, &options.vocabulary)) else { continue };
        let offsets = || tokens.iter().flat_map(|token| [token.span.start as usize, token.span.end as usize]);
        assert!(offsets().is_sorted() && offsets().all(|offset| source.text().is_char_boundary(offset)));

        if let Some(tree) = accepted(syntax::parse_with_unknown_tags(&source, &options.syntax, &options.vocabulary)) {
            analyze::structure(source.clone(), &tree, options).iter().for_each(assert_placed);
        }
        analyze::module(source.clone(), options).err().iter().flatten().for_each(assert_placed);
    }
});

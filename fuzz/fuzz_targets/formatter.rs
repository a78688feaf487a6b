//! Whatever parses can be formatted, keeps its tree and settles in one pass. Its upgrade settles too, and
//! renders the same.
#![no_main]

use std::sync::LazyLock;

use twig_cli::format::{formatted, upgraded};
use twig_core::analyze::Options;
use twig_core::config::Config;
use twig_core::{ErrorKind, Result, Source, syntax};

static CONFIGS: LazyLock<Vec<Config>> = LazyLock::new(twig_rs_fuzz::configs);

fn tree(text: &str, options: &Options) -> Result<String> {
    let template = syntax::parse_with_unknown_tags(&Source::new("a.twig", text), &options.syntax, &options.vocabulary)?;
    Ok(twig_cli::outline::of(&template, None))
}

fn page(text: &str, config: &Config) -> Result<String> {
    twig_rs_fuzz::sandbox(config.clone()).inline("a.twig", &format!("{}{text}", twig_rs_fuzz::DATA)).render(&())
}

fn assert_same_page(old: &str, new: &str, config: &Config) {
    let is_steady = !["random", "shuffle", "date"].iter().any(|name| old.contains(name));
    let Some(before) = page(old, config).ok().filter(|_| is_steady) else { return };
    match page(new, config) {
        Ok(after) => assert_eq!(after, before, "{new}"),
        // A loop passes over a number or a text, and `filter` refuses it.
        Err(error) => assert!(error.kind() == ErrorKind::Security || error.message().contains("`filter`"), "{error}"),
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for config in CONFIGS.iter() {
        let options = &config.options;
        let Ok(before) = tree(text, options) else { continue };
        let once = formatted("a.twig", text, options).unwrap();
        assert_eq!(tree(&once, options).unwrap(), before);
        assert_eq!(formatted("a.twig", &once, options).unwrap(), once);

        let new = match upgraded("a.twig", text, options) {
            Err(past_a_limit) if past_a_limit.message().contains("more than") => continue,
            result => result.unwrap().0,
        };
        if new != text {
            let new = formatted("a.twig", &new, options).unwrap();
            assert_eq!(upgraded("a.twig", &new, options).unwrap().0, new);
            assert_same_page(text, &new, config);
        }
    }
});

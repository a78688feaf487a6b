//! Reads `format|text` for the `format` filter, with an argument of each type. Nothing panics or outgrows the sandbox.
#![no_main]

use std::sync::LazyLock;

use twig_core::config::Config;
use twig_core::interpret::{Environment, MemoryLoader};

const TEMPLATE: &str = "\
{% for value in [text, -7, 9223372036854775807, -9223372036854775807 - 1, 0.5, -1e308, 5e-324, 1e999, null, true] %}
    {{ format|format(value, text, 12, 2.5, value) }}
{% endfor %}";

static SANDBOX: LazyLock<Environment> = LazyLock::new(|| {
    let (mut environment, loader) = (twig_rs_fuzz::sandbox(Config::default()), MemoryLoader::new());
    loader.insert("a.txt", TEMPLATE);
    environment.set_loader(loader);
    environment.template("a.txt").check().unwrap();
    environment
});

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (format, text) = input.split_once('|').unwrap_or((input, "é5"));
    let data = std::collections::BTreeMap::from([("format", format), ("text", text)]);
    twig_rs_fuzz::accepted(SANDBOX.render("a.txt", &data));
});

//! Any template renders within the sandbox's limits, or is refused with a place. libFuzzer watches time and memory.
#![no_main]

use twig_core::config::Config;
use twig_core::interpret::MemoryLoader;
use twig_rs_fuzz::DATA;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A form feed starts the next template, so that they can include and extend each other.
    let (mut environment, loader) = (twig_rs_fuzz::sandbox(Config::default()), MemoryLoader::new());
    let mut parts = text.split('\x0c');
    loader.insert("a", format!("{DATA}{}", parts.next().unwrap_or_default()));
    ["b", "c"].into_iter().zip(parts).for_each(|(name, text)| loader.insert(name, text));
    environment.set_loader(loader);
    if let Some(page) = twig_rs_fuzz::accepted(environment.render("a", &())) {
        assert!(page.len() <= twig_rs_fuzz::MAX_OUTPUT);
    }
});

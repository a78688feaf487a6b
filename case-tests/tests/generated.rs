//! Random templates on nested structs must give the same page, or fail at the same line, in the derive and the
//! interpreter. `generator/` writes them, and `sweep` runs more.

use std::path::Path;

use twig::{Environment, Error, Template};

const DATA_SETS: u64 = 24;

fn outcome(rendered: Result<String, Error>) -> Result<String, String> {
    rendered.map_err(|error| format!("{}:{}: {}", error.name().unwrap(), error.line().unwrap(), error.message()))
}

fn compare(seed: u64, home: &str, derived: fn(u64) -> Result<String, Error>) {
    let environment = Environment::from_config(Path::new(FOLDER).join("twig.toml")).unwrap();
    for data in (0..DATA_SETS).map(|number| seed * DATA_SETS + number) {
        let interpreted = outcome(environment.render(&format!("{seed}/0.twig"), &foreign::Data::new(data)));
        // Any other fault is the generator's, and would leave the rest of the page untried.
        if let Err(error) = &interpreted {
            assert!(error.contains("by zero"), "{FOLDER}/templates/{error}");
        }
        assert_eq!(
            outcome(derived(data)),
            interpreted,
            "the derive (left) and the interpreter disagree on {FOLDER}/templates/{seed}/0.twig, with {home} models \
             and the data {}",
            serde_json::to_string(&foreign::Data::new(data)).unwrap()
        );
    }
}

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

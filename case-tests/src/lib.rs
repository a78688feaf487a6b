//! Runs each case through the interpreter, and through the derive on plain types and on JSON. `build.rs` writes the
//! tests.

#[cfg(test)]
#[allow(deprecated, reason = "the reference shows that tag")]
#[allow(clippy::approx_constant, reason = "a case's data may hold any number")]
mod tests {
    use twig::{Environment, Error, Template};

    fn interpret(config: &str, data: &str) -> Result<String, Error> {
        Environment::from_config(config)?
            .render("index.twig", &serde_json::from_str::<serde_json::Value>(data).unwrap())
    }

    #[track_caller]
    fn check(way: &str, rendered: Result<String, Error>, expected: Result<&str, &str>) {
        let rendered = rendered.map_err(|error| format!("{}:{}", error.name().unwrap(), error.line().unwrap()));
        assert_eq!(rendered.as_deref().map_err(String::as_str), expected, "{way}");
    }

    include!(concat!(env!("OUT_DIR"), "/tests.rs"));
}

//! What the fuzz targets share.

use twig_core::config::Config;
use twig_core::interpret::Environment;
use twig_core::vocabulary::{Builtin, Kind};
use twig_core::{Error, Result};

/// The `twig.toml` files that templates are read with: the defaults, and each setting that changes the syntax.
const SETTINGS: [&str; 3] = [
    "",
    "dialect = '0.9'\ntrim_blocks = false",
    "operators.'<>' = { precedence = 20 }\noperators.'minus of' = { unary = true }\ntags.note = { body = true }",
];

/// Sets a variable of each type, for a template to work on.
pub const DATA: &str = "{% set n, x, s, list, map = 3, -2.5, 'a <é> 1', [3, '1', [2]], {a: 1, b: {c: null}} %}";

/// The most that [`sandbox`] lets a template print.
pub const MAX_OUTPUT: usize = 1 << 20;

const TAGS: &str = "apply autoescape block cache deprecated display do embed extends filter flush for from guard if \
                    import include line macro parent raw sandbox set spaceless trans types use verbatim with";
const OTHER_FILTER_NAMES: &str = "e safe urlencode items cycle range in even odd";

/// The configurations that each template is tried with.
pub fn configs() -> Vec<Config> {
    SETTINGS.iter().map(|text| Config::parse(text, "twig.toml", "").unwrap()).collect()
}

/// A sandbox that allows the whole language, with limits low enough for thousands of renders a second.
pub fn sandbox(mut config: Config) -> Environment {
    let builtins = |kind| {
        let specs = Builtin::ALL.iter().map(|builtin| builtin.spec());
        specs.filter(move |spec| spec.kind == kind).map(|spec| spec.name.to_owned())
    };
    config.apply("debug = true\nstrict_variables = false", "twig.toml", "").unwrap();
    config.sandbox.tags = TAGS.split(' ').map(String::from).collect();
    config.sandbox.filters = builtins(Kind::Filter).chain(OTHER_FILTER_NAMES.split(' ').map(String::from)).collect();
    config.sandbox.functions = builtins(Kind::Function).collect();
    config.sandbox.limits.max_work = 200_000;
    config.sandbox.limits.max_output = MAX_OUTPUT;
    config.sandbox.limits.max_memory = 8 << 20;
    let mut environment = Environment::with_config(config).unwrap();
    environment.set_sandboxed(true);
    environment.set_deprecation_handler(assert_placed);
    environment
}

/// Every error names its template, line and column, and can be printed.
pub fn assert_placed(error: &Error) {
    let shown = error.to_string();
    assert!(error.name().is_some() && error.line().is_some(), "an error has no place: {shown}");
}

/// The result, if it is not an error with a place.
pub fn accepted<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(assert_placed).ok()
}

//! Methods that people bring from Rust, which a template has no use for.

use twig_core::Error;

/// How Twig says what the method `name` of `Option` does.
pub(super) fn twig_way(name: &str) -> Option<&'static str> {
    Some(match name {
        "is_some" | "is_some_and" => "an `Option` is its value or null: write `x is not null`",
        "is_none" | "is_none_or" => "an `Option` is its value or null: write `x is null`",
        "unwrap_or" | "unwrap_or_else" | "or" | "or_else" | "map_or" => "write `x ?? fallback`",
        "unwrap_or_default" => "null prints as nothing: leave this out, or write `x ?? fallback`",
        "unwrap" | "expect" | "as_deref" | "cloned" | "copied" => "an `Option` is its value or null: leave this out",
        "and_then" => "write `x?.name`, which is null if `x` is",
        _ => return None,
    })
}

pub(super) fn with_twig_way(error: Error, name: &str) -> Error {
    match twig_way(name) {
        Some(help) => Error::runtime(error.message()).with_help(help),
        None => error,
    }
}

//! The variables that exist without a template setting them.

use std::fmt::Display;

use super::ir::{Macro, Name};
use crate::config::Config;

/// The page's own struct, in the derive.
pub const THIS: &str = "this";

/// The template's own name, and its macros.
pub const SELF: &str = "_self";

/// All the variables, as a mapping.
pub const CONTEXT: &str = "_context";

/// The configuration's `charset`.
pub const CHARSET: &str = "_charset";

/// The state of the innermost `for`.
pub const LOOP: &str = "loop";

/// The arguments of a macro that no parameter takes, unless it names them with `...`.
pub const VARARGS: &str = "varargs";

/// What a template sees everywhere, even in a macro or under `only`.
pub fn everywhere(config: &Config) -> impl Iterator<Item = &str> {
    config.globals.iter().map(|(name, _)| name).chain(&config.page_globals).map(String::as_str).chain([THIS])
}

/// What a macro's call adds to those.
pub fn of_macro(definition: &Macro) -> impl Iterator<Item = &str> {
    definition.parameters.iter().map(|(name, _)| &**name).chain([&*definition.rest])
}

/// The name of a variable that no template can spell, and that `_context` does not list.
pub fn hidden(name: impl Display) -> Name {
    format!("\0{name}").into()
}

/// Whether [`hidden`] made this name.
pub fn is_hidden(name: &str) -> bool {
    name.starts_with('\0')
}

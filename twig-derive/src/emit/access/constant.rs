//! `constant` and `enum`, which name Rust items.

use quote::quote;
use twig_core::analyze::php_constant;
use twig_core::{Error, Span};

use super::checked_path;
use crate::emit::report::Mode;
use crate::emit::value::{Builder, Handle, Shape, Val, open};
use crate::infer::Body;

/// A name as PHP or Rust spells it, as a Rust path.
fn rust_path(name: &str) -> String {
    name.trim_start_matches('\\').replace('\\', "::")
}

/// `constant(name, object)`. A name that is computed is for the interpreter, unless there is an object.
pub fn constant(cx: &mut Builder, name: &Val, object: &Val, span: Span) -> Val {
    match (name.as_literal(), object) {
        (Some(name), none) if *none == Val::NULL => {
            php_constant(name).map_or_else(|| named(cx, &rust_path(name), span), Val::Const)
        }
        (Some(name), Val::Rust(Handle { shape: Shape::Struct(defined), .. })) => {
            named(cx, &format!("{}::{name}", defined.get().name), span)
        }
        _ => {
            let error = Error::syntax("the derive cannot tell which type's constant this is");
            cx.error_unless(Mode::Guessed, error.with_help("name the type: `constant('Type::NAME')`"), span)
        }
    }
}

pub fn enumeration(cx: &mut Builder, name: &Val, span: Span) -> Val {
    match name.as_literal() {
        Some(name) => Val::Enum(rust_path(name).into()),
        None => cx.error(Error::syntax("the name of an enum cannot be computed"), span),
    }
}

/// `enum(path).name`: a variant, or all its `cases`.
pub fn variant(cx: &mut Builder, path: &str, name: &str, span: Span) -> Val {
    let segments: Vec<_> = path.split("::").map(str::to_owned).collect();
    let defined = cx.types.origin.as_ref().and_then(|origin| cx.types.resolve(&segments, origin));
    match (name, defined.as_ref().map(|defined| &defined.get().body)) {
        ("cases", Some(Body::Enum(variants))) => {
            Val::list(variants.iter().map(|variant| named(cx, &format!("{path}::{variant}"), span)))
        }
        ("cases", _) => {
            let error = Error::syntax(format!("the derive cannot list the variants of `{path}`"));
            cx.error(error.with_help("it lists those of an enum of this crate that has no fields"), span)
        }
        (_, Some(Body::Enum(variants))) if !variants.iter().any(|variant| variant == name) => {
            let error = Error::syntax(format!("`{path}` has no variant `{name}`"));
            cx.error(error.suggesting(name, variants.iter().map(String::as_str)), span)
        }
        _ => named(cx, &format!("{path}::{name}"), span),
    }
}

/// Whether the constant `name` is sure not to be defined. Any other has to exist, which rustc checks.
pub fn is_unknown_constant(cx: &Builder, name: &str) -> bool {
    unknown(cx, &rust_path(name)).is_some()
}

/// The error for a path whose start no file of the crate spells.
fn unknown(cx: &Builder, path: &str) -> Option<Error> {
    let start = path.split("::").next().filter(|start| start.starts_with(char::is_uppercase) && *start != "Self")?;
    let known = cx.types.capitalized_names().filter(|known| !known.clone().any(|name| name == start))?;
    let error = Error::runtime(format!("unknown constant `{path}`"));
    Some(match twig_core::suggest::nearest(start, known.clone()) {
        Some(_) => error.suggesting(start, known),
        None => error.with_help("give its whole Rust path, as in `crate::limits::MAX`"),
    })
}

fn named(cx: &mut Builder, path: &str, span: Span) -> Val {
    if let Some(error) = unknown(cx, path) {
        return cx.error_unless(Mode::Guessed, error, span);
    }
    let Some(path) = checked_path(cx, path, span) else { return Val::Faulty };
    let code = cx.bind_traced(quote!(&#path), span);
    open(cx, Handle { code, shape: Shape::Named, direct: true }, None)
}

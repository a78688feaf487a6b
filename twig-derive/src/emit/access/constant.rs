//! `constant` and `enum`, which name Rust items.

use quote::quote;
use twig_core::analyze::php_constant;
use twig_core::{Error, Span};
use twig_types::{Lookup, Style, Type, Variant};

use super::{checked_path, ident};
use crate::emit::report::Mode;
use crate::emit::value::{Builder, Handle, Shape, Val, open};
use twig_types::Value;

/// A name as PHP or Rust spells it, as a Rust path.
fn rust_path(name: &str) -> String {
    name.trim_start_matches('\\').replace('\\', "::")
}

/// `constant(name, object)`. A name that is computed is for the interpreter, unless there is an object.
pub fn constant(cx: &mut Builder, name: &Val, object: &Val, span: Span) -> Val {
    let owner = object.typed().and_then(|handle| cx.types.path_to(handle.shape.ty().definition()?));
    match (name.as_literal(), owner) {
        (Some(name), _) if *object == Val::NULL => {
            php_constant(name).map_or_else(|| named(cx, &rust_path(name), span), Val::Const)
        }
        (Some(name), Some(owner)) => named(cx, &format!("{owner}::{name}"), span),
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
    let variants = match cx.types.type_named(path) {
        Lookup::Found(ty) => cx.types.variants(&ty),
        Lookup::Missing { name, known } => {
            return cx.error_unless(Mode::Guessed, no_item("enum", path, &name, &known), span);
        }
        Lookup::Unknown => None,
    };
    let is_case = |variant: &Variant| {
        variant.style == Style::Unit && variant.conditions.iter().all(|condition| condition.is_portable)
    };
    match variants {
        Some(mut variants) if name == "cases" && variants.iter().all(is_case) => {
            variants.retain(|variant| cx.types.exists(&variant.conditions) == Some(true));
            Val::list(variants.iter().map(|variant| named(cx, &format!("{path}::{}", ident(&variant.name)), span)))
        }
        _ if name == "cases" => {
            let error = Error::syntax(format!("the derive cannot list the variants of `{path}`"));
            cx.error(error.with_help("it lists those of an enum that has no fields, and that no macro writes"), span)
        }
        Some(variants) if cx.types.value(&format!("{path}::{name}")).found().is_none() => {
            let error = Error::syntax(format!("`{path}` has no variant `{name}`"));
            cx.error(error.suggesting(name, variants.iter().map(|variant| &*variant.name)), span)
        }
        _ => named(cx, &format!("{path}::{name}"), span),
    }
}

/// Whether the constant `name` is sure not to be defined. Any other has to exist, which rustc checks.
pub fn is_unknown_constant(cx: &Builder, name: &str) -> bool {
    php_constant(name).is_none() && matches!(cx.types.value(&rust_path(name)), Lookup::Missing { .. })
}

/// The error for a `path` whose segment `name` is none of the `known` ones. `what` says what it should have named.
pub(super) fn no_item(what: &str, path: &str, name: &str, known: &[String]) -> Error {
    let (error, known) = (Error::runtime(format!("unknown {what} `{path}`")), known.iter().map(String::as_str));
    match twig_core::suggest::nearest(name, known.clone()) {
        Some(_) => error.suggesting(name, known),
        None if path.starts_with(name) => error.with_help("give its whole Rust path, from `crate::` on"),
        None => error.with_help(format!("there is no `{name}` that this page may use")),
    }
}

fn named(cx: &mut Builder, path: &str, span: Span) -> Val {
    let Some(tokens) = checked_path(cx, path, span) else { return Val::Faulty };
    let ty = match cx.types.value(path) {
        Lookup::Missing { name, known } => {
            return cx.error_unless(Mode::Guessed, no_item("constant", path, &name, &known), span);
        }
        Lookup::Found(Value::Variant(ty, variant)) if variant.style != Style::Unit => {
            let error = Error::syntax(format!("`{ty}::{}` holds data, so it is no constant", variant.name));
            return cx.error(error.with_help("use `{% match %}` to tell such variants apart"), span);
        }
        Lookup::Found(Value::Constant(ty, _) | Value::Variant(ty, _)) => ty,
        Lookup::Found(Value::Function(_)) | Lookup::Unknown => Type::unknown(),
    };
    let item =
        Handle { code: cx.bind_traced(quote!(&#tokens), span), shape: Shape::Named(Type::unknown()), direct: true };
    cx.types.confirm(&mut cx.writer, &Type::unknown(), path, &item, &ty);
    open(cx, item, &ty)
}

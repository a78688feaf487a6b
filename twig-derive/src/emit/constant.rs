//! `constant` and `enum`, which name Rust items.

use quote::quote;
use twig_core::analyze::ir::{Expr, ExprKind, Literal};
use twig_core::analyze::php_constant;
use twig_core::{Error, Span};

use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::{Body, Shape};

/// A name as PHP or Rust spells it, as a Rust path.
fn rust_path(name: &str) -> String {
    name.trim_start_matches('\\').replace('\\', "::")
}

impl Emitter<'_> {
    pub(super) fn constant(&mut self, name: &Val, object: &Val, span: Span) -> Val {
        match (name.as_literal(), object) {
            (Some(name), none) if *none == Val::NULL => {
                php_constant(name).map_or_else(|| self.named(&rust_path(name), span), Val::Const)
            }
            (Some(name), Val::Rust(Handle { shape: Shape::Struct(defined), .. })) => {
                self.named(&format!("{}::{name}", defined.get().name), span)
            }
            (None, none) if *none == Val::NULL => self.computed_constant(name.clone(), span),
            _ => {
                let error = Error::syntax("the derive cannot tell which type's constant this is");
                self.error_if_reached(error.with_help("name the type: `constant('Type::NAME')`"), span)
            }
        }
    }

    pub(super) fn enumeration(&mut self, name: &Val, span: Span) -> Val {
        match name.as_literal() {
            Some(name) => Val::Enum(rust_path(name).into()),
            None => self.error(Error::syntax("the name of an enum cannot be computed"), span),
        }
    }

    /// `enum(path).name`: a variant, or all its `cases`.
    pub(super) fn variant(&mut self, path: &str, name: &str, span: Span) -> Val {
        let segments: Vec<_> = path.split("::").map(str::to_owned).collect();
        let defined = self.sources.origin.as_ref().and_then(|origin| self.sources.resolve(&segments, origin));
        match (name, defined.as_ref().map(|defined| &defined.get().body)) {
            ("cases", Some(Body::Enum(variants))) => Val::list(
                variants.iter().map(|variant| self.named(&format!("{path}::{variant}"), span)).collect::<Vec<_>>(),
            ),
            ("cases", _) => {
                let error = Error::syntax(format!("the derive cannot list the variants of `{path}`"));
                self.error(error.with_help("it lists those of an enum of this crate that has no fields"), span)
            }
            (_, Some(Body::Enum(variants))) if !variants.iter().any(|variant| variant == name) => {
                let error = Error::syntax(format!("`{path}` has no variant `{name}`"));
                self.error(error.suggesting(name, variants.iter().map(String::as_str)), span)
            }
            _ => self.named(&format!("{path}::{name}"), span),
        }
    }

    /// `constant(name) is defined`, where it is sure not to be. Any other name has to exist, which rustc checks.
    pub(super) fn is_unknown_constant(&self, name: &Expr) -> bool {
        matches!(&name.kind, ExprKind::Literal(Literal::Text(name)) if self.unknown(&rust_path(name)).is_some())
    }

    /// The error for a path whose start no file of the crate spells.
    fn unknown(&self, path: &str) -> Option<Error> {
        let start =
            path.split("::").next().filter(|start| start.starts_with(char::is_uppercase) && *start != "Self")?;
        let known = self.sources.capitalized_names().filter(|known| !known.clone().any(|name| name == start))?;
        let error = Error::runtime(format!("unknown constant `{path}`"));
        Some(match twig_core::suggest::nearest(start, known.clone()) {
            Some(_) => error.suggesting(start, known),
            None => error.with_help("give its whole Rust path, as in `crate::limits::MAX`"),
        })
    }

    fn named(&mut self, path: &str, span: Span) -> Val {
        if let Some(error) = self.unknown(path) {
            return self.error_if_reached(error, span);
        }
        let Some(path) = self.path(path, span) else { return Val::Faulty };
        let item = self.traced(quote!(&#path), span);
        let code = self.bind(item);
        self.open(Handle { code, shape: Shape::Named, direct: true }, None)
    }
}

//! The attributes of a value as variables, for `with`, `include` and `flatten`.

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Literal, Name};
use twig_core::spelling::snake_case;

use super::{Asking, attribute};
use crate::emit::value::{
    Builder, Handle, Provider, Scope, Shape, Shared, Val, Variable, find_in_scope, opened, select, to_stored,
};
use crate::emit::writer::Code;
use crate::infer::{Member, getters};

/// A dynamic mapping, or a Rust struct.
pub struct Attributes(pub Val);

impl Provider for Attributes {
    fn find(&self, cx: &mut Builder, name: &Name, below: &Scope, span: Span) -> Option<Variable> {
        match &self.0 {
            Val::Rust(Handle { shape: Shape::Struct(defined), .. }) => {
                let getters = getters(&snake_case(name));
                let exists = !matches!(defined.member(name, &getters[0], &cx.types), Member::Method)
                    || getters.iter().any(|getter| cx.types.defines(Some(defined), getter));
                if exists {
                    Some(member_variable(cx, &self.0, name, span))
                } else {
                    find_in_scope(cx, below, name, span)
                }
            }
            Val::Dynamic(_) => {
                let (value, defined) = attribute(cx, self.0.clone(), Val::text(name), Asking::OPTIONAL_KEY, span);
                let Some(lower) = find_in_scope(cx, below, name, span) else {
                    return Some(Variable { value, defined, stale_in: Vec::new() });
                };
                let value = select(cx, &defined, span, |_| value, |cx| opened(cx, lower.value));
                let defined = select(cx, &defined, span, |_| Val::truth(true), |_| lower.defined);
                Some(Variable { value, defined, stale_in: lower.stale_in })
            }
            Val::Faulty => Some(Variable::new(Val::Faulty)),
            _ => find_in_scope(cx, below, name, span),
        }
    }

    fn assume(&self, cx: &mut Builder, name: &Name, span: Span) -> Option<Variable> {
        let is_unread = self.0.typed().is_some_and(|handle| !matches!(handle.shape, Shape::Struct(_)));
        is_unread.then(|| member_variable(cx, &self.0, name, span))
    }

    fn names(&self) -> Result<Vec<Name>, &Val> {
        match &self.0 {
            Val::Rust(Handle { shape: Shape::Struct(defined), .. }) => {
                Ok(defined.field_names().map(Name::from).collect())
            }
            unlisted => Err(unlisted),
        }
    }
}

fn member_variable(cx: &mut Builder, object: &Val, name: &str, span: Span) -> Variable {
    Variable::new(attribute(cx, object.clone(), Val::text(name), Asking::STRICT, span).0)
}

/// Adds the attributes of `variables` to `scope`.
pub fn extended(cx: &mut Builder, mut scope: Scope, variables: Val, span: Span) -> Scope {
    match &variables {
        Val::Faulty | Val::Rust(Handle { shape: Shape::Struct(_), .. }) => return scope.under(Attributes(variables)),
        Val::Array(entries) => {
            for (key, value) in entries.iter() {
                if let Literal::Text(name) = key {
                    scope.set(name, Variable::new(value.clone()));
                }
            }
        }
        Val::Context(Shared(context)) if context.underlays().next().is_none() => {
            context.names().iter().for_each(|name| scope.restore(name, context));
        }
        Val::Rust(Handle { shape: Shape::Record(fields), .. }) => {
            for (name, _) in fields.iter() {
                scope.set(&Name::from(&**name), member_variable(cx, &variables, name, span));
            }
        }
        _ => {
            let mapping = to_stored(cx, variables, span);
            cx.attempt(quote!(__rt::expect_variables(#mapping)), span);
            return scope.under(Attributes(Val::Dynamic(Code::new(mapping))));
        }
    }
    scope
}

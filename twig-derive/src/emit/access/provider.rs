//! The attributes of a value as variables, for `with`, `include` and `flatten`.

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Literal, Name};
use twig_types::{Family, Type};

use super::{Asking, attribute, has_member, identifier};
use crate::emit::value::{
    Builder, Doubt, Handle, Provider, Scope, Shape, Shared, Val, Variable, find_in_scope, opened, select, to_stored,
};
use crate::emit::writer::Code;

/// A dynamic mapping, or a Rust value.
pub struct Attributes {
    object: Val,
    /// The fields, if it is a struct that was read.
    fields: Option<Vec<Name>>,
}

impl Attributes {
    pub fn new(cx: &mut Builder, object: Val) -> Self {
        let ty = object.typed().filter(|handle| handle.shape.is_defined()).map(|handle| handle.shape.ty());
        let chain = ty.as_ref().map_or_else(Vec::new, |ty| cx.types.deref_chain(ty));
        let is_struct = |ty: &Type| {
            !matches!(ty.family(), Family::Map(..) | Family::Json)
                && cx.types.knows_fields(ty)
                && cx.types.variants(ty).is_none()
        };
        let fields = ty.filter(|_| chain.iter().all(is_struct)).map(|ty| {
            let mut fields: Vec<_> = chain.iter().flat_map(|ty| cx.types.fields(ty)).collect();
            fields.retain(|field| {
                let is_sure = field.is_visible && field.conditions.is_empty();
                identifier(&field.name).is_some() && (is_sure || has_member(cx, &ty, &field.name, None) == Some(true))
            });
            fields.into_iter().map(|field| field.name.into()).collect()
        });
        Self { object, fields }
    }

    fn has(&self, cx: &mut Builder, name: &str) -> Option<bool> {
        match self.object.typed().filter(|_| identifier(name).is_some()) {
            Some(handle) => has_member(cx, &handle.shape.ty(), name, None),
            None => Some(false),
        }
    }

    fn variable(&self, cx: &mut Builder, name: &str, asking: Asking, span: Span) -> Variable {
        let (value, defined) = attribute(cx, self.object.clone(), Val::text(name), asking, span);
        if asking.is_strict() { Variable::new(value) } else { Variable { defined, ..Variable::new(value) } }
    }
}

impl Provider for Attributes {
    fn find(&self, cx: &mut Builder, name: &Name, below: &Scope, span: Span) -> Option<Variable> {
        match &self.object {
            Val::Rust(_) if self.has(cx, name) == Some(true) => Some(self.variable(cx, name, Asking::STRICT, span)),
            Val::Dynamic(_) => {
                let Variable { value, defined, .. } = self.variable(cx, name, Asking::OPTIONAL_KEY, span);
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

    fn doubt(&self, cx: &mut Builder, name: &Name) -> Option<Doubt> {
        self.has(cx, name).is_none().then_some(if self.fields.is_some() { Doubt::Method } else { Doubt::Field })
    }

    fn assume(&self, cx: &mut Builder, name: &Name, strict: bool, span: Span) -> Variable {
        self.variable(cx, name, if strict { Asking::STRICT } else { Asking::EXPECTED }, span)
    }

    fn names(&self) -> Result<Vec<Name>, &Val> {
        self.fields.clone().ok_or(&self.object)
    }
}

/// Adds the attributes of `variables` to `scope`.
pub fn extended(cx: &mut Builder, mut scope: Scope, variables: Val, span: Span) -> Scope {
    let attributes = Attributes::new(cx, variables);
    match &attributes.object {
        _ if attributes.fields.is_some() => return scope.under(attributes),
        Val::Faulty => return scope.under(attributes),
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
                scope.set(&Name::from(&**name), attributes.variable(cx, name, Asking::STRICT, span));
            }
        }
        variables => {
            let mapping = to_stored(cx, variables.clone(), span);
            cx.attempt(quote!(__rt::expect_variables(#mapping)), span);
            return scope.under(Attributes { object: Val::Dynamic(Code::new(mapping)), fields: None });
        }
    }
    scope
}

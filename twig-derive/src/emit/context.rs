//! All the variables as one dynamic mapping, for `_context` and for the interpreter.

use quote::quote;
use twig_core::Span;

use super::code::Code;
use super::scope::Scope;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

impl Emitter<'_> {
    /// An `Array<Value>` of the variables. With `tolerant`, one that cannot be converted is an error only if it is used.
    pub(super) fn variables(&mut self, scope: &Scope, tolerant: bool, span: Span) -> Code {
        let array = self.bind_mut(quote!(__rt::Array::<__rt::Value>::new()));
        self.add_variables(&array, scope, scope, tolerant, span);
        array
    }

    /// Adds the variables of `layer`, one of those of `scope`, after the layers below it.
    fn add_variables(&mut self, array: &Code, scope: &Scope, layer: &Scope, tolerant: bool, span: Span) {
        let mut names = layer.names();
        let is_unlisted = |object: &Val| !matches!(object.typed(), Some(Handle { shape: Shape::Struct(_), .. }));
        let mut fallbacks = std::iter::successors(layer.fallback.as_ref(), |fallback| fallback.below.fallback.as_ref());
        if let Some(fallback) = fallbacks.find(|fallback| is_unlisted(&fallback.object)) {
            self.add_variables(array, scope, &fallback.below, tolerant, span);
            let mapping = self.quietly(|this| this.stored(fallback.object.clone(), span));
            self.attempt(quote!(__rt::add_variables(&mut #array, #mapping)), span);
            let below = fallback.below.names();
            names.retain(|name| !below.contains(name) || layer.variables.contains_key(name));
        }
        for name in names {
            let (statements, (scalar, defined)) = self.block(false, |this| {
                let (value, defined) = this.variable(scope, &name, false, span);
                let quiet = std::mem::replace(&mut this.quiet, tolerant);
                let scalar = this.stored(value, span);
                this.quiet = quiet;
                (scalar, defined.to_bool())
            });
            let name = &*name;
            let value = quote!((|| -> __rt::Result<_> {
                #statements
                let __value = #defined.then(|| __rt::Scalar::to_value(#scalar));
                __rt::Ok(__value)
            })());
            let added = quote!(__rt::add_variable(&mut #array, #name, #value, #tolerant));
            self.attempt(added, span);
        }
    }
}

//! Branches, and giving one Rust type to values that meet.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::analyze::ir::{Literal, Name};
use twig_core::{Error, Span};

use super::code::Code;
use super::scope::{Scope, Variable};
use super::value::{self, Handle, Patterns};
use super::{Emitter, Val};
use crate::infer::Shape;

/// The Rust type that several values share.
#[derive(Clone, PartialEq)]
pub enum Kind {
    Bool,
    Number,
    Text(Patterns),
    Dynamic,
    /// A handle whose type is that of the `Witness`, once `typed`.
    Rust {
        witness: Code,
        shape: Shape,
        typed: bool,
    },
}

impl Kind {
    /// The narrowest kind for values that are all scalars.
    pub fn of_scalars<'a>(values: impl IntoIterator<Item = &'a Val> + Clone) -> Self {
        let all = |test: fn(&Val) -> bool| values.clone().into_iter().all(test);
        if all(|value| value.as_bool().is_some()) {
            Self::Bool
        } else if all(Val::is_number) {
            Self::Number
        } else if all(|value| value.as_str().is_some()) {
            Self::Text(value::either(values))
        } else {
            Self::Dynamic
        }
    }

    /// The value of a local of this kind.
    pub fn value(&self, code: Code) -> Val {
        match self {
            Self::Bool => Val::Bool(code),
            Self::Number => Val::Number(code),
            Self::Text(patterns) => Val::Text(code, Patterns::clone(patterns)),
            Self::Dynamic => Val::Dynamic(code),
            Self::Rust { shape, .. } => Val::handle(code, shape.clone()),
        }
    }
}

/// One branch: its statements, the variables at its end, and its value.
pub struct Arm {
    pub statements: TokenStream,
    scope: Scope,
    value: Val,
}

impl Emitter<'_> {
    pub(super) fn arm(&mut self, emit: impl FnOnce(&mut Self) -> Val) -> Arm {
        let before = self.scope.clone();
        let guarded = std::mem::replace(&mut self.guarded, true);
        let (statements, value) = self.apart(emit);
        self.guarded = guarded;
        Arm { statements, scope: std::mem::replace(&mut self.scope, before), value }
    }

    /// Runs `then` or `otherwise`. A branch that a constant rules out is dropped unchecked.
    pub(super) fn select(
        &mut self,
        condition: &Val,
        span: Span,
        then: impl FnOnce(&mut Self) -> Val,
        otherwise: impl FnOnce(&mut Self) -> Val,
    ) -> Val {
        match condition {
            Val::Const(Literal::Bool(true)) => then(self),
            Val::Const(_) => otherwise(self),
            _ => {
                let condition = condition.to_bool();
                let mut arms = [self.arm(then), self.arm(otherwise)];
                let value = self.merge(&mut arms, span);
                let [then, otherwise] = arms.map(|arm| arm.statements);
                let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
                self.push(quote!(if #condition { #then } #otherwise));
                value
            }
        }
    }

    /// Runs `typed` on the `&T` in `handle`, or `other` on the `Scalar` in its place.
    pub(super) fn split(
        &mut self,
        handle: &Handle,
        span: Span,
        typed: impl FnOnce(&mut Self, Code) -> Val,
        other: impl FnOnce(&mut Self, Code) -> Val,
    ) -> Val {
        if handle.direct {
            return typed(self, handle.code.clone());
        }
        let (code, name) = (&handle.code, Code::new(self.fresh("v").into_token_stream()));
        let mut arms = [self.arm(|this| typed(this, name.clone())), self.arm(|this| other(this, name.clone()))];
        let value = self.merge(&mut arms, span);
        let [typed, other] = arms.map(|arm| arm.statements);
        self.push(quote!(match #code { __rt::Ref::To(#name) => { #typed } __rt::Ref::Other(#name) => { #other } }));
        value
    }

    /// Runs `emit` for the one of `count` positions that an `Option<usize>` holds, or for none.
    pub(super) fn switch(
        &mut self,
        position: &Code,
        count: usize,
        span: Span,
        mut emit: impl FnMut(&mut Self, Option<usize>) -> Val,
    ) -> Val {
        if count == 0 {
            return emit(self, None);
        }
        let positions = || (0..count).map(Some).chain([None]);
        let mut arms: Vec<_> = positions().map(|position| self.arm(|this| emit(this, position))).collect();
        let value = self.merge(&mut arms, span);
        let patterns = positions().map(|position| position.map_or_else(|| quote!(_), |at| quote!(__rt::Some(#at))));
        let bodies = arms.into_iter().map(|arm| arm.statements);
        self.push(quote!(match #position { #(#patterns => { #bodies })* }));
        value
    }

    /// Declares a local for the arms' value and for each variable that they leave different, and has every arm set
    /// them. The caller then places the arms.
    pub(super) fn merge(&mut self, arms: &mut [Arm], span: Span) -> Val {
        let untouched = arms.iter().all(|arm| std::rc::Rc::ptr_eq(&arm.scope.variables, &self.scope.variables));
        let names: BTreeSet<Name> = if untouched {
            BTreeSet::new()
        } else {
            arms.iter().flat_map(|arm| arm.scope.variables.keys().cloned()).collect()
        };
        for name in &names {
            let first = arms[0].scope.variables.get(name);
            if arms.iter().all(|arm| arm.scope.variables.get(name) == first) {
                self.scope.restore(name, &arms[0].scope);
                continue;
            }
            let mut variables = Vec::new();
            for arm in &mut *arms {
                let (lookup, found) = self.apart(|this| this.known(&arm.scope, name, span));
                arm.statements.extend(lookup);
                variables.push(found.unwrap_or_else(Variable::unset));
            }
            // What an unset variable holds is never read strictly, and is null otherwise.
            let value = self.meet(arms, variables.iter().map(|variable| variable.value.clone()).collect(), span);
            let defined = self.meet(arms, variables.iter().map(|variable| variable.defined.clone()).collect(), span);
            let stale_in = variables.into_iter().flat_map(|variable| variable.stale_in).collect::<BTreeSet<_>>();
            self.scope.set(name, Variable { value, defined, stale_in: stale_in.into_iter().collect() });
        }
        let values = arms.iter().map(|arm| arm.value.clone()).collect();
        self.meet(arms, values, span)
    }

    /// The value that is `values[n]` after `arms[n]`.
    fn meet(&mut self, arms: &mut [Arm], values: Vec<Val>, span: Span) -> Val {
        let is_outside = |value: &Val| values.len() > 1 || matches!(value, Val::Const(_));
        if values.iter().all(|value| *value == values[0]) && is_outside(&values[0]) {
            return values[0].clone();
        }
        if values.contains(&Val::Faulty) {
            return Val::Faulty;
        }
        let is_loaded = values.iter().any(|value| matches!(value, Val::Loaded(_)));
        let mut parts: Vec<_> = arms.iter_mut().map(|arm| &mut arm.statements).zip(values).collect();
        let (kind, expressions) = self.unify(&mut parts, false, span);
        let name = self.fresh("j");
        self.silent(quote!(let #name;));
        parts.into_iter().zip(expressions).for_each(|((arm, _), value)| arm.extend(quote!(#name = #value;)));
        match kind.value(Code::new(name.into_token_stream())) {
            Val::Dynamic(code) if is_loaded => Val::Loaded(code),
            value => value,
        }
    }

    /// Gives `values` the one type of a handle, for a list to hold them.
    pub(super) fn unify_items(&mut self, values: Vec<Val>, span: Span) -> (Shape, Vec<Code>) {
        let mut statements = vec![TokenStream::new(); values.len()];
        let (kind, expressions) = self.unify(&mut statements.iter_mut().zip(values).collect::<Vec<_>>(), true, span);
        let items = statements.into_iter().zip(expressions).map(|(statements, expression)| {
            self.silent(statements);
            self.bind(expression)
        });
        (if let Kind::Rust { shape, .. } = kind { shape } else { Shape::Dynamic }, items.collect())
    }

    /// Finds the kind that all the values fit, and an expression of that kind for each. Each value comes with the
    /// statements that compute it, to which its conversion is added.
    fn unify(
        &mut self,
        parts: &mut [(&mut TokenStream, Val)],
        as_handles: bool,
        span: Span,
    ) -> (Kind, Vec<TokenStream>) {
        let is_list = |value: &Val| matches!(value.typed(), Some(Handle { shape: Shape::Listed(_), .. }));
        self.rewrite(parts, |this, value| this.settled(value, span));
        if parts.iter().any(|(_, value)| is_list(value)) {
            // `users` and `users|filter(...)` should meet as lists of users.
            self.rewrite(parts, |this, value| this.comparable_to_list(value, span));
            if parts.iter().any(|(_, value)| value.holds_types()) {
                self.rewrite(
                    parts,
                    |this, value| if value.holds_types() { value } else { this.made_dynamic(value, span) },
                );
            }
        }

        let values = || parts.iter().map(|(_, value)| value);
        let mut kind = match values().find_map(Val::typed) {
            Some(first) => {
                let alone = values().filter(|value| !matches!(value, Val::Const(_))).count() == 1;
                let shape = if first.shape == Shape::Unknown && !alone { Shape::Mixed } else { first.shape.clone() };
                self.rust_kind(shape)
            }
            None if as_handles => Kind::Dynamic,
            None => Kind::of_scalars(values()),
        };
        let expressions = parts.iter_mut().map(|(statements, value)| {
            let (conversion, expression) = self.apart(|this| this.coerce(value.clone(), &mut kind, span));
            statements.extend(conversion);
            if as_handles && kind == Kind::Dynamic { quote!(__rt::dynamic(#expression)) } else { expression }
        });
        let expressions = expressions.collect();
        (kind, expressions)
    }

    fn rewrite(&mut self, parts: &mut [(&mut TokenStream, Val)], mut change: impl FnMut(&mut Self, Val) -> Val) {
        for (statements, value) in parts {
            let (conversion, changed) = self.apart(|this| change(this, value.clone()));
            statements.extend(conversion);
            *value = changed;
        }
    }

    /// A kind whose type the first handle that is [coerced](Self::coerce) to it will fix.
    pub(super) fn rust_kind(&mut self, shape: Shape) -> Kind {
        Kind::Rust { witness: self.bind(quote!(__rt::Witness::NEW)), shape, typed: false }
    }

    /// `value` as something that one Rust expression can hold.
    pub(super) fn settled(&mut self, value: Val, span: Span) -> Val {
        match self.opened(value) {
            Val::Array(entries) => self.built(&entries, span),
            value @ (Val::Loop(_) | Val::Context(_)) => self.made_dynamic(value, span),
            Val::Arrow(_) => {
                let error = Error::syntax("an arrow function cannot be chosen at run time, or put in a computed array");
                self.error(error.with_help("put the condition inside the function"), span)
            }
            value => value,
        }
    }

    pub(super) fn made_dynamic(&mut self, value: Val, span: Span) -> Val {
        match value {
            Val::Const(_) | Val::Dynamic(_) | Val::Faulty => value,
            value => Val::Dynamic(Code::new(self.stored(value, span))),
        }
    }

    /// A Rust collection as a list of handles, and any other value as it is.
    pub(super) fn comparable_to_list(&mut self, value: Val, span: Span) -> Val {
        match value.typed().map(|handle| &handle.shape) {
            Some(Shape::Unknown | Shape::Mixed | Shape::Named | Shape::Sequence(_)) => self.listed(value, span),
            _ => value,
        }
    }

    /// An expression of `kind` for a [settled](Self::settled) value.
    pub(super) fn coerce(&mut self, value: Val, kind: &mut Kind, span: Span) -> TokenStream {
        match kind {
            Kind::Bool => value.to_bool(),
            Kind::Text(_) => value.as_str().unwrap_or_else(|| quote!("")),
            Kind::Number => {
                let number = self.stored(value, span);
                quote!(__rt::number(#number))
            }
            Kind::Dynamic => self.stored(value, span),
            Kind::Rust { witness, shape, typed } => {
                let Some(handle) = value.typed().filter(|handle| handle.shape.may_agree(shape)).cloned() else {
                    let other = self.stored(value, span);
                    return quote!(#witness.other(#other));
                };
                let reference = handle.reference();
                if !std::mem::replace(typed, true) || (handle.shape == *shape && shape.is_exact()) {
                    // Bound at once, so that rustc knows the type before the next value is held against it.
                    return self.bind(quote!(#witness.typed(#reference))).into_token_stream();
                }
                let (way, misfit) = (self.way("conforming", quote!(#witness, #reference)), self.fresh("v"));
                let (conversion, other) = self.apart(|this| match handle.shape {
                    Shape::Listed(_) | Shape::Record(_) => this.quietly(|this| this.stored(value, span)),
                    _ => this.stored(Val::handle(Code::new(quote!(#misfit)), Shape::Unknown), span),
                });
                quote!(match __rt::Conform::conform(#way, #witness, #reference) {
                    __rt::Ok(__same) => __same,
                    __rt::Err(#misfit) => { #conversion #witness.other(#other) }
                })
            }
        }
    }

    /// Runs `emit` for code that may well never run, so that what a type lacks for it is no compile error.
    pub(super) fn quietly<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let quiet = std::mem::replace(&mut self.quiet, true);
        let result = emit(self);
        self.quiet = quiet;
        result
    }
}

//! Variables.

use std::collections::BTreeMap;
use std::rc::Rc;

use quote::quote;
use twig_core::analyze::ir::{Literal, Name};
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};

use super::attribute::Asking;
use super::code::Code;
use super::value::{Handle, Shared};
use super::{Emitter, Val};
use crate::infer::{self, Member, Shape};

#[derive(Clone, PartialEq)]
pub struct Variable {
    pub value: Val,
    /// Whether it is set: a constant, or a `bool` where only one branch assigned it.
    pub defined: Val,
    /// The loops in which it may still hold what an earlier turn assigned. Reading it has them carry it.
    pub stale_in: Vec<usize>,
}

impl Variable {
    pub fn new(value: Val) -> Self {
        Self { value, defined: Val::truth(true), stale_in: Vec::new() }
    }

    pub fn unset() -> Self {
        Self { defined: Val::truth(false), ..Self::new(Val::NULL) }
    }
}

/// The variables in reach.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Rc<BTreeMap<Name, Variable>>,
    /// Their names, in the order that `_context` has them. It may hold more.
    order: Rc<Vec<Name>>,
    /// Where to look for any other name.
    pub fallback: Option<Rc<Fallback>>,
}

/// A value whose attributes are variables, though the macro cannot list them.
pub struct Fallback {
    /// A dynamic mapping, or a Rust struct.
    pub object: Val,
    pub below: Scope,
}

impl Scope {
    pub fn set(&mut self, name: &Name, variable: Variable) {
        if Rc::make_mut(&mut self.variables).insert(Name::clone(name), variable).is_none() {
            Rc::make_mut(&mut self.order).push(Name::clone(name));
        }
    }

    /// Makes `name` what it is in `other`.
    pub fn restore(&mut self, name: &Name, other: &Self) {
        match other.variables.get(name) {
            Some(variable) => self.set(name, variable.clone()),
            None => drop(Rc::make_mut(&mut self.variables).remove(name)),
        }
    }

    /// These variables, under the attributes of `object`.
    pub fn under(self, object: Val) -> Self {
        Self { fallback: Some(Rc::new(Fallback { object, below: self.clone() })), ..self.hidden_only() }
    }

    /// A scope in which a template sees nothing, though the computed imports stay.
    pub fn hidden_only(&self) -> Self {
        let mut scope = Self::default();
        for (name, variable) in self.variables.iter().take_while(|(name, _)| is_hidden(name)) {
            scope.set(name, variable.clone());
        }
        scope
    }

    /// Every name that the macro knows to be in reach.
    pub fn names(&self) -> Vec<Name> {
        let mut names = self.fallback.as_ref().map_or_else(Vec::new, |fallback| fallback.below.names());
        if let Some(Val::Rust(Handle { shape: Shape::Struct(defined), .. })) = self.fallback.as_ref().map(|f| &f.object)
        {
            names.extend(defined.field_names().map(Name::from));
        }
        names.extend(self.order.iter().filter(|name| self.variables.contains_key(*name) && !is_hidden(name)).cloned());
        let mut seen = std::collections::BTreeSet::new();
        names.retain(|name| seen.insert(Name::clone(name)));
        names
    }
}

/// The name of a variable that no template can spell.
pub fn hidden(name: impl std::fmt::Display) -> Name {
    format!("\0{name}").into()
}

pub fn is_hidden(name: &str) -> bool {
    name.starts_with('\0')
}

impl Emitter<'_> {
    pub(super) fn assign(&mut self, name: &Name, value: Val) {
        self.assignments += 1;
        self.scope.set(name, Variable::new(value));
    }

    /// The variable `name` of `scope`, as far as the macro can be sure that there may be one.
    pub(super) fn find(&mut self, scope: &Scope, name: &Name, span: Span) -> Option<Variable> {
        let found = scope.variables.get(name).cloned();
        self.reads.push((Name::clone(name), found.clone()));
        if found.is_some() || is_hidden(name) {
            return found;
        }
        let Fallback { object, below } = &**scope.fallback.as_ref()?;
        match object {
            Val::Rust(Handle { shape: Shape::Struct(defined), .. }) => {
                let getters = infer::getters(&snake_case(name));
                let exists = !matches!(defined.member(name, &getters[0], self.sources), Member::Method)
                    || getters.iter().any(|getter| self.sources.defines(Some(defined), getter));
                if exists { Some(self.member_variable(object, name, span)) } else { self.find(below, name, span) }
            }
            Val::Dynamic(_) => {
                let (value, defined) = self.attribute(object.clone(), Val::text(name), Asking::OPTIONAL_KEY, span);
                let Some(lower) = self.find(below, name, span) else {
                    return Some(Variable { value, defined, stale_in: Vec::new() });
                };
                let value = self.select(&defined, span, |_| value, |this| this.opened(lower.value));
                let defined = self.select(&defined, span, |_| Val::truth(true), |_| lower.defined);
                Some(Variable { value, defined, stale_in: lower.stale_in })
            }
            Val::Faulty => Some(Variable::new(Val::Faulty)),
            _ => self.find(below, name, span),
        }
    }

    fn member_variable(&mut self, object: &Val, name: &str, span: Span) -> Variable {
        Variable::new(self.attribute(object.clone(), Val::text(name), Asking::STRICT, span).0)
    }

    /// What a template means by `name`: a variable, a field in snake case, a global, or `this`.
    pub(super) fn known(&mut self, scope: &Scope, name: &Name, span: Span) -> Option<Variable> {
        if let Some(variable) = self.find(scope, name, span) {
            return Some(variable);
        }
        let snake = Name::from(snake_case(name));
        if name.starts_with(|c: char| c.is_ascii_lowercase())
            && let Some(field @ Variable { value: Val::Place(..), .. }) = scope.variables.get(&snake)
        {
            return Some(field.clone());
        }
        if let Some((_, path)) = self.templates.config.globals.iter().find(|(global, _)| **global == **name) {
            return Some(Variable::new(self.global(&path.clone(), span)));
        }
        (&**name == "this").then(|| Variable::new(self.this.clone()))
    }

    /// A [known](Self::known) variable, or else an attribute of a flattened field whose type the macro cannot see.
    fn lookup(&mut self, scope: &Scope, name: &Name, span: Span) -> Variable {
        if let Some(variable) = self.known(scope, name, span) {
            return variable;
        }
        let mut fallbacks = std::iter::successors(scope.fallback.as_ref(), |fallback| fallback.below.fallback.as_ref());
        let unseen = |object: &Val| object.typed().is_some_and(|handle| !matches!(handle.shape, Shape::Struct(_)));
        match fallbacks.find(|fallback| unseen(&fallback.object)) {
            Some(fallback) => self.member_variable(&fallback.object, name, span),
            None => Variable::unset(),
        }
    }

    /// The value of a variable of `scope`, and whether it is set.
    pub(super) fn variable(&mut self, scope: &Scope, name: &Name, strict: bool, span: Span) -> (Val, Val) {
        let Variable { value, defined, stale_in } = self.lookup(scope, name, span);
        self.mark_stale_read(name, &stale_in);
        match &defined {
            Val::Const(Literal::Bool(false)) if strict && stale_in.is_empty() => {
                return (self.unknown_variable(scope, name, span), defined);
            }
            Val::Bool(flag) if strict => {
                let message = format!("the variable `{name}` is not set");
                let raise = self.raise(quote!(__rt::Error::runtime(#message)), span);
                self.silent(quote!(if !#flag { #raise }));
            }
            _ => {}
        }
        let refused = if let Val::Place(_, written) = &value { self.check_json(written, span) } else { None };
        (refused.unwrap_or_else(|| self.opened(value)), defined)
    }

    fn unknown_variable(&mut self, scope: &Scope, name: &str, span: Span) -> Val {
        let (names, globals) = (scope.names(), &self.templates.config.globals);
        let known = || names.iter().map(|name| &**name).chain(globals.iter().map(|(global, _)| global.as_str()));
        let error = Error::runtime(format!("unknown variable `{name}`"));
        let mut methods = self.sources.origin.iter().flat_map(|origin| self.sources.methods(origin));
        let error = if twig_core::suggest::nearest(name, known()).is_some() {
            error.suggesting(name, known())
        } else if methods.any(|method| method == name) {
            error.with_help(format!("the struct's own methods are under `this`: write `this.{name}`"))
        } else if name == "loop" {
            error.with_help("`loop` exists only inside a `for`")
        } else if self.ended.contains(name) {
            error.with_help("a variable that a loop creates ends with it: set it before the loop too")
        } else if self.place.in_macro {
            error.with_help("a macro sees only its arguments: pass this as one")
        } else if names.is_empty() {
            error.with_help("no variables are in reach here")
        } else {
            let shown: Vec<_> = known().take(12).collect();
            error.with_help(format!("the variables here include `{}`", shown.join("`, `")))
        };
        self.error_if_reached(error, span)
    }

    /// A variable's contents as a value.
    pub(super) fn opened(&mut self, value: Val) -> Val {
        match value {
            Val::Place(place, written) => {
                self.open(Handle { code: place, shape: Shape::Unknown, direct: true }, Some(&written))
            }
            // The copy shares the contents, and keeps them as they are if the local changes while it lives.
            Val::Owned(local, _, items) => {
                let copy = self.keep(quote!(::core::clone::Clone::clone(&#local)));
                match items {
                    Some(item) => Val::handle(self.bind(quote!(__rt::List::get(#copy))), Shape::Listed(item)),
                    None => Val::Dynamic(self.bind(quote!(__rt::Value::as_scalar(#copy)))),
                }
            }
            value => value,
        }
    }

    /// Adds the attributes of `variables` to `scope`, as `with` and `include` do.
    pub(super) fn extended(&mut self, mut scope: Scope, variables: Val, span: Span) -> Scope {
        match variables {
            Val::Faulty => scope.under(Val::Faulty),
            Val::Array(entries) => {
                for (key, value) in entries.iter() {
                    if let Literal::Text(name) = key {
                        scope.set(name, Variable::new(value.clone()));
                    }
                }
                scope
            }
            Val::Context(Shared(context)) if context.fallback.is_none() => {
                context.names().iter().for_each(|name| scope.set(name, context.variables[name].clone()));
                scope
            }
            Val::Rust(Handle { shape: Shape::Struct(_), .. }) => scope.under(variables),
            Val::Rust(Handle { shape: Shape::Record(ref fields), .. }) => {
                for (name, _) in fields.iter() {
                    let variable = self.member_variable(&variables, name, span);
                    scope.set(&Name::from(&**name), variable);
                }
                scope
            }
            variables => {
                let mapping = self.stored(variables, span);
                self.attempt(quote!(__rt::expect_variables(#mapping)), span);
                scope.under(Val::Dynamic(Code::new(mapping)))
            }
        }
    }
}

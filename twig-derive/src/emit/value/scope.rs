//! The variables in reach at one point.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use twig_core::Span;
use twig_core::analyze::ir::Name;
pub use twig_core::analyze::scope::{hidden, is_hidden};

use super::{Builder, Val};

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

/// A value whose attributes are variables, as after `with` or `flatten`.
pub trait Provider {
    /// The variable `name`, as far as the macro can be sure that this or `below` may have one.
    fn find(&self, cx: &mut Builder, name: &Name, below: &Scope, span: Span) -> Option<Variable>;

    /// What `name` may be here, where only rustc can tell whether this has it.
    fn doubt(&self, cx: &mut Builder, name: &Name) -> Option<Doubt>;

    /// The variable `name`, which nothing else has and this may.
    fn assume(&self, cx: &mut Builder, name: &Name, strict: bool, span: Span) -> Variable;

    /// Its variables, or else the value, if only a render can list them.
    fn names(&self) -> Result<Vec<Name>, &Val>;
}

/// What a provider may have that was not read, the likelier first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    Field,
    Method,
}

/// A provider, over the variables that it may hide.
pub struct Underlay {
    pub provider: Box<dyn Provider>,
    pub below: Scope,
}

/// It is cheap to clone.
#[derive(Clone, Default)]
pub struct Scope {
    variables: Rc<BTreeMap<Name, Variable>>,
    /// Their names, in the order that `_context` has them. It may hold more.
    order: Rc<Vec<Name>>,
    /// Where to look for any other name.
    underlay: Option<Rc<Underlay>>,
}

impl Scope {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.underlay.is_none()
    }

    /// A variable that was set by name.
    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.variables.get(name)
    }

    /// All that were set by name.
    pub fn entries(&self) -> impl Iterator<Item = (&Name, &Variable)> {
        self.variables.iter()
    }

    pub fn set(&mut self, name: &Name, variable: Variable) {
        if Rc::make_mut(&mut self.variables).insert(Name::clone(name), variable).is_none() {
            Rc::make_mut(&mut self.order).push(Name::clone(name));
        }
    }

    /// Makes `name` what it is in `other`.
    pub fn restore(&mut self, name: &Name, other: &Self) {
        match other.get(name) {
            Some(variable) => self.set(name, variable.clone()),
            None => drop(Rc::make_mut(&mut self.variables).remove(name)),
        }
    }

    /// These variables, under those of `provider`.
    pub fn under(self, provider: impl Provider + 'static) -> Self {
        let hidden = self.hidden_only();
        Self { underlay: Some(Rc::new(Underlay { provider: Box::new(provider), below: self })), ..hidden }
    }

    /// Its underlays, from the top down.
    pub fn underlays(&self) -> impl Iterator<Item = &Rc<Underlay>> {
        std::iter::successors(self.underlay.as_ref(), |underlay| underlay.below.underlay.as_ref())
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
        let mut names = Vec::new();
        if let Some(underlay) = &self.underlay {
            names = underlay.below.names();
            names.extend(underlay.provider.names().unwrap_or_default());
        }
        names.extend(self.order.iter().filter(|name| self.variables.contains_key(*name) && !is_hidden(name)).cloned());
        let mut seen = BTreeSet::new();
        names.retain(|name| seen.insert(Name::clone(name)));
        names
    }

    /// The names that are set in any of `later`, which all began as this scope. There are none if none has changed.
    pub fn names_after<'s>(&self, later: impl Iterator<Item = &'s Self> + Clone) -> BTreeSet<Name> {
        if later.clone().all(|scope| Rc::ptr_eq(&scope.variables, &self.variables)) {
            return BTreeSet::new();
        }
        later.flat_map(|scope| scope.variables.keys().cloned()).collect()
    }

    /// Whether `name` may mean something else in `other`.
    pub fn differs(&self, other: &Self, name: &str) -> bool {
        match (self.get(name), other.get(name)) {
            (None, None) => self.underlay.as_ref().map(Rc::as_ptr) != other.underlay.as_ref().map(Rc::as_ptr),
            (here, there) => here != there,
        }
    }
}

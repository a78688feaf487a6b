//! Variables that a loop assigns, and so carries from one turn to the next.
//!
//! The Rust type of such a variable depends on the loop's body, whose code depends on that type. So the body is written
//! with a guess, and again with a wider type for each variable that did not fit.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::Span;
use twig_core::analyze::ir::Name;

use super::code::Code;
use super::join::Kind;
use super::scope::Variable;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

/// How a variable gets from the end of one turn to the start of the next.
#[derive(Clone, PartialEq)]
enum Plan {
    /// It does not: the loop creates it, and no turn is known to read what an earlier one left.
    Stale,
    /// No turn is known to change it.
    Same,
    /// In a local of this kind.
    Copied(Kind),
    /// In a `Value`.
    Value,
    /// In a `List`, whose value has this kind.
    List(Kind),
}

impl Plan {
    /// Whether the local borrows from the turn that assigned it.
    fn borrows(&self) -> bool {
        matches!(self, Self::Copied(Kind::Rust { .. }) | Self::List(_))
    }

    fn item(&self) -> Option<Rc<Shape>> {
        if let Self::List(Kind::Rust { shape: Shape::Listed(item), .. }) = self { Some(Rc::clone(item)) } else { None }
    }
}

struct Carried {
    name: Name,
    before: Variable,
    plan: Plan,
    /// What it is at the start of a turn.
    start: Variable,
    local: Option<Code>,
}

impl Emitter<'_> {
    /// Notes that `name` was read where it may hold what an earlier turn of these loops assigned.
    pub(super) fn mark_stale_read(&mut self, name: &Name, loops: &[usize]) {
        self.stale_reads.extend(loops.iter().map(|id| (*id, Name::clone(name))));
    }

    /// Writes a loop whose `turn` may assign the variables `assigned`. `wrap` puts the head around its body.
    pub(super) fn repeat(
        &mut self,
        assigned: &[Name],
        span: Span,
        mut turn: impl FnMut(&mut Self),
        wrap: impl Fn(TokenStream) -> TokenStream,
    ) {
        self.counter += 1;
        let (id, outer) = (self.counter, self.scope.clone());
        let mut all: Vec<_> = assigned.iter().map(|name| self.first_guess(name, span)).collect();
        loop {
            let checkpoint = self.checkpoint();
            let (locals, ()) = self.apart(|this| all.iter_mut().for_each(|carried| this.start(carried, id, span)));
            let (mut witnesses, borrows) = (Vec::new(), all.iter().any(|carried| carried.plan.borrows()));
            let body = |this: &mut Self| {
                turn(this);
                this.end_turn(&mut all, id, &mut witnesses, span)
            };
            let (body, fits) = if borrows { self.lasting_block(true, body) } else { self.block(true, body) };
            let whole = wrap(body);
            if fits {
                self.push(quote!(#locals #whole));
                break;
            }
            if witnesses.is_empty() {
                self.rewind(&checkpoint);
            } else {
                // rustc has to know a local's type before it sees a use, and only this attempt can tell it.
                self.silent(
                    quote!(#(let #witnesses = __rt::Witness::NEW;)* if false { __rt::never(); #locals #whole }),
                );
                self.forget(&checkpoint);
            }
        }
        self.scope = outer;
        for Carried { name, before, start, .. } in
            all.into_iter().filter(|carried| carried.local.is_some() || carried.start.value == Val::Faulty)
        {
            // What did not exist before the loop ends with it.
            if before.defined != Val::truth(false) {
                let value = self.select(&before.defined, span, |_| start.value, |_| Val::NULL);
                self.scope.set(&name, Variable { value, ..before });
            }
        }
    }

    fn first_guess(&mut self, name: &Name, span: Span) -> Carried {
        let before = self.known(&self.scope.clone(), name, span).unwrap_or_else(Variable::unset);
        let plan = match &before.value {
            _ if before.defined == Val::truth(false) => Plan::Stale,
            Val::Owned(_, _, None) => Plan::Value,
            Val::Owned(local, _, Some(item)) => {
                let witness = self.bind(quote!(__rt::List::witness(&#local)));
                Plan::List(Kind::Rust { witness, shape: Shape::Listed(Rc::clone(item)), typed: true })
            }
            Val::Rust(handle @ Handle { shape: Shape::Struct(_), .. }) => {
                let mut kind = self.rust_kind(handle.shape.clone());
                self.coerce(before.value.clone(), &mut kind, span);
                Plan::Copied(kind)
            }
            value if value.is_number() => Plan::Copied(Kind::Number),
            value if value.as_bool().is_some() => Plan::Copied(Kind::Bool),
            _ => Plan::Same,
        };
        Carried { name: Name::clone(name), start: before.clone(), before, plan, local: None }
    }

    /// Declares the local of one variable, and makes it the variable's value.
    fn start(&mut self, carried: &mut Carried, id: usize, span: Span) {
        let (before, mut plan) = (carried.before.clone(), carried.plan.clone());
        let (local, value) = match (&mut plan, &before.value) {
            (Plan::Stale, _) => {
                carried.start = Variable { stale_in: [&before.stale_in[..], &[id]].concat(), ..before };
                return self.scope.set(&carried.name, carried.start.clone());
            }
            (Plan::Same, _) => {
                carried.start = before;
                return self.scope.set(&carried.name, carried.start.clone());
            }
            // An outer loop's local is changed in place, as a copy would make appending quadratic.
            (Plan::Value | Plan::List(_), Val::Owned(local, generation, item))
                if *generation == self.generation && *item == carried.plan.item() =>
            {
                (local.clone(), before.value.clone())
            }
            (plan, value) => {
                let first = self.fitted(value.clone(), plan, span);
                let local = self.bind_mut(first);
                let value = match &*plan {
                    Plan::Copied(kind) => kind.value(local.clone()),
                    owned => Val::Owned(local.clone(), self.generation, owned.item()),
                };
                (local, value)
            }
        };
        let defined = match before.defined.as_bool() {
            Some(defined) if before.defined != Val::truth(true) => Val::Bool(self.bind_mut(defined)),
            _ => before.defined,
        };
        (carried.local, carried.start) = (Some(local), Variable { value, defined, stale_in: before.stale_in });
        self.scope.set(&carried.name, carried.start.clone());
    }

    /// An expression that the local of `plan` can hold.
    fn fitted(&mut self, value: Val, plan: &mut Plan, span: Span) -> TokenStream {
        let value = self.opened(value);
        match plan {
            Plan::Copied(kind) => {
                let value = self.settled(value, span);
                self.coerce(value, kind, span)
            }
            Plan::List(kind) => {
                let list = self.listed(value, span);
                let list = self.coerce(list, kind, span);
                quote!(__rt::List::new(#list))
            }
            _ => {
                let scalar = self.stored(value, span);
                quote!(__rt::Scalar::to_value(#scalar))
            }
        }
    }

    /// Stores each variable for the next turn, if all fit. Otherwise it widens the plans of those that do not.
    fn end_turn(&mut self, all: &mut [Carried], id: usize, witnesses: &mut Vec<Code>, span: Span) -> bool {
        let (mut fits, mut changed) = (true, Vec::new());
        for carried in &mut *all {
            let end = self.scope.variables.get(&carried.name).cloned().unwrap_or_else(Variable::unset);
            let is_read = self.stale_reads.remove(&(id, Name::clone(&carried.name)));
            let is_changed = end != carried.start;
            let wider = match carried.plan {
                _ if self.exhausted => None,
                Plan::Stale if !is_read => None,
                Plan::Stale if !is_changed => Some(Plan::Same),
                _ if end.value == Val::Faulty => {
                    carried.start.value = Val::Faulty;
                    continue;
                }
                _ if is_changed => {
                    let value = self.settled(end.value.clone(), span);
                    let wider = self.widened(carried, &value, witnesses);
                    changed.push((Name::clone(&carried.name), value, end.defined));
                    wider
                }
                _ => None,
            };
            if let Some(wider) = wider {
                (carried.plan, fits) = (wider, false);
            }
        }
        if !fits {
            return false;
        }
        let mut assignments = TokenStream::new();
        for (name, value, defined) in changed {
            let Some(Carried { plan, local: Some(local), start, .. }) =
                all.iter_mut().find(|carried| carried.name == name)
            else {
                continue;
            };
            let next = self.fitted(value, plan, span);
            let next = self.bind(next);
            assignments.extend(quote!(#local = #next;));
            if let (Val::Bool(flag), Some(defined)) = (&start.defined, defined.as_bool()) {
                let defined = self.bind(defined);
                assignments.extend(quote!(#flag = #defined;));
            }
        }
        self.push(assignments);
        true
    }

    /// A plan that `end`, the value at the end of a turn, fits, if the current one is not.
    fn widened(&mut self, carried: &Carried, end: &Val, witnesses: &mut Vec<Code>) -> Option<Plan> {
        let is_list = |handle: &Handle| matches!(handle.shape, Shape::Listed(_));
        let before = if carried.plan == Plan::Same { self.opened(carried.before.value.clone()) } else { Val::NULL };
        // A Rust value that is only ever cleared keeps its type.
        let typed = if matches!(end, Val::Const(_)) { &before } else { end };
        match (&carried.plan, typed.typed().filter(|_| typed.holds_types())) {
            (Plan::List(_), _) => None,
            (Plan::Copied(Kind::Rust { .. }), typed) if !typed.is_some_and(is_list) => None,
            (_, Some(typed)) => {
                let (witness, reference) = (Code::new(self.fresh("t").into_token_stream()), typed.reference());
                self.silent(quote!(#witness.typed(#reference);));
                witnesses.push(witness.clone());
                let kind = Kind::Rust { witness, shape: typed.shape.clone(), typed: true };
                Some(if is_list(typed) { Plan::List(kind) } else { Plan::Copied(kind) })
            }
            (Plan::Value, None) => None,
            (Plan::Copied(Kind::Bool), None) if end.as_bool().is_some() => None,
            (Plan::Copied(Kind::Number), None) if end.is_number() => None,
            (Plan::Same, None) if before.is_number() && end.is_number() => Some(Plan::Copied(Kind::Number)),
            _ => Some(Plan::Value),
        }
    }
}

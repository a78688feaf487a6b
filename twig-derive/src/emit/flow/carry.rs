//! Variables that a loop assigns, and so carries from one turn to the next.
//!
//! The Rust type of such a variable depends on the loop's body, whose code depends on that type. So the body is written
//! with a guess, and again with a wider type for each variable that did not fit.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Name;

use super::{Plan, Wider};
use crate::emit::Emitter;
use crate::emit::value::{
    Builder, Common, Handle, Shape, Val, Variable, alternative, coerce, find_variable, listed, materialized, opened,
    select, to_stored,
};
use crate::emit::writer::{Code, Lasting, apart, loop_body};

struct Carried {
    name: Name,
    before: Variable,
    plan: Plan,
    /// What it is at the start of a turn.
    start: Variable,
    local: Option<Code>,
}

/// Writes a loop whose `turn` may assign the variables `assigned`. `wrap` puts the head around its body.
pub fn repeat<'a>(
    page: &mut Emitter<'a>,
    assigned: &[Name],
    span: Span,
    mut turn: impl FnMut(&mut Emitter<'a>),
    wrap: impl Fn(TokenStream) -> TokenStream,
) {
    let (id, outer) = (page.cx.writer.new_id(), page.cx.variables.scope());
    let mut all: Vec<_> = assigned.iter().map(|name| first_guess(&mut page.cx, name, span)).collect();
    loop {
        let checkpoint = page.cx.checkpoint();
        let (locals, ()) = apart(&mut page.cx, |cx| all.iter_mut().for_each(|carried| start(cx, carried, id, span)));
        let lasting =
            if all.iter().any(|carried| carried.plan.borrows()) { Lasting::PastTheLoop } else { Lasting::OneTurn };
        let mut witnesses = Vec::new();
        let (body, fits) = loop_body(page, lasting, |page| {
            turn(page);
            page.budget.is_exhausted() || end_turn(&mut page.cx, &mut all, id, &mut witnesses, span)
        });
        let (whole, cx) = (wrap(body), &mut page.cx);
        if fits {
            cx.writer.push(quote!(#locals #whole));
            break;
        }
        if witnesses.is_empty() {
            cx.rewind(&checkpoint);
        } else {
            // rustc has to know a local's type before it sees a use, and only this attempt can tell it.
            cx.writer
                .silent(quote!(#(let #witnesses = __rt::Witness::NEW;)* if false { __rt::never(); #locals #whole }));
            cx.forget(&checkpoint);
        }
    }
    page.cx.variables.replace_scope(outer);
    for Carried { name, before, start, local, .. } in all {
        // What did not exist before the loop ends with it.
        if (local.is_some() || start.value == Val::Faulty) && before.defined != Val::truth(false) {
            let value = select(&mut page.cx, &before.defined, span, |_| start.value, |_| Val::NULL);
            page.cx.variables.set(&name, Variable { value, ..before });
        }
    }
}

fn first_guess(cx: &mut Builder, name: &Name, span: Span) -> Carried {
    let before = find_variable(cx, &cx.variables.scope(), name, span).unwrap_or_else(Variable::unset);
    let plan = match &before.value {
        _ if before.defined == Val::truth(false) => Plan::Stale,
        Val::Owned(_, _, None) => Plan::Value,
        Val::Owned(local, _, Some(item)) => Plan::List(Common::of_list(&mut cx.writer, local, Rc::clone(item))),
        Val::Rust(handle) if handle.shape.is_defined() => {
            let mut common = Common::open(&mut cx.writer, handle.shape.clone());
            coerce(cx, before.value.clone(), &mut common, span);
            Plan::Copied(common)
        }
        value if value.is_number() => Plan::Copied(Common::Number),
        value if value.as_bool().is_some() => Plan::Copied(Common::Bool),
        _ => Plan::Same,
    };
    Carried { name: Name::clone(name), start: before.clone(), before, plan, local: None }
}

/// Declares the local of one variable, and makes it the variable's value.
fn start(cx: &mut Builder, carried: &mut Carried, id: usize, span: Span) {
    let (before, mut plan) = (carried.before.clone(), carried.plan.clone());
    let (local, value) = match (&mut plan, &before.value) {
        (Plan::Stale, _) => {
            carried.start = Variable { stale_in: [&before.stale_in[..], &[id]].concat(), ..before };
            return cx.variables.set(&carried.name, carried.start.clone());
        }
        (Plan::Same, _) => {
            carried.start = before;
            return cx.variables.set(&carried.name, carried.start.clone());
        }
        // An outer loop's local is changed in place, as a copy would make appending quadratic.
        (Plan::Value | Plan::List(_), Val::Owned(local, generation, item))
            if *generation == cx.variables.generation() && *item == carried.plan.item() =>
        {
            (local.clone(), before.value.clone())
        }
        (plan, value) => {
            let first = fitted(cx, value.clone(), plan, span);
            let local = cx.writer.bind_mut(first);
            let value = match &*plan {
                Plan::Copied(common) => common.value(local.clone()),
                owned => Val::Owned(local.clone(), cx.variables.generation(), owned.item()),
            };
            (local, value)
        }
    };
    let defined = match before.defined.as_bool() {
        Some(defined) if before.defined != Val::truth(true) => Val::Bool(cx.writer.bind_mut(defined)),
        _ => before.defined,
    };
    (carried.local, carried.start) = (Some(local), Variable { value, defined, stale_in: before.stale_in });
    cx.variables.set(&carried.name, carried.start.clone());
}

/// An expression that the local of `plan` can hold.
fn fitted(cx: &mut Builder, value: Val, plan: &mut Plan, span: Span) -> TokenStream {
    let value = opened(cx, value);
    match plan {
        Plan::Copied(common) => {
            let value = materialized(cx, value, span);
            coerce(cx, value, common, span)
        }
        Plan::List(common) => {
            let list = listed(cx, value, span);
            let list = coerce(cx, list, common, span);
            quote!(__rt::List::new(#list))
        }
        Plan::Stale | Plan::Same | Plan::Value => {
            let scalar = to_stored(cx, value, span);
            quote!(__rt::Scalar::to_value(#scalar))
        }
    }
}

/// Stores each variable for the next turn, if all fit. Otherwise it widens the plans of those that do not.
fn end_turn(cx: &mut Builder, all: &mut [Carried], id: usize, witnesses: &mut Vec<Code>, span: Span) -> bool {
    let (mut fits, mut changed) = (true, Vec::new());
    for (position, carried) in all.iter_mut().enumerate() {
        let end = cx.variables.get(&carried.name).unwrap_or_else(Variable::unset);
        let (is_read, is_changed) = (cx.variables.take_stale_read(&carried.name, id), end != carried.start);
        let wider = match carried.plan {
            Plan::Stale if !is_read => None,
            Plan::Stale if !is_changed => Some(Plan::Same),
            _ if end.value == Val::Faulty => {
                carried.start.value = Val::Faulty;
                continue;
            }
            _ if is_changed => {
                let value = materialized(cx, end.value, span);
                let wider = widen(cx, carried, &value, witnesses);
                changed.push((position, value, end.defined));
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
    for (position, value, defined) in changed {
        let Carried { plan, local: Some(local), start, .. } = &mut all[position] else { continue };
        let next = fitted(cx, value, plan, span);
        let next = cx.writer.bind(next);
        assignments.extend(quote!(#local = #next;));
        if let (Val::Bool(flag), Some(defined)) = (&start.defined, defined.as_bool()) {
            let defined = cx.writer.bind(defined);
            assignments.extend(quote!(#flag = #defined;));
        }
    }
    cx.writer.push(assignments);
    true
}

/// A plan that `end` fits, if the current one is not.
fn widen(cx: &mut Builder, carried: &Carried, end: &Val, witnesses: &mut Vec<Code>) -> Option<Plan> {
    let before = if carried.plan == Plan::Same { opened(cx, carried.before.value.clone()) } else { Val::NULL };
    let handle = match carried.plan.widened(&before, end)? {
        Wider::Plan(plan) => return Some(plan),
        Wider::Like(handle) => handle,
        Wider::Either(shapes) => {
            let (known, values) = (carried.plan.witnesses(), [&before, end]);
            let types = shapes.into_iter().map(|shape| match known.iter().find(|(_, known)| *known == shape) {
                Some(known) => known.clone(),
                None => (witness(cx, &handle_of(values, &shape), witnesses), shape),
            });
            return Some(Plan::Copied(Common::Either(types.collect())));
        }
    };
    let common = Common::Rust { witness: witness(cx, handle, witnesses), shape: handle.shape.clone(), is_typed: true };
    Some(if matches!(handle.shape, Shape::Listed(_)) { Plan::List(common) } else { Plan::Copied(common) })
}

/// The handle of `shape` in the one of `values` that has it.
fn handle_of(values: [&Val; 2], shape: &Shape) -> Handle {
    let found = values.into_iter().find_map(|value| match value {
        Val::Either(code, shapes) => Some(alternative(code, shapes.iter().position(|known| known == shape)?, shape)),
        value => value.typed().filter(|handle| handle.shape.clone().bare() == *shape).cloned(),
    });
    found.expect("a plan widens only to the shapes of these values")
}

/// A new one of `witnesses`, for the type of `handle`.
fn witness(cx: &mut Builder, handle: &Handle, witnesses: &mut Vec<Code>) -> Code {
    let (witness, reference) = (cx.writer.local("t"), handle.reference());
    cx.writer.silent(quote!(#witness.typed(#reference);));
    witnesses.push(witness.clone());
    witness
}

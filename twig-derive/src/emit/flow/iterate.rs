//! `for`.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Callee, ExprKind, For, Literal, Name};
use twig_core::analyze::scope::LOOP;
use twig_core::vocabulary::Builtin;

use super::{assigned_variables, branch_body, own_variables, repeat, statements};
use crate::emit::Emitter;
use crate::emit::expr::{branch, container, evaluate_all};
use crate::emit::value::{
    Builder, LoopState, Patterns, Shape, Shared, Val, Variable, Variables, enclosed, find_variable, iterable, select,
    to_text, unpacked,
};
use crate::emit::writer::{Code, apart};

/// Gives the key and the item of a turn.
type Turn = Box<dyn Fn(&mut Builder) -> (Val, Val)>;

/// What a loop runs over.
struct LoopHead {
    iterator: TokenStream,
    pattern: TokenStream,
    turn: Turn,
    /// Whether it may be far longer than any data.
    is_range: bool,
}

pub(super) fn for_loop(page: &mut Emitter, each: &For) {
    let assigned = assigned_variables(each);
    if assigned.is_empty() {
        enclosed(page, |page| run_loop(page, each, &[]));
    } else {
        page.cx.writer.pin();
        run_loop(page, each, &assigned);
    }
}

fn run_loop(page: &mut Emitter, each: &For, assigned: &[Name]) {
    let (outer, own, span) = (page.cx.variables.scope(), own_variables(each), each.iterable.span);
    let is_new = |name: &&Name| {
        apart(&mut page.cx, |cx| find_variable(cx, &outer, name, span))
            .1
            .is_none_or(|old| old.defined == Val::truth(false))
    };
    let new: Vec<_> = assigned.iter().filter(is_new).collect();
    let has_run = if let ExprKind::Call(call) = &each.iterable.kind
        && matches!(call.callee, Callee::Builtin(Builtin::Range))
    {
        let bounds = evaluate_all(page, &call.arguments);
        let head = range_head(&mut page.cx, bounds, span);
        repeated(page, each, head, assigned)
    } else {
        let collection = container(page, &each.iterable);
        over(page, each, collection, assigned)
    };
    own.iter().for_each(|name| page.cx.variables.restore(name, &outer));
    select(page, &has_run, span, |_| Val::NULL, |page| branch_body(page, &each.otherwise));
    own.iter().for_each(|name| page.cx.variables.restore(name, &outer));
    new.into_iter().for_each(|name| page.cx.variables.end_with_loop(name, &outer));
}

/// Loops over a value, and tells whether there was any turn.
fn over(page: &mut Emitter, each: &For, collection: Val, assigned: &[Name]) -> Val {
    if let Some(entries) = unpacked(&collection).filter(|entries| each.condition.is_none() && is_varied(entries))
        && page.budget.start_unrolling(entries.len())
    {
        unroll(page, each, &entries);
        page.budget.end_unrolling(entries.len());
        return Val::truth(true);
    }
    if collection == Val::NULL || matches!(&collection, Val::Array(entries) if entries.is_empty()) {
        return Val::truth(false);
    }
    let head = items_head(&mut page.cx, collection, each.key.is_some(), each.iterable.span);
    repeated(page, each, head, assigned)
}

fn items_head(cx: &mut Builder, collection: Val, wants_key: bool, span: Span) -> LoopHead {
    // The names in a list of names say which templates an include can mean.
    let are_names =
        matches!(&collection, Val::Array(entries) if entries.iter().all(|(_, item)| item.as_str().is_some()));
    let (patterns, is_faulty) = (collection.patterns(), collection == Val::Faulty);
    let items = iterable(cx, collection, span);
    let traversal = items.traverse(&mut cx.writer);
    let (iterator, pattern) = (traversal.iterator.clone(), traversal.pattern());
    let turn = move |cx: &mut Builder| match items.turn(cx, &traversal, wants_key) {
        _ if is_faulty => (Val::Faulty, Val::Faulty),
        (key, Val::Dynamic(item)) if are_names => {
            (key, Val::Text(cx.writer.bind(quote!(__rt::text(#item))), Patterns::clone(&patterns)))
        }
        turn => turn,
    };
    LoopHead { iterator, pattern, turn: Box::new(turn), is_range: false }
}

fn range_head(cx: &mut Builder, bounds: Vec<Val>, span: Span) -> LoopHead {
    let are_numbers = bounds[..2].iter().any(Val::is_number);
    let bounds: Vec<_> = bounds.into_iter().map(|bound| to_text(cx, bound, span)).collect();
    let steps = cx.attempt(quote!(__rt::builtins::range::Steps::new(__cx, #(#bounds),*)), span);
    let (key, item) = (cx.writer.local("k"), cx.writer.local("i"));
    let (pattern, position) = (quote!((#key, #item)), Val::Int(Code::new(quote!((#key as __rt::Int)))));
    let step = if are_numbers { Val::Number(item) } else { Val::Dynamic(item) };
    let turn = Box::new(move |_: &mut Builder| (position.clone(), step.clone()));
    LoopHead { iterator: quote!(::core::iter::Iterator::enumerate(#steps)), pattern, turn, is_range: true }
}

fn unroll(page: &mut Emitter, each: &For, entries: &[(Literal, Val)]) {
    let parent = Shared(Rc::new(page.cx.variables.scope()));
    for ((key, item), index) in entries.iter().zip(0..) {
        let (index, length) = (Val::int(index), Some(Val::int(entries.len() as i64)));
        let state = Rc::new(LoopState { index, length, parent: parent.clone(), is_read: Cell::new(false) });
        start_turn(&mut page.cx.variables, each, (Val::Const(key.clone()), item.clone()), state);
        statements(page, &each.body);
    }
}

fn start_turn(variables: &mut Variables, each: &For, (key, item): (Val, Val), state: Rc<LoopState>) {
    each.key.iter().for_each(|name| variables.set(name, Variable::new(key.clone())));
    variables.set(&each.value, Variable::new(item));
    variables.set(&LOOP.into(), Variable::new(Val::Loop(Shared(state))));
}

/// Writes the Rust loop, and tells whether it had any turn.
fn repeated(page: &mut Emitter, each: &For, head: LoopHead, assigned: &[Name]) -> Val {
    let writer = &mut page.cx.writer;
    let (count, index, length, w) =
        (writer.bind_mut(quote!(0i64)), writer.local("n"), writer.local("l"), writer.cursor());
    let state = Rc::new(LoopState {
        index: Val::Int(index.clone()),
        length: each.condition.is_none().then(|| Val::Int(length.clone())),
        parent: Shared(Rc::new(page.cx.variables.scope())),
        is_read: Cell::new(!each.otherwise.is_empty() || page.handoff.slots().is_some()),
    });
    let loops = page.budget.loops();
    let body = |page: &mut Emitter| {
        statements(page, &each.body);
        page.cx.writer.silent(quote!(#count += 1;));
        Val::NULL
    };
    let turn = |page: &mut Emitter| {
        let turn = (head.turn)(&mut page.cx);
        start_turn(&mut page.cx.variables, each, turn, Rc::clone(&state));
        match &each.condition {
            Some(condition) => branch(page, condition, body, |_| Val::NULL),
            None => body(page),
        };
        // A loop that can outlast its data stops once nothing more can be written.
        if head.is_range || page.budget.loops() > loops {
            let site = page.location().site(each.iterable.span);
            page.cx.writer.push(quote!(if #w.failed() { return __rt::written(&mut #w.nested(), #site); }));
        }
    };
    let (pattern, iterator) = (&head.pattern, &head.iterator);
    repeat(page, assigned, each.iterable.span, turn, |body| match state.is_read.get() {
        true => quote!({
            let __entries = #iterator;
            let #length = __rt::remaining(&__entries);
            for #pattern in __entries { let #index = #count; #body }
        }),
        false => quote!(for #pattern in #iterator { #body }),
    });
    page.budget.count_loop();
    if state.is_read.get() { Val::Bool(page.cx.writer.bind(quote!(#count > 0))) } else { Val::truth(true) }
}

/// Whether a literal holds Rust types that may differ.
fn is_varied(entries: &[(Literal, Val)]) -> bool {
    let shape = |(_, item): &(Literal, Val)| item.typed().map(|handle| handle.shape.clone()).filter(Shape::is_exact);
    let first = entries.first().and_then(shape);
    let is_uniform = first.is_some() && entries.iter().all(|entry| shape(entry) == first);
    !is_uniform && entries.iter().any(|(_, item)| item.holds_types())
}

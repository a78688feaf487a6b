//! `set`.

use quote::quote;
use twig_core::analyze::ir::{Callee, Entry, Expr, ExprKind, Name};
use twig_core::vocabulary::Builtin;

use crate::emit::Emitter;
use crate::emit::builtins::apply;
use crate::emit::expr::{evaluate, evaluate_all};
use crate::emit::value::{Common, Part, Val, Variable, assign, coerce, listed, opened, to_stored, to_text};
use crate::emit::writer::{Code, briefly};

pub(super) fn set(page: &mut Emitter, pairs: &[(Name, Expr)]) {
    if let [(name, value)] = pairs
        && extend_in_place(page, name, value)
    {
        return;
    }
    let values: Vec<_> = pairs.iter().map(|(_, value)| evaluate(page, value)).collect();
    pairs.iter().zip(values).for_each(|((name, _), value)| assign(&mut page.cx, name, value));
}

/// Carries out `set s = s ~ x` or `set list = list|merge(x)` without a copy, if this scope owns the variable.
fn extend_in_place(page: &mut Emitter, name: &Name, value: &Expr) -> bool {
    let Some(Variable { value: Val::Owned(local, generation, item), defined, .. }) = page.cx.variables.get(name) else {
        return false;
    };
    if generation != page.cx.variables.generation() || defined != Val::truth(true) {
        return false;
    }
    let is_itself = |expression: &Expr| matches!(&expression.kind, ExprKind::Variable(read) if read == name);
    if let ExprKind::Concat(parts) = &value.kind
        && item.is_none()
        && is_itself(&parts[0])
    {
        briefly(page, |page| append(page, &local, &parts[1..]));
        return true;
    }
    let (ExprKind::Call(call), span) = (&value.kind, value.span) else { return false };
    let (Callee::Builtin(Builtin::Merge), [Entry::Item(more)]) = (&call.callee, &call.rest[..]) else { return false };
    if !is_itself(&call.arguments[0]) {
        return false;
    }
    let (more, cx) = (evaluate(page, more), &mut page.cx);
    match item {
        None if more.holds_types() => {
            let list = opened(cx, Val::Owned(local, generation, None));
            let merged = apply(cx, Builtin::Merge, vec![list], &[Part::Item(more)], span);
            assign(cx, name, merged);
        }
        None => {
            let more = to_stored(cx, more, span);
            cx.attempt(quote!(__rt::Value::merge(&mut #local, #more, __cx)), span);
        }
        Some(item) => {
            let mut common = Common::of_list(&mut cx.writer, &local, item);
            let more = listed(cx, more, span);
            let (more, home) = (coerce(cx, more, &mut common, span), cx.writer.home());
            cx.attempt(quote!(__rt::List::merge(&mut #local, #more, #home, __cx)), span);
        }
    }
    true
}

fn append(page: &mut Emitter, local: &Code, tails: &[Expr]) {
    for (value, tail) in evaluate_all(page, tails).into_iter().zip(tails) {
        let text = to_text(&mut page.cx, value, tail.span);
        page.cx.attempt(quote!(__rt::Value::append(&mut #local, #text, __cx)), tail.span);
    }
}

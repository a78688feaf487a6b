//! Branches, and what their variables and values are where they meet again.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Literal;

use super::{Builder, Builds, Handle, Scope, Val, Variable, find_variable, in_scope, join};
use crate::emit::report::{Mode, in_mode};
use crate::emit::writer::{Code, Writes, apart};

/// One branch: its statements, the variables at its end, and its value.
pub struct Arm {
    pub statements: TokenStream,
    scope: Scope,
    value: Val,
}

/// Writes one branch, for [`merge`].
pub fn arm<C: Builds>(cx: &mut C, emit: impl FnOnce(&mut C) -> Val) -> Arm {
    let before = cx.builder().variables.scope();
    in_scope(cx, before, |cx| {
        let (statements, value) = in_mode(cx, Mode::Guarded, |cx| apart(cx, emit));
        Arm { statements, scope: cx.builder().variables.scope(), value }
    })
}

/// Writes one branch. If all that it does is print text, that is given apart.
fn arm_or_text<C: Builds>(cx: &mut C, emit: impl FnOnce(&mut C) -> Val) -> (Arm, Option<String>) {
    let mut text = None;
    let arm = arm(cx, |cx| {
        let value = emit(cx);
        text = cx.writer().take_lone_text();
        value
    });
    (arm, text)
}

/// Runs `then` or `otherwise`. A branch that a constant rules out is dropped unchecked.
pub fn select<C: Builds>(
    cx: &mut C,
    condition: &Val,
    span: Span,
    then: impl FnOnce(&mut C) -> Val,
    otherwise: impl FnOnce(&mut C) -> Val,
) -> Val {
    match condition {
        Val::Const(Literal::Bool(true)) => then(cx),
        Val::Const(_) => otherwise(cx),
        _ => {
            let condition = condition.to_bool();
            let ((then, first), (otherwise, second)) = (arm_or_text(cx, then), arm_or_text(cx, otherwise));
            let mut arms = [then, otherwise];
            let value = merge(cx.builder(), &mut arms, span);
            let writer = cx.writer();
            if let (Some(first), Some(second)) = (&first, &second)
                && arms.iter().all(|arm| arm.statements.is_empty())
                && writer.write_either(&condition, first, second)
            {
                return value;
            }
            let [then, otherwise] = [(first, &arms[0]), (second, &arms[1])].map(|(text, Arm { statements, .. })| {
                let text = writer.printing(&text.unwrap_or_default());
                quote!(#text #statements)
            });
            let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
            cx.writer().push(quote!(if #condition { #then } #otherwise));
            value
        }
    }
}

/// Runs `typed` on the `&T` in `handle`, or `other` on the `Scalar` in its place.
pub fn split<C: Builds>(
    cx: &mut C,
    handle: &Handle,
    span: Span,
    typed: impl FnOnce(&mut C, Code) -> Val,
    other: impl FnOnce(&mut C, Code) -> Val,
) -> Val {
    if handle.direct {
        return typed(cx, handle.code.clone());
    }
    let (code, name) = (&handle.code, cx.writer().local("v"));
    let mut arms = [arm(cx, |cx| typed(cx, name.clone())), arm(cx, |cx| other(cx, name.clone()))];
    let value = merge(cx.builder(), &mut arms, span);
    let [typed, other] = arms.map(|arm| arm.statements);
    cx.writer().push(quote!(match #code { __rt::Ref::To(#name) => { #typed } __rt::Ref::Other(#name) => { #other } }));
    value
}

/// Runs `emit` for the one of `count` positions that an `Option<usize>` holds, or for none.
pub fn switch<C: Builds>(
    cx: &mut C,
    position: &Code,
    count: usize,
    span: Span,
    mut emit: impl FnMut(&mut C, Option<usize>) -> Val,
) -> Val {
    if count == 0 {
        return emit(cx, None);
    }
    let positions = || (0..count).map(Some).chain([None]);
    let mut arms: Vec<_> = positions().map(|position| arm(cx, |cx| emit(cx, position))).collect();
    let value = merge(cx.builder(), &mut arms, span);
    let patterns = positions().map(|position| position.map_or_else(|| quote!(_), |at| quote!(__rt::Some(#at))));
    let bodies = arms.into_iter().map(|arm| arm.statements);
    cx.writer().push(quote!(match #position { #(#patterns => { #bodies })* }));
    value
}

/// Declares a local for the arms' value and for each variable that they leave different, and has every arm set them.
/// The caller then places the arms.
pub fn merge(cx: &mut Builder, arms: &mut [Arm], span: Span) -> Val {
    for name in &cx.variables.scope().names_after(arms.iter().map(|arm| &arm.scope)) {
        let first = arms[0].scope.get(name);
        if arms.iter().all(|arm| arm.scope.get(name) == first) {
            cx.variables.restore(name, &arms[0].scope);
            continue;
        }
        let mut variables = Vec::new();
        for arm in &mut *arms {
            let (lookup, found) = apart(cx, |cx| find_variable(cx, &arm.scope, name, span));
            arm.statements.extend(lookup);
            variables.push(found.unwrap_or_else(Variable::unset));
        }
        // What an unset variable holds is never read strictly, and is null otherwise.
        let value = meet(cx, arms, variables.iter().map(|variable| variable.value.clone()).collect(), span);
        let defined = meet(cx, arms, variables.iter().map(|variable| variable.defined.clone()).collect(), span);
        let stale_in = variables.into_iter().flat_map(|variable| variable.stale_in).collect::<BTreeSet<_>>();
        cx.variables.set(name, Variable { value, defined, stale_in: stale_in.into_iter().collect() });
    }
    let values = arms.iter().map(|arm| arm.value.clone()).collect();
    meet(cx, arms, values, span)
}

/// The value that is `values[n]` after `arms[n]`.
fn meet(cx: &mut Builder, arms: &mut [Arm], values: Vec<Val>, span: Span) -> Val {
    let is_outside = |value: &Val| values.len() > 1 || matches!(value, Val::Const(_));
    if values.iter().all(|value| *value == values[0]) && is_outside(&values[0]) {
        return values[0].clone();
    }
    if values.contains(&Val::Faulty) {
        return Val::Faulty;
    }
    let is_loaded = values.iter().any(|value| matches!(value, Val::Loaded(_)));
    let mut parts: Vec<_> = arms.iter_mut().map(|arm| &mut arm.statements).zip(values).collect();
    let (common, expressions) = join(cx, &mut parts, false, span);
    let name = cx.writer.local("j");
    cx.writer.silent(quote!(let #name;));
    parts.into_iter().zip(expressions).for_each(|((arm, _), value)| arm.extend(quote!(#name = #value;)));
    match common.value(name) {
        Val::Dynamic(code) if is_loaded => Val::Loaded(code),
        value => value,
    }
}

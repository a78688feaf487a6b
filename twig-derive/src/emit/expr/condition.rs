//! Expressions that choose between two others.

use quote::quote;
use twig_core::analyze::ir::{Expr, Fallback, When};

use super::{chain, evaluate};
use crate::emit::Emitter;
use crate::emit::access::Absence;
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{Val, is_empty, is_null, not, select, truth, truth_as_text};
use crate::emit::writer::block;

/// Evaluates a condition. What it borrows is let go before either branch runs.
pub fn condition(page: &mut Emitter, expression: &Expr) -> Val {
    let (statements, truth) = block(page, |page| {
        let value = evaluate(page, expression);
        truth(&mut page.cx, value, expression.span)
    });
    match &truth {
        _ if statements.is_empty() => truth,
        Val::Bool(code) => Val::Bool(page.cx.writer.bind(quote!({ #statements #code }))),
        _ => {
            page.cx.writer.silent(quote!({ #statements }));
            truth
        }
    }
}

/// Runs `then` or `otherwise` as `test` decides. Where it asks about a Rust type, as `is iterable` does, each branch
/// need only work for the types that take it.
pub fn branch<'a>(
    page: &mut Emitter<'a>,
    test: &Expr,
    then: impl FnOnce(&mut Emitter<'a>) -> Val,
    otherwise: impl FnOnce(&mut Emitter<'a>) -> Val,
) -> Val {
    let earlier = page.cx.diagnostics.type_tests().len();
    let condition = condition(page, test);
    let mode = page.cx.diagnostics.type_tests()[earlier..].iter().copied().max().unwrap_or(Mode::Certain);
    in_mode(page, mode, |page| select(page, &condition, test.span, then, otherwise))
}

/// Runs `kept` on the value of a `?:`, `??` or `default`, or `otherwise` if it does not count.
pub(super) fn fall_back<'a>(
    page: &mut Emitter<'a>,
    fallback: &Fallback,
    kept: impl FnOnce(&mut Emitter<'a>, Val) -> Val,
    otherwise: impl FnOnce(&mut Emitter<'a>) -> Val,
) -> Val {
    let span = fallback.value.span;
    // What is not defined is null, and so counts as empty too.
    let value = match fallback.when {
        When::False | When::NotTrue => evaluate(page, &fallback.value),
        When::Null | When::Empty => chain(page, &fallback.value, Absence::Null).0,
    };
    let cx = &mut page.cx;
    let lacking = match fallback.when {
        When::Null => is_null(&mut cx.writer, &value),
        When::Empty => is_empty(cx, value.clone(), span),
        When::False | When::NotTrue => {
            let judge = if fallback.when == When::False { truth } else { truth_as_text };
            let truth = judge(cx, value.clone(), span);
            not(&mut cx.writer, truth)
        }
    };
    let counts = not(&mut cx.writer, lacking);
    select(page, &counts, span, |page| kept(page, value), otherwise)
}

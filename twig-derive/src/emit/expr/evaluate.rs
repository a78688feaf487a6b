//! Expressions as values.

use std::rc::Rc;
use std::sync::Arc;

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Call, Callee, Entry, Expr, ExprKind, Literal};
use twig_core::vocabulary::{Builtin, Kind};
use twig_types::{Family, Type};

use super::{
    Escaping, branch, chain, condition, container, escaped, escaped_by_name, escaped_if, fall_back, invoked,
    over_items, print_kind, print_value,
};
use crate::emit::Emitter;
use crate::emit::access::{Absence, Asking, attribute, call_custom, is_unknown_constant};
use crate::emit::builtins::{apply, is_usable};
use crate::emit::compose::{is_block_defined, is_macro_defined, source_of};
use crate::emit::handoff::{computed_constant, template_from_string};
use crate::emit::value::{
    Arrow, Builder, Part, Shared, Val, array, captured_text, joined, literal_text, not, unpacked,
};
use crate::emit::writer::Code;

/// How long a string the macro joins by itself. Doubling one in each of 40 macros should not stop the build.
const MAX_FOLDED: usize = 4096;

pub fn evaluate(page: &mut Emitter, expression: &Expr) -> Val {
    page.step(expression.span, |page| evaluate_kind(page, expression))
}

pub fn evaluate_all(page: &mut Emitter, expressions: &[Expr]) -> Vec<Val> {
    expressions.iter().map(|expression| evaluate(page, expression)).collect()
}

/// The entries of a literal or an argument list.
pub fn evaluate_entries(page: &mut Emitter, entries: &[Entry]) -> Vec<Part> {
    let parts = entries.iter().map(|entry| match entry {
        Entry::Item(item) => Part::Item(evaluate(page, item)),
        Entry::Pair(key, item) => Part::Pair(evaluate(page, key), evaluate(page, item)),
        Entry::Spread(items) => {
            let value = evaluate(page, items);
            Part::Spread(spread(&mut page.cx, value, items.span))
        }
    });
    parts.collect()
}

/// `value` item by item, if it is a literal or a tuple, so that each item keeps its own type.
fn spread(cx: &mut Builder, value: Val, span: Span) -> Val {
    let ty = value.typed().map(|handle| handle.shape.ty());
    let Some(Family::Tuple(members)) = ty.as_ref().map(Type::family) else {
        return unpacked(&value).map_or(value, Val::Array);
    };
    let member = |at| attribute(cx, value.clone(), Val::int(at), Asking::STRICT_KEY, span).0;
    Val::list((0..).take(members.len()).map(member))
}

pub(super) fn evaluate_kind(page: &mut Emitter, expression: &Expr) -> Val {
    let span = expression.span;
    match &expression.kind {
        ExprKind::Literal(Literal::Null) if page.templates.is_at_fault(page.location().source(), span) => Val::Faulty,
        ExprKind::Literal(constant) => Val::Const(constant.clone()),
        ExprKind::Variable(_) | ExprKind::Attribute(_) => chain(page, expression, Absence::Error).0,
        ExprKind::Context => Val::Context(Shared(Rc::new(page.cx.variables.scope()))),
        ExprKind::Array(entries) => {
            let parts = evaluate_entries(page, entries);
            array(&mut page.cx, parts, span)
        }
        ExprKind::Defined(inner) => is_defined(page, inner),
        ExprKind::Not(inner) => {
            let truth = condition(page, inner);
            not(&mut page.cx.writer, truth)
        }
        ExprKind::And(left, right) => branch(page, left, |page| condition(page, right), |_| Val::truth(false)),
        ExprKind::Or(left, right) => branch(page, left, |_| Val::truth(true), |page| condition(page, right)),
        ExprKind::Conditional(test, then, otherwise) => {
            branch(page, test, |page| evaluate(page, then), |page| evaluate(page, otherwise))
        }
        ExprKind::Fallback(fallback) => fall_back(
            page,
            fallback,
            |page, value| escaped_if(page, value, fallback.escape.as_ref(), fallback.value.span),
            |page| evaluate(page, &fallback.otherwise),
        ),
        ExprKind::Concat(parts) => concatenated(page, parts, span),
        ExprKind::Call(call) => called(page, call, span),
        ExprKind::Arrow(parameters, body) => {
            let (scope, location) = (page.cx.variables.scope(), page.location().clone());
            Val::Arrow(Shared(Rc::new(Arrow {
                parameters: parameters.clone(),
                body: Arc::clone(body),
                scope,
                location,
            })))
        }
        ExprKind::Escape(escape) => {
            let value = evaluate(page, &escape.value);
            escaped(page, value, &escape.escaper, escape.forced, span)
        }
        ExprKind::Block { .. } | ExprKind::Parent(_) => output_of(page, expression, false),
        ExprKind::Include(include) => output_of(page, expression, include.gives_markup),
        ExprKind::Macro(_) | ExprKind::Capture(_) => output_of(page, expression, true),
    }
}

/// What `expression` prints, as markup or as a string.
fn output_of(page: &mut Emitter, expression: &Expr, is_markup: bool) -> Val {
    let text = captured_text(page, expression.span, |page| print_kind(page, expression, Escaping::Raw));
    if !is_markup {
        return text;
    }
    let text = text.as_str();
    Val::Dynamic(Code::new(quote!(__rt::captured(#text))))
}

fn is_defined(page: &mut Emitter, expression: &Expr) -> Val {
    if let ExprKind::Block { name, template } = &expression.kind {
        return is_block_defined(page, name, template.as_deref(), expression.span);
    }
    if let ExprKind::Macro(call) = &expression.kind {
        return is_macro_defined(page, call, expression.span);
    }
    if let ExprKind::Call(call) = &expression.kind
        && let ExprKind::Literal(Literal::Text(name)) = &call.arguments[0].kind
        && is_unknown_constant(&page.cx, name)
    {
        return Val::truth(false);
    }
    chain(page, expression, Absence::Expected).1
}

fn called(page: &mut Emitter, call: &Call, span: Span) -> Val {
    let builtin = match &call.callee {
        Callee::Builtin(builtin) => *builtin,
        Callee::Custom(custom) => {
            let (arguments, rest) = (evaluate_all(page, &call.arguments), evaluate_entries(page, &call.rest));
            return call_custom(&mut page.cx, custom, arguments, rest, span);
        }
    };
    let Some((arguments, rest)) = builtin_arguments(page, builtin, call, span) else { return Val::Faulty };
    let Emitter { cx, handoff, templates, .. } = page;
    use Builtin::*;
    match (builtin, &arguments[..]) {
        (Filter | Find | Map | Reduce | Sort | HasSome | HasEvery, _) => over_items(page, builtin, arguments, span),
        (Invoke, [function]) => invoked(page, function, rest, span),
        (Escape, [value, strategy, _]) => escaped_by_name(cx, &templates.config, value.clone(), strategy.clone(), span),
        (Source, [name, ignore_missing]) => source_of(page, name, ignore_missing, span),
        (TemplateFromString, [text, name]) => template_from_string(cx, handoff, text.clone(), name.clone(), span),
        (Constant, [name, object]) if name.as_literal().is_none() && *object == Val::NULL => {
            computed_constant(cx, handoff, name.clone(), span)
        }
        _ => apply(cx, builtin, arguments, &rest, span),
    }
}

/// Evaluates the arguments of `call`. There are none if one is faulty or `builtin` cannot be had.
pub(super) fn builtin_arguments(
    page: &mut Emitter,
    builtin: Builtin,
    call: &Call,
    span: Span,
) -> Option<(Vec<Val>, Vec<Part>)> {
    // No filter but `json_encode` has much use for a boolean.
    let is_filtered = builtin.spec().kind == Kind::Filter && builtin != Builtin::JsonEncode;
    let arguments = call.arguments.iter().enumerate().map(|(position, argument)| match position == 0 && is_filtered {
        true => container(page, argument),
        false => evaluate(page, argument),
    });
    let (arguments, rest): (Vec<_>, _) = (arguments.collect(), evaluate_entries(page, &call.rest));
    is_usable(&mut page.cx, builtin, &arguments, span).then_some((arguments, rest))
}

fn concatenated(page: &mut Emitter, parts: &[Expr], span: Span) -> Val {
    let values = evaluate_all(page, parts);
    if values.contains(&Val::Faulty) {
        return Val::Faulty;
    }
    let texts = values.iter().map(|value| if let Val::Const(constant) = value { literal_text(constant) } else { None });
    if let Some(text) = texts.collect::<Option<String>>().filter(|text| text.len() <= MAX_FOLDED) {
        return Val::text(&text);
    }
    let patterns = joined(&values);
    let print = |cx: &mut Builder| {
        values.into_iter().zip(parts).for_each(|(value, part)| print_value(cx, value, Escaping::Raw, part.span));
    };
    match captured_text(&mut page.cx, span, print) {
        Val::Text(code, _) => Val::Text(code, patterns),
        other => other,
    }
}

//! Questions about a value that need no conversion: whether it is true, null or empty.

use quote::{ToTokens, quote};
use twig_core::Span;
use twig_core::analyze::ir::Literal;

use super::{Builder, Handle, Shape, Val, alternative, for_each_type, locks_a_value, meant, to_stored};
use crate::emit::writer::Writer;

/// Whether `if` takes `value` as true.
pub fn truth(cx: &mut Builder, value: Val, span: Span) -> Val {
    let value = meant(cx, value, span);
    let test = match &value {
        Val::Faulty | Val::Bool(_) => return value,
        Val::Either(..) => return for_each_type(cx, value, span, |cx, value| truth(cx, value, span)),
        Val::Const(constant) => {
            return Val::truth(match constant {
                Literal::Null => false,
                Literal::Bool(truth) => *truth,
                Literal::Int(number) => *number != 0,
                Literal::Float(number) => *number != 0.0,
                Literal::Text(text) => !matches!(&**text, "" | "0"),
            });
        }
        Val::Array(entries) => return Val::truth(!entries.is_empty()),
        Val::Arrow(_) | Val::Loop(_) | Val::Enum(_) => return Val::truth(true),
        Val::Rust(Handle { code, shape: Shape::Bool, direct: true }) => quote!(*#code),
        Val::Rust(handle) if is_judged_as_it_is(cx, handle) => {
            let reference = handle.reference();
            quote!(__rt::Judge::truth_of(__rt::judging(#reference).twig_way(), #reference))
        }
        _ => {
            let scalar = to_stored(cx, value, span);
            quote!(__rt::Scalar::is_true(#scalar))
        }
    };
    Val::Bool(cx.writer.bind(test))
}

/// Whether a question goes to the Rust value, and not to a scalar that is made of it.
fn is_judged_as_it_is(cx: &Builder, handle: &Handle) -> bool {
    !handle.shape.is_plain() && !locks_a_value(&cx.types, &handle.shape.ty())
}

/// The `true` test, which is [`truth`] but for markup.
pub fn truth_as_text(cx: &mut Builder, value: Val, span: Span) -> Val {
    let value = meant(cx, value, span);
    let scalar = match &value {
        Val::Either(..) => return for_each_type(cx, value, span, |cx, value| truth_as_text(cx, value, span)),
        Val::Rust(handle) if !handle.shape.is_plain() => {
            let (reference, home) = (handle.reference(), cx.writer.home());
            quote!(__rt::Judge::stand_in(__rt::judging(#reference).twig_way(), #reference, #home))
        }
        Val::Dynamic(_) | Val::Rust(Handle { direct: false, .. }) => to_stored(cx, value, span).into_token_stream(),
        _ => return truth(cx, value, span),
    };
    Val::Bool(cx.writer.bind(quote!(__rt::Scalar::is_true_as_text(#scalar))))
}

/// The opposite of a [`truth`].
pub fn not(writer: &mut Writer, truth: Val) -> Val {
    match truth {
        Val::Const(Literal::Bool(truth)) => Val::truth(!truth),
        Val::Bool(code) => Val::Bool(writer.bind(quote!(!#code))),
        other => other,
    }
}

pub fn is_null(writer: &mut Writer, value: &Val) -> Val {
    match value {
        Val::Faulty => Val::Faulty,
        Val::Dynamic(code) | Val::Loaded(code) => Val::Bool(writer.bind(quote!(__rt::Scalar::is_null(#code)))),
        Val::Rust(Handle { code, direct: false, .. }) => Val::Bool(writer.bind(quote!(__rt::Ref::is_null(#code)))),
        Val::Either(code, shapes) => {
            let handles = shapes.iter().enumerate().map(|(position, shape)| alternative(code, position, shape).code);
            Val::Bool(writer.bind(quote!(#(__rt::Ref::is_null(#handles))&&*)))
        }
        _ => Val::truth(*value == Val::NULL),
    }
}

pub fn is_empty(cx: &mut Builder, value: Val, span: Span) -> Val {
    let value = meant(cx, value, span);
    let result = match &value {
        Val::Faulty => return value,
        Val::Either(..) => return for_each_type(cx, value, span, |cx, value| is_empty(cx, value, span)),
        Val::Const(Literal::Text(text)) => return Val::truth(text.is_empty()),
        Val::Const(constant) => return Val::truth(matches!(constant, Literal::Null | Literal::Bool(false))),
        Val::Array(entries) => return Val::truth(entries.is_empty()),
        Val::Arrow(_) | Val::Loop(_) | Val::Enum(_) => return Val::truth(false),
        Val::Rust(handle) if is_judged_as_it_is(cx, handle) => {
            let reference = handle.reference();
            quote!(__rt::Judge::emptiness_of(__rt::judging(#reference).twig_way(), #reference, __cx))
        }
        _ => {
            let scalar = to_stored(cx, value, span);
            quote!(__rt::Scalar::is_empty(#scalar, __cx))
        }
    };
    Val::Bool(cx.attempt(result, span))
}

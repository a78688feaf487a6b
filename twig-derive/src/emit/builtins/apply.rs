//! Which way a built-in is carried out: by the macro, on Rust types, or by the runtime.

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::{Builtin, Returns};

use super::{comparison, contained, extreme, implementation, native, on_collection};
use crate::emit::access::{constant, enumeration};
use crate::emit::report::Mode;
use crate::emit::value::{
    Builder, Handle, Meaning, Part, Shape, Val, any_text, is_empty, is_list, is_null, meant, meant_if, single, split,
    to_text, truth, truth_as_text,
};

/// Whether `builtin` can be had with these arguments. If not, the fault is reported.
pub fn is_usable(cx: &mut Builder, builtin: Builtin, arguments: &[Val], span: Span) -> bool {
    let spec = builtin.spec();
    if spec.feature.is_some_and(|feature| !cx.expect_feature(feature, &format!("`{}`", spec.name), span)) {
        return false;
    }
    let zone = spec.parameters.iter().position(|(name, _)| *name == "timezone");
    if let Some(zone) = zone.and_then(|position| arguments[position].as_literal()) {
        check_zone(cx, zone, span);
    }
    !arguments.contains(&Val::Faulty)
}

pub fn check_zone(cx: &mut Builder, zone: &str, span: Span) {
    if zone.contains('/') && !zone.starts_with("Etc/") {
        cx.expect_feature("timezones", &format!("the time zone `{zone}`"), span);
    }
}

/// What `builtin` gives.
pub fn apply(cx: &mut Builder, builtin: Builtin, arguments: Vec<Val>, rest: &[Part], span: Span) -> Val {
    use Builtin::*;
    let arguments: Vec<_> = arguments.into_iter().map(|argument| prepared(cx, builtin, argument, span)).collect();
    let special = match (builtin, &arguments[..]) {
        (Max | Min, _) => extreme(cx, builtin, &arguments, rest, span),
        _ if arguments.contains(&Val::Faulty) => Some(Val::Faulty),
        (Constant, [name, object]) => Some(constant(cx, name, object, span)),
        (Enum, [name]) => Some(enumeration(cx, name, span)),
        (IsNull, [value]) => Some(is_null(&mut cx.writer, value)),
        (IsEmpty, [value]) => Some(is_empty(cx, value.clone(), span)),
        (IsTrue, [value]) => Some(truth_as_text(cx, value.clone(), span)),
        (IsIterable | IsMapping | IsSequence, [value]) => is_collection(cx, builtin, value, span),
        (In, [needle, haystack]) => Some(contained(cx, needle, haystack, span)),
        (Xor, [left, right]) => {
            let sides = vec![truth(cx, left.clone(), span), truth(cx, right.clone(), span)];
            Some(native(cx, builtin, sides, &[], span))
        }
        _ => folded(builtin, &arguments)
            .or_else(|| comparison(cx, builtin, &arguments, span))
            .or_else(|| on_collection(cx, builtin, &arguments, rest, span))
            .or_else(|| on_text(cx, builtin, &arguments, span)),
    };
    special.unwrap_or_else(|| native(cx, builtin, arguments, rest, span))
}

/// `argument` as what it stands for, where `builtin` has no use for its own text or data.
pub(super) fn prepared(cx: &mut Builder, builtin: Builtin, argument: Val, span: Span) -> Val {
    use Builtin::*;
    match builtin {
        IsNull | IsEmpty | IsTrue => argument,
        IsIterable | IsMapping | IsSequence => {
            let argument = single(cx, argument, span);
            meant(cx, argument, span)
        }
        _ if builtin.spec().returns == Returns::Number
            || matches!(builtin, Add | NumberFormat | Range | IsOdd | IsEven | IsDivisibleBy) =>
        {
            meant_if(cx, argument, span, |meaning| meaning == Meaning::Number)
        }
        _ => single(cx, argument, span),
    }
}

/// Integer arithmetic on constants, which lets a condition on a macro's argument fold.
fn folded(builtin: Builtin, arguments: &[Val]) -> Option<Val> {
    let number = match (builtin, arguments) {
        (Builtin::Negate, [Val::Const(Literal::Int(value))]) => value.checked_neg(),
        (_, [Val::Const(Literal::Int(left)), Val::Const(Literal::Int(right))]) => match builtin {
            Builtin::Add => left.checked_add(*right),
            Builtin::Subtract => left.checked_sub(*right),
            Builtin::Multiply => left.checked_mul(*right),
            Builtin::Remainder => left.checked_rem(*right),
            _ => None,
        },
        _ => None,
    };
    number.map(Val::int)
}

/// The filters that can borrow their result from a string.
fn on_text(cx: &mut Builder, builtin: Builtin, arguments: &[Val], span: Span) -> Option<Val> {
    let text = arguments.first()?.as_str().filter(|_| matches!(builtin, Builtin::Trim | Builtin::Slice))?;
    let [first, second] = [1, 2].map(|position| to_text(cx, arguments[position].clone(), span));
    let part = match builtin {
        Builtin::Trim => quote!(__rt::builtins::text::trimmed(__cx, #text, #first, #second)),
        _ => quote!(__rt::builtins::lists::slice_text(#text, #first, #second, __cx)),
    };
    Some(Val::Text(cx.attempt(part, span), any_text()))
}

/// The tests `iterable`, `sequence` and `mapping`, on all but a dynamic value.
fn is_collection(cx: &mut Builder, test: Builtin, value: &Val, span: Span) -> Option<Val> {
    let known = |is_list: bool| Val::truth(test == Builtin::IsIterable || is_list == (test == Builtin::IsSequence));
    match value {
        Val::Array(entries) => Some(known(is_list(entries))),
        Val::Rust(Handle { shape: Shape::Sequence(_), direct: true, .. }) => Some(known(true)),
        Val::Rust(handle @ Handle { shape: Shape::Record(_), .. }) => {
            let other = |cx: &mut Builder, other| native(cx, test, vec![Val::Dynamic(other)], &[], span);
            Some(split(cx, handle, span, |_, _| known(false), other))
        }
        _ if value.is_simple() || *value == Val::NULL => Some(Val::truth(false)),
        Val::Rust(handle) if !handle.shape.is_plain() => {
            cx.diagnostics.note_type_test(Mode::Doubtful);
            let (reference, test) = (handle.reference(), implementation(test));
            let outline =
                cx.attempt(quote!(__rt::Judge::to_outline(__rt::judging(#reference).twig_way(), #reference)), span);
            Some(Val::Bool(cx.attempt(quote!(#test(__cx, #outline.as_scalar())), span)))
        }
        _ => None,
    }
}

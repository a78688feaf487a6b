//! The value of what a call returns: an `Err` fails the render, and an iterator is collected.

use quote::quote;
use twig_core::Span;
use twig_types::{Bounded, Family, Function, Kind, Opaque, Resolver, Type};

use crate::emit::value::{Builder, Shape, Val, check_json, is_own_date, open_member};
use crate::emit::writer::Code;

/// How many times the result of the call at `span` is unpacked: a `Result`, and then the iterator in it.
fn layers(cx: &Builder, span: Span) -> usize {
    if cx.types.keeps_result(span) { 0 } else { 2 }
}

/// The type of what `function` gives for `arguments`.
pub(super) fn result_type(function: &Function, arguments: &[Val]) -> Type {
    let lent = arguments.iter().map(|argument| match argument.typed().map(|handle| &handle.shape) {
        Some(shape @ (Shape::Read(_) | Shape::Sequence(_))) => shape.ty(),
        _ => Type::unknown(),
    });
    let left_out = (arguments.len()..function.parameters.len()).map(|_| Type::unknown());
    function.returns_for(&lent.chain(left_out).collect::<Vec<_>>())
}

/// The value of a call's `result`, which is a `ty`. `origin` is what gave it, as [`open_member`] takes that.
pub(super) fn returned(cx: &mut Builder, mut result: Code, ty: &Type, origin: (&Type, &str), span: Span) -> Val {
    let mut ty = ty.clone();
    if !check_json(cx, &ty, span) {
        return Val::Faulty;
    }
    for _ in 0..layers(cx, span) {
        if matches!(ty.kind(), Kind::Bounded(Bounded { opaque: Opaque::Impl, .. })) && cx.types.iteration(&ty).is_some()
        {
            result = cx.writer.bind(quote!(::core::iter::IntoIterator::into_iter(#result)));
        }
        let Some(inner) = unpacked_type(&cx.types, &ty) else { break };
        (result, ty) = (unpack_once(cx, &result, span), inner);
    }
    match ty.kind() {
        Kind::Reference { mutable: false, target } => open_member(cx, result, target, origin),
        _ if ty == Type::primitive("bool") => Val::Bool(result),
        _ => {
            let kept = cx.writer.keep(quote!(#result));
            open_member(cx, kept, &ty, origin)
        }
    }
}

/// The same for a call of which nothing is known.
pub(super) fn returned_unread(cx: &mut Builder, result: Code, span: Span) -> Val {
    returned(cx, result, &Type::unknown(), (&Type::unknown(), ""), span)
}

/// A result of unknown type, unpacked.
pub(super) fn unpack_unread(cx: &mut Builder, result: Code, span: Span) -> Code {
    (0..layers(cx, span)).fold(result, |result, _| unpack_once(cx, &result, span))
}

fn unpack_once(cx: &mut Builder, result: &Code, span: Span) -> Code {
    cx.attempt(quote!(__rt::Unpack::unpack(__rt::unpacking(&#result).twig_way(), #result)), span)
}

/// What the runtime's `unpacking` makes of a `ty`, unless it is sure to leave it as it is.
fn unpacked_type(types: &Resolver, ty: &Type) -> Option<Type> {
    let around = |outer: &Type, inner| {
        outer.definition().map_or_else(Type::unknown, |outer| Kind::Defined(outer.clone(), vec![inner]).into())
    };
    let collected = |ty: &Type| {
        let is_iterator = match ty.kind() {
            Kind::Unknown => return Some(Type::unknown()),
            Kind::Bounded(Bounded { opaque: Opaque::Impl, .. }) if types.iteration(ty).is_some() => true,
            Kind::Bounded(Bounded { opaque: Opaque::Impl, unread, .. }) if !unread.is_empty() => {
                return Some(Type::unknown());
            }
            Kind::Defined(..) => !is_own_date(ty) && types.implements(ty, "Iterator") == Some(true),
            _ => false,
        };
        let item = is_iterator.then(|| types.iteration(ty).filter(|iteration| !iteration.is_by_reference))?;
        Some(around(
            &types.resolve_text("::std::vec::Vec"),
            item.map_or_else(Type::unknown, |iteration| iteration.item),
        ))
    };
    match ty.family() {
        Family::Result(value, _) => Some(value.clone()),
        Family::Optional(inner) if ty.is("std", "Option") => collected(inner).map(|inner| around(ty, inner)),
        _ => collected(ty),
    }
}

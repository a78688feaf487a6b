//! Comparisons in which a Rust type or a constant takes part.

use proc_macro2::TokenStream;
use quote::quote;
use std::cmp::Ordering;
use twig_core::Span;
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::Builtin;

use super::{apply, native};
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{
    Builder, Handle, Purpose, Shape, Val, convert_by, each, if_present, items_of, select, to_scalar, unpacked,
};
use crate::emit::writer::Code;

/// How many items of a literal `in` compares one by one.
const MAX_UNROLLED: usize = 16;

/// What a comparison makes of an `Ordering`.
enum Verdict {
    /// Whether this method holds, as the macro calls it and as generated code does.
    Test(fn(Ordering) -> bool, TokenStream),
    /// -1, 0 or 1.
    Sign,
}

fn verdict(builtin: Builtin) -> Option<Verdict> {
    Some(match builtin {
        Builtin::Equal | Builtin::IsSameAs => Verdict::Test(Ordering::is_eq, quote!(is_eq)),
        Builtin::NotEqual => Verdict::Test(Ordering::is_ne, quote!(is_ne)),
        Builtin::Less => Verdict::Test(Ordering::is_lt, quote!(is_lt)),
        Builtin::LessOrEqual => Verdict::Test(Ordering::is_le, quote!(is_le)),
        Builtin::Greater => Verdict::Test(Ordering::is_gt, quote!(is_gt)),
        Builtin::GreaterOrEqual => Verdict::Test(Ordering::is_ge, quote!(is_ge)),
        Builtin::Spaceship => Verdict::Sign,
        _ => return None,
    })
}

/// The outcome for two constants, where none of PHP's conversions comes into it.
fn folded(builtin: Builtin, left: &Literal, right: &Literal) -> Option<Val> {
    let is_word = |text: &str| text.is_empty() || text.starts_with(char::is_alphabetic);
    let order = match (left, right) {
        (Literal::Float(_), _) | (_, Literal::Float(_)) => return None,
        _ if builtin == Builtin::IsSameAs => return Some(Val::truth(left == right)),
        (Literal::Int(left), Literal::Int(right)) => left.cmp(right),
        (Literal::Bool(left), Literal::Bool(right)) => left.cmp(right),
        (Literal::Null, Literal::Null) => Ordering::Equal,
        (Literal::Text(left), Literal::Text(right)) if is_word(left) || is_word(right) => left.cmp(right),
        _ => return None,
    };
    Some(match verdict(builtin)? {
        Verdict::Test(holds, _) => Val::truth(holds(order)),
        Verdict::Sign => Val::int(order as i64),
    })
}

/// The handle of a value that may have comparisons of its own.
fn own_type(value: &Val) -> Option<&Handle> {
    value.typed().filter(|handle| handle.shape.may_be_users())
}

/// Carries out `builtin` if it is a comparison.
pub(super) fn comparison(cx: &mut Builder, builtin: Builtin, arguments: &[Val], span: Span) -> Option<Val> {
    let (verdict, [left, right]) = (verdict(builtin)?, arguments) else { return None };
    if let (Val::Const(left), Val::Const(right)) = (left, right)
        && let Some(outcome) = folded(builtin, left, right)
    {
        return Some(outcome);
    }
    let (Some(a), Some(b)) = (own_type(left), own_type(right)) else {
        let operands = vec![operand(cx, left, right, span), operand(cx, right, left, span)];
        return Some(native(cx, builtin, operands, &[], span));
    };
    let ladder = match matches!(builtin, Builtin::Equal | Builtin::IsSameAs | Builtin::NotEqual) {
        true if a.shape == Shape::Named || b.shape == Shape::Named => quote!(matching),
        true => quote!(equating),
        false => quote!(ordering),
    };
    let (first, second) = (a.reference(), b.reference());
    let way = cx.writer.way(quote!(#ladder(#first, #second)));
    let order = cx.writer.bind(quote!(__rt::Relate::relate(#way, #first, #second)));
    let is_related = Val::Bool(cx.writer.bind(quote!(#order.is_some())));
    let related = |cx: &mut Builder| match verdict {
        Verdict::Sign => Val::Int(cx.writer.bind(quote!(#order.map_or(0, |__order| __order as __rt::Int)))),
        Verdict::Test(_, method) => {
            Val::Bool(cx.writer.bind(quote!(#order.is_some_and(::core::cmp::Ordering::#method))))
        }
    };
    Some(select(cx, &is_related, span, related, |cx| {
        let operands = [a, b].map(|handle| unrelated(cx, handle, &way, span));
        native(cx, builtin, operands.to_vec(), &[], span)
    }))
}

/// A side that has to be converted, unless the way `relation` compares it as it is.
fn unrelated(cx: &mut Builder, handle: &Handle, relation: &Code, span: Span) -> Val {
    let ability = Purpose::Comparison.ability();
    let way = ability.way(&mut cx.writer, handle);
    if handle.shape != Shape::Mixed {
        let needed = cx.writer.bind(quote!(__rt::Excuse::needed(#relation, #way)));
        ability.require(cx, &needed, handle, span);
    }
    Val::Dynamic(Code::new(convert_by(cx, &way, handle, span)))
}

/// One side as a scalar, made as cheaply as the `other` side allows.
fn operand(cx: &mut Builder, value: &Val, other: &Val, span: Span) -> Val {
    let scalar = match value.typed() {
        Some(handle) if *other == Val::NULL || other.as_bool().is_some() => {
            let (reference, home) = (handle.reference(), cx.writer.home());
            let stand_in = quote!(__rt::Judge::stand_in(__rt::judging(#reference).twig_way(), #reference, #home));
            return Val::Dynamic(cx.writer.bind(stand_in));
        }
        _ if other.as_str().is_some() => to_scalar(cx, value.clone(), Purpose::Label, span),
        _ => to_scalar(cx, value.clone(), Purpose::Comparison, span),
    };
    Val::Dynamic(Code::new(scalar))
}

/// `needle in haystack`.
pub(super) fn contained(cx: &mut Builder, needle: &Val, haystack: &Val, span: Span) -> Val {
    if let Some(entries) = unpacked(haystack).filter(|entries| entries.len() <= MAX_UNROLLED) {
        return entries.iter().fold(Val::truth(false), |found, (_, item)| {
            select(cx, &found, span, |_| Val::truth(true), |cx| is_found(cx, needle, item, span))
        });
    }
    let dynamic = |cx: &mut Builder, haystack: Val| {
        let needle = operand(cx, needle, &haystack, span);
        native(cx, Builtin::In, vec![needle, haystack], &[], span)
    };
    if haystack.typed().is_none() && !haystack.holds_types() {
        return dynamic(cx, haystack.clone());
    }
    let items = items_of(cx, haystack.clone(), span);
    let typed = |cx: &mut Builder, items: &_| {
        let answer = cx.writer.bind_mut(quote!(false));
        each(cx, items, false, |cx, _, item| {
            let found = is_found(cx, needle, &item, span).to_bool();
            cx.writer.silent(quote!(if #found { #answer = true; break; }));
        });
        Val::Bool(answer)
    };
    if_present(cx, &items, span, typed, |cx, other| in_mode(cx, Mode::Doubtful, |cx| dynamic(cx, other)))
}

fn is_found(cx: &mut Builder, needle: &Val, item: &Val, span: Span) -> Val {
    // Only markup and objects are found by other rules than `==`, and only a dynamic needle can be one.
    let Val::Dynamic(scalar) = needle else {
        return apply(cx, Builtin::Equal, vec![needle.clone(), item.clone()], &[], span);
    };
    let item = to_scalar(cx, item.clone(), Purpose::Comparison, span);
    Val::Bool(cx.attempt(quote!(__rt::builtins::predicates::is_found(__cx, #scalar, #item)), span))
}

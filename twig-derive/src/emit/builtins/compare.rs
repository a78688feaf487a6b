//! Comparisons in which a Rust type or a constant takes part.

use proc_macro2::TokenStream;
use quote::quote;
use std::cmp::Ordering;
use twig_core::Span;
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::Builtin;
use twig_types::{Family, Style};

use super::{apply, native};
use crate::emit::access::ident;
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{
    Builder, Handle, Part, Purpose, Shape, Val, any_text, convert_by, each, if_present, items_of, known_entries,
    list_of, meant_if, select, split, to_scalar, to_stored, unpacked,
};
use crate::emit::writer::{Code, block, parse_path};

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
    let is_equality = matches!(builtin, Builtin::Equal | Builtin::IsSameAs | Builtin::NotEqual);
    let [left, right] =
        &[(left, right), (right, left)].map(|(side, other)| comparable(cx, side, other, is_equality, span));
    let (Some(a), Some(b)) = (own_type(left), own_type(right)) else {
        let operands = vec![operand(cx, left, right, span), operand(cx, right, left, span)];
        return Some(native(cx, builtin, operands, &[], span));
    };
    let ladder = match is_equality {
        true if [a, b].iter().any(|side| matches!(side.shape, Shape::Named(_))) => quote!(matching),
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

/// What `side` stands for, unless it is compared with its own trait, or with a string by its text.
fn comparable(cx: &mut Builder, side: &Val, other: &Val, is_equality: bool, span: Span) -> Val {
    let Some(ty) = own_type(side).map(|handle| handle.shape.ty()) else { return side.clone() };
    let may_be_same = own_type(other).is_some_and(|other| other.shape.is_unread() || other.shape.ty() == ty);
    let has_trait = || cx.types.implements(&ty, if is_equality { "PartialEq" } else { "PartialOrd" }) != Some(false);
    if other.as_str().is_some() || may_be_same && has_trait() {
        side.clone()
    } else {
        meant_if(cx, side.clone(), span, |_| true)
    }
}

/// A side that has to be converted, unless the way `relation` compares it as it is.
fn unrelated(cx: &mut Builder, handle: &Handle, relation: &Code, span: Span) -> Val {
    let ability = Purpose::Comparison.ability();
    let way = ability.way(&mut cx.writer, handle);
    if !handle.shape.is_mixed() {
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
        Some(handle)
            if let Some(text) = other.as_str()
                && let Some(name) = variant_label(cx, handle, &text, span) =>
        {
            return name;
        }
        _ if other.as_str().is_some() => to_scalar(cx, value.clone(), Purpose::Label, span),
        _ => to_scalar(cx, value.clone(), Purpose::Comparison, span),
    };
    Val::Dynamic(Code::new(scalar))
}

/// What an enum with data is to the string `text`: the name of its variant. Unless `text` is the name of a variant with
/// data, the enum's own text or serde's name for the variant goes first, as for an enum without data.
fn variant_label(cx: &mut Builder, handle: &Handle, text: &TokenStream, span: Span) -> Option<Val> {
    let ty = handle.shape.ty();
    let mut variants = cx.types.variants(&ty).filter(|all| all.iter().any(|variant| variant.style != Style::Unit))?;
    let definition = ty.definition().filter(|_| ty.family() != Family::Json)?;
    let path = parse_path(&cx.types.path_to(definition)?)?;
    variants.retain(|variant| cx.types.exists(&variant.conditions) == Some(true));
    let arms = variants.iter().map(|variant| {
        let (ident, name, has_data) = (ident(&variant.name), &variant.name, variant.style != Style::Unit);
        quote!(#path::#ident { .. } => (#name, #has_data),)
    });
    let (arms, keys) = (TokenStream::from_iter(arms), definition.declared().serde());
    let own_label = |cx: &mut Builder, value: Val| {
        let label = in_mode(cx, Mode::Doubtful, |cx| to_scalar(cx, value, Purpose::Label, span));
        let tag = keys.iter().find_map(|(key, text)| text.as_ref().filter(|_| key == "tag"));
        let tag = tag.map_or_else(|| quote!(__rt::None), |tag| quote!(__rt::Some(#tag)));
        let is_untagged = keys.iter().any(|(key, _)| key == "untagged");
        Val::Dynamic(cx.writer.bind(if is_untagged { label } else { quote!(__rt::variant_name(#label, #tag)) }))
    };
    let labelled = |cx: &mut Builder, code: Code| {
        let found = cx.writer.bind(quote!(match #code { #arms _ => ("", false) }));
        let way = Purpose::Label.ability().way(&mut cx.writer, handle);
        let is_named = Val::Bool(cx.writer.bind(quote!(#found.1 && #found.0 == #text || !__rt::is_able(#way))));
        let named = |_: &mut Builder| Val::Text(Code::new(quote!(#found.0)), any_text());
        select(cx, &is_named, span, named, |cx| own_label(cx, Val::direct(code, handle.shape.clone())))
    };
    Some(split(cx, handle, span, labelled, |_, other| Val::Dynamic(other)))
}

/// `max` or `min` of values that may have an order of their own. It gives back their type.
pub(super) fn extreme(cx: &mut Builder, builtin: Builtin, arguments: &[Val], rest: &[Part], span: Span) -> Option<Val> {
    let more = known_entries(rest)?;
    let mut all: Vec<_> = arguments.iter().chain(more.iter().map(|(_, value)| value)).cloned().collect();
    let is_own = |shape: &Shape| shape.may_be_users() && shape.item(&cx.types).is_none();
    let collection = match &all[..] {
        [Val::Array(entries)] if entries.iter().all(|(_, item)| own_type(item).is_some()) && !entries.is_empty() => {
            all.remove(0)
        }
        [one] if one.typed()?.shape.item(&cx.types).map_or(one.typed()?.shape.may_be_users(), |item| is_own(&item)) => {
            all.remove(0)
        }
        [_, _, ..] if all.iter().all(|value| value.typed().is_some_and(|handle| is_own(&handle.shape))) => {
            Val::list(all)
        }
        _ => return None,
    };
    let items = items_of(cx, collection, span);
    let (all, name, is_max) = (&items.handle.reference(), builtin.spec().name, builtin == Builtin::Max);
    cx.attempt(quote!(__rt::expect_collection(#all, #name)), span);
    let (list, shape) = list_of(cx, &items, span);
    let [left, right] = ["a", "b"].map(|prefix| cx.writer.local(prefix));
    let pair = [&left, &right].map(|code| Val::handle(code.clone(), shape.clone()));
    let (statements, order) = block(cx, |cx| {
        let order = apply(cx, Builtin::Spaceship, pair.to_vec(), &[], span);
        to_stored(cx, order, span)
    });
    let order = quote!(|#left, #right| {
        #statements
        let __order = __rt::builtins::compare::arrow_order(#order);
        __rt::Ok(__order)
    });
    Some(Val::handle(cx.attempt(quote!(__rt::extreme(#list, #is_max, #order)), span), shape))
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

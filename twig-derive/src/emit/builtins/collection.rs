//! The built-ins on collections that keep the Rust type of the items.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::Span;
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::Builtin;

use super::native;
use crate::emit::access::{Asking, attribute};
use crate::emit::value::{
    Builder, Items, Part, Shape, Val, array, each, each_lasting, finished_list, if_present, items_of, join_lists,
    known_entries, list_of, listed, to_handle, to_key, to_stored, to_text, unpacked,
};

/// Carries out a built-in on items that are there, given its other arguments.
type OnItems = fn(&mut Builder, &Items, &[Val], Span) -> Val;

/// Carries out `builtin` if its first argument is a collection that is worth more than a dynamic array.
pub(super) fn on_collection(
    cx: &mut Builder,
    builtin: Builtin,
    arguments: &[Val],
    rest: &[Part],
    span: Span,
) -> Option<Val> {
    let (subject, more) = arguments.split_first()?;
    if builtin == Builtin::Merge {
        return merged(cx, subject, rest, span);
    }
    if let Some(value) = unpacked(subject).and_then(|entries| on_literal(builtin, &entries)) {
        return Some(value);
    }
    let typed = on_items(builtin, more).filter(|_| subject.typed().is_some() || subject.holds_types())?;
    let items = items_of(cx, subject.clone(), span);
    let dynamic = |cx: &mut Builder, other| native(cx, builtin, [&[other], more].concat(), &[], span);
    Some(match items.handle.shape {
        Shape::Dynamic => dynamic(cx, Val::handle(items.handle.code, Shape::Dynamic)),
        _ => if_present(cx, &items, span, |cx, items| typed(cx, items, more, span), dynamic),
    })
}

fn on_items(builtin: Builtin, arguments: &[Val]) -> Option<OnItems> {
    Some(match builtin {
        Builtin::Length => |cx, items, _, _| {
            let all = &items.handle.code;
            Val::Int(cx.writer.bind(quote!(__rt::count(#all) as __rt::Int)))
        },
        Builtin::First => |cx, items, _, _| item_at(cx, items, quote!(0)),
        Builtin::Last => |cx, items, _, _| {
            let all = &items.handle.code;
            item_at(cx, items, quote!(__rt::count(#all).wrapping_sub(1)))
        },
        Builtin::Cycle => cycle,
        Builtin::Random if arguments[0] == Val::NULL => random,
        Builtin::Keys => |cx, items, _, span| gathered(cx, items, span, |_, key, _| (key, Val::truth(true))),
        Builtin::Column if arguments[0].as_literal().is_some() && arguments[1] == Val::NULL => column,
        Builtin::Column if arguments.iter().all(|name| name.as_literal().is_some()) => keyed_column,
        Builtin::Slice => slice,
        Builtin::Batch => batch,
        Builtin::Reverse => |cx, items, arguments, span| {
            let preserve_keys = flag(cx, &arguments[0], span);
            rearranged(cx, items, span, |list| quote!(__rt::Array::reversed(#list, #preserve_keys)))
        },
        Builtin::Shuffle => {
            |cx, items, _, span| rearranged(cx, items, span, |list| quote!(__rt::Array::shuffled(#list)))
        }
        _ => return None,
    })
}

fn item_at(cx: &mut Builder, items: &Items, position: TokenStream) -> Val {
    let all = &items.handle.code;
    let item = cx.writer.bind(quote!(__rt::item_at(#all, #position)));
    items.item(cx, item, false)
}

fn cycle(cx: &mut Builder, items: &Items, arguments: &[Val], span: Span) -> Val {
    let (all, position) = (&items.handle.code, to_text(cx, arguments[0].clone(), span));
    let index = cx.attempt(quote!(__rt::builtins::lists::cycle_index(__rt::count(#all), #position, __cx)), span);
    if items.is_numbered() {
        return item_at(cx, items, quote!(#index));
    }
    let index = Val::Int(cx.writer.bind(quote!(#index as __rt::Int)));
    attribute(cx, Val::Rust(items.handle.clone()), index, Asking::STRICT_KEY, span).0
}

fn random(cx: &mut Builder, items: &Items, _: &[Val], span: Span) -> Val {
    let all = &items.handle.code;
    let position = cx.attempt(quote!(__rt::builtins::random::position(__rt::count(#all))), span);
    item_at(cx, items, quote!(#position))
}

fn column(cx: &mut Builder, items: &Items, arguments: &[Val], span: Span) -> Val {
    gathered(cx, items, span, |cx, _, row| attribute(cx, row, arguments[0].clone(), Asking::OPTIONAL, span))
}

/// `column` with an index. A row that lacks the index is appended.
fn keyed_column(cx: &mut Builder, items: &Items, arguments: &[Val], span: Span) -> Val {
    let list = cx.writer.bind_mut(quote!(__rt::Array::new()));
    let shape = each_lasting(cx, items, |cx, _, row| {
        let [(value, found), (key, has_key)] =
            [0, 1].map(|at| attribute(cx, row.clone(), arguments[at].clone(), Asking::OPTIONAL, span));
        let (handle, key) = (to_handle(cx, value, span), to_key(cx, key, span));
        let (reference, found, has_key) = (handle.reference(), found.to_bool(), has_key.to_bool());
        let inserted = cx.unwrapped(&quote!(__rt::insert(&mut #list, #key, #reference)), span);
        cx.writer.silent(quote! {
            if #found && #has_key { #inserted; } else if #found { __rt::Array::push(&mut #list, #reference); }
        });
        handle.shape
    });
    finished_list(&mut cx.writer, quote!(#list), shape)
}

fn flag(cx: &mut Builder, value: &Val, span: Span) -> TokenStream {
    value.as_bool().unwrap_or_else(|| {
        let value = to_text(cx, value.clone(), span);
        cx.attempt(quote!(__rt::Scalar::flag(#value)), span).into_token_stream()
    })
}

fn rearranged(cx: &mut Builder, items: &Items, span: Span, make: impl FnOnce(TokenStream) -> TokenStream) -> Val {
    let (list, shape) = list_of(cx, items, span);
    finished_list(&mut cx.writer, make(list), shape)
}

/// A sequence of what `pick` gives for each key and item, where it says that there is something.
fn gathered(
    cx: &mut Builder,
    items: &Items,
    span: Span,
    pick: impl FnOnce(&mut Builder, Val, Val) -> (Val, Val),
) -> Val {
    let list = cx.writer.bind_mut(quote!(__rt::Array::new()));
    let shape = each_lasting(cx, items, |cx, key, item| {
        let (value, found) = pick(cx, key, item);
        let (handle, found) = (to_handle(cx, value, span), found.to_bool());
        let reference = handle.reference();
        cx.writer.silent(quote!(if #found { __rt::Array::push(&mut #list, #reference); }));
        handle.shape
    });
    finished_list(&mut cx.writer, quote!(#list), shape)
}

fn slice(cx: &mut Builder, items: &Items, arguments: &[Val], span: Span) -> Val {
    let all = &items.handle.code;
    let [start, length] = [0, 1].map(|position| to_text(cx, arguments[position].clone(), span));
    let range = cx.attempt(quote!(__rt::builtins::lists::slice_range(__rt::count(#all), #start, #length, __cx)), span);
    if matches!(items.handle.shape, Shape::Sequence(_)) && arguments[2] == Val::truth(false) {
        return Val::direct(cx.writer.bind(quote!(&#all[#range])), items.handle.shape.clone());
    }
    let preserve_keys = flag(cx, &arguments[2], span);
    rearranged(cx, items, span, |list| quote!(__rt::Array::sliced(#list, #range, #preserve_keys)))
}

fn batch(cx: &mut Builder, items: &Items, arguments: &[Val], span: Span) -> Val {
    let (list, mut shape) = list_of(cx, items, span);
    if shape.may_be_users() && arguments[1] != Val::NULL {
        shape = shape.mixed();
    }
    let size = to_text(cx, arguments[0].clone(), span);
    let (fill, preserve_keys) = (to_stored(cx, arguments[1].clone(), span), flag(cx, &arguments[2], span));
    let fill = quote!((!__rt::Scalar::is_null(#fill)).then_some(__rt::Ref::Other(#fill)));
    let rows = cx.attempt(quote!(__rt::Array::batched(#list, #size, #fill, #preserve_keys, __cx)), span);
    let rows = cx.writer.keep(quote!(#rows));
    finished_list(&mut cx.writer, quote!(__rt::rows(#rows)), Shape::Listed(Rc::new(shape)))
}

fn merged(cx: &mut Builder, subject: &Val, rest: &[Part], span: Span) -> Option<Val> {
    let others = known_entries(rest)?;
    let all: Vec<_> = std::iter::once(subject).chain(others.iter().map(|(_, other)| other)).cloned().collect();
    let literals = all.iter().map(|array| unpacked(array).map(|entries| Part::Spread(Val::Array(entries))));
    if let Some(parts) = literals.collect::<Option<Vec<_>>>() {
        return Some(array(cx, parts, span));
    }
    if !all.iter().any(Val::holds_types) {
        return None;
    }
    let lists = all.into_iter().map(|array| listed(cx, array, span)).collect();
    let (shape, lists) = join_lists(cx, lists, span);
    let list = cx.attempt(quote!(__rt::merged(__cx, &[#(#lists),*])), span);
    Some(finished_list(&mut cx.writer, quote!(#list), shape))
}

/// Prints the `join` of a collection of Rust types through `sink`.
pub(super) fn print_joined(cx: &mut Builder, arguments: &[Val], sink: &TokenStream, span: Span) {
    let items = items_of(cx, arguments[0].clone(), span);
    let [glue, and] = [1, 2].map(|position| to_text(cx, arguments[position].clone(), span));
    let typed = |cx: &mut Builder, items: &Items| {
        let all = &items.handle.code;
        let joiner = cx.writer.bind_mut(quote!(__rt::builtins::lists::Joiner::new(__rt::count(#all), #glue, #and)));
        each(cx, items, false, |cx, _, item| {
            let item = to_text(cx, item, span);
            cx.attempt_writing(quote!(#joiner.push(#sink, __cx, #item)), span);
        });
        Val::NULL
    };
    if_present(cx, &items, span, typed, |cx, other| {
        let other = to_stored(cx, other, span);
        cx.attempt_writing(quote!(__rt::builtins::lists::join(#sink, __cx, #other, #glue, #and)), span);
        Val::NULL
    });
}

/// What the macro can work out of a literal by itself.
fn on_literal(builtin: Builtin, entries: &[(Literal, Val)]) -> Option<Val> {
    let item = |entry: Option<&(Literal, Val)>| entry.map_or(Val::truth(false), |(_, item)| item.clone());
    match builtin {
        Builtin::Length => Some(Val::int(entries.len() as i64)),
        Builtin::First => Some(item(entries.first())),
        Builtin::Last => Some(item(entries.last())),
        Builtin::Keys => Some(Val::list(entries.iter().map(|(key, _)| Val::Const(key.clone())))),
        _ => None,
    }
}

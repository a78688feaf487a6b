//! Array literals and argument lists.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Literal;

use super::{
    Builder, Handle, Purpose, Shape, Val, join_items, kept_value, listed, literal, literal_key, made_dynamic,
    materialized, to_handle, to_key, to_scalar,
};
use crate::emit::writer::{Code, Writer};

/// How many values, nested ones too, a literal may hold one by one. Each use of it writes them all out.
const MAX_HELD: usize = 256;

pub type Entries = Rc<[(Literal, Val)]>;

/// An evaluated entry of a literal or an argument list.
#[derive(Clone)]
pub enum Part {
    Item(Val),
    Pair(Val, Val),
    Spread(Val),
}

pub fn is_list(entries: &[(Literal, Val)]) -> bool {
    entries.iter().zip(0..).all(|((key, _), index)| *key == Literal::Int(index))
}

fn size(entries: &[(Literal, Val)]) -> usize {
    entries.iter().map(|(_, item)| if let Val::Array(inner) = item { 1 + size(inner) } else { 1 }).sum()
}

/// The entries that `parts` make, if the macro knows every key.
pub fn known_entries(parts: &[Part]) -> Option<Entries> {
    let (mut entries, mut next) = (Vec::<(Literal, Val)>::new(), 0i64);
    let mut add = |key: Option<Literal>, item: &Val| {
        let earlier = key.as_ref().and_then(|key| entries.iter().position(|(known, _)| known == key));
        let key = key.unwrap_or(Literal::Int(next));
        if let Literal::Int(number) = key {
            next = next.max(number.saturating_add(1));
        }
        match earlier {
            Some(position) => entries[position].1 = item.clone(),
            None => entries.push((key, item.clone())),
        }
    };
    for part in parts {
        match part {
            Part::Item(item) => add(None, item),
            Part::Pair(key, item) => add(Some(literal_key(key)?), item),
            Part::Spread(Val::Array(more)) => {
                more.iter().for_each(|(key, item)| add(matches!(key, Literal::Text(_)).then(|| key.clone()), item));
            }
            Part::Spread(_) => return None,
        }
    }
    Some(entries.into())
}

/// A `Result<Value>` that makes an array of constants, if that is all it holds.
fn constant(entries: &[(Literal, Val)]) -> Option<TokenStream> {
    let pairs = entries.iter().map(|(key, item)| {
        let item = match item {
            Val::Const(item) => literal(item),
            Val::Array(inner) => constant(inner).map(|inner| quote!(#inner?.as_scalar()))?,
            _ => return None,
        };
        let key = literal(key);
        Some(quote!((#key, #item)))
    });
    let pairs = pairs.collect::<Option<Vec<_>>>()?;
    Some(quote!(__rt::array(&[#(#pairs),*])))
}

/// The array that `parts` make.
pub fn array(cx: &mut Builder, parts: Vec<Part>, span: Span) -> Val {
    match known_entries(&parts) {
        Some(entries) if size(&entries) <= MAX_HELD => Val::Array(entries),
        Some(entries) => built(cx, &entries, span),
        None => computed_array(cx, parts, span),
    }
}

/// The entries of a literal, or of the record that one became.
pub fn unpacked(value: &Val) -> Option<Entries> {
    match value {
        Val::Array(entries) => Some(Rc::clone(entries)),
        Val::Rust(Handle { code, shape: Shape::Record(fields), direct: true }) => {
            let entries = fields.iter().enumerate().map(|(position, (name, shape))| {
                let position = syn::Index::from(position);
                (Literal::Text((**name).into()), Val::handle(Code::new(quote!(#code.#position)), shape.clone()))
            });
            Some(entries.collect())
        }
        _ => None,
    }
}

/// A literal as one Rust value: a dynamic array, or where it holds Rust types a record or a list.
pub fn built(cx: &mut Builder, entries: &[(Literal, Val)], span: Span) -> Val {
    if !entries.iter().any(|(_, item)| item.holds_types()) {
        return Val::Dynamic(Code::new(dynamic_array(cx, entries, Purpose::Storage, span)));
    }
    let names =
        entries.iter().map(|(key, _)| if let Literal::Text(name) = key { Some(Rc::from(&**name)) } else { None });
    let Some(names) = names.collect::<Option<Vec<Rc<str>>>>() else { return built_list(cx, entries, span) };
    let handles: Vec<_> = entries.iter().map(|(_, item)| to_handle(cx, item.clone(), span)).collect();
    let references = handles.iter().map(Handle::reference);
    let record = cx.writer.keep(quote!((#(#references,)*)));
    let fields = names.into_iter().zip(handles).map(|(name, field)| (name, field.shape));
    Val::direct(record, Shape::Record(fields.collect()))
}

/// A literal as a list of handles of one type.
pub fn built_list(cx: &mut Builder, entries: &[(Literal, Val)], span: Span) -> Val {
    let (shape, items) = join_items(cx, entries.iter().map(|(_, item)| item.clone()).collect(), span);
    let list = cx.writer.bind_mut(quote!(__rt::Array::new()));
    for ((key, _), item) in entries.iter().zip(items) {
        let key = literal(key);
        cx.attempt(quote!(__rt::insert(&mut #list, #key, #item)), span);
    }
    finished_list(&mut cx.writer, quote!(#list), shape)
}

/// The value of a new `Listed`.
pub fn finished_list(writer: &mut Writer, list: TokenStream, item: Shape) -> Val {
    Val::direct(writer.keep(list), Shape::Listed(Rc::new(item)))
}

/// A `Scalar` for a literal.
pub fn dynamic_array(cx: &mut Builder, entries: &[(Literal, Val)], purpose: Purpose, span: Span) -> TokenStream {
    if let Some(make) = constant(entries) {
        let scalar =
            cx.attempt(quote!({ static __ARRAY: __rt::Constant = __rt::Constant::NEW; __ARRAY.get(|| #make) }), span);
        return quote!(#scalar);
    }
    let keys = entries.iter().map(|(key, _)| literal(key));
    let items: Vec<_> = entries.iter().map(|(_, item)| to_scalar(cx, item.clone(), purpose.of_items(), span)).collect();
    let array = cx.unwrapped(&quote!(__rt::array(&[#((#keys, #items)),*])), span);
    kept_value(&mut cx.writer, array)
}

/// An array with a computed key, or a spread of what only the data shows.
fn computed_array(cx: &mut Builder, parts: Vec<Part>, span: Span) -> Val {
    // Every part becomes a list, so that their items' types can be held against each other.
    let lists = parts.iter().map(|part| match part {
        Part::Item(item) | Part::Pair(_, item) => {
            let item = materialized(cx, item.clone(), span);
            built(cx, &[(Literal::Int(0), item)], span)
        }
        Part::Spread(items) => listed(cx, items.clone(), span),
    });
    let lists = lists.collect();
    let (shape, lists) = join_lists(cx, lists, span);
    let array = cx.writer.bind_mut(quote!(__rt::Array::new()));
    for (part, list) in parts.into_iter().zip(lists) {
        let add = match part {
            Part::Pair(key, _) => {
                let key = to_key(cx, key, span);
                quote!(__rt::insert(&mut #array, #key, __item))
            }
            Part::Item(_) | Part::Spread(_) => quote!(__rt::spread(&mut #array, __rt::scalar(__key), __item)),
        };
        cx.attempt(quote!(__rt::expect_collection(#list, "...")), span);
        let add = cx.unwrapped(&add, span);
        cx.writer.silent(quote!(for (__key, __item) in __rt::entries(#list) { #add; }));
    }
    let list = finished_list(&mut cx.writer, quote!(#array), shape);
    if list.holds_types() { list } else { made_dynamic(cx, list, span) }
}

/// Makes each of `lists` a `Ref<Listed<T>>` of one `T`, whose shape is returned.
pub fn join_lists(cx: &mut Builder, lists: Vec<Val>, span: Span) -> (Shape, Vec<Code>) {
    match join_items(cx, lists, span) {
        (Shape::Listed(item), lists) => ((*item).clone(), lists),
        (_, lists) => {
            let dynamic = |list| Code::new(quote!(__rt::Ref::<__rt::Listed<__rt::Never>>::Other(__rt::scalar(#list))));
            (Shape::Dynamic, lists.iter().map(dynamic).collect())
        }
    }
}

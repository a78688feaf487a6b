//! The built-ins on collections that keep the Rust type of the items.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::Span;
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::Builtin;

use super::array::{self, Part};
use super::attribute::Asking;
use super::convert::Purpose;
use super::items::Items;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

impl Emitter<'_> {
    /// Carries out `builtin` if its first argument is a collection that is worth more than a dynamic array.
    pub(super) fn on_collection(
        &mut self,
        builtin: Builtin,
        arguments: &[Val],
        rest: &[Part],
        span: Span,
    ) -> Option<Val> {
        use Builtin::{Batch, Column, Cycle, First, Keys, Last, Length, Merge, Reverse, Shuffle, Slice};
        let (subject, more) = arguments.split_first()?;
        if builtin == Merge {
            return self.merged(subject, rest, span);
        }
        if let Some(value) = self.unpacked(subject).and_then(|entries| on_literal(builtin, &entries)) {
            return Some(value);
        }
        let applies = match builtin {
            Column => more[0].as_literal().is_some() && more[1] == Val::NULL,
            _ => matches!(builtin, Batch | Cycle | First | Keys | Last | Length | Reverse | Shuffle | Slice),
        };
        if !applies || subject.typed().is_none() && !subject.holds_types() {
            return None;
        }
        let items = self.items(subject.clone(), span);
        let dynamic = |this: &mut Self, other| this.native(builtin, [&[other], more].concat(), &[], span);
        Some(match items.handle.shape {
            Shape::Dynamic => dynamic(self, Val::handle(items.handle.code, Shape::Dynamic)),
            _ => self.if_present(&items, span, |this, items| this.on_items(builtin, items, more, span), dynamic),
        })
    }

    fn on_items(&mut self, builtin: Builtin, items: &Items, arguments: &[Val], span: Span) -> Val {
        let all = &items.handle.code;
        match builtin {
            Builtin::Length => Val::Int(self.bind(quote!(__rt::count(#all) as __rt::Int))),
            Builtin::First | Builtin::Last => {
                let position =
                    if builtin == Builtin::First { quote!(0) } else { quote!(__rt::count(#all).wrapping_sub(1)) };
                let item = self.bind(quote!(__rt::item_at(#all, #position)));
                self.item_of(items, item, false)
            }
            Builtin::Cycle => {
                let position = self.scalar(arguments[0].clone(), Purpose::Text, span);
                let index =
                    self.attempt(quote!(__rt::builtins::lists::cycle_index(__rt::count(#all), #position, __cx)), span);
                let index = Val::Int(self.bind(quote!(#index as __rt::Int)));
                self.attribute(Val::Rust(items.handle.clone()), index, Asking::STRICT_KEY, span).0
            }
            Builtin::Keys => self.gathered(items, span, |_, key, _| (key, Val::truth(true))),
            Builtin::Column => self.gathered(items, span, |this, _, row| {
                this.attribute(row, arguments[0].clone(), Asking::OPTIONAL, span)
            }),
            Builtin::Slice => self.slice(items, arguments, span),
            Builtin::Batch => self.batch(items, arguments, span),
            Builtin::Reverse => {
                let preserve_keys = self.flag(&arguments[0], span);
                self.rearranged(items, span, |list| quote!(__rt::Array::reversed(#list, #preserve_keys)))
            }
            _ => self.rearranged(items, span, |list| quote!(__rt::Array::shuffled(#list))),
        }
    }

    fn flag(&mut self, value: &Val, span: Span) -> TokenStream {
        value.as_bool().unwrap_or_else(|| {
            let value = self.scalar(value.clone(), Purpose::Text, span);
            self.attempt(quote!(__rt::Scalar::flag(#value)), span).into_token_stream()
        })
    }

    /// A reference to a list of handles on `items`, and their shape.
    pub(super) fn list_of(&mut self, items: &Items, span: Span) -> (TokenStream, Shape) {
        match self.copied(items, span) {
            Val::Rust(Handle { code, shape: Shape::Listed(item), .. }) => (quote!(#code), (*item).clone()),
            _ => unreachable!("`copied` gives a list"),
        }
    }

    fn rearranged(&mut self, items: &Items, span: Span, make: impl FnOnce(TokenStream) -> TokenStream) -> Val {
        let (list, shape) = self.list_of(items, span);
        self.finished_list(make(list), shape)
    }

    /// A sequence of what `pick` gives for each key and item, where it says that there is something.
    fn gathered(&mut self, items: &Items, span: Span, pick: impl FnOnce(&mut Self, Val, Val) -> (Val, Val)) -> Val {
        let list = self.bind_mut(quote!(__rt::Array::new()));
        let shape = self.each_lasting(items, |this, key, item| {
            let (value, found) = pick(this, key, item);
            let (handle, found) = (this.as_handle(value, span), found.to_bool());
            let reference = handle.reference();
            this.silent(quote!(if #found { __rt::Array::push(&mut #list, #reference); }));
            handle.shape
        });
        self.finished_list(quote!(#list), shape)
    }

    fn slice(&mut self, items: &Items, arguments: &[Val], span: Span) -> Val {
        let all = &items.handle.code;
        let [start, length] = [0, 1].map(|position| self.scalar(arguments[position].clone(), Purpose::Text, span));
        let range =
            self.attempt(quote!(__rt::builtins::lists::slice_range(__rt::count(#all), #start, #length, __cx)), span);
        if matches!(items.handle.shape, Shape::Sequence(_)) && arguments[2] == Val::truth(false) {
            return Val::direct(self.bind(quote!(&#all[#range])), items.handle.shape.clone());
        }
        let preserve_keys = self.flag(&arguments[2], span);
        self.rearranged(items, span, |list| quote!(__rt::Array::sliced(#list, #range, #preserve_keys)))
    }

    fn batch(&mut self, items: &Items, arguments: &[Val], span: Span) -> Val {
        let (list, mut shape) = self.list_of(items, span);
        if shape == Shape::Unknown && arguments[1] != Val::NULL {
            shape = Shape::Mixed;
        }
        let size = self.scalar(arguments[0].clone(), Purpose::Text, span);
        let (fill, preserve_keys) = (self.stored(arguments[1].clone(), span), self.flag(&arguments[2], span));
        let fill = quote!((!__rt::Scalar::is_null(#fill)).then_some(__rt::Ref::Other(#fill)));
        let rows = self.attempt(quote!(__rt::Array::batched(#list, #size, #fill, #preserve_keys, __cx)), span);
        let rows = self.keep(quote!(#rows));
        self.finished_list(quote!(__rt::rows(#rows)), Shape::Listed(Rc::new(shape)))
    }

    fn merged(&mut self, subject: &Val, rest: &[Part], span: Span) -> Option<Val> {
        let others = array::known(rest)?;
        let all: Vec<_> = std::iter::once(subject).chain(others.iter().map(|(_, other)| other)).cloned().collect();
        let literals = all.iter().map(|array| self.unpacked(array).map(|entries| Part::Spread(Val::Array(entries))));
        if let Some(parts) = literals.collect::<Option<Vec<_>>>() {
            return Some(self.array(parts, span));
        }
        if !all.iter().any(Val::holds_types) {
            return None;
        }
        let lists = all.into_iter().map(|array| self.listed(array, span)).collect();
        let (shape, lists) = self.unify_lists(lists, span);
        let list = self.attempt(quote!(__rt::merged(__cx, &[#(#lists),*])), span);
        Some(self.finished_list(quote!(#list), shape))
    }

    /// Prints the `join` of a collection of Rust types through `sink`.
    pub(super) fn join_items(&mut self, arguments: &[Val], sink: &TokenStream, span: Span) {
        let items = self.items(arguments[0].clone(), span);
        let [glue, and] = [1, 2].map(|position| self.scalar(arguments[position].clone(), Purpose::Text, span));
        let typed = |this: &mut Self, items: &Items| {
            let all = &items.handle.code;
            let joiner = this.bind_mut(quote!(__rt::builtins::lists::Joiner::new(__rt::count(#all), #glue, #and)));
            this.each(items, false, |this, _, item| {
                let item = this.scalar(item, Purpose::Text, span);
                this.attempt_writing(quote!(#joiner.push(#sink, __cx, #item)), span);
            });
            Val::NULL
        };
        self.if_present(&items, span, typed, |this, other| {
            let other = this.stored(other, span);
            this.attempt_writing(quote!(__rt::builtins::lists::join(#sink, __cx, #other, #glue, #and)), span);
            Val::NULL
        });
    }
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

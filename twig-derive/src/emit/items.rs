//! Walking the items of a collection in generated code.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::Span;

use super::code::Code;
use super::convert::Purpose;
use super::report::Lack;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::{Shape, Written};

const NOT_ITERABLE: Lack =
    ("`{T}` cannot be looped over", "a loop needs a sequence, a map, or a type whose reference is `IntoIterator`");

/// A handle on one of the runtime's `Collection`s.
#[derive(Clone)]
pub struct Items {
    pub handle: Handle,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    /// Those of a slice.
    Written(Rc<Written>),
    /// Handles of this shape, under Twig's keys.
    Opened(Shape),
    /// Only rustc knows the keys and items.
    Unseen,
}

/// The head of a Rust loop over some items.
pub struct Walk {
    pub iterator: TokenStream,
    pub key: Code,
    pub item: Code,
}

impl Items {
    /// The same collection, where it is known to be there.
    pub fn present(&self, code: Code) -> Self {
        Self { handle: Handle { code, direct: true, ..self.handle.clone() }, contents: self.contents.clone() }
    }

    fn is_slice(&self) -> bool {
        self.handle.direct && matches!(self.contents, Contents::Written(_))
    }
}

impl Emitter<'_> {
    /// The items that a filter sees. A string stays a dynamic value in their place.
    pub(super) fn items(&mut self, value: Val, span: Span) -> Items {
        self.items_by("listing", Purpose::Storage.lack(), value, span)
    }

    /// The items that a loop sees.
    pub(super) fn iterable(&mut self, value: Val, span: Span) -> Items {
        self.note_iterated(&value);
        match &value {
            Val::Rust(handle) if handle.direct && handle.shape.is_plain() => {
                self.checked_way("iterating", handle, NOT_ITERABLE, span);
                self.items(value, span)
            }
            _ => self.items_by("iterating", NOT_ITERABLE, value, span),
        }
    }

    fn items_by(&mut self, ladder: &str, lack: Lack, value: Val, span: Span) -> Items {
        let value = match self.unpacked(&value) {
            Some(entries) if entries.iter().any(|(_, item)| item.holds_types()) => self.built_list(&entries, span),
            _ => value,
        };
        match value.typed().cloned().map(|handle| (handle.shape.clone(), handle)) {
            Some((Shape::Sequence(item), handle)) => Items { handle, contents: Contents::Written(item) },
            Some((Shape::Listed(item), handle)) => Items { handle, contents: Contents::Opened((*item).clone()) },
            None | Some((Shape::Record(_), _)) => {
                let (scalar, home) = (self.stored(value, span), self.home());
                let code = self.bind(quote!(__rt::dynamic(__rt::itemized(#scalar, #home))));
                Items {
                    handle: Handle { code, shape: Shape::Dynamic, direct: false },
                    contents: Contents::Opened(Shape::Dynamic),
                }
            }
            Some((shape, handle)) => {
                let way = self.checked_way(ladder, &handle, lack, span);
                let (reference, home) = (handle.reference(), self.home());
                let code = self.attempt(quote!(__rt::Itemize::items(#way, #reference, #home, __cx)), span);
                let shape = shape.unseen_part();
                Items { handle: Handle { code, shape, direct: false }, contents: Contents::Unseen }
            }
        }
    }

    /// An iterator over `items`, with names for what it gives.
    pub(super) fn walk(&mut self, items: &Items) -> Walk {
        let (code, reference) = (&items.handle.code, items.handle.reference());
        let iterator = match items.is_slice() {
            true => quote!(::core::iter::Iterator::enumerate(<[_]>::iter(#code))),
            false => quote!(__rt::entries(#reference)),
        };
        let [key, item] = ["k", "i"].map(|prefix| Code::new(self.fresh(prefix).into_token_stream()));
        Walk { iterator, key, item }
    }

    /// The key, if it is wanted, and the item of one turn.
    pub(super) fn turn(&mut self, items: &Items, walk: &Walk, wants_key: bool) -> (Val, Val) {
        let key = &walk.key;
        let key = match &items.contents {
            _ if !wants_key => Val::NULL,
            _ if items.is_slice() => Val::Int(Code::new(quote!((#key as __rt::Int)))),
            Contents::Unseen => self.open(Handle { code: key.clone(), shape: Shape::Mixed, direct: false }, None),
            _ => Val::handle(key.clone(), Shape::Dynamic),
        };
        (key, self.item_of(items, walk.item.clone(), items.is_slice()))
    }

    /// The value of one of `items`, given as a `Ref<T>` or with `direct` as a `&T`.
    pub(super) fn item_of(&mut self, items: &Items, code: Code, direct: bool) -> Val {
        let place = Handle { code, shape: items.handle.shape.unseen_part(), direct };
        match &items.contents {
            Contents::Written(written) => self.open(place, Some(written)),
            Contents::Opened(shape) => Val::handle(place.code, shape.clone()),
            Contents::Unseen => self.open(place, None),
        }
    }

    /// Runs `body` on each key and item. Its temporaries end with each turn.
    pub(super) fn each<T>(&mut self, items: &Items, wants_key: bool, body: impl FnOnce(&mut Self, Val, Val) -> T) -> T {
        self.each_in(Self::block, items, wants_key, body)
    }

    /// As [`Self::each`], with temporaries that outlive the loop.
    pub(super) fn each_lasting<T>(&mut self, items: &Items, body: impl FnOnce(&mut Self, Val, Val) -> T) -> T {
        self.each_in(Self::lasting_block, items, true, body)
    }

    fn each_in<'b, T>(
        &mut self,
        block: impl FnOnce(&mut Self, bool, Box<dyn FnOnce(&mut Self) -> T + 'b>) -> (TokenStream, T),
        items: &'b Items,
        wants_key: bool,
        body: impl FnOnce(&mut Self, Val, Val) -> T + 'b,
    ) -> T {
        let walk = self.walk(items);
        let (iterator, key, item) = (walk.iterator.clone(), walk.key.clone(), walk.item.clone());
        let turn = move |this: &mut Self| {
            let (key, item) = this.turn(items, &walk, wants_key);
            body(this, key, item)
        };
        let (statements, result) = block(self, true, Box::new(turn));
        self.push(quote!(for (#key, #item) in #iterator { #statements }));
        result
    }

    /// Runs `typed` where `items` are there, or else `other` on the dynamic value in their place.
    pub(super) fn if_present(
        &mut self,
        items: &Items,
        span: Span,
        typed: impl FnOnce(&mut Self, &Items) -> Val,
        other: impl FnOnce(&mut Self, Val) -> Val,
    ) -> Val {
        let typed = |this: &mut Self, code| typed(this, &items.present(code));
        match self.split(&items.handle, span, typed, |this, code| other(this, Val::Dynamic(code))) {
            // A stand-in for the collection does not make its items doubtful.
            Val::Rust(handle) if handle.shape == Shape::Mixed => {
                Val::Rust(Handle { shape: items.handle.shape.unseen_part(), ..handle })
            }
            value => value,
        }
    }

    /// A new list of handles on `items`, under their keys.
    pub(super) fn copied(&mut self, items: &Items, span: Span) -> Val {
        if items.handle.direct && matches!(items.handle.shape, Shape::Listed(_)) {
            return Val::Rust(items.handle.clone());
        }
        let list = self.bind_mut(quote!(__rt::Array::new()));
        let shape = self.each(items, true, |this, key, item| this.add_to(&list, key, item, span));
        self.finished_list(quote!(#list), shape)
    }

    /// Adds `item` to a list in the making, and gives its shape there.
    pub(super) fn add_to(&mut self, list: &Code, key: Val, item: Val, span: Span) -> Shape {
        let (key, item) = (self.key(key, span), self.as_handle(item, span));
        let reference = item.reference();
        self.attempt(quote!(__rt::insert(&mut #list, #key, #reference)), span);
        item.shape
    }

    /// A collection as a list of handles. What holds no Rust types, or is no collection, is a dynamic value.
    pub(super) fn listed(&mut self, value: Val, span: Span) -> Val {
        if matches!(value.typed(), Some(Handle { shape: Shape::Listed(_), .. })) {
            return value;
        }
        let items = self.items(value, span);
        if items.handle.shape == Shape::Dynamic {
            return Val::handle(items.handle.code, Shape::Dynamic);
        }
        self.if_present(&items, span, |this, items| this.copied(items, span), |_, other| other)
    }
}

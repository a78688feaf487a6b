//! Walking the items of a collection in generated code.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;

use twig_types::{Family, Iteration, Kind, Resolver, Type};

use super::{
    Ability, Builder, Builds, Handle, Meaning, Purpose, Shape, Usage, Val, built_list, finished_list, layout, meaning,
    meant_if, open, single, split, to_handle, to_key, to_stored, unpacked,
};
use crate::emit::writer::{Code, Lasting, Writer, Writes, loop_body};

const ITERATING: Ability = Ability {
    ladder: "iterating",
    lack: "`{T}` cannot be looped over",
    help: "a loop needs a sequence, a map, or a type whose reference is `IntoIterator`",
};

/// A handle on one of the runtime's `Collection`s.
#[derive(Clone)]
pub struct Items {
    pub handle: Handle,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    /// Those of a slice.
    Slice(Type),
    /// Handles of this shape, under Twig's keys.
    Opened(Shape),
    /// Items of this type, under keys of that one or else under Twig's. Either may be unknown.
    Typed { key: Option<Type>, item: Type, owner: Type },
}

impl Contents {
    /// What the runtime's ladders find in a `ty`.
    fn of(types: &Resolver, ty: &Type) -> Self {
        let unknown = || (Some(Type::unknown()), Type::unknown());
        let referent =
            |ty: &Type| matches!(ty.kind(), Kind::Reference { mutable: false, .. }).then(|| ty.arguments()[0].clone());
        let (key, item) = match ty.family() {
            Family::Sequence(item) | Family::Set(item) => (None, item.clone()),
            Family::Map(key, item) => (Some(key.clone()), item.clone()),
            Family::Json => (None, ty.clone()),
            Family::Range(end) if layout(types, end) == (Vec::new(), Shape::Number) => {
                return Self::Opened(Shape::Dynamic);
            }
            Family::Other => match types.iteration(ty) {
                Some(Iteration { is_by_reference: true, item }) => match item.family() {
                    Family::Tuple([key, value]) if key.is_unknown() || value.is_unknown() => unknown(),
                    Family::Tuple([key, value]) => {
                        referent(key).map(Some).zip(referent(value)).unwrap_or((None, item.clone()))
                    }
                    _ if item.is_unknown() => unknown(),
                    _ => (None, item),
                },
                Some(Iteration { item, .. }) if types.implements(ty, "Clone") == Some(true) => (None, item),
                _ => unknown(),
            },
            _ => unknown(),
        };
        Self::Typed { key, item, owner: ty.clone() }
    }
}

/// The head of a Rust loop over some items.
pub struct Traversal {
    pub iterator: TokenStream,
    key: Code,
    item: Code,
}

impl Traversal {
    /// What names each turn's key and item.
    pub fn pattern(&self) -> TokenStream {
        let Self { key, item, .. } = self;
        quote!((#key, #item))
    }

    /// The loop.
    pub fn around(&self, body: &TokenStream) -> TokenStream {
        let (pattern, iterator) = (self.pattern(), &self.iterator);
        quote!(for #pattern in #iterator { #body })
    }
}

impl Items {
    /// The same collection, where it is known to be there.
    fn present(&self, code: Code) -> Self {
        Self { handle: Handle { code, direct: true, ..self.handle.clone() }, contents: self.contents.clone() }
    }

    /// Whether its keys are sure to be its positions.
    pub fn is_numbered(&self) -> bool {
        matches!(&self.contents, Contents::Typed { key: None, owner, .. } if owner.family() != Family::Json)
    }

    fn is_slice(&self) -> bool {
        self.handle.direct && matches!(self.contents, Contents::Slice(_))
    }

    pub fn traverse(&self, writer: &mut Writer) -> Traversal {
        let (code, reference) = (&self.handle.code, self.handle.reference());
        let iterator = match self.is_slice() {
            true => quote!(::core::iter::Iterator::enumerate(<[_]>::iter(#code))),
            false => quote!(__rt::entries(#reference)),
        };
        Traversal { iterator, key: writer.local("k"), item: writer.local("i") }
    }

    /// The key, if it is wanted, and the item of one turn.
    pub fn turn(&self, cx: &mut Builder, traversal: &Traversal, wants_key: bool) -> (Val, Val) {
        let key = &traversal.key;
        let key = match &self.contents {
            _ if !wants_key => Val::NULL,
            _ if self.is_slice() => Val::Int(Code::new(quote!((#key as __rt::Int)))),
            Contents::Typed { key: Some(ty), .. } => {
                let shape = if ty.is_unknown() { Shape::Unknown.mixed() } else { self.handle.shape.unopened_part() };
                open(cx, Handle { code: key.clone(), shape, direct: false }, ty)
            }
            _ => Val::handle(key.clone(), Shape::Dynamic),
        };
        (key, self.item(cx, traversal.item.clone(), self.is_slice()))
    }

    /// The value of one item, given as a `Ref<T>` or with `direct` as a `&T`.
    pub fn item(&self, cx: &mut Builder, code: Code, direct: bool) -> Val {
        let item = Handle { code, shape: self.handle.shape.unopened_part(), direct };
        match &self.contents {
            Contents::Slice(ty) => open(cx, item, ty),
            Contents::Opened(shape) => Val::handle(item.code, shape.clone()),
            Contents::Typed { item: ty, owner, .. } => {
                if owner.family() == Family::Other {
                    cx.types.confirm(&mut cx.writer, owner, "[]", &item, ty);
                }
                open(cx, item, ty)
            }
        }
    }
}

/// The items that a filter sees. A string stays a dynamic value in their place.
pub fn items_of(cx: &mut Builder, value: Val, span: Span) -> Items {
    let value = collection_in(cx, value, span);
    items_by(cx, Ability { ladder: "listing", ..Purpose::Storage.ability() }, value, span)
}

/// The items that a loop sees.
pub fn iterable(cx: &mut Builder, value: Val, span: Span) -> Items {
    cx.variables.note(Usage::LoopedOver(value.clone()));
    let value = collection_in(cx, value, span);
    match &value {
        Val::Rust(handle) if handle.direct && handle.shape.is_plain() => {
            ITERATING.checked_way(cx, handle, span);
            items_of(cx, value, span)
        }
        _ => items_by(cx, ITERATING, value, span),
    }
}

/// What a loop or a filter sees of `value`. A way of its own to be looped over goes before what it stands for.
fn collection_in(cx: &mut Builder, value: Val, span: Span) -> Val {
    let value = single(cx, value, span);
    let ty = value.typed().filter(|handle| handle.shape.is_defined()).map(|handle| handle.shape.ty());
    let is_local = |ty: &Type| ty.definition().is_some_and(|definition| definition.is_local());
    match ty {
        Some(ty) if is_local(&ty) && cx.types.iteration(&ty).is_some_and(|iteration| iteration.is_by_reference) => {
            value
        }
        _ => meant_if(cx, value, span, |meaning| matches!(meaning, Meaning::Text | Meaning::Data)),
    }
}

fn items_by(cx: &mut Builder, ability: Ability, value: Val, span: Span) -> Items {
    let value = match unpacked(&value) {
        Some(entries) if entries.iter().any(|(_, item)| item.holds_types()) => built_list(cx, &entries, span),
        _ => value,
    };
    match value.typed().cloned().map(|handle| (handle.shape.clone(), handle)) {
        Some((Shape::Sequence(item), handle)) => Items { handle, contents: Contents::Slice(item) },
        Some((Shape::Listed(item), handle)) => Items { handle, contents: Contents::Opened((*item).clone()) },
        None | Some((Shape::Record(_), _)) => {
            let (scalar, home) = (to_stored(cx, value, span), cx.writer.home());
            let code = cx.writer.bind(quote!(__rt::dynamic(__rt::itemized(#scalar, #home))));
            let handle = Handle { code, shape: Shape::Dynamic, direct: false };
            Items { handle, contents: Contents::Opened(Shape::Dynamic) }
        }
        Some((shape, handle)) => {
            let way = ability.checked_way(cx, &handle, span);
            let (reference, home) = (handle.reference(), cx.writer.home());
            let code = cx.attempt(quote!(__rt::Itemize::items(#way, #reference, #home, __cx)), span);
            let contents = Contents::of(&cx.types, &shape.ty());
            Items { handle: Handle { code, shape: shape.unopened_part(), direct: false }, contents }
        }
    }
}

/// Runs `body` on each key and item. Its temporaries end with each turn.
pub fn each<C: Builds, T>(cx: &mut C, items: &Items, wants_key: bool, body: impl FnOnce(&mut C, Val, Val) -> T) -> T {
    each_with(cx, Lasting::OneTurn, items, wants_key, body)
}

/// As [`each`], with temporaries that outlive the loop.
pub fn each_lasting<C: Builds, T>(cx: &mut C, items: &Items, body: impl FnOnce(&mut C, Val, Val) -> T) -> T {
    each_with(cx, Lasting::PastTheLoop, items, true, body)
}

fn each_with<C: Builds, T>(
    cx: &mut C,
    lasting: Lasting,
    items: &Items,
    wants_key: bool,
    body: impl FnOnce(&mut C, Val, Val) -> T,
) -> T {
    let traversal = items.traverse(cx.writer());
    let (statements, result) = loop_body(cx, lasting, |cx| {
        let (key, item) = items.turn(cx.builder(), &traversal, wants_key);
        body(cx, key, item)
    });
    cx.writer().push(traversal.around(&statements));
    result
}

/// Runs `typed` where `items` are there, or else `other` on the dynamic value in their place.
pub fn if_present(
    cx: &mut Builder,
    items: &Items,
    span: Span,
    typed: impl FnOnce(&mut Builder, &Items) -> Val,
    other: impl FnOnce(&mut Builder, Val) -> Val,
) -> Val {
    let typed = |cx: &mut Builder, code| typed(cx, &items.present(code));
    match split(cx, &items.handle, span, typed, |cx, code| other(cx, Val::Dynamic(code))) {
        // A stand-in for the collection does not make its items doubtful.
        Val::Rust(handle) if !items.handle.shape.is_mixed() && handle.shape.is_mixed() => {
            Val::Rust(Handle { shape: handle.shape.bare(), ..handle })
        }
        value => value,
    }
}

/// A list of handles on `items`, under their keys.
pub fn copied(cx: &mut Builder, items: &Items, span: Span) -> Val {
    if items.handle.direct && matches!(items.handle.shape, Shape::Listed(_)) {
        return Val::Rust(items.handle.clone());
    }
    let list = cx.writer.bind_mut(quote!(__rt::Array::new()));
    let shape = each(cx, items, true, |cx, key, item| add_to(cx, &list, key, item, span));
    finished_list(&mut cx.writer, quote!(#list), shape)
}

/// A reference to the list that [`copied`] gives, and the shape of its items.
pub fn list_of(cx: &mut Builder, items: &Items, span: Span) -> (TokenStream, Shape) {
    match copied(cx, items, span) {
        Val::Rust(Handle { code, shape: Shape::Listed(item), .. }) => (quote!(#code), (*item).clone()),
        _ => unreachable!("`copied` gives a list"),
    }
}

/// Adds `item` to a list in the making, and gives its shape there.
pub fn add_to(cx: &mut Builder, list: &Code, key: Val, item: Val, span: Span) -> Shape {
    let (key, item) = (to_key(cx, key, span), to_handle(cx, item, span));
    let reference = item.reference();
    cx.attempt(quote!(__rt::insert(&mut #list, #key, #reference)), span);
    item.shape
}

/// A collection as a list of handles. What holds no Rust types, or is no collection, is a dynamic value.
pub fn listed(cx: &mut Builder, value: Val, span: Span) -> Val {
    if value.is_listed() {
        return value;
    }
    let items = items_of(cx, value, span);
    if items.handle.shape == Shape::Dynamic {
        return Val::handle(items.handle.code, Shape::Dynamic);
    }
    if_present(cx, &items, span, |cx, items| copied(cx, items, span), |_, other| other)
}

/// A Rust collection as a list of handles, and any other value as it is.
pub fn listed_if_collection(cx: &mut Builder, value: Val, span: Span) -> Val {
    let is_collection = |shape: &Shape| {
        let ty = shape.ty();
        shape.is_unread()
            || shape.item(&cx.types).is_some()
            || cx.types.iteration(&ty).is_some()
            || meaning(&cx.types, &ty).is_some_and(|(meaning, _)| meaning == Meaning::Data)
    };
    if value.typed().is_some_and(|handle| is_collection(&handle.shape)) { listed(cx, value, span) } else { value }
}

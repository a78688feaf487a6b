//! A value that is of one of several Rust types, which stay apart so that none has to become dynamic.
//!
//! Generated code holds a tuple with a `Ref` for each type. All but one are null. Any may hold a value that is of none
//! of the types.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;

use super::{Builder, Builds, Handle, Shape, Val, arm, made_dynamic, merge, to_stored};
use crate::emit::writer::{Code, Writes};

/// More types than this are joined as dynamic values. Each use is written once for each.
const MAX_ALTERNATIVES: usize = 8;

/// The shapes that `value` may have, if it has a Rust type to keep.
pub fn shapes_of(value: &Val) -> Vec<Shape> {
    match value {
        Val::Either(_, shapes) => shapes.to_vec(),
        value => value.typed().map(|handle| handle.shape.clone()).into_iter().collect(),
    }
}

/// The distinct ones of `shapes`, if there are several and each is sure to be a Rust type that the others are not.
pub fn alternatives(shapes: impl IntoIterator<Item = Shape>) -> Option<Vec<Shape>> {
    let mut distinct = Vec::new();
    for shape in shapes {
        let shape = Some(shape.bare()).filter(Shape::is_exact)?;
        if !distinct.contains(&shape) {
            distinct.push(shape);
        }
    }
    (2..=MAX_ALTERNATIVES).contains(&distinct.len()).then_some(distinct)
}

/// The handle at `position` of the tuple `code`.
pub fn alternative(code: &Code, position: usize, shape: &Shape) -> Handle {
    let position = syn::Index::from(position);
    Handle { code: Code::new(quote!(#code.#position)), shape: shape.clone(), direct: false }
}

/// Runs `emit` on `value`: once for each type that it may have, and once for a dynamic value.
pub fn for_each_type<C: Builds>(cx: &mut C, value: Val, span: Span, mut emit: impl FnMut(&mut C, Val) -> Val) -> Val {
    let Val::Either(code, shapes) = value else { return emit(cx, value) };
    let (name, others): (_, Vec<_>) = (cx.writer().local("v"), shapes.iter().map(|_| cx.writer().local("v")).collect());
    let mut arms: Vec<_> =
        shapes.iter().map(|shape| arm(cx, |cx| emit(cx, Val::direct(name.clone(), shape.clone())))).collect();
    arms.push(arm(cx, |cx| {
        let other = cx.writer().bind(quote!(__rt::first_set([#(#others),*])));
        emit(cx, Val::Dynamic(other))
    }));
    let value = merge(cx.builder(), &mut arms, span);
    let typed = (0..shapes.len()).map(|position| {
        let before = (0..position).map(|_| quote!(_));
        quote!((#(#before,)* __rt::Ref::To(#name), ..))
    });
    let patterns = typed.chain([quote!((#(__rt::Ref::Other(#others)),*))]);
    let bodies = arms.into_iter().map(|arm| arm.statements);
    cx.writer().push(quote!(match #code { #(#patterns => { #bodies })* }));
    value
}

/// `value` with one Rust type at most: where it may have several, all but the first become dynamic.
pub fn single(cx: &mut Builder, value: Val, span: Span) -> Val {
    let Val::Either(_, shapes) = value.clone() else { return value };
    for_each_type(cx, value, span, |cx, value| match value.typed() {
        Some(handle) if handle.shape == shapes[0] => value,
        _ => made_dynamic(cx, value, span),
    })
}

/// A tuple for `value`, with a `Ref` for each of `types`, which are witnesses with their shapes.
pub(super) fn to_alternatives(cx: &mut Builder, value: Val, types: &[(Code, Shape)], span: Span) -> TokenStream {
    let has_place = |shape: &Shape| types.iter().any(|(_, known)| *known == shape.clone().bare());
    let (handles, mut other) = match &value {
        Val::Either(code, shapes) if shapes.iter().all(has_place) => {
            (shapes.iter().enumerate().map(|(position, shape)| alternative(code, position, shape)).collect(), None)
        }
        Val::Rust(handle) if has_place(&handle.shape) => (vec![handle.clone()], None),
        _ => (Vec::new(), Some(to_stored(cx, value, span))),
    };
    let parts = types.iter().map(|(witness, shape)| {
        match handles.iter().find(|handle| handle.shape.clone().bare() == *shape) {
            Some(handle) => {
                let reference = handle.reference();
                quote!(#witness.typed(#reference))
            }
            None => {
                let other = other.take().unwrap_or_else(|| quote!(__rt::Scalar::Null));
                quote!(#witness.other(#other))
            }
        }
    });
    quote!((#(#parts),*))
}

#[cfg(test)]
mod tests {
    use twig_types::{Kind, Type};

    use super::*;

    #[test]
    fn types_stay_apart_only_if_all_are_known() {
        let [letter, wide] = ["char", "u128"].map(Type::primitive);
        let (read, named) = (Shape::Read(letter.clone()), Shape::Named(letter));
        assert_eq!(alternatives([read.clone(), named.clone()]), None);
        assert_eq!(
            alternatives([named, Shape::Read(wide.clone())]),
            Some(vec![read.clone(), Shape::Read(wide.clone())])
        );
        let partly_read = Shape::Read(Kind::Tuple(vec![wide.clone(), Type::unknown()]).into());
        assert_eq!(alternatives([read, Shape::Read(wide), partly_read]), None);
    }
}

//! Giving one Rust type to values that meet: after branches, in a list, or from one turn of a loop to the next.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::Span;

use super::{
    Builder, Patterns, Shape, Val, alternatives, either, listed_if_collection, made_dynamic, materialized, shapes_of,
    single, to_alternatives, to_stored,
};
use crate::emit::report::{Mode, in_mode};
use crate::emit::writer::{Code, Writer, apart};

/// The Rust type that several values share.
#[derive(Clone, Debug, PartialEq)]
pub enum Common {
    Bool,
    Number,
    Text(Patterns),
    Dynamic,
    /// A handle whose type is that of the `Witness`, once `is_typed`.
    Rust {
        witness: Code,
        shape: Shape,
        is_typed: bool,
    },
    /// A tuple of handles, with a `Witness` for each.
    Either(Vec<(Code, Shape)>),
}

impl Common {
    /// The narrowest type for values that are all scalars.
    pub fn of_scalars<'a>(values: impl IntoIterator<Item = &'a Val> + Clone) -> Self {
        let all = |test: fn(&Val) -> bool| values.clone().into_iter().all(test);
        if all(|value| value.as_bool().is_some()) {
            Self::Bool
        } else if all(Val::is_number) {
            Self::Number
        } else if all(|value| value.as_str().is_some()) {
            Self::Text(either(values))
        } else {
            Self::Dynamic
        }
    }

    /// A type that the first handle to be [coerced](coerce) to it will fix.
    pub fn open(writer: &mut Writer, shape: Shape) -> Self {
        Self::Rust { witness: writer.bind(quote!(__rt::Witness::NEW)), shape, is_typed: false }
    }

    /// The type of the value of a local `List`.
    pub fn of_list(writer: &mut Writer, local: &Code, item: std::rc::Rc<Shape>) -> Self {
        let witness = writer.bind(quote!(__rt::List::witness(&#local)));
        Self::Rust { witness, shape: Shape::Listed(item), is_typed: true }
    }

    /// The value of a local of this type.
    pub fn value(&self, code: Code) -> Val {
        match self {
            Self::Bool => Val::Bool(code),
            Self::Number => Val::Number(code),
            Self::Text(patterns) => Val::Text(code, Patterns::clone(patterns)),
            Self::Dynamic => Val::Dynamic(code),
            Self::Rust { shape, .. } => Val::handle(code, shape.clone()),
            Self::Either(types) => Val::Either(code, types.iter().map(|(_, shape)| shape.clone()).collect()),
        }
    }
}

/// The shape of the handle that holds any of `values`, if one of them has a Rust type to keep.
/// In a list, a constant is as good as any other item. After a branch it is only a stand-in.
fn shape_at_join<'a>(values: impl Iterator<Item = &'a Val> + Clone, in_list: bool) -> Option<Shape> {
    let first = values.clone().find_map(Val::typed)?.shape.clone();
    let is_alike = |value: &Val| match (value, value.typed()) {
        (Val::Const(_), _) => !in_list || *value == Val::NULL,
        (_, Some(other)) => {
            other.shape.clone().bare() == first.clone().bare() && !other.shape.is_mixed() && !first.is_unread()
        }
        _ => false,
    };
    let is_named = |value: &Val| value.typed().is_none_or(|handle| matches!(handle.shape, Shape::Named(_)));
    let unlike = values.clone().filter(|value| !is_alike(value)).count();
    Some(match first {
        Shape::Named(_) if values.clone().all(is_named) => first,
        _ if !first.may_be_users() || first.is_mixed() => first,
        _ if unlike > usize::from(first.is_unread()) => first.mixed(),
        _ => first.bare(),
    })
}

/// A value, after the statements that compute it. Its conversion is added to them.
pub type Computed<'s> = (&'s mut TokenStream, Val);

/// Finds the type that all the values fit, and an expression of that type for each.
pub fn join(cx: &mut Builder, parts: &mut [Computed], as_handles: bool, span: Span) -> (Common, Vec<TokenStream>) {
    rewrite(cx, parts, |cx, value| materialized(cx, value, span));
    let shapes: Vec<_> = parts.iter().flat_map(|(_, value)| shapes_of(value)).collect();
    let items: Option<Vec<_>> = shapes.iter().map(|shape| shape.item(&cx.types)).collect();
    let have_same_items = items.is_some_and(|items| items.iter().all(|item| *item == items[0]));
    let distinct = alternatives(shapes);
    if let Some(shapes) = distinct.clone().filter(|_| !as_handles && !have_same_items) {
        let types = shapes.into_iter().map(|shape| (cx.writer.bind(quote!(__rt::Witness::NEW)), shape));
        let common = Common::Either(types.collect());
        return coerce_all(cx, parts, common, false, span);
    }
    rewrite(cx, parts, |cx, value| single(cx, value, span));
    if distinct.is_some() && have_same_items || parts.iter().any(|(_, value)| value.is_listed()) {
        // `users` and `users|filter(...)` should meet as lists of users.
        rewrite(cx, parts, |cx, value| listed_if_collection(cx, value, span));
        if parts.iter().any(|(_, value)| value.holds_types()) {
            rewrite(cx, parts, |cx, value| if value.holds_types() { value } else { made_dynamic(cx, value, span) });
        }
    }

    let values = parts.iter().map(|(_, value)| value);
    let common = match shape_at_join(values.clone(), as_handles) {
        Some(shape) => Common::open(&mut cx.writer, shape),
        None if as_handles => Common::Dynamic,
        None => Common::of_scalars(values),
    };
    coerce_all(cx, parts, common, as_handles, span)
}

fn coerce_all(
    cx: &mut Builder,
    parts: &mut [Computed],
    mut common: Common,
    as_handles: bool,
    span: Span,
) -> (Common, Vec<TokenStream>) {
    let expressions = parts.iter_mut().map(|(statements, value)| {
        let (conversion, expression) = apart(cx, |cx| coerce(cx, value.clone(), &mut common, span));
        statements.extend(conversion);
        if as_handles && common == Common::Dynamic { quote!(__rt::dynamic(#expression)) } else { expression }
    });
    let expressions = expressions.collect();
    (common, expressions)
}

fn rewrite(cx: &mut Builder, parts: &mut [Computed], mut change: impl FnMut(&mut Builder, Val) -> Val) {
    for (statements, value) in parts {
        let (conversion, changed) = apart(cx, |cx| change(cx, value.clone()));
        statements.extend(conversion);
        *value = changed;
    }
}

/// Gives `values` the one type of a handle, for a list to hold them.
pub fn join_items(cx: &mut Builder, values: Vec<Val>, span: Span) -> (Shape, Vec<Code>) {
    let mut statements = vec![TokenStream::new(); values.len()];
    let (common, expressions) = join(cx, &mut statements.iter_mut().zip(values).collect::<Vec<_>>(), true, span);
    let items = statements.into_iter().zip(expressions).map(|(statements, expression)| {
        cx.writer.silent(statements);
        cx.writer.bind(expression)
    });
    (if let Common::Rust { shape, .. } = common { shape } else { Shape::Dynamic }, items.collect())
}

/// An expression of the type `common` for a [materialized] value.
pub fn coerce(cx: &mut Builder, value: Val, common: &mut Common, span: Span) -> TokenStream {
    match common {
        Common::Bool => value.to_bool(),
        Common::Text(_) => value.as_str().unwrap_or_else(|| quote!("")),
        Common::Number => {
            let number = to_stored(cx, value, span);
            quote!(__rt::number(#number))
        }
        Common::Dynamic => to_stored(cx, value, span),
        Common::Either(types) => to_alternatives(cx, value, types, span),
        Common::Rust { witness, shape, is_typed } => {
            let value = single(cx, value, span);
            let Some(handle) = value.typed().filter(|handle| handle.shape.may_agree(shape)).cloned() else {
                let other = to_stored(cx, value, span);
                return quote!(#witness.other(#other));
            };
            let reference = handle.reference();
            if !std::mem::replace(is_typed, true)
                || (handle.shape.is_exact() && handle.shape.clone().bare() == shape.clone().bare())
            {
                // Bound at once, so that rustc knows the type before the next value is held against it.
                return cx.writer.bind(quote!(#witness.typed(#reference))).into_token_stream();
            }
            let (way, misfit) = (cx.writer.way(quote!(conforming(#witness, #reference))), cx.writer.local("v"));
            let (conversion, other) = apart(cx, |cx| match handle.shape.is_made() {
                true => in_mode(cx, Mode::Doubtful, |cx| to_stored(cx, value, span)),
                false => to_stored(cx, Val::handle(misfit.clone(), Shape::Unknown), span),
            });
            quote!(match __rt::Conform::conform(#way, #witness, #reference) {
                __rt::Ok(__same) => __same,
                __rt::Err(#misfit) => { #conversion #witness.other(#other) }
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code() -> Code {
        Code::new(TokenStream::new())
    }

    #[test]
    fn scalars_meet_in_the_narrowest_type() {
        assert_eq!(Common::of_scalars(&[Val::truth(true), Val::Bool(code())]), Common::Bool);
        assert_eq!(Common::of_scalars(&[Val::int(1), Val::Number(code())]), Common::Number);
        assert_eq!(
            Common::of_scalars(&[Val::text("a"), Val::text("b")]),
            Common::Text(["a".into(), "b".into()].into())
        );
        assert_eq!(Common::of_scalars(&[Val::text("a"), Val::NULL]), Common::Dynamic);
    }

    #[test]
    fn a_type_is_mixed_once_it_meets_more_than_constants() {
        for shape in [Shape::Unknown, Shape::Read(twig_types::Type::primitive("char"))] {
            let typed = Val::direct(code(), shape.clone());
            assert_eq!(shape_at_join([Val::text("none"), typed.clone()].iter(), false), Some(shape.clone()));
            assert_eq!(shape_at_join([Val::text("none"), typed.clone()].iter(), true), Some(shape.clone().mixed()));
            assert_eq!(shape_at_join([typed, Val::Dynamic(code())].iter(), false), Some(shape.mixed()));
        }
        assert_eq!(shape_at_join([Val::NULL, Val::Dynamic(code())].iter(), false), None);
    }
}

//! From a reference to the user's data to the value that a template sees.

use quote::{ToTokens, quote};
use twig_core::Span;
use twig_types::{Family, Type};

use super::{Builder, Handle, Layer, Opened, Shape, Shared, Val, layout};
use crate::emit::writer::Code;

/// Looks through the references, pointers and `Option`s of `outer`, which is on a `ty`. Its shape says whether the
/// result is mixed or named.
pub fn open(cx: &mut Builder, outer: Handle, ty: &Type) -> Val {
    let (layers, shape) = layout(&cx.types, ty);
    let (code, mut direct) = (&outer.code, outer.direct);
    let mut tokens = quote!(#code);
    for layer in &layers {
        tokens = match (layer, direct) {
            (Layer::Pointer, true) => quote!(&**#tokens),
            (Layer::Array, true) => quote!(&(#tokens)[..]),
            (Layer::Wrapper, true) => quote!(__rt::inner(__rt::Ref::To(#tokens))),
            (_, false) => quote!(__rt::inner(#tokens)),
        };
        direct &= *layer != Layer::Wrapper;
    }
    let mut handle =
        Handle { code: if layers.is_empty() { code.clone() } else { cx.writer.bind(tokens) }, shape, direct };
    if handle.shape == Shape::Unknown {
        let outside = handle.reference();
        handle.code = cx.writer.bind(quote!(__rt::Peel::peel(__rt::peeling(#outside).twig_way(), #outside)));
        handle.direct = false;
    }
    let whole = (outer.direct && handle.code != *code).then(|| code.clone());
    cx.types.note_opened(Opened { code: handle.code.clone(), whole, ty: ty.clone(), is_optional: !direct });
    match outer.shape {
        _ if handle.shape == Shape::Dynamic => Val::handle(handle.code, Shape::Dynamic),
        Shape::Mixed(_) => Val::Rust(Handle { shape: handle.shape.mixed(), ..handle }),
        Shape::Named(_) if handle.shape.may_be_users() => {
            Val::Rust(Handle { shape: Shape::Named(handle.shape.ty()), ..handle })
        }
        _ => Val::Rust(handle),
    }
}

/// The value behind a `&T`.
pub fn open_reference(cx: &mut Builder, code: Code, ty: &Type) -> Val {
    open(cx, Handle { code, shape: Shape::Unknown, direct: true }, ty)
}

/// The value behind a `&T` that is `member` of an `owner`, whose type rustc confirms.
pub fn open_member(cx: &mut Builder, code: Code, ty: &Type, (owner, member): (&Type, &str)) -> Val {
    let outer = Handle { code, shape: Shape::Unknown, direct: true };
    cx.types.confirm(&mut cx.writer, owner, member, &outer, ty);
    open(cx, outer, ty)
}

/// A variable's contents as a value.
pub fn opened(cx: &mut Builder, value: Val) -> Val {
    match value {
        Val::Field(code, Shared(written)) => {
            let (ty, binding) = (cx.types.resolve(&written), code.to_token_stream().to_string());
            open_member(cx, code, &ty, (&Type::unknown(), &binding))
        }
        // The copy shares the contents, and keeps them as they are if the local changes while it lives.
        Val::Owned(local, _, items) => {
            let copy = cx.writer.keep(quote!(::core::clone::Clone::clone(&#local)));
            match items {
                Some(item) => Val::handle(cx.writer.bind(quote!(__rt::List::get(#copy))), Shape::Listed(item)),
                None => Val::Dynamic(cx.writer.bind(quote!(__rt::Value::as_scalar(#copy)))),
            }
        }
        value => value,
    }
}

/// Whether a `ty` can be used. Without its feature, a JSON value would print as JSON, quotes and all.
pub fn check_json(cx: &mut Builder, ty: &Type, span: Span) -> bool {
    match ty.family() {
        Family::Json => cx.expect_feature("serde_json", "a JSON value", span),
        Family::Other => !ty.is("serde_json", "Number") || cx.expect_feature("serde_json", "a JSON value", span),
        _ => ty.arguments().iter().all(|part| check_json(cx, part, span)),
    }
}

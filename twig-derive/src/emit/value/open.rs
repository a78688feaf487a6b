//! From a reference to the user's data to the value that a template sees.

use quote::quote;
use twig_core::Span;

use super::{Builder, Handle, Shape, Val};
use crate::emit::writer::Code;
use crate::infer::{Layer, Written};

/// Looks through the references, pointers and `Option`s of `outer`. Its shape says what an unknown core is.
pub fn open(cx: &mut Builder, outer: Handle, written: Option<&Written>) -> Val {
    let (layers, shape) = written.map_or((Vec::new(), Shape::Unknown), |written| written.layout(&cx.types));
    let (code, mut direct) = (&outer.code, outer.direct);
    let mut tokens = quote!(#code);
    for layer in &layers {
        tokens = match (layer, direct) {
            (Layer::Pointer, true) => quote!(&**#tokens),
            (Layer::Array, true) => quote!(&(#tokens)[..]),
            (Layer::Optional, true) => quote!(__rt::inner(__rt::Ref::To(#tokens))),
            (_, false) => quote!(__rt::inner(#tokens)),
        };
        direct &= *layer != Layer::Optional;
    }
    let code = if layers.is_empty() { code.clone() } else { cx.writer.bind(tokens) };
    let handle = Handle { code, shape, direct };
    if handle.shape != Shape::Unknown {
        return Val::Rust(handle);
    }
    let outside = handle.reference();
    let core = cx.writer.bind(quote!(__rt::Peel::peel(__rt::peeling(#outside).twig_way(), #outside)));
    Val::handle(core, outer.shape)
}

/// The value behind a `&T`.
pub fn open_reference(cx: &mut Builder, code: Code, written: Option<&Written>) -> Val {
    open(cx, Handle { code, shape: Shape::Unknown, direct: true }, written)
}

/// A variable's contents as a value.
pub fn opened(cx: &mut Builder, value: Val) -> Val {
    match value {
        Val::Field(code, written) => open_reference(cx, code, Some(&written)),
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

/// Without its feature, a JSON value would print as JSON, quotes and all.
pub fn check_json(cx: &mut Builder, written: &Written, span: Span) -> Option<Val> {
    (written.is_json() && !cx.expect_feature("serde_json", "a JSON value", span)).then_some(Val::Faulty)
}

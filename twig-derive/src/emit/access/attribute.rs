//! `a.b`, `a[b]` and `a.b(c)`: which kind of lookup each is, and those that go by key.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Literal, Name};
use twig_core::{Error, Span};

use super::{Asking, Outcome, identifier, member, method, numbered, variant};
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{
    Builder, Handle, Part, Shape, Val, array, built_list, known_entries, literal_key, literal_text, open, opened,
    read_variable, to_handle, to_key, to_stored, unpacked,
};
use crate::emit::writer::{Code, apart};

/// The attribute `key` of `object`, and whether it exists. It is null if not.
pub fn attribute(cx: &mut Builder, object: Val, key: Val, asking: Asking, span: Span) -> (Val, Val) {
    let (object, known) = (opened(cx, object), literal_key(&key));
    match (&object, &known) {
        _ if object == Val::Faulty || key == Val::Faulty => (Val::Faulty, Val::Faulty),
        (Val::Array(entries), Some(key)) => literal_item(cx, entries, key, asking, span).into_pair(),
        (Val::Array(entries), None) if object.holds_types() => {
            let list = built_list(cx, entries, span);
            attribute(cx, list, key, asking, span)
        }
        (Val::Loop(state), Some(Literal::Text(name))) => match state.0.attribute(&mut cx.writer, name) {
            Ok(value) => (value, Val::truth(true)),
            Err(error) if asking.is_strict() => (cx.error_unless(Mode::Guessed, error, span), Val::truth(false)),
            Err(_) => Outcome::Absent.into_pair(),
        },
        (Val::Context(scope), Some(Literal::Text(name))) => read_variable(cx, &scope.0, name, asking.is_strict(), span),
        (Val::Enum(path), Some(Literal::Text(name))) => (variant(cx, path, name, span), Val::truth(true)),
        (Val::Rust(handle), _) if keeps_type(cx, handle, known.as_ref(), asking) => {
            let typed = |cx: &mut Builder, object: Handle| typed_attribute(cx, &object, key.clone(), asking, span);
            through(cx, handle, typed, |_| None, &key, asking, span)
        }
        _ => dynamic_attribute(cx, object, key, None, asking, span),
    }
}

/// Whether a lookup is made in the Rust type, rather than in its counterpart in Twig.
fn keeps_type(cx: &Builder, handle: &Handle, key: Option<&Literal>, asking: Asking) -> bool {
    match (&handle.shape, key) {
        (Shape::Record(_), key) => matches!(key, Some(Literal::Text(_))),
        // A string or a number has no keys, but a name after the dot may be one of its Rust methods.
        (shape, Some(Literal::Text(name))) if shape.is_plain() => {
            let is_meant = asking.is_strict() && !asking.is_index && !cx.diagnostics.is(Mode::Doubtful);
            handle.direct && is_meant && identifier(name).is_some()
        }
        (shape, _) => !shape.is_plain(),
    }
}

fn literal_item(cx: &mut Builder, entries: &[(Literal, Val)], key: &Literal, asking: Asking, span: Span) -> Outcome {
    if let Some((_, item)) = entries.iter().find(|(known, _)| known == key) {
        return Outcome::Sure(item.clone());
    }
    let name = literal_text(key).unwrap_or_default();
    let keys: Vec<_> = entries.iter().filter_map(|(key, _)| literal_text(key)).collect();
    let error = Error::runtime(format!("the key `{name}` does not exist"));
    asking.absent(cx, error.suggesting(&name, keys.iter().map(String::as_str)), span)
}

fn dynamic_attribute(
    cx: &mut Builder,
    object: Val,
    key: Val,
    how: Option<TokenStream>,
    asking: Asking,
    span: Span,
) -> (Val, Val) {
    let (object, key, home) = (to_stored(cx, object, span), to_key(cx, key, span), cx.writer.home());
    let asked = asking.asked(how.as_ref(), Some(&object));
    let found = cx.attempt(quote!(__rt::dynamic_item(__cx, #object, #key, #asked, #home)), span);
    let value = Val::Dynamic(cx.writer.bind(quote!(#found.unwrap_or(__rt::Scalar::Null))));
    (value, Val::Bool(Code::new(quote!(#found.is_some()))))
}

/// Runs `typed` on the `&T` in `handle`. In whatever stands in its place, `key` is looked up in the way `how`.
fn through(
    cx: &mut Builder,
    handle: &Handle,
    typed: impl FnOnce(&mut Builder, Handle) -> Outcome,
    how: impl FnOnce(&mut Builder) -> Option<TokenStream>,
    key: &Val,
    asking: Asking,
    span: Span,
) -> (Val, Val) {
    if handle.direct {
        return typed(cx, handle.clone()).into_pair();
    }
    let (inner, code) = (cx.writer.local("v"), &handle.code);
    let (there, (found, defined)) = apart(cx, |cx| {
        let (value, defined) = typed(cx, Handle { code: inner.clone(), direct: true, ..handle.clone() }).into_pair();
        ((value != Val::Faulty).then(|| to_handle(cx, value, span)), defined.as_bool())
    });
    let Some(found) = found else { return (Val::Faulty, Val::Faulty) };
    let (elsewhere, other) = apart(cx, |cx| {
        let (how, key) = in_mode(cx, Mode::Doubtful, |cx| (how(cx), to_key(cx, key.clone(), span)));
        let (asked, home) = (asking.asked(how.as_ref(), Some(&quote!(#inner))), cx.writer.home());
        cx.unwrapped(&quote!(__rt::other_item(__cx, #inner, #key, #asked, #home)), span)
    });
    let reference = found.reference();
    let found_in_either = cx.writer.bind(quote!(match #code {
        __rt::Ref::To(#inner) => { #there #defined.then_some(#reference) }
        __rt::Ref::Other(#inner) => { #elsewhere #other }
    }));
    let value = Val::handle(cx.writer.bind(quote!(__rt::or_null(#found_in_either))), found.shape);
    (value, Val::Bool(Code::new(quote!(#found_in_either.is_some()))))
}

fn typed_attribute(cx: &mut Builder, object: &Handle, key: Val, asking: Asking, span: Span) -> Outcome {
    let by_name = !matches!(object.shape, Shape::Listed(_) | Shape::Sequence(_)) || !asking.is_index;
    match (&object.shape, literal_key(&key)) {
        (Shape::Record(_), Some(key)) => {
            literal_item(cx, &unpacked(&Val::Rust(object.clone())).unwrap_or_default(), &key, asking, span)
        }
        (Shape::Listed(_), _) => keyed(cx, object, key, asking, span),
        (Shape::Sequence(_), Some(Literal::Text(_))) if !asking.is_strict() => Outcome::Absent,
        (_, Some(Literal::Text(name))) if by_name && identifier(&name).is_some() => {
            member(cx, object, &name, asking, span)
        }
        (Shape::Unknown | Shape::Mixed | Shape::Named, Some(Literal::Int(position @ 0..16))) => {
            numbered(cx, object, position as usize, asking, span)
        }
        _ => keyed(cx, object, key, asking, span),
    }
}

/// A lookup by a key that names no field or method.
fn keyed(cx: &mut Builder, object: &Handle, key: Val, asking: Asking, span: Span) -> Outcome {
    let key = match key.typed() {
        // Only a map can have keys of the user's own type.
        Some(handle) if object.shape.is_unseen() && !handle.shape.is_made() => handle.reference(),
        _ => {
            let key = to_key(cx, key, span);
            quote!(__rt::dynamic(#key))
        }
    };
    let (code, asked, home) = (&object.code, asking.asked(None, None), cx.writer.home());
    let way = cx.writer.way(quote!(indexing(#code, #key)));
    if object.shape != Shape::Mixed {
        let error = Error::syntax("a computed key cannot be looked up in `{T}`")
            .with_help("for a struct, derive `serde::Serialize`; for a map, use a key of its own type");
        cx.require(&way, &object.reference(), error, span);
    }
    let found = cx.attempt(quote!(__rt::Lookup::item(#way, __cx, #code, #key, #asked, #home)), span);
    let item = cx.writer.bind(quote!(__rt::or_null(#found)));
    let outer = Handle { code: item.clone(), shape: object.shape.unseen_part(), direct: false };
    let value = match &object.shape {
        Shape::Listed(shape) => Val::handle(item, (**shape).clone()),
        Shape::Sequence(written) => open(cx, outer, Some(written)),
        _ => open(cx, outer, None),
    };
    Outcome::Maybe(value, Code::new(quote!(#found.is_some())))
}

/// `object.key(arguments)`, and whether there is such a method.
pub fn call_method(
    cx: &mut Builder,
    object: Val,
    key: Val,
    arguments: Vec<Part>,
    asking: Asking,
    span: Span,
) -> (Val, Val) {
    let name = key.as_literal().filter(|name| identifier(name).is_some()).map(Name::from);
    let how = |cx: &mut Builder| {
        let all = array(cx, arguments.clone(), span);
        let all = to_stored(cx, all, span);
        Some(quote!(Call(__rt::values(#all))))
    };
    match (&object, name, known_entries(&arguments)) {
        (Val::Faulty, ..) => (Val::Faulty, Val::Faulty),
        (Val::Enum(path), Some(name), _) => (variant(cx, path, &name, span), Val::truth(true)),
        (Val::Rust(handle), Some(name), Some(known)) if !handle.shape.is_made() => {
            let mut handle = handle.clone();
            if handle.shape.is_unseen() {
                let reference = handle.reference();
                let called = quote!(__rt::Receiver::receiver(__rt::calling(#reference).twig_way(), #reference));
                (handle.code, handle.direct) = (cx.writer.bind(called), false);
            }
            let values = known.iter().map(|(_, value)| value.clone()).collect();
            let typed = |cx: &mut Builder, object: Handle| method(cx, &object, &name, values, asking, span);
            through(cx, &handle, typed, how, &key, asking, span)
        }
        (Val::Rust(Handle { shape: Shape::Struct(_), .. }), ..) => {
            let error = Error::syntax(
                "a Rust method cannot be called by a computed name, or with a computed list of arguments",
            );
            let error = error.with_help("write out each call, under an `if`");
            (cx.error_unless(Mode::Guessed, error, span), Val::truth(false))
        }
        _ => {
            let how = how(cx);
            dynamic_attribute(cx, object, key, how, asking, span)
        }
    }
}

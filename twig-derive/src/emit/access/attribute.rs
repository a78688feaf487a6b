//! `a.b`, `a[b]` and `a.b(c)`: which kind of lookup each is, and those that go by key.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Literal, Name};
use twig_core::{Error, Span};
use twig_types::{Family, Resolver, Type};

use super::{Asking, Outcome, has_member, identifier, member, numbered, read_field, twig_way, variant};
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{
    Builder, Handle, Meaning, Part, Shape, Val, array, built_list, for_each_type, is_own_date, known_entries, layout,
    literal_key, literal_text, meaning, meant, open, opened, read_variable, shapes_of, take_step, to_handle, to_key,
    to_stored, unpacked,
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
        (Val::Either(..), _) => {
            of_each_type(cx, object, &key, None, span, |cx, object| attribute(cx, object, key.clone(), asking, span))
        }
        _ if is_habit(cx, &object, &key, span) => (Val::Faulty, Val::Faulty),
        (Val::Rust(handle), _) if keeps_type(cx, handle, known.as_ref(), asking) => {
            let typed = |cx: &mut Builder, object: Handle| typed_attribute(cx, &object, key.clone(), asking, span);
            through(cx, handle, typed, |_| None, &key, asking, span)
        }
        _ => dynamic_attribute(cx, object, key, None, asking, span),
    }
}

/// Runs `look_up` for each type that `object` may have. A name is a typo only if all of them lack it.
fn of_each_type(
    cx: &mut Builder,
    object: Val,
    key: &Val,
    arguments: Option<usize>,
    span: Span,
    look_up: impl Fn(&mut Builder, Val) -> (Val, Val),
) -> (Val, Val) {
    let lacks = |cx: &mut Builder, shape: &Shape| match (shape, key.as_literal()) {
        (Shape::Record(fields), Some(name)) => !fields.iter().any(|(field, _)| **field == *name),
        (_, Some(name)) => has_member(cx, &shape.ty(), name, arguments) == Some(false),
        (_, None) => false,
    };
    let is_typo = shapes_of(&object).iter().all(|shape| lacks(cx, shape));
    let found = cx.writer.bind_mut(quote!(false));
    cx.diagnostics.note_type_test(Mode::Doubtful);
    let value = for_each_type(cx, object, span, |cx, object| {
        let is_sure = is_typo
            || object.typed().is_some_and(|handle| {
                has_member(cx, &handle.shape.ty(), key.as_literal().unwrap_or_default(), arguments) == Some(true)
            });
        let (value, defined) =
            in_mode(cx, if is_sure { Mode::Certain } else { Mode::Doubtful }, |cx| look_up(cx, object));
        let defined = defined.to_bool();
        cx.writer.silent(quote!(#found = #defined;));
        value
    });
    (value, Val::Bool(found))
}

/// Whether `key` is a method of `Option`, on a string or a number. If so, the fault is reported.
fn is_habit(cx: &mut Builder, object: &Val, key: &Val, span: Span) -> bool {
    let (Val::Rust(Handle { shape: Shape::Text | Shape::Number | Shape::Bool, direct: false, .. }), Some(name)) =
        (object, key.as_literal())
    else {
        return false;
    };
    let Some(help) = twig_way(name).filter(|_| name.contains('_') || name == "unwrap") else { return false };
    cx.error(Error::runtime(format!("a template has no `{name}`")).with_help(help), span);
    true
}

/// Whether a lookup is made in the Rust type, rather than in its counterpart in Twig.
fn keeps_type(cx: &mut Builder, handle: &Handle, key: Option<&Literal>, asking: Asking) -> bool {
    match (&handle.shape, key) {
        (Shape::Record(_), key) => matches!(key, Some(Literal::Text(_))),
        // A string or a number has no keys, but a name after the dot may be one of its Rust methods.
        (shape, Some(Literal::Text(name))) if shape.is_plain() => {
            let is_meant = handle.direct && asking.is_strict() && !cx.diagnostics.is(Mode::Doubtful);
            !asking.is_index
                && identifier(name).is_some()
                && (is_meant || has_member(cx, &shape.ty(), name, None) == Some(true))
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
    let shape = if handle.shape.is_mixed() { found.shape.mixed() } else { found.shape };
    let value = Val::handle(cx.writer.bind(quote!(__rt::or_null(#found_in_either))), shape);
    (value, Val::Bool(Code::new(quote!(#found_in_either.is_some()))))
}

fn typed_attribute(cx: &mut Builder, object: &Handle, key: Val, asking: Asking, span: Span) -> Outcome {
    let (ty, known) = (object.shape.ty(), literal_key(&key));
    match (&object.shape, &known) {
        (Shape::Record(_), Some(key)) => {
            return literal_item(cx, &unpacked(&Val::Rust(object.clone())).unwrap_or_default(), key, asking, span);
        }
        (Shape::Listed(_), _) => return keyed(cx, object, key, asking, span),
        (Shape::Sequence(_), _) if asking.is_index => return keyed(cx, object, key, asking, span),
        (_, Some(Literal::Text(name))) if identifier(name).is_some() => {
            return member(cx, object, name, None, asking, span);
        }
        (shape, &Some(Literal::Int(position @ 0..16))) if shape.is_unread() => {
            return numbered(cx, object, position as usize, asking, span);
        }
        _ => {}
    }
    let step = meaning(&cx.types, &ty).filter(|(meaning, _)| *meaning == Meaning::Data).map(|(_, step)| step);
    // `tags.0` is what a newtype holds, and `tags[0]` the first item of that.
    if let Some(Literal::Int(position)) = known.filter(|_| step.is_none() || !asking.is_index) {
        let owners = cx.types.deref_chain(&ty);
        let field =
            |owner| cx.types.fields_named(owner, &position.to_string()).into_iter().find(|field| field.is_visible);
        if let Some((derefs, field)) =
            owners.iter().enumerate().find_map(|(derefs, owner)| Some((derefs, field(owner)?)))
        {
            return read_field(cx, object, derefs, &field, span);
        }
        if let Family::Tuple(members) = ty.family() {
            let error = Error::runtime(format!("`{ty}` has no item {position}"));
            return asking.absent(cx, error.with_help(format!("its last is item {}", members.len() - 1)), span);
        }
    }
    match step {
        Some(step) => {
            let inner = take_step(cx, object, &step, span);
            Outcome::of(attribute(cx, inner, key, asking, span))
        }
        None => keyed(cx, object, key, asking, span),
    }
}

/// The type of what the runtime finds in a `ty` under `key`. Where a map's keys have no text, it may go by serde.
fn item_type(types: &Resolver, ty: &Type, key: &Val) -> Type {
    let can_search = |own: &Type| {
        let (core, given) = (layout(types, own).1, key.typed().map(|handle| handle.shape.ty()));
        core.is_plain()
            || given
                .as_ref()
                .map_or_else(|| types.implements(own, "Display") == Some(true), |given| given == own && own.is_exact())
    };
    match ty.family() {
        Family::Sequence(item) | Family::Set(item) => item.clone(),
        Family::Map(own, item) if can_search(own) => item.clone(),
        Family::Json => ty.clone(),
        Family::Other => {
            types.pairs(ty).filter(|(own, _)| can_search(own)).map_or_else(Type::unknown, |(_, item)| item)
        }
        _ => Type::unknown(),
    }
}

/// A lookup by a key that names no field or method.
pub(super) fn keyed(cx: &mut Builder, object: &Handle, key: Val, asking: Asking, span: Span) -> Outcome {
    let ty = object.shape.ty();
    // Only a map can have keys of the user's own type.
    let own_key = if let Family::Map(own, _) = ty.family() { Some(own) } else { None };
    let key = match key.typed().map(|handle| handle.shape.ty()) {
        Some(given) if !ty.is_unknown() && own_key != Some(&given) => meant(cx, key, span),
        _ => key,
    };
    let item_type = item_type(&cx.types, &ty, &key);
    let key = match key.typed() {
        Some(handle) if object.shape.may_be_users() && !handle.shape.is_made() => handle.reference(),
        _ => {
            let key = to_key(cx, key, span);
            quote!(__rt::dynamic(#key))
        }
    };
    let (code, asked, home) = (&object.code, asking.asked(None, None), cx.writer.home());
    let way = cx.writer.way(quote!(indexing(#code, #key)));
    if !object.shape.is_mixed() {
        let error = Error::syntax("a computed key cannot be looked up in `{T}`")
            .with_help("for a struct, derive `serde::Serialize`; for a map, use a key of its own type");
        cx.require(&way, &object.reference(), error, span);
    }
    let found = cx.attempt(quote!(__rt::Lookup::item(#way, __cx, #code, #key, #asked, #home)), span);
    let item = cx.writer.bind(quote!(__rt::or_null(#found)));
    let outer = Handle { code: item.clone(), shape: object.shape.unopened_part(), direct: false };
    let value = match &object.shape {
        Shape::Listed(shape) => Val::handle(item, (**shape).clone()),
        _ => open(cx, outer, &item_type),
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
        (Val::Either(..), _, known) => {
            let call = |cx: &mut Builder, object| call_method(cx, object, key.clone(), arguments.clone(), asking, span);
            of_each_type(cx, object, &key, Some(known.map_or(0, |known| known.len())), span, call)
        }
        _ if is_habit(cx, &object, &key, span) => (Val::Faulty, Val::Faulty),
        (Val::Rust(handle), Some(name), Some(known))
            if handle.shape.ty().family() != Family::Json && !handle.shape.is_made() =>
        {
            let mut handle = handle.clone();
            if handle.shape.is_unread() {
                let reference = handle.reference();
                let called = quote!(__rt::Receiver::receiver(__rt::calling(#reference).twig_way(), #reference));
                (handle.code, handle.direct) = (cx.writer.bind(called), false);
            }
            let values = known.iter().map(|(_, value)| value.clone()).collect();
            let typed = |cx: &mut Builder, object: Handle| member(cx, &object, &name, Some(values), asking, span);
            through(cx, &handle, typed, how, &key, asking, span)
        }
        (Val::Rust(handle), ..)
            if handle.shape.is_defined()
                && meaning(&cx.types, &handle.shape.ty()).is_none()
                && !is_own_date(&handle.shape.ty()) =>
        {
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

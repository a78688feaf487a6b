//! The fields and methods of Rust types.

use quote::quote;
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};

use super::{
    Absence, Asking, EVERYWHERE, Outcome, call, ident, invoke_rust, key_or_member, method_or_field, probe, returned,
    stand_in,
};
use crate::emit::report::Mode;
use crate::emit::value::{Builder, Handle, Shape, Val, check_json, open_reference, refuse_this};
use crate::emit::writer::Code;
use crate::infer::{Defined, Member, getters};

/// `object.name`, on a `&T`.
pub(super) fn member(cx: &mut Builder, object: &Handle, name: &str, asking: Asking, span: Span) -> Outcome {
    let snake = snake_case(name);
    match &object.shape {
        Shape::Struct(defined) => match defined.member(name, &snake, &cx.types) {
            Member::Field(field, written) => {
                if let Some(refused) = check_json(cx, &written, span) {
                    return Outcome::Sure(refused);
                }
                let (code, field) = (&object.code, ident(&field));
                let reference = cx.writer.bind(quote!(&#code.#field));
                Outcome::Sure(open_reference(cx, reference, Some(&written)))
            }
            Member::Method if asking.is_index && !asking.is_strict() && may_lack(cx, asking) => Outcome::Absent,
            Member::Method => method(cx, object, name, Vec::new(), asking, span),
            Member::Either(field) => {
                let retry = cx.types.dereferences(defined);
                let found = probe(&mut cx.writer, &object.code, quote!(__rt::Missing), &snake, asking, retry);
                Outcome::Sure(method_or_field(cx, object, found, &ident(&field), span))
            }
        },
        Shape::Unknown | Shape::Mixed | Shape::Named => {
            let retry = !defined_getters(cx, None, &snake).is_empty();
            key_or_member(cx, object, name, asking, retry, span)
        }
        _ => method(cx, object, name, Vec::new(), asking, span),
    }
}

/// Whether a name that a struct lacks is to be expected here, rather than a typo.
fn may_lack(cx: &Builder, asking: Asking) -> bool {
    asking.absence == Absence::Expected || cx.diagnostics.is(Mode::Doubtful)
}

/// The getters for `snake` that the crate defines, for `owner` or else for any type.
fn defined_getters(cx: &Builder, owner: Option<&Defined>, snake: &str) -> Vec<String> {
    getters(snake).into_iter().filter(|getter| cx.types.defines(owner, getter)).collect()
}

/// `object.name(arguments)`, on a `&T`.
pub(super) fn method(
    cx: &mut Builder,
    object: &Handle,
    name: &str,
    arguments: Vec<Val>,
    asking: Asking,
    span: Span,
) -> Outcome {
    let (snake, code) = (snake_case(name), &object.code);
    if matches!(&*snake, "render" | "to_string") {
        refuse_this(cx, object, span);
    }
    let owner = if let Shape::Struct(defined) = &object.shape { Some(defined) } else { None };
    let is_unseen = object.shape.is_unseen();
    let own = if owner.is_some() || is_unseen { defined_getters(cx, owner, &snake) } else { Vec::new() };
    let is_nowhere = owner.is_some() && defined_getters(cx, None, &snake).is_empty();
    if is_nowhere && may_lack(cx, asking) {
        return asking.absent(cx, no_member(cx, object, name), span);
    }
    if is_nowhere && !arguments.is_empty() && !EVERYWHERE.contains(&&*snake) {
        return Outcome::Sure(doubtful_call(cx, object, name, arguments, span));
    }
    // A plain call finds every kind of method. Probes are for a choice of getters, and for a better message.
    if !arguments.is_empty() || own.len() == 1 || own.is_empty() && is_unseen || EVERYWHERE.contains(&&*snake) {
        let method = ident(own.first().unwrap_or(&snake));
        // The call has to compile where the handle turns out to be always dynamic, and so never gets to it.
        let stand_in = is_unseen.then(|| stand_in(&mut cx.writer, &method, arguments.len(), &quote!(__rt::Never)));
        return Outcome::Sure(call(cx, &quote!(#stand_in #code.#method), name, arguments, span));
    }
    let found = probe(&mut cx.writer, code, quote!(__rt::Missing), &snake, asking, true);
    Outcome::Sure(required(cx, object, name, &found, span))
}

/// Calls a method that the crate does not define. It is a typo, unless a trait from elsewhere has it.
fn doubtful_call(cx: &mut Builder, object: &Handle, name: &str, arguments: Vec<Val>, span: Span) -> Val {
    let (code, method) = (&object.code, ident(&snake_case(name)));
    let stand_in = stand_in(&mut cx.writer, &method, arguments.len(), &quote!(&__T));
    let Some(found) = invoke_rust(cx, &quote!(#stand_in #code.#method), name, arguments, span) else {
        return Val::Faulty;
    };
    required(cx, object, name, &found, span)
}

/// What a method returned, which rustc refuses if that is `Missing`.
fn required(cx: &mut Builder, object: &Handle, name: &str, found: &Code, span: Span) -> Val {
    let way = cx.writer.way(quote!(finding(&#found)));
    cx.require(&way, &object.reference(), no_member(cx, object, name), span);
    returned(cx, found, span)
}

fn no_member(cx: &Builder, object: &Handle, name: &str) -> Error {
    let Shape::Struct(defined) = &object.shape else {
        let error = Error::runtime(format!("`{{T}}` has no attribute `{name}`"));
        return match (name, &object.shape) {
            ("length" | "size" | "count", _) => error.with_help("use the `length` filter"),
            (_, Shape::Sequence(_)) => {
                error.with_help("this is a sequence: loop over it, or take one item with `|first`")
            }
            _ => error,
        };
    };
    let error = Error::runtime(format!("`{}` has no field or method `{name}`", defined.get().name));
    let known: Vec<_> = defined.field_names().chain(cx.types.methods(defined)).collect();
    if known.contains(&name) {
        error.with_help(format!("`{name}` is a field: leave out the parentheses"))
    } else if twig_core::suggest::nearest(name, known.iter().copied()).is_some() || known.is_empty() {
        error.suggesting(name, known)
    } else {
        error.with_help(format!("it has `{}`", known[..known.len().min(12)].join("`, `")))
    }
}

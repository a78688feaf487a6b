//! The fields and methods of Rust types.

use quote::quote;
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};
use twig_types::{Family, Function, Open, Type};

use super::{
    Absence, Asking, Callee, EVERYWHERE, Outcome, attribute, call_method, fitting_types, ident, invoke_rust,
    key_or_member, keyed, plain_call, probe_method, result_type, returned, with_twig_way,
};
use crate::emit::report::Mode;
use crate::emit::value::{
    Builder, Handle, Part, Val, check_json, meaning, meant_if, open_member, open_reference, refuse_this,
};
use crate::emit::writer::{Code, Writer, parse_path};
use twig_types::{Access, Field, Receiver};

/// What `name` means on a `ty`, under the page's assumptions.
fn decide(cx: &mut Builder, ty: &Type, name: &str, arguments: Option<usize>) -> Access {
    let mut access = cx.types.access(ty, name, arguments);
    while let Access::Either { predicate, then, otherwise } = access {
        access = if cx.types.holds(&predicate) { *then } else { *otherwise };
    }
    access
}

/// Whether a `ty` has `name`, unless only rustc or the data can tell.
pub(super) fn has_member(cx: &mut Builder, ty: &Type, name: &str, arguments: Option<usize>) -> Option<bool> {
    match decide(cx, ty, name, arguments) {
        Access::Field { .. } | Access::Method { .. } => Some(true),
        Access::Key { .. } | Access::Either { .. } | Access::Open(Open { is_plausible: true, .. }) => None,
        Access::Open(_) | Access::Private(_) | Access::Refused(_) => Some(false),
    }
}

/// `object.name`, or with `arguments` `object.name(...)`, on a `&T`.
pub(super) fn member(
    cx: &mut Builder,
    object: &Handle,
    name: &str,
    arguments: Option<Vec<Val>>,
    asking: Asking,
    span: Span,
) -> Outcome {
    let ty = object.shape.ty();
    if matches!(&*snake_case(name), "render" | "to_string") {
        refuse_this(cx, object, span);
    }
    match decide(cx, &ty, name, arguments.as_ref().map(Vec::len)) {
        Access::Field { derefs, field } => read_field(cx, object, derefs, &field, span),
        Access::Method { derefs, method } if asking.is_index => {
            let owner = &cx.types.deref_chain(&ty)[derefs];
            match cx.types.fields_named(owner, &snake_case(name)).into_iter().find(|field| field.is_visible) {
                Some(field) => read_field(cx, object, derefs, &field, span),
                None => {
                    let error = Error::runtime(format!("`{ty}` has no field `{name}`"));
                    let help = format!("`[...]` never calls a method: write `.{}`", method.name);
                    lacking(cx, object, error.with_help(help), asking, span)
                }
            }
        }
        Access::Method { derefs, method } => {
            Outcome::Sure(call_known(cx, object, derefs, &method, arguments.unwrap_or_default(), span))
        }
        Access::Key { derefs: 0, .. } => keyed(cx, object, Val::text(name), asking, span),
        Access::Key { derefs, map } => {
            let code = dereferenced(&mut cx.writer, &object.code, derefs);
            let map = if check_json(cx, &map, span) { open_reference(cx, code, &map) } else { Val::Faulty };
            Outcome::of(attribute(cx, map, Val::text(name), asking, span))
        }
        Access::Open(_) if matches!(ty.family(), Family::Cell(_)) && meaning(&cx.types, &ty).is_some() => {
            let inner = meant_if(cx, Val::Rust(object.clone()), span, |_| true);
            Outcome::of(match arguments {
                Some(values) => {
                    call_method(cx, inner, Val::text(name), values.into_iter().map(Part::Item).collect(), asking, span)
                }
                None => attribute(cx, inner, Val::text(name), asking, span),
            })
        }
        Access::Open(open) => unlisted(cx, object, name, arguments, open, asking, span),
        // The name is right, so null is not what the author expects.
        Access::Private(error) | Access::Refused(error) if asking.absence == Absence::Lenient => {
            if !cx.diagnostics.is(Mode::Doubtful) && !object.shape.is_mixed() {
                cx.diagnostics.warn(error, span);
            }
            Outcome::Absent
        }
        Access::Private(error) | Access::Refused(error) => lacking(cx, object, error, asking, span),
        Access::Either { .. } => unreachable!("`decide` has chosen"),
    }
}

/// A member that was not read: a typo, or else one for rustc to find.
fn unlisted(
    cx: &mut Builder,
    object: &Handle,
    name: &str,
    arguments: Option<Vec<Val>>,
    open: Open,
    asking: Asking,
    span: Span,
) -> Outcome {
    let snake = snake_case(name);
    let error = if object.shape.ty().is_unknown() {
        Error::runtime(format!("`{{T}}` has no attribute `{name}`"))
    } else {
        open.error
    };
    let (error, count) = (with_twig_way(error, &snake), arguments.as_ref().map_or(0, Vec::len));
    let is_everywhere = EVERYWHERE.iter().any(|(method, arity)| *method == snake && *arity == Some(count));
    match arguments {
        None if open.may_have_field && object.shape.may_be_users() => key_or_member(cx, object, name, asking, span),
        _ if asking.is_index => lacking(cx, object, error, asking, span),
        _ if is_everywhere && (asking.is_strict() || arguments.is_some()) => {
            Outcome::Sure(plain_call(cx, object, name, arguments.unwrap_or_default(), span))
        }
        _ if open.is_plausible || object.shape.is_plain() => {
            probe_method(cx, object, name, arguments.unwrap_or_default(), error, asking, span)
        }
        _ => lacking(cx, object, error, asking, span),
    }
}

/// Whether `error` knows the name that was meant.
pub(super) fn is_near_miss(error: &Error) -> bool {
    error.remarks().any(|(_, remark)| remark.starts_with("did you mean"))
}

/// The outcome for a member that `object` is sure to lack, or not to let the page use.
fn lacking(cx: &mut Builder, object: &Handle, error: Error, asking: Asking, span: Span) -> Outcome {
    let is_near_miss = is_near_miss(&error);
    let is_forgiven = cx.diagnostics.is(Mode::Doubtful) || object.shape.is_mixed() && !is_near_miss;
    match asking.absence {
        Absence::Lenient if is_near_miss && !is_forgiven => cx.diagnostics.warn(error, span),
        Absence::Error | Absence::Null if !is_forgiven => return Outcome::Sure(cx.error(error, span)),
        Absence::Error => drop(cx.error_unless(Mode::Certain, error, span)),
        Absence::Lenient | Absence::Expected | Absence::Null => {}
    }
    Outcome::Absent
}

/// A `&T` after so many `*`s.
fn dereferenced(writer: &mut Writer, code: &Code, derefs: usize) -> Code {
    let stars = (0..=derefs).map(|_| quote!(*));
    if derefs == 0 { code.clone() } else { writer.bind(quote!(& #(#stars)* #code)) }
}

pub(super) fn read_field(cx: &mut Builder, object: &Handle, derefs: usize, field: &Field, span: Span) -> Outcome {
    if !check_json(cx, &field.ty, span) {
        return Outcome::Sure(Val::Faulty);
    }
    let (owner, name) = (dereferenced(&mut cx.writer, &object.code, derefs), member_name(&field.name));
    let reference = match field.conditions.iter().all(|condition| condition.is_portable) {
        true => cx.writer.bind(quote!(&#owner.#name)),
        false => cx.bind_traced(quote!(&#owner.#name), span),
    };
    Outcome::Sure(open_member(cx, reference, &field.ty, (&object.shape.ty(), &field.name)))
}

/// A field's name or position in Rust.
pub fn member_name(name: &str) -> syn::Member {
    name.parse::<usize>().map_or_else(|_| ident(name).into(), Into::into)
}

fn call_known(
    cx: &mut Builder,
    object: &Handle,
    derefs: usize,
    method: &Function,
    arguments: Vec<Val>,
    span: Span,
) -> Val {
    let (owner, name) = (dereferenced(&mut cx.writer, &object.code, derefs), ident(&method.name));
    let unimported = method.via.as_ref().filter(|via| !via.is_in_scope);
    let import =
        unimported.and_then(|via| parse_path(&cx.types.path_to(&via.definition)?)).map(|path| quote!(use #path as _;));
    let callee =
        if method.receiver == Receiver::Owned { quote!(#import (*#owner).#name) } else { quote!(#import #owner.#name) };
    let is_sure = method.conditions.iter().all(|condition| condition.is_portable);
    let returns = result_type(method, &arguments);
    let result = match method.parameters.is_empty() && is_sure {
        true => Some(cx.writer.bind(quote!({ #callee() }))),
        false => {
            let parameters = fitting_types(method, &arguments);
            invoke_rust(cx, &Callee { parameters, ..Callee::unread(callee, &method.name) }, arguments, span)
        }
    };
    let origin = (&object.shape.ty(), &*format!("{}()", method.name));
    result.map_or(Val::Faulty, |result| returned(cx, result, &returns, origin, span))
}

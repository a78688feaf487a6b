//! Calls of the user's Rust: filters and the like, globals, and methods.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::vocabulary::Custom;
use twig_core::{Error, Span};
use twig_types::{Lookup, Type};
use twig_types::{Receiver, Value};

use super::{no_item, returned};
use crate::emit::report::traced;
use crate::emit::value::{
    Builder, Handle, Part, Shape, Val, array, known_entries, materialized, single, to_handle, to_stored,
};
use crate::emit::writer::{Code, parse_path};

/// Calls one of the user's filters, functions, tests or tags.
pub fn call_custom(cx: &mut Builder, custom: &Custom, mut arguments: Vec<Val>, rest: Vec<Part>, span: Span) -> Val {
    match known_entries(&rest) {
        _ if custom.variadic => arguments.push(array(cx, rest, span)),
        Some(entries) => arguments.extend(entries.iter().map(|(_, value)| value.clone())),
        None => {
            let error = Error::syntax(format!("`{}` cannot take a computed list of arguments", custom.name));
            return cx.error(error.with_help("declare it with `variadic = true`"), span);
        }
    }
    let Some(path) = &custom.path else {
        let error = Error::syntax(format!("`{}` is declared without a Rust function", custom.name));
        return cx.error(error.with_help("give it a `path` in twig.toml"), span);
    };
    call_function(cx, path, &custom.name, arguments, span)
}

/// Calls the function at `path`, which templates know as `name`.
pub fn call_function(cx: &mut Builder, path: &str, name: &str, arguments: Vec<Val>, span: Span) -> Val {
    let Some(callee) = checked_path(cx, path, span) else { return Val::Faulty };
    let returns = match cx.types.value(path) {
        Lookup::Missing { name: segment, known } => {
            let error = no_item("Rust function", path, &segment, &known);
            return cx.error(error.with_note(format!("it is declared for `{name}`")), span);
        }
        Lookup::Found(Value::Function(function)) => {
            let (wanted, given) =
                (function.parameters.len() + usize::from(function.receiver != Receiver::None), arguments.len());
            if wanted != given {
                let plural = if wanted == 1 { "" } else { "s" };
                let error = Error::syntax(format!("`{name}` takes {wanted} argument{plural}, but is given {given}"));
                return cx.error(error.with_help(format!("it is `fn {function}`")), span);
            }
            super::result_type(&function, &arguments)
        }
        Lookup::Found(Value::Constant(..) | Value::Variant(..)) | Lookup::Unknown => Type::unknown(),
    };
    let result = invoke_rust(cx, &callee, name, arguments, span);
    result.map_or(Val::Faulty, |result| returned(cx, result, &returns, (&Type::unknown(), path), span))
}

pub(super) fn checked_path(cx: &mut Builder, path: &str, span: Span) -> Option<TokenStream> {
    let parsed = parse_path(path);
    if parsed.is_none() {
        cx.error(Error::syntax(format!("`{path}` is not a Rust path")), span);
    }
    parsed
}

/// Calls `callee`, which may start with a `use`, with each argument made to fit its parameter.
pub(super) fn invoke_rust(
    cx: &mut Builder,
    callee: &TokenStream,
    name: &str,
    arguments: Vec<Val>,
    span: Span,
) -> Option<Code> {
    if arguments.contains(&Val::Faulty) {
        return None;
    }
    if arguments.is_empty() {
        return Some(cx.bind_traced(quote!({ #callee() }), span));
    }
    // The closure is the one place that names the callee, so a wrong name or count is one error.
    let names: Vec<_> = arguments.iter().map(|_| cx.writer.fresh("a")).collect();
    let call = traced(&cx.diagnostics, quote!({ #callee(#(#names),*) }), span);
    let function = cx.writer.bind(quote!(move |#(#names),*| #call));
    let parameters: Vec<_> = arguments.iter().map(|_| cx.writer.bind(quote!(__rt::Parameter::NEW))).collect();
    cx.writer.silent(quote!(if false { __rt::never(); #function(#(#parameters.placeholder()),*); }));
    let passed = arguments.into_iter().zip(&parameters).zip(1..).map(|((value, parameter), position)| {
        let (argument, home) = (argument(cx, value, span), cx.writer.home());
        let reference = argument.reference();
        let way = cx.writer.way(quote!(passing(&#parameter, #reference)));
        if !argument.shape.is_mixed() {
            let error = Error::syntax(format!("`{name}` cannot take a `{{T}}` as its argument {position}"));
            cx.require(&way, &reference, error.with_help("compare it with the Rust function's parameters"), span);
        }
        cx.attempt(quote!(__rt::pass(#way, &#parameter, #reference, #home, __cx)), span)
    });
    let passed: Vec<_> = passed.collect();
    Some(cx.writer.bind(quote!(#function(#(#passed),*))))
}

/// `value` as a handle on the most natural Rust type.
fn argument(cx: &mut Builder, value: Val, span: Span) -> Handle {
    let direct = |code| Handle { code, shape: Shape::Unknown, direct: true };
    if value == Val::NULL {
        return to_handle(cx, value, span);
    }
    if let Some(text) = value.as_str() {
        return direct(Code::new(text));
    }
    if let Some(simple) = value.as_i64().or_else(|| value.as_bool()) {
        return direct(cx.writer.keep(simple));
    }
    let value = single(cx, value, span);
    match materialized(cx, value, span) {
        Val::Rust(handle) if matches!(&handle.shape, Shape::Listed(item) if !item.is_plain() && !item.is_made()) => {
            handle
        }
        Val::Rust(handle) if !handle.shape.is_made() => handle,
        value => {
            let scalar = to_stored(cx, value, span);
            direct(cx.writer.keep(quote!(__rt::Scalar::to_value(#scalar))))
        }
    }
}

/// The value of a global: a constant, a static, or what a function gives.
pub fn global(cx: &mut Builder, path: &str, span: Span) -> Val {
    let Some(tokens) = checked_path(cx, path, span) else { return Val::Faulty };
    let ty = match cx.types.value(path) {
        Lookup::Missing { name, known } => return cx.error(no_item("Rust item", path, &name, &known), span),
        Lookup::Found(Value::Function(function)) if function.parameters.is_empty() => function.returns,
        Lookup::Found(Value::Constant(ty, _)) if !ty.is_unknown() => ty.by_reference(),
        Lookup::Found(_) | Lookup::Unknown => Type::unknown(),
    };
    let item = cx.bind_traced(quote!(&#tokens), span);
    let read = cx.writer.bind(quote!(__rt::Global::read(__rt::reading(#item).twig_way(), #item)));
    returned(cx, read, &ty, (&Type::unknown(), path), span)
}

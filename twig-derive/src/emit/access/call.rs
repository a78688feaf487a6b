//! Calls of the user's Rust: filters and the like, globals, and methods.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::vocabulary::Custom;
use twig_core::{Error, Span};

use crate::emit::report::traced;
use crate::emit::value::{
    Builder, Handle, Part, Shape, Val, array, known_entries, materialized, open_reference, to_handle, to_stored,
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
    checked_path(cx, path, span).map_or(Val::Faulty, |path| call(cx, &path, name, arguments, span))
}

pub(super) fn checked_path(cx: &mut Builder, path: &str, span: Span) -> Option<TokenStream> {
    let parsed = parse_path(path);
    if parsed.is_none() {
        cx.error(Error::syntax(format!("`{path}` is not a Rust path")), span);
    }
    parsed
}

/// Calls `callee`, with each argument made to fit its parameter.
pub(super) fn call(cx: &mut Builder, callee: &TokenStream, name: &str, arguments: Vec<Val>, span: Span) -> Val {
    invoke_rust(cx, callee, name, arguments, span).map_or(Val::Faulty, |result| returned(cx, &result, span))
}

/// As [`call`], giving just what Rust returns. `callee` may start with a `use`.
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
        if argument.shape != Shape::Mixed {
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

/// Fails the render if a call's `result` is an error, and collects an iterator.
pub(super) fn unpack_returned(cx: &mut Builder, result: &Code, span: Span) -> Code {
    cx.attempt(quote!(__rt::Settle::settle(__rt::settling(&#result).twig_way(), #result)), span)
}

/// The value that a call returned.
pub(super) fn returned(cx: &mut Builder, result: &Code, span: Span) -> Val {
    let unpacked = unpack_returned(cx, result, span);
    let kept = cx.writer.keep(quote!(#unpacked));
    open_reference(cx, kept, None)
}

/// The value of a global: a constant, a static, or what a function gives.
pub fn global(cx: &mut Builder, path: &str, span: Span) -> Val {
    let Some(path) = checked_path(cx, path, span) else { return Val::Faulty };
    let item = cx.bind_traced(quote!(&#path), span);
    let read = cx.writer.bind(quote!(__rt::Global::read(__rt::reading(#item).twig_way(), #item)));
    returned(cx, &read, span)
}

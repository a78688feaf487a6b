//! Calls of the runtime's implementations, which the interpreter shares.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use twig_core::vocabulary::{Builtin, Returns};
use twig_core::{Span, Strategy};

use super::{prepared, print_in_constant_format, print_joined};
use crate::emit::value::{
    Builder, Part, Purpose, Val, array, captured_text, kept_value, known_entries, to_scalar, to_stored,
};
use crate::emit::writer::{Code, optional_strategy};

/// What `builtin` wants of its argument at `position`.
fn purpose(builtin: Builtin, position: usize) -> Purpose {
    use Builtin::*;
    match (builtin, position) {
        (JsonEncode | Dump, _) => Purpose::Serialization,
        (Date | DateModify | ToDate | FormatDatetime | FormatDate | FormatTime, 0) => Purpose::Date,
        (Max | Min | Merge | In | Add, _) | (Replace | Batch, 1..) => Purpose::Storage,
        (Batch | Column | Cycle | First | Last | Join | Keys | Length | Random | Reverse | Shuffle | Slice, 0) => {
            Purpose::Storage
        }
        (UrlEncode | IsIterable | IsMapping | IsSequence, 0) => Purpose::Storage,
        (HtmlAttr | HtmlAttrMerge | HtmlClasses | HtmlCva, _) | (HtmlAttrType | FormatList, 0) => Purpose::Storage,
        (DataUri | CacheKeep, 2) | (HtmlToMarkdown, 1) => Purpose::Storage,
        _ if builtin.spec().parameters.get(position).is_some_and(|(name, _)| *name == "attrs") => Purpose::Storage,
        _ => Purpose::Text,
    }
}

/// The value of a call.
pub(super) fn native(cx: &mut Builder, builtin: Builtin, arguments: Vec<Val>, rest: &[Part], span: Span) -> Val {
    let returns = builtin.spec().returns;
    if returns == Returns::Text {
        return captured_text(cx, span, |cx| stream(cx, builtin, arguments, rest, None, span));
    }
    let may_unite = builtin == Builtin::Add && !arguments.iter().any(Val::is_simple);
    let (function, arguments) = (implementation(builtin), scalars(cx, builtin, arguments, rest, span));
    if may_unite {
        let home = cx.writer.home();
        return Val::Dynamic(cx.attempt(quote!(__rt::sum(__cx, #arguments #home)), span));
    }
    let result = cx.attempt(quote!(#function(__cx, #arguments)), span);
    match returns {
        Returns::Bool => Val::Bool(result),
        Returns::Int => Val::Int(result),
        Returns::Number => Val::Number(result),
        _ => Val::Dynamic(Code::new(kept_value(&mut cx.writer, quote!(#result)))),
    }
}

/// Has a built-in that gives text write it straight to the output.
pub fn stream(
    cx: &mut Builder,
    builtin: Builtin,
    arguments: Vec<Val>,
    rest: &[Part],
    strategy: Option<Strategy>,
    span: Span,
) {
    if print_in_constant_format(cx, builtin, &arguments, strategy, span).is_some() {
        return;
    }
    let arguments: Vec<_> = arguments.into_iter().map(|argument| prepared(cx, builtin, argument, span)).collect();
    let (w, strategy) = (cx.writer.cursor(), optional_strategy(strategy));
    let sink = quote!(&mut #w.sink(#strategy));
    if builtin == Builtin::Join && (arguments[0].typed().is_some() || arguments[0].holds_types()) {
        return print_joined(cx, &arguments, &sink, span);
    }
    let (function, arguments) = (implementation(builtin), scalars(cx, builtin, arguments, rest, span));
    cx.attempt_writing(quote!(#function(#sink, __cx, #arguments)), span);
}

pub(super) fn implementation(builtin: Builtin) -> TokenStream {
    let (module, function) = builtin.spec().implementation.expect("the derive carries out each special built-in");
    let (module, function) = (format_ident!("{module}"), format_ident!("{function}"));
    quote!(__rt::builtins::#module::#function)
}

/// An implementation's arguments after the context.
fn scalars(cx: &mut Builder, builtin: Builtin, arguments: Vec<Val>, rest: &[Part], span: Span) -> TokenStream {
    let scalars = arguments.into_iter().enumerate().map(|(at, value)| to_scalar(cx, value, purpose(builtin, at), span));
    let mut scalars: Vec<_> = scalars.collect();
    if builtin.spec().variadic {
        scalars.push(further_arguments(cx, rest, purpose(builtin, scalars.len()), span));
    }
    quote!(#(#scalars,)*)
}

/// A `&[Scalar]`.
fn further_arguments(cx: &mut Builder, rest: &[Part], purpose: Purpose, span: Span) -> TokenStream {
    if let Some(entries) = known_entries(rest) {
        let scalars = entries.iter().map(|(_, value)| to_scalar(cx, value.clone(), purpose, span));
        return quote!(&[#(#scalars),*]);
    }
    let all = array(cx, rest.to_vec(), span);
    let all = to_stored(cx, all, span);
    quote!(&__rt::scalars(#all))
}

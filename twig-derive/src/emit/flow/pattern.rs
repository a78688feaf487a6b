//! Trying one pattern on a value. Each function is given `miss`, the statement to run if it does not fit.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Literal, Pattern, PatternKind};
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};
use twig_types::{Family, Type};

use super::{first_fit, fit_variant};
use crate::emit::access::{Asking, attribute};
use crate::emit::builtins::apply;
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{
    Builder, Handle, Items, Purpose, Val, Variable, for_each_type, if_present, is_list, items_of, literal, meant,
    to_scalar, to_stored,
};
use crate::emit::writer::{Code, Writer};
use twig_core::analyze::ir;

/// Writes the test of `pattern`, and sets the variables that it binds.
pub(super) fn fit(cx: &mut Builder, pattern: &Pattern, value: Val, miss: &TokenStream) {
    let span = pattern.span;
    match (&pattern.kind, &value) {
        (PatternKind::Any, _) => {}
        (PatternKind::Binding(name), _) => cx.variables.set(name, Variable::new(value)),
        (_, Val::Faulty) => bind_all(cx, pattern, &Val::Faulty),
        (PatternKind::Alternatives(all), _) => {
            first_fit(cx, all, miss.clone(), span, |cx, one, miss| fit(cx, one, value.clone(), miss))
        }
        (_, Val::Either(..)) => drop(for_each_type(cx, value, span, |cx, value| {
            in_mode(cx, Mode::Doubtful, |cx| fit(cx, pattern, value, miss));
            Val::NULL
        })),
        (PatternKind::Literal(constant), _) => fit_literal(cx, constant, value, miss, span),
        (PatternKind::Sequence(items), _) => fit_sequence(cx, pattern, items, value, miss),
        (PatternKind::Variant(variant), _) => fit_variant(cx, pattern, variant, value, miss),
    }
}

fn bind_all(cx: &mut Builder, pattern: &Pattern, value: &Val) {
    pattern.bindings().into_iter().for_each(|(name, _)| cx.variables.set(name, Variable::new(value.clone())));
}

/// Reports a pattern that can never fit. Where the code may be meant for other types, it just does not fit.
pub(super) fn misfit(cx: &mut Builder, pattern: &Pattern, error: Error, span: Span, miss: &TokenStream) {
    let value = if cx.diagnostics.is(Mode::Doubtful) {
        Val::Dynamic(Code::new(literal(&Literal::Null)))
    } else {
        cx.error(error, span)
    };
    cx.writer.silent(quote!(if true { #miss }));
    bind_all(cx, pattern, &value);
}

/// Goes on only if the truth `holds`.
pub(super) fn expect(writer: &mut Writer, holds: &Val, miss: &TokenStream) {
    let holds = holds.to_bool();
    writer.silent(quote!(if !#holds { #miss }));
}

fn fit_literal(cx: &mut Builder, constant: &Literal, value: Val, miss: &TokenStream, span: Span) {
    let (value, wanted) = (meant(cx, value, span), Val::Const(constant.clone()));
    let is_enum = value
        .typed()
        .is_some_and(|handle| handle.shape.is_defined() && cx.types.variants(&handle.shape.ty()).is_some());
    let holds = match (value.as_str(), wanted.as_str()) {
        (Some(text), Some(wanted)) => Val::Bool(cx.writer.bind(quote!(#text == #wanted))),
        (_, Some(_)) if is_enum => apply(cx, Builtin::Equal, vec![value, wanted], &[], span),
        (_, text) => {
            let purpose = if text.is_some() { Purpose::Label } else { Purpose::Comparison };
            let (scalar, wanted) = (to_scalar(cx, value, purpose, span), literal(constant));
            Val::Bool(
                cx.writer.bind(quote!(__rt::builtins::variants::is_literal(&__rt::Scalar::to_value(#scalar), #wanted))),
            )
        }
    };
    expect(&mut cx.writer, &holds, miss);
}

fn fit_sequence(cx: &mut Builder, pattern: &Pattern, items: &ir::Items, value: Val, miss: &TokenStream) {
    let (span, value) = (pattern.span, meant(cx, value, pattern.span));
    let ty = value.typed().map_or_else(Type::unknown, |handle| handle.shape.ty());
    let length = match (&value, ty.family()) {
        (Val::Array(entries), _) if is_list(entries) => entries.len(),
        (_, Family::Tuple(members)) => members.len(),
        (_, Family::Map(..)) => {
            return misfit(cx, pattern, Error::syntax(format!("`{ty}` is not a sequence")), span, miss);
        }
        _ => return fit_any_length(cx, items, value, miss, span),
    };
    let Some(placed) = items.placed(length) else {
        let error =
            Error::syntax(format!("the pattern has {} items, but the value has {length}", items.patterns.len()));
        return match value {
            Val::Array(_) => in_mode(cx, Mode::Doubtful, |cx| misfit(cx, pattern, error, span, miss)),
            _ => misfit(cx, pattern, error, span, miss),
        };
    };
    let value = value.typed().map_or(value.clone(), |handle| Val::Rust(present(&mut cx.writer, handle, miss)));
    for (position, pattern) in placed {
        let item = attribute(cx, value.clone(), Val::int(position as i64), Asking::STRICT_KEY, span).0;
        fit(cx, pattern, item, miss);
    }
}

/// The `&T` in `handle`, which has to be there.
pub(super) fn present(writer: &mut Writer, handle: &Handle, miss: &TokenStream) -> Handle {
    if handle.direct {
        return handle.clone();
    }
    let (outer, code) = (&handle.code, writer.local("v"));
    writer.silent(quote!(let __rt::Ref::To(#code) = #outer else { #miss };));
    Handle { code, direct: true, shape: handle.shape.clone() }
}

fn fit_any_length(cx: &mut Builder, patterns: &ir::Items, value: Val, miss: &TokenStream, span: Span) {
    let dynamic = |cx: &mut Builder, value: Val| {
        let (value, values) = (kept_whole(cx, value, span), cx.writer.local("v"));
        cx.writer.silent(quote!(let __rt::Some(#values) = __rt::builtins::variants::items(#value) else { #miss };));
        fit_values(cx, patterns, &values, miss);
        Val::NULL
    };
    if value.typed().is_none() {
        return drop(dynamic(cx, value));
    }
    let items = items_of(cx, value, span);
    let typed = |cx: &mut Builder, items: &Items| {
        let all = &items.handle.code;
        fit_each(cx, patterns, quote!(__rt::count(#all)), miss, |cx, position| {
            let item = cx.writer.bind(quote!(__rt::item_at(#all, #position)));
            items.item(cx, item, false)
        });
        Val::NULL
    };
    if_present(cx, &items, span, typed, dynamic);
}

/// A `&Value` with all of `value`.
pub(super) fn kept_whole(cx: &mut Builder, value: Val, span: Span) -> Code {
    let scalar = to_stored(cx, value, span);
    cx.writer.keep(quote!(__rt::Scalar::to_value(#scalar)))
}

/// Tries `patterns` on a `&[Value]`.
pub(super) fn fit_values(cx: &mut Builder, patterns: &ir::Items, values: &Code, miss: &TokenStream) {
    fit_each(cx, patterns, quote!(#values.len()), miss, |cx, position| {
        Val::Dynamic(cx.writer.bind(quote!(#values[#position].as_scalar())))
    });
}

/// Tries `patterns` on items whose `length` only the data shows.
fn fit_each(
    cx: &mut Builder,
    patterns: &ir::Items,
    length: TokenStream,
    miss: &TokenStream,
    item_at: impl Fn(&mut Builder, TokenStream) -> Val,
) {
    let (count, length) = (patterns.patterns.len(), cx.writer.bind(length));
    let fits = if patterns.rest.is_some() { quote!(#length >= #count) } else { quote!(#length == #count) };
    cx.writer.silent(quote!(if !(#fits) { #miss }));
    for (position, pattern) in patterns.patterns.iter().enumerate() {
        let from_end = count - position;
        let is_before_rest = patterns.rest.is_none_or(|before| position < before);
        let item = item_at(cx, if is_before_rest { quote!(#position) } else { quote!(#length - #from_end) });
        fit(cx, pattern, item, miss);
    }
}

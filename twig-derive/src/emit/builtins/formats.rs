//! Filters whose format is a constant, and so is read while compiling rather than on each call.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::Literal;
use twig_core::vocabulary::Builtin;
use twig_core::{Span, Strategy};

use crate::emit::value::{Builder, Purpose, Val, meaning, to_stored, to_text};
use crate::emit::writer::{escaped_constant, optional_strategy};

/// The longest date format that becomes a type. Each character nests it one deeper.
const MAX_LETTERS: usize = 32;
/// The most pairs of `replace` that are tried one by one.
const MAX_PAIRS: usize = 8;

/// Prints what `builtin` gives, if its arguments allow a short cut.
pub(super) fn print_in_constant_format(
    cx: &mut Builder,
    builtin: Builtin,
    arguments: &[Val],
    strategy: Option<Strategy>,
    span: Span,
) -> Option<()> {
    let call = match (builtin, arguments) {
        (Builtin::Date, [value, format, Val::Const(Literal::Null)]) => date(cx, value, format, strategy, span)?,
        (Builtin::NumberFormat, [value, decimals, point, separator]) => {
            number(cx, value, decimals, [point, separator], strategy, span)?
        }
        (Builtin::Replace, [value, Val::Array(pairs)]) => {
            let call = replace(cx, value, pairs, strategy, span)?;
            cx.attempt_writing(call, span);
            return Some(());
        }
        _ => return None,
    };
    let printed = cx.unwrapped(&call, span);
    cx.writer.push(quote!(#printed;));
    Some(())
}

/// A constant's text, or `default` for null.
fn text_or(value: &Val, default: &str) -> Option<String> {
    if *value == Val::NULL { Some(default) } else { value.as_literal() }.map(str::to_owned)
}

/// Whether `strategy` leaves `marks` alone, and with them the letters, digits and signs that a format prints.
fn needs_no_escaping(marks: &str, strategy: Option<Strategy>) -> bool {
    matches!(strategy, None | Some(Strategy::Html)) && escaped_constant(marks, strategy).as_deref() == Some(marks)
}

fn date(cx: &mut Builder, value: &Val, format: &Val, strategy: Option<Strategy>, span: Span) -> Option<TokenStream> {
    let handle = value
        .typed()
        .filter(|handle| handle.shape.may_be_users() && meaning(&cx.types, &handle.shape.ty()).is_none())?;
    let letters = text_or(format, &cx.config.settings.date_format)?;
    // A duration has a default format of its own.
    let is_plain = |text: &str| needs_no_escaping(text, strategy);
    if letters.len() > MAX_LETTERS
        || !is_plain(&letters)
        || *format == Val::NULL && !is_plain(&cx.config.settings.interval_format)
    {
        return None;
    }
    let spelled = letters.chars().rev().fold(quote!(()), |rest, letter| quote!(__rt::Letter<#letter, #rest>));
    let (way, format) = (Purpose::Date.ability().checked_way(cx, handle, span), to_text(cx, format.clone(), span));
    let (w, reference) = (cx.writer.cursor(), handle.reference());
    Some(quote!(__rt::print_date::<#spelled, _, _>(#way, &mut #w, __cx, #reference, &#format)))
}

fn number(
    cx: &mut Builder,
    value: &Val,
    decimals: &Val,
    [point, separator]: [&Val; 2],
    strategy: Option<Strategy>,
    span: Span,
) -> Option<TokenStream> {
    let decimals = match decimals {
        Val::Const(Literal::Null) => cx.config.settings.decimals,
        Val::Const(Literal::Int(decimals)) => *decimals,
        _ => return None,
    };
    let decimals = usize::try_from(decimals).ok().filter(|decimals| *decimals <= 3)?;
    let mark = |given, default| match text_or(given, default).filter(|mark| needs_no_escaping(mark, strategy))? {
        mark if mark.is_empty() => Some('\0'),
        mark => mark.parse().ok().filter(|mark| *mark != '\0'),
    };
    let (point, separator) =
        (mark(point, &cx.config.settings.decimal_point)?, mark(separator, &cx.config.settings.thousand_sep)?);
    let (value, w) = (to_text(cx, value.clone(), span), cx.writer.cursor());
    Some(quote!(__rt::print_decimal::<#decimals, #point, #separator>(&mut #w, __cx, #value)))
}

fn replace(
    cx: &mut Builder,
    value: &Val,
    pairs: &[(Literal, Val)],
    strategy: Option<Strategy>,
    span: Span,
) -> Option<TokenStream> {
    let keys = pairs.iter().map(|(key, _)| match key {
        Literal::Text(key) if !key.is_empty() && pairs.len() <= MAX_PAIRS => Some(&**key),
        _ => None,
    });
    let keys: Vec<_> = keys.collect::<Option<_>>()?;
    let value = to_text(cx, value.clone(), span);
    let replacements: Vec<_> = pairs.iter().map(|(_, replacement)| to_stored(cx, replacement.clone(), span)).collect();
    let (w, strategy) = (cx.writer.cursor(), optional_strategy(strategy));
    Some(
        quote!(__rt::builtins::text::replace_few(&mut #w.sink(#strategy), __cx, #value, &[#((#keys, #replacements)),*])),
    )
}

//! Escaping a value for further use.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Escaper;
use twig_core::config::Config;

use crate::emit::access::call_function;
use crate::emit::value::{Builder, Val, any_text, select, switch, to_text};
use crate::emit::writer::{Code, strategy_path};

pub(super) fn escaped_if(cx: &mut Builder, config: &Config, value: Val, escaper: Option<&Escaper>, span: Span) -> Val {
    match escaper {
        Some(escaper) => escaped(cx, config, value, escaper, false, span),
        None => value,
    }
}

pub(super) fn escaped(
    cx: &mut Builder,
    config: &Config,
    value: Val,
    escaper: &Escaper,
    forced: bool,
    span: Span,
) -> Val {
    let is_plain = value.is_number() || matches!(value, Val::Array(_));
    if value == Val::Faulty || is_plain && !matches!(escaper, Escaper::Contextual(_)) {
        return value;
    }
    let scalar = to_text(cx, value, span);
    match escaper {
        Escaper::Builtin(strategy) => escaped_by(cx, &scalar, &strategy_path(*strategy), forced, span),
        Escaper::Contextual(_) => cx.error(twig_core::Error::syntax("the derive cannot escape by place yet"), span),
        Escaper::Custom(name) => escaped_by_user(cx, config, &scalar, name, forced, span),
    }
}

fn escaped_by(cx: &mut Builder, scalar: &TokenStream, strategy: &TokenStream, forced: bool, span: Span) -> Val {
    let home = cx.writer.home();
    Val::Dynamic(cx.attempt(quote!(__rt::escaped(__cx, #scalar, #strategy, #forced, #home)), span))
}

fn escaped_by_user(
    cx: &mut Builder,
    config: &Config,
    scalar: &TokenStream,
    name: &str,
    forced: bool,
    span: Span,
) -> Val {
    // The analysis has reported an unknown strategy.
    let Some((_, path)) = config.escapers.iter().find(|(known, _)| known == name) else { return Val::Faulty };
    let text = cx.attempt(quote!(__rt::escapable(__cx, #scalar, #forced)), span);
    let text = cx.writer.keep(quote!(#text));
    let is_text = Val::Bool(cx.writer.bind(quote!(#text.is_some())));
    let escape = |cx: &mut Builder| {
        let text = Val::Text(cx.writer.bind(quote!(#text.as_deref().unwrap_or_default())), any_text());
        let escaped = call_function(cx, path, name, vec![text], span);
        Val::Dynamic(Code::new(to_text(cx, escaped, span)))
    };
    select(cx, &is_text, span, escape, |_| Val::Dynamic(Code::new(scalar.clone())))
}

/// The `escape` filter with a computed strategy.
pub(super) fn escaped_by_name(cx: &mut Builder, config: &Config, value: Val, strategy: Val, span: Span) -> Val {
    let (scalar, name) = (to_text(cx, value, span), to_text(cx, strategy, span));
    let own: Vec<_> = config.escapers.iter().map(|(name, _)| name).collect();
    let position = cx.attempt(quote!(__rt::select_name(#name, &[#(#own),*])), span);
    switch(cx, &position, own.len(), span, |cx, position| match position {
        Some(position) => escaped_by_user(cx, config, &scalar, own[position], true, span),
        None => {
            let strategy = cx.attempt(quote!(__rt::strategy(#name)), span);
            escaped_by(cx, &scalar, &quote!(#strategy), true, span)
        }
    })
}

//! Escaping a value for further use.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Escaper;
use twig_core::config::Config;

use super::placed;
use crate::emit::Emitter;
use crate::emit::access::call_function;
use crate::emit::value::{Builder, Val, any_text, select, switch, to_text};
use crate::emit::writer::{Code, strategy_path};

pub(super) fn escaped_if(page: &mut Emitter, value: Val, escaper: Option<&Escaper>, span: Span) -> Val {
    match escaper {
        Some(escaper) => escaped(page, value, escaper, false, span),
        None => value,
    }
}

pub(super) fn escaped(page: &mut Emitter, value: Val, escaper: &Escaper, forced: bool, span: Span) -> Val {
    let Emitter { cx, templates, .. } = page;
    match escaper {
        _ if value == Val::Faulty => value,
        Escaper::Contextual(_) => placed(page, value, span),
        _ if value.is_number() || matches!(value, Val::Array(_)) => value,
        Escaper::Builtin(strategy) => {
            let scalar = to_text(cx, value, span);
            escaped_by(cx, &scalar, &strategy_path(*strategy), forced, span)
        }
        Escaper::Custom(name) => {
            let scalar = to_text(cx, value, span);
            escaped_by_user(cx, &templates.config, &scalar, name, forced, span)
        }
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
        let escaped = call_function(cx, path, name, &[], vec![text], span);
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

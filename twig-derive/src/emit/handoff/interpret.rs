//! Calls of the interpreter: for a template made from a string, one in the sandbox, or one unknown at build time.

use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Expr, ExprKind};
use twig_core::analyze::link::Linked;
use twig_core::config::Config;
use twig_core::vocabulary::Builtin;

use super::Handoff;
use crate::emit::value::{Builder, Scope, Val, all_variables, kept_value, to_text};
use crate::emit::writer::Code;
use crate::link::{Found, Templates};

/// Has the interpreter print the template `name`.
pub fn interpret(
    cx: &mut Builder,
    handoff: &mut Handoff,
    name: Val,
    scope: &Scope,
    ignore_missing: &Val,
    sandboxed: bool,
    span: Span,
) -> Val {
    let Some(bridge) = handoff.bridge(cx, "the sandbox", span) else { return Val::Faulty };
    let (name, variables) = (to_text(cx, name, span), handover(cx, scope, span));
    let (ignore_missing, w) = (ignore_missing.to_bool(), cx.writer.cursor());
    cx.attempt_writing(
        quote!(#bridge.include(#name, #variables, #ignore_missing, #sandboxed, __cx, &mut #w.nested())),
        span,
    );
    Val::NULL
}

/// A `Handover` with the variables of `scope`.
fn handover(cx: &mut Builder, scope: &Scope, span: Span) -> TokenStream {
    let variables = all_variables(cx, scope, true, span);
    let handover = cx.attempt(quote!(__handover(#variables)), span);
    quote!(#handover)
}

/// Whether `name` fits a glob of `dynamic`, and so may be that of a template which was added after the build.
pub fn is_late(cx: &mut Builder, config: &Config, name: &Val, span: Span) -> Val {
    let Some(globs) = late_globs(cx, config, name) else { return Val::truth(false) };
    let name = to_text(cx, name.clone(), span);
    Val::Bool(cx.writer.bind(quote!(__rt::bridge::is_allowed(#name, #globs))))
}

/// A slice of those globs, if `name` may fit any.
pub(super) fn late_globs(cx: &Builder, config: &Config, name: &Val) -> Option<TokenStream> {
    let globs: Vec<_> = config.dynamic.iter().filter(|glob| glob.contains(['*', '?'])).collect();
    let is_open = name.patterns().iter().any(|pattern| pattern.contains('*'));
    (cx.has_feature("interpreter") && is_open && !globs.is_empty()).then(|| quote!(&[#(#globs),*]))
}

/// Hands all of `page` to the interpreter if `template`, which it is or extends, takes its parent or its macros from a
/// string. Tells whether it did.
pub fn interpret_whole(
    cx: &mut Builder,
    handoff: &mut Handoff,
    templates: &mut Templates,
    template: &Linked,
    page: &Linked,
) -> bool {
    let module = &template.module;
    let is_computed = |name: &Expr| !matches!(name.kind, ExprKind::Literal(_));
    let mention = module.mentions.iter().find(|mention| *mention.name == *Builtin::TemplateFromString.spec().name);
    let Some(mention) = mention.filter(|_| module.parent.iter().chain(&*module.imports).any(is_computed)) else {
        return false;
    };
    let name = page.module.source.name();
    // The body of an `embed` has no name of its own to be loaded by.
    if !matches!(templates.find(name), Found::Template(named) if Arc::ptr_eq(&named.module, &page.module)) {
        return false;
    }
    handoff.embed_reachable(templates, name);
    if handoff.bridge(cx, "`template_from_string`", mention.span).is_some() {
        interpret(cx, handoff, Val::text(name), &cx.variables.scope(), &Val::truth(false), false, mention.span);
    }
    true
}

pub fn interpret_block(cx: &mut Builder, handoff: &mut Handoff, template: &TokenStream, name: Val, span: Span) {
    let Some(bridge) = handoff.bridge(cx, "`template_from_string`", span) else { return };
    let (arguments, w) = (block_arguments(cx, name, span), cx.writer.cursor());
    cx.attempt_writing(quote!(#bridge.render_block(#template, #arguments, &mut #w.nested())), span);
}

pub fn has_interpreted_block(
    cx: &mut Builder,
    handoff: &mut Handoff,
    template: &TokenStream,
    name: Val,
    span: Span,
) -> Val {
    let Some(bridge) = handoff.bridge(cx, "`template_from_string`", span) else { return Val::Faulty };
    let arguments = block_arguments(cx, name, span);
    Val::Bool(cx.attempt(quote!(#bridge.has_block(#template, #arguments)), span))
}

/// A block's name, the variables and the context.
fn block_arguments(cx: &mut Builder, name: Val, span: Span) -> TokenStream {
    let name = to_text(cx, name, span);
    let name = cx.attempt(quote!(__rt::Scalar::text(#name, __cx)), span);
    let variables = handover(cx, &cx.variables.scope(), span);
    quote!(&#name, #variables, __cx)
}

pub fn template_from_string(cx: &mut Builder, handoff: &mut Handoff, text: Val, name: Val, span: Span) -> Val {
    let Some(bridge) = handoff.bridge(cx, "`template_from_string`", span) else { return Val::Faulty };
    let [text, name] = [text, name].map(|value| to_text(cx, value, span));
    let template = cx.attempt(quote!(#bridge.template_from_string(#text, #name, __cx)), span);
    Val::Loaded(Code::new(kept_value(&mut cx.writer, quote!(#template))))
}

pub fn computed_constant(cx: &mut Builder, handoff: &mut Handoff, name: Val, span: Span) -> Val {
    let Some(bridge) = handoff.bridge(cx, "a constant with a computed name", span) else { return Val::Faulty };
    let name = to_text(cx, name, span);
    let value = cx.attempt(quote!(#bridge.constant(#name, __cx)), span);
    Val::Dynamic(Code::new(kept_value(&mut cx.writer, quote!(#value))))
}

//! Printing a value with the steps that its place asks for.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::analyze::ir::{Escaper, Expr, ExprKind};
use twig_core::contextual::Step;
use twig_core::{Span, Strategy};
use twig_types::Family;

use super::{Escaping, branch, escaped_if, evaluate, fall_back, print, print_kind, print_value};
use crate::emit::Emitter;
use crate::emit::compose::steps_at;
use crate::emit::value::{Builder, Purpose, Shape, Val, refuse_this, to_scalar};
use crate::emit::writer::strategy_path;

pub(super) fn print_placed(page: &mut Emitter, value: &Expr) {
    let Some(steps) = steps_at(page, value.span) else { return };
    match as_escaping(&steps) {
        Some(Escaping::Raw) => print_kind(page, value, Escaping::Raw),
        Some(escaping) => drop(print(page, value, escaping)),
        None => drop(print_outcomes(page, value, &steps)),
    }
}

/// Prints `value`, which the expression at `site` gave. Errors point at `span`.
pub(super) fn print_placed_value(page: &mut Emitter, value: Val, site: Span, span: Span) {
    let Some(steps) = steps_at(page, site) else { return };
    match as_escaping(&steps) {
        Some(escaping) => print_value(&mut page.cx, value, escaping, span),
        None => drop(print_fitted(page, value, &steps, site)),
    }
}

/// The text that stands in its place for `value`, which the expression at `span` gave. A `trans` tag needs that.
pub(super) fn placed(page: &mut Emitter, value: Val, span: Span) -> Val {
    let Some(steps) = steps_at(page, span) else { return Val::Faulty };
    if let Some(escaping @ (Escaping::Raw | Escaping::Auto(_))) = as_escaping(&steps) {
        let escaper = escaping.of_text().map(Escaper::Builtin);
        return escaped_if(page, value, escaper.as_ref(), span);
    }
    let (arguments, home) = (arguments(page, value, &steps, span), page.cx.writer.home());
    Val::Dynamic(page.cx.attempt(quote!(__rt::fitted(#arguments, #home)), span))
}

/// Whether `value` may be markup, which is all that an attribute treats otherwise than text does.
pub(super) fn may_be_markup(cx: &Builder, value: &Val) -> bool {
    let Val::Rust(handle) = value else { return !value.is_simple() };
    // Any other handle may hold whatever the template has put in its place.
    if !handle.direct && cx.types.unopened(handle).is_none() {
        return true;
    }
    match &handle.shape {
        Shape::Text | Shape::Number | Shape::Bool => false,
        Shape::Read(ty) if matches!(ty.family(), Family::Json | Family::Primitive(_)) => false,
        // A template's `Display` is its derive's, so a type that has another is none. `Markup` has an argument.
        Shape::Read(ty) if handle.shape.is_defined() && ty.arguments().is_empty() => {
            cx.types.implements(ty, "Display") != Some(true) || cx.types.implements(ty, "Template") == Some(true)
        }
        _ => true,
    }
}

/// The plain way to print that does all of `steps`, if there is one.
fn as_escaping(steps: &[Step]) -> Option<Escaping> {
    match steps {
        [] => Some(Escaping::Raw),
        [Step::Html] => Some(Escaping::Auto(Strategy::Html)),
        [Step::Inert] => Some(Escaping::Inert),
        [Step::Escape(strategy @ (Strategy::Js | Strategy::Css))] => Some(Escaping::Forced(*strategy)),
        _ => None,
    }
}

/// Prints each outcome of a choice on its own, so that they need no common type.
fn print_outcomes(page: &mut Emitter, value: &Expr, steps: &[Step]) -> Val {
    page.step(value.span, |page| match &value.kind {
        ExprKind::Conditional(test, then, otherwise) => {
            branch(page, test, |page| print_outcomes(page, then, steps), |page| print_outcomes(page, otherwise, steps))
        }
        ExprKind::Fallback(fallback) => fall_back(
            page,
            fallback,
            |page, kept| print_fitted(page, kept, steps, fallback.value.span),
            |page| print_outcomes(page, &fallback.otherwise, steps),
        ),
        _ => {
            let given = evaluate(page, value);
            print_fitted(page, given, steps, value.span)
        }
    })
}

fn print_fitted(page: &mut Emitter, value: Val, steps: &[Step], span: Span) -> Val {
    match steps {
        // These differ from the plain way only for markup.
        [Step::Escape(strategy)] if !may_be_markup(&page.cx, &value) => {
            print_value(&mut page.cx, value, Escaping::Forced(*strategy), span)
        }
        _ => {
            let (arguments, w) = (arguments(page, value, steps, span), page.cx.writer.cursor());
            page.cx.attempt_writing(quote!(__rt::print_fitted(#arguments, &mut #w)), span);
        }
    }
    Val::NULL
}

/// What the runtime needs to fit `value`.
fn arguments(page: &mut Emitter, value: Val, steps: &[Step], span: Span) -> TokenStream {
    value.typed().inspect(|handle| refuse_this(&mut page.cx, handle, span));
    let purpose = if steps.contains(&Step::Json) { Purpose::Serialization } else { Purpose::Text };
    let (scalar, steps) = (to_scalar(&mut page.cx, value, purpose, span), steps.iter().map(step));
    let schemes = &page.templates.config.url_schemes;
    quote!(__cx, #scalar, const { &[#(#steps),*] }, &[#(#schemes),*])
}

fn step(step: &Step) -> TokenStream {
    fn variant(of: impl std::fmt::Debug) -> Ident {
        format_ident!("{}", format!("{of:?}"))
    }
    let variant = match step {
        Step::Escape(strategy) => {
            let strategy = strategy_path(*strategy);
            quote!(Escape(#strategy))
        }
        Step::Link { prior, before, until_colon } => {
            let prior = variant(prior);
            let text = until_colon.as_ref().map_or_else(|| quote!(None), |text| quote!(Some(__rt::Borrowed(#text))));
            quote!(Link { prior: __rt::Prior::#prior, before: __rt::Borrowed(#before), until_colon: __rt::#text })
        }
        Step::Name { of, before, continued, required } => {
            let of = variant(of);
            quote!(Name { of: __rt::Named::#of, before: __rt::Borrowed(#before), continued: #continued, required: #required })
        }
        Step::Quotes { prior, last } => {
            let prior = variant(prior);
            quote!(Quotes { prior: __rt::Prior::#prior, last: #last })
        }
        plain => {
            let name = variant(plain);
            quote!(#name)
        }
    };
    quote!(__rt::Step::#variant)
}

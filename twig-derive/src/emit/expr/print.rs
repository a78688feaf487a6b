//! Printing. Whatever can be written straight to the output is, without becoming a value first.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::analyze::ir::{Callee, Escaper, Expr, ExprKind, Fallback, Literal};
use twig_core::vocabulary::Returns;
use twig_core::{Error, Span, Strategy};

use super::{
    branch, builtin_arguments, escaped_if, evaluate, fall_back, may_be_markup, print_placed, print_placed_value,
};
use crate::emit::Emitter;
use crate::emit::builtins::stream;
use crate::emit::compose::{call_macro, include, landing, print_block, print_parent_block};
use crate::emit::flow::statements;
use crate::emit::report::{Mode, in_mode, unwrapped};
use crate::emit::value::{
    Ability, Builder, Purpose, Shape, Val, for_each_type, literal_text, own_or_meant, single, to_stored,
};
use crate::emit::writer::{escaped_constant, strategy_path};

const PRINTING: Ability = Ability {
    ladder: "printing",
    lack: "`{T}` cannot be printed",
    help: "print one of its fields, or implement `Display` for it",
};
const PRINTING_SEQUENCE: Ability = Ability {
    lack: "a sequence cannot be printed, and this is a `{T}`",
    help: "loop over it, or use `|join(', ')`",
    ..PRINTING
};

/// The runtime's `Escaping`.
#[derive(Clone, Copy, PartialEq)]
pub enum Escaping {
    Raw,
    /// Markup is left alone.
    Auto(Strategy),
    Forced(Strategy),
    /// For HTML, and markup keeps only its character references.
    Inert,
}

impl Escaping {
    pub(super) fn of_text(self) -> Option<Strategy> {
        match self {
            Self::Raw => None,
            Self::Auto(strategy) | Self::Forced(strategy) => Some(strategy),
            Self::Inert => Some(Strategy::Html),
        }
    }
}

impl ToTokens for Escaping {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let strategy = self.of_text().map(strategy_path);
        tokens.extend(match self {
            Self::Raw => quote!(__rt::Escaping::Raw),
            Self::Auto(_) => quote!(__rt::Escaping::Auto(#strategy)),
            Self::Forced(_) => quote!(__rt::Escaping::Forced(#strategy)),
            Self::Inert => quote!(__rt::Escaping::Inert),
        });
    }
}

pub fn print(page: &mut Emitter, expression: &Expr, escaping: Escaping) -> Val {
    page.step(expression.span, |page| {
        print_kind(page, expression, escaping);
        Val::NULL
    })
}

pub(super) fn print_kind(page: &mut Emitter, expression: &Expr, escaping: Escaping) {
    let span = expression.span;
    if let (ExprKind::Escape(escape), Escaping::Raw) = (&expression.kind, escaping) {
        match escape.escaper {
            Escaper::Builtin(strategy) => {
                let escaping = if escape.forced { Escaping::Forced(strategy) } else { Escaping::Auto(strategy) };
                return drop(print(page, &escape.value, escaping));
            }
            Escaper::Contextual(_) => return print_placed(page, &escape.value),
            Escaper::Custom(_) => {}
        }
    }
    if let ExprKind::Call(call) = &expression.kind
        && let Callee::Builtin(builtin) = call.callee
        && builtin.spec().returns == Returns::Text
    {
        if let Some((arguments, rest)) = builtin_arguments(page, builtin, call, span) {
            stream(&mut page.cx, builtin, arguments, &rest, escaping.of_text(), span);
        }
        return;
    }
    match (&expression.kind, escaping) {
        (ExprKind::Conditional(test, then, otherwise), _) => {
            branch(page, test, |page| print(page, then, escaping), |page| print(page, otherwise, escaping));
        }
        (ExprKind::Fallback(fallback), _) => print_fallback(page, fallback, escaping, span),
        // The whole is text, so markup in it is escaped. HTML is the one strategy that no number needs.
        (ExprKind::Concat(parts), _) if matches!(escaping.of_text(), None | Some(Strategy::Html)) => {
            let escaping = escaping.of_text().map_or(Escaping::Raw, Escaping::Forced);
            parts.iter().for_each(|part| drop(print(page, part, escaping)));
        }
        (ExprKind::Block { name, template }, Escaping::Raw) => {
            landing(page, span, |page| print_block(page, name, template.as_deref(), span))
        }
        (ExprKind::Parent(name), Escaping::Raw) => landing(page, span, |page| print_parent_block(page, name, span)),
        (ExprKind::Include(written), Escaping::Raw) => landing(page, span, |page| include(page, written, span)),
        (ExprKind::Macro(call), Escaping::Raw | Escaping::Auto(_)) => {
            landing(page, span, |page| call_macro(page, call, span))
        }
        (ExprKind::Capture(body), Escaping::Raw | Escaping::Auto(_)) => statements(page, body),
        // Any expression prints rightly by way of its value.
        _ => {
            let value = evaluate(page, expression);
            print_value(&mut page.cx, value, escaping, span);
        }
    }
}

fn print_fallback(page: &mut Emitter, fallback: &Fallback, escaping: Escaping, span: Span) {
    let kept = |page: &mut Emitter, value: Val| {
        if let (Some(Escaper::Builtin(strategy)), Escaping::Raw) = (&fallback.escape, escaping) {
            print_value(&mut page.cx, value, Escaping::Auto(*strategy), span);
        } else if let (Some(Escaper::Contextual(_)), Escaping::Raw) = (&fallback.escape, escaping) {
            print_placed_value(page, value, fallback.value.span, span);
        } else {
            let value = escaped_if(page, value, fallback.escape.as_ref(), fallback.value.span);
            print_value(&mut page.cx, value, escaping, fallback.value.span);
        }
        Val::NULL
    };
    fall_back(page, fallback, kept, |page| print(page, &fallback.otherwise, escaping));
}

pub(super) fn print_value(cx: &mut Builder, value: Val, escaping: Escaping, span: Span) {
    let then_null = |print: fn(&mut Builder, Val, Escaping, Span)| {
        move |cx: &mut Builder, value| {
            print(cx, value, escaping, span);
            Val::NULL
        }
    };
    match &value {
        Val::Either(_, shapes)
            if shapes.iter().all(|shape| cx.types.implements(&shape.ty(), "Display") == Some(true)) =>
        {
            for_each_type(cx, value, span, then_null(print_value));
        }
        Val::Rust(handle) if handle.shape.may_be_users() => {
            let own = |cx: &mut Builder| then_null(print_own)(cx, value.clone());
            own_or_meant(cx, handle, (Purpose::Text, PRINTING), span, own, then_null(print_value));
        }
        _ => {
            let value = single(cx, value, span);
            print_own(cx, value, escaping, span);
        }
    }
}

fn print_own(cx: &mut Builder, value: Val, escaping: Escaping, span: Span) {
    let escaping = if escaping == Escaping::Inert && !may_be_markup(cx, &value) {
        Escaping::Auto(Strategy::Html)
    } else {
        escaping
    };
    let strategy = escaping.of_text();
    if let Val::Const(constant) = &value
        && let Some(text) = literal_text(constant)
        && let Some(text) = escaped_constant(&text, strategy.filter(|_| matches!(constant, Literal::Text(_))))
    {
        return cx.writer.write_text(&text);
    }
    if let Some(text) = value.as_str() {
        return cx.writer.write_str(text, strategy);
    }
    if value.is_simple() {
        let number = to_stored(cx, value, span);
        return cx.writer.write_number(number);
    }
    let (function, way, subject) = match value.typed() {
        Some(handle) if !handle.shape.is_made() => {
            let ability = if matches!(handle.shape, Shape::Sequence(_)) { PRINTING_SEQUENCE } else { PRINTING };
            let way = ability.checked_way(cx, handle, span);
            (quote!(__rt::Print::print), quote!(#way,), handle.reference())
        }
        _ if matches!(value, Val::Array(_)) => {
            let error = Error::runtime("a sequence or mapping cannot be printed").with_help(PRINTING_SEQUENCE.help);
            return drop(cx.error_unless(Mode::Guarded, error, span));
        }
        _ => (quote!(__rt::print_scalar), quote!(), in_mode(cx, Mode::Doubtful, |cx| to_stored(cx, value, span))),
    };
    let (w, site) = (cx.writer.cursor(), cx.diagnostics.location().site(span));
    cx.writer.write_fused(move |before, after| {
        let printed = unwrapped(&quote!(#function(#way &mut #w, #before, #subject, #after, #escaping)), &site);
        quote!(#printed;)
    });
}

//! Printing and escaping. Whatever can be written straight to the output is, without becoming a value first.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use twig_core::analyze::ir::{Callee, Escaper, Expr, ExprKind, Literal};
use twig_core::vocabulary::Returns;
use twig_core::{Error, Span, Strategy};

use super::code::Code;
use super::convert::Purpose;
use super::report::{Lack, unwrapped};
use super::value::{any_text, literal_text};
use super::{Emitter, Val};
use crate::infer::Shape;

const UNPRINTABLE: Lack = ("`{T}` cannot be printed", "print one of its fields, or implement `Display` for it");
const UNJOINED: Lack = ("a sequence cannot be printed, and this is a `{T}`", "loop over it, or use `|join(', ')`");

/// The runtime's `Escaping`.
#[derive(Clone, Copy, PartialEq)]
pub enum Escaping {
    Raw,
    /// Markup is left alone.
    Auto(Strategy),
    Forced(Strategy),
}

impl Escaping {
    fn of_text(self) -> Option<Strategy> {
        match self {
            Self::Raw => None,
            Self::Auto(strategy) | Self::Forced(strategy) => Some(strategy),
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
        });
    }
}

fn strategy_path(strategy: Strategy) -> TokenStream {
    let name = format_ident!("{}", format!("{strategy:?}"));
    quote!(__rt::Strategy::#name)
}

/// An `Option<Strategy>`.
pub fn optional(strategy: Option<Strategy>) -> TokenStream {
    strategy.map(strategy_path).map_or_else(|| quote!(__rt::None), |strategy| quote!(__rt::Some(#strategy)))
}

impl Emitter<'_> {
    pub(super) fn print(&mut self, expression: &Expr, escaping: Escaping) -> Val {
        self.step(expression.span, |this| {
            this.print_kind(expression, escaping);
            Val::NULL
        })
    }

    fn print_kind(&mut self, expression: &Expr, escaping: Escaping) {
        let span = expression.span;
        if let (ExprKind::Escape(escape), Escaping::Raw) = (&expression.kind, escaping)
            && let Escaper::Builtin(strategy) = escape.escaper
        {
            let escaping = if escape.forced { Escaping::Forced(strategy) } else { Escaping::Auto(strategy) };
            return drop(self.print(&escape.value, escaping));
        }
        if let ExprKind::Call(call) = &expression.kind
            && let Callee::Builtin(builtin) = call.callee
            && builtin.spec().returns == Returns::Text
        {
            if let Some((arguments, rest)) = self.arguments(builtin, call, span) {
                self.stream(builtin, arguments, &rest, escaping.of_text(), span);
            }
            return;
        }
        match (&expression.kind, escaping) {
            (ExprKind::Conditional(test, then, otherwise), _) => {
                self.branch(test, |this| this.print(then, escaping), |this| this.print(otherwise, escaping));
            }
            (ExprKind::Fallback(fallback), _) => {
                let kept = |this: &mut Self, value: Val| {
                    match (&fallback.escape, escaping) {
                        (Some(Escaper::Builtin(strategy)), Escaping::Raw) => {
                            this.print_value(value, Escaping::Auto(*strategy), span)
                        }
                        _ => {
                            let value = this.escaped_if(value, fallback.escape.as_ref(), span);
                            this.print_value(value, escaping, fallback.value.span);
                        }
                    }
                    Val::NULL
                };
                self.fallback(fallback, kept, |this| this.print(&fallback.otherwise, escaping));
            }
            // The whole is text, so markup in it is escaped. HTML is the one strategy that no number needs.
            (ExprKind::Concat(parts), _) if matches!(escaping.of_text(), None | Some(Strategy::Html)) => {
                let escaping = escaping.of_text().map_or(Escaping::Raw, Escaping::Forced);
                parts.iter().for_each(|part| drop(self.print(part, escaping)));
            }
            (ExprKind::Block { .. } | ExprKind::Parent(_) | ExprKind::Include(_), Escaping::Raw)
            | (ExprKind::Macro(_) | ExprKind::Capture(_), Escaping::Raw | Escaping::Auto(_)) => self.run(expression),
            _ => {
                let value = self.expression(expression);
                self.print_value(value, escaping, span);
            }
        }
    }

    /// Prints a block, a macro, an include or a capture.
    pub(super) fn run(&mut self, expression: &Expr) {
        let span = expression.span;
        match &expression.kind {
            ExprKind::Block { name, template } => self.print_block(name, template.as_deref(), span),
            ExprKind::Parent(name) => self.print_parent_block(name, span),
            ExprKind::Include(include) => self.include(include, span),
            ExprKind::Macro(call) => self.call_macro(call, span),
            ExprKind::Capture(body) => self.statements(body),
            _ => unreachable!("only these print by themselves"),
        }
    }

    pub(super) fn print_value(&mut self, value: Val, escaping: Escaping, span: Span) {
        let (w, site, strategy) = (self.cursor.clone(), self.site(span), escaping.of_text());
        if let Val::Const(constant) = &value
            && let Some(text) = literal_text(constant)
            && (!matches!(constant, Literal::Text(_)) || is_unchanged(&text, strategy))
        {
            return self.write_text(&text);
        }
        if let Some(text) = value.as_str() {
            let strategy = optional(strategy);
            return self.write_fused(
                move |before, after| quote!(__rt::print_text(&mut #w, #before, #text, #after, #strategy);),
            );
        }
        if value.is_simple() {
            let number = self.stored(value, span);
            return self
                .write_fused(move |before, after| quote!(__rt::print_number(&mut #w, #before, #number, #after);));
        }
        let (function, subject) = match value.typed() {
            Some(handle) if !handle.shape.is_made() => {
                let lack = if matches!(handle.shape, Shape::Sequence(_)) { UNJOINED } else { UNPRINTABLE };
                let way = self.checked_way("printing", handle, lack, span);
                ((quote!(__rt::Print::print), quote!(#way,)), handle.reference())
            }
            _ if matches!(value, Val::Array(_)) => {
                let error = Error::runtime("a sequence or mapping cannot be printed").with_help(UNJOINED.1);
                return drop(self.error_unless_guarded(error, span));
            }
            _ => ((quote!(__rt::print_scalar), quote!()), self.quietly(|this| this.stored(value, span))),
        };
        self.write_fused(move |before, after| {
            let (function, way) = function;
            let printed = unwrapped(&quote!(#function(#way &mut #w, #before, #subject, #after, #escaping)), &site);
            quote!(#printed;)
        });
    }

    /// What `print` prints, as a `&str`. Its statements are not put in a block, as they may assign variables.
    pub(super) fn captured_text(&mut self, span: Span, print: impl FnOnce(&mut Self)) -> Val {
        let (out, w) = (self.fresh("o"), self.fresh("w"));
        let outer = (std::mem::replace(&mut self.cursor, w.clone()), self.static_length);
        let (statements, ()) = self.apart(print);
        (self.cursor, self.static_length) = outer;
        self.silent(quote! {
            let mut #out = __rt::Output::capture();
            let mut #w = #out.cursor();
            #statements
            ::core::mem::drop(#w);
        });
        let text = self.attempt(quote!(#out.into_string()), span);
        let text = self.keep(quote!(#text));
        Val::Text(Code::new(quote!(#text.as_str())), any_text())
    }

    pub(super) fn escaped_if(&mut self, value: Val, escaper: Option<&Escaper>, span: Span) -> Val {
        match escaper {
            Some(escaper) => self.escaped(value, escaper, false, span),
            None => value,
        }
    }

    /// `value` escaped for further use.
    pub(super) fn escaped(&mut self, value: Val, escaper: &Escaper, forced: bool, span: Span) -> Val {
        if value == Val::Faulty || value.is_number() || matches!(value, Val::Array(_)) {
            return value;
        }
        let scalar = self.scalar(value, Purpose::Text, span);
        match escaper {
            Escaper::Builtin(strategy) => self.escaped_by(&scalar, &strategy_path(*strategy), forced, span),
            Escaper::Custom(name) => self.escaped_by_user(&scalar, name, forced, span),
        }
    }

    fn escaped_by(&mut self, scalar: &TokenStream, strategy: &TokenStream, forced: bool, span: Span) -> Val {
        let home = self.home();
        Val::Dynamic(self.attempt(quote!(__rt::escaped(__cx, #scalar, #strategy, #forced, #home)), span))
    }

    fn escaped_by_user(&mut self, scalar: &TokenStream, name: &str, forced: bool, span: Span) -> Val {
        // The analysis has reported an unknown strategy.
        let known = self.templates.config.escapers.iter().find(|(known, _)| known == name);
        let Some((_, path)) = known.cloned() else { return Val::Faulty };
        let text = self.attempt(quote!(__rt::escapable(__cx, #scalar, #forced)), span);
        let text = self.keep(quote!(#text));
        let is_text = Val::Bool(self.bind(quote!(#text.is_some())));
        let escape = |this: &mut Self| {
            let text = Val::Text(this.bind(quote!(#text.as_deref().unwrap_or_default())), any_text());
            let escaped = this.call_function(Some(&path), name, vec![text], span);
            Val::Dynamic(Code::new(this.scalar(escaped, Purpose::Text, span)))
        };
        self.select(&is_text, span, escape, |_| Val::Dynamic(Code::new(scalar.clone())))
    }

    /// The `escape` filter with a computed strategy.
    pub(super) fn escaped_by_name(&mut self, value: Val, strategy: Val, span: Span) -> Val {
        let (scalar, name) = (self.scalar(value, Purpose::Text, span), self.scalar(strategy, Purpose::Text, span));
        let own: Vec<_> = self.templates.config.escapers.iter().map(|(name, _)| name.clone()).collect();
        let position = self.attempt(quote!(__rt::select_name(#name, &[#(#own),*])), span);
        self.switch(&position, own.len(), span, |this, position| match position {
            Some(position) => this.escaped_by_user(&scalar, &own[position], true, span),
            None => {
                let strategy = this.attempt(quote!(__rt::strategy(#name)), span);
                this.escaped_by(&scalar, &quote!(#strategy), true, span)
            }
        })
    }
}

/// Whether escaping is sure to leave `text` as it is.
fn is_unchanged(text: &str, strategy: Option<Strategy>) -> bool {
    match strategy {
        None => true,
        Some(Strategy::Html) => !text.contains(['<', '>', '&', '"', '\'']),
        Some(_) => text.bytes().all(|byte| byte.is_ascii_alphanumeric()),
    }
}

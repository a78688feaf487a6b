//! Expressions as values.

use std::rc::Rc;
use std::sync::Arc;

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Access, Attribute, Callee, Expr, ExprKind, Fallback, Literal, When};

use super::attribute::{Absence, Asking};
use super::code::Code;
use super::print::Escaping;
use super::value::{self, Arrow, Shared, literal_text};
use super::{Emitter, Val};

/// How long a string the macro joins by itself. Doubling one in each of 40 macros should not stop the build.
const MAX_FOLDED: usize = 4096;

impl Emitter<'_> {
    pub(super) fn expression(&mut self, expression: &Expr) -> Val {
        self.step(expression.span, |this| this.evaluate(expression))
    }

    fn evaluate(&mut self, expression: &Expr) -> Val {
        let span = expression.span;
        match &expression.kind {
            ExprKind::Literal(Literal::Null)
                if self.templates.is_at_fault(&self.place.template.module.source, span) =>
            {
                Val::Faulty
            }
            ExprKind::Literal(constant) => Val::Const(constant.clone()),
            ExprKind::Variable(_) | ExprKind::Attribute(_) => {
                let absence = self.if_strict(Absence::Error);
                self.chain(expression, absence).0
            }
            ExprKind::Context => Val::Context(Shared(Rc::new(self.scope.clone()))),
            ExprKind::Array(entries) => {
                let parts = self.parts(entries);
                self.array(parts, span)
            }
            ExprKind::Defined(inner) => self.is_defined(inner),
            ExprKind::Not(inner) => {
                let truth = self.condition(inner);
                self.not(truth)
            }
            ExprKind::And(left, right) => self.branch(left, |this| this.condition(right), |_| Val::truth(false)),
            ExprKind::Or(left, right) => self.branch(left, |_| Val::truth(true), |this| this.condition(right)),
            ExprKind::Conditional(test, then, otherwise) => {
                self.branch(test, |this| this.expression(then), |this| this.expression(otherwise))
            }
            ExprKind::Fallback(fallback) => self.fallback(
                fallback,
                |this, value| this.escaped_if(value, fallback.escape.as_ref(), span),
                |this| this.expression(&fallback.otherwise),
            ),
            ExprKind::Concat(parts) => self.concatenated(parts, span),
            ExprKind::Call(call) => match &call.callee {
                Callee::Custom(custom) => self.call_custom(custom, call, span),
                Callee::Builtin(builtin) => match self.arguments(*builtin, call, span) {
                    Some((arguments, rest)) => self.applied(*builtin, arguments, rest, span),
                    None => Val::Faulty,
                },
            },
            ExprKind::Arrow(parameters, body) => {
                let (scope, place) = (self.scope.clone(), self.place.clone());
                Val::Arrow(Shared(Rc::new(Arrow {
                    parameters: parameters.clone(),
                    body: Arc::clone(body),
                    scope,
                    place,
                })))
            }
            ExprKind::Escape(escape) => {
                let value = self.expression(&escape.value);
                self.escaped(value, &escape.escaper, escape.forced, span)
            }
            ExprKind::Block { .. } | ExprKind::Parent(_) | ExprKind::Include(_) => {
                self.captured_text(span, |this| this.run(expression))
            }
            ExprKind::Macro(_) | ExprKind::Capture(_) => {
                let text = self.captured_text(span, |this| this.run(expression)).as_str();
                Val::Dynamic(Code::new(quote!(__rt::captured(#text))))
            }
        }
    }

    /// `absence`, unless `strict_variables` is off.
    fn if_strict(&self, absence: Absence) -> Absence {
        if self.templates.config.strict_variables { absence } else { Absence::Expected }
    }

    /// The value of a variable and the attributes after it, and whether all of them exist.
    fn chain(&mut self, expression: &Expr, absence: Absence) -> (Val, Val) {
        self.link(expression, absence, false)
    }

    /// The value of what is looped over, filtered, or has an attribute read.
    /// It is never meant to be a getter's yes or no.
    pub(super) fn container(&mut self, expression: &Expr) -> Val {
        let absence = self.if_strict(Absence::Error);
        self.link(expression, absence, true).0
    }

    fn link(&mut self, expression: &Expr, absence: Absence, is_container: bool) -> (Val, Val) {
        let (span, mut defined) = (expression.span, Val::Faulty);
        let value = self.step(span, |this| {
            let value;
            (value, defined) = match &expression.kind {
                ExprKind::Variable(name) => this.variable(&this.scope.clone(), name, absence == Absence::Error, span),
                ExprKind::Attribute(attribute) => this.access(attribute, absence, is_container, span),
                _ => (this.evaluate(expression), Val::truth(true)),
            };
            value
        });
        (value, defined)
    }

    fn access(&mut self, attribute: &Attribute, absence: Absence, is_container: bool, span: Span) -> (Val, Val) {
        let (object, _) = self.link(&attribute.object, absence, true);
        if object == Val::NULL && (attribute.null_safe || absence != Absence::Error) {
            return (Val::NULL, Val::truth(false));
        }
        let key = self.expression(&attribute.key);
        let is_index = matches!(attribute.access, Access::Index);
        let asking = Asking { is_index, absence, null_safe: attribute.null_safe, is_container };
        match &attribute.access {
            Access::Call(arguments) => {
                let arguments = self.parts(arguments);
                self.call_method(object, key, arguments, asking, span)
            }
            _ => self.attribute(object, key, asking, span),
        }
    }

    fn is_defined(&mut self, expression: &Expr) -> Val {
        match &expression.kind {
            ExprKind::Block { name, template } => self.is_block_defined(name, template.as_deref(), expression.span),
            ExprKind::Macro(call) => self.is_macro_defined(call, expression.span),
            ExprKind::Call(call) if self.is_unknown_constant(&call.arguments[0]) => Val::truth(false),
            _ => self.chain(expression, Absence::Expected).1,
        }
    }

    /// Runs `kept` on the value of a `?:`, `??` or `default`, or `otherwise` if it does not count.
    pub(super) fn fallback(
        &mut self,
        fallback: &Fallback,
        kept: impl FnOnce(&mut Self, Val) -> Val,
        otherwise: impl FnOnce(&mut Self) -> Val,
    ) -> Val {
        let span = fallback.value.span;
        let absence = self.if_strict(Absence::Null);
        // What is not defined is null, and so counts as empty too.
        let value = match fallback.when {
            When::False => self.expression(&fallback.value),
            When::Null | When::Empty => self.chain(&fallback.value, absence).0,
        };
        let lacking = match fallback.when {
            When::Null => self.is_null(&value),
            When::Empty => self.is_empty(value.clone(), span),
            When::False => {
                let truth = self.truth(value.clone(), span);
                self.not(truth)
            }
        };
        let counts = self.not(lacking);
        self.select(&counts, span, |this| kept(this, value), otherwise)
    }

    fn concatenated(&mut self, parts: &[Expr], span: Span) -> Val {
        let values: Vec<_> = parts.iter().map(|part| self.expression(part)).collect();
        if values.contains(&Val::Faulty) {
            return Val::Faulty;
        }
        let texts =
            values.iter().map(|value| if let Val::Const(constant) = value { literal_text(constant) } else { None });
        if let Some(text) = texts.collect::<Option<String>>().filter(|text| text.len() <= MAX_FOLDED) {
            return Val::text(&text);
        }
        let patterns = value::joined(&values);
        let print = |this: &mut Self| {
            values.into_iter().zip(parts).for_each(|(value, part)| this.print_value(value, Escaping::Raw, part.span));
        };
        match self.captured_text(span, print) {
            Val::Text(code, _) => Val::Text(code, patterns),
            other => other,
        }
    }
}

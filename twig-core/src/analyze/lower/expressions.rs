//! Lowers expressions.

use std::sync::Arc;

use super::escaping::Safety;
use super::{Lowered, Lowerer, build};
use crate::Span;
use crate::analyze::ir::{Entry, Expr, ExprKind, Literal, Name};
use crate::analyze::scope;
use crate::syntax::ast::{self, ExprKind as Ast};
use crate::vocabulary::Kind;

impl Lowerer<'_> {
    /// Lowers an expression that is not printed.
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        self.lower(expr).expr
    }

    pub(super) fn lower(&mut self, expr: &ast::Expr) -> Lowered {
        self.copies.left = self.copies.left.saturating_sub(usize::from(self.copies.active));
        let span = expr.span;
        let literal = |value| Lowered::trusted(build::literal(value, span));
        let lowered = match &expr.kind {
            Ast::Null => literal(Literal::Null),
            Ast::Bool(value) => literal(Literal::Bool(*value)),
            Ast::Int(value) => literal(Literal::Int(*value)),
            Ast::Float(value) => literal(Literal::Float(*value)),
            Ast::Text(value) => literal(Literal::Text(value.clone())),
            Ast::Interpolation(parts) | Ast::Concat(parts) => self.concatenation(parts, span),
            Ast::Variable(name) => self.variable(name, span),
            Ast::Group(inner) => self.lower(inner),
            Ast::List(entries) | Ast::Mapping(entries) => self.array(entries, span),
            Ast::Attribute(attribute) => self.attribute(attribute),
            Ast::Index(object, key) => self.index(object, key),
            Ast::Slice(value, start, length) => self.slice(value, start.as_deref(), length.as_deref(), span),
            Ast::Function(call) => self.function(call),
            Ast::Filter(value, call) => self.filter(value, call),
            Ast::Test { value, negated, test } => self.test(value, *negated, test),
            Ast::Unary(operator, operand) => self.unary(operator, operand),
            Ast::Binary(left, operator, right) => self.binary(left, operator, right),
            Ast::Conditional(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise.as_deref(), span)
            }
            Ast::Arrow(parameters, body) => self.arrow(parameters, body, span),
            Ast::Assign(assignment) => self.assign(assignment),
        };
        self.in_order(span, lowered)
    }

    fn variable(&self, name: &Name, span: Span) -> Lowered {
        Lowered::from(match &**name {
            scope::SELF => build::text(self.source.name(), span),
            scope::CHARSET => build::text(self.options.charset.as_str(), span),
            scope::CONTEXT => Expr { kind: ExprKind::Context, span },
            _ => Expr { kind: ExprKind::Variable(name.clone()), span },
        })
    }

    fn concatenation(&mut self, parts: &[ast::Expr], span: Span) -> Lowered {
        // `"#{a}"` is `a` itself in PHP Twig, with its type and safety.
        if let [only] = parts {
            return self.lower(only);
        }
        let mut flat = Vec::with_capacity(parts.len());
        for part in parts {
            match self.expr(part) {
                Expr { kind: ExprKind::Concat(inner), .. } => flat.extend(inner),
                other => flat.push(other),
            }
        }
        Expr { kind: ExprKind::Concat(flat), span }.into()
    }

    fn array(&mut self, entries: &[ast::Entry], span: Span) -> Lowered {
        Expr { kind: ExprKind::Array(self.entries(entries)), span }.into()
    }

    pub(super) fn entries(&mut self, entries: &[ast::Entry]) -> Vec<Entry> {
        let mut lowered = Vec::with_capacity(entries.len());
        for entry in entries {
            lowered.push(match entry {
                ast::Entry::Item(value) => Entry::Item(self.expr(value)),
                ast::Entry::Named(key, value) => Entry::Pair(build::text(key.text.clone(), key.span), self.expr(value)),
                ast::Entry::Pair(key, value) => Entry::Pair(self.expr(key), self.expr(value)),
                ast::Entry::Spread(items) => Entry::Spread(self.expr(items)),
            });
        }
        lowered
    }

    fn filter(&mut self, value: &ast::Expr, filter: &ast::Call) -> Lowered {
        let value = self.lower(value);
        self.last_operands(|this| this.call(Kind::Filter, filter, Some(value)))
    }

    fn arrow(&mut self, parameters: &[ast::Name], body: &ast::Expr, span: Span) -> Lowered {
        let parameters = parameters.iter().map(|name| name.text.clone()).collect();
        Expr { kind: ExprKind::Arrow(parameters, Arc::new(self.arrow_body(body))), span }.into()
    }
}

pub(super) fn choice(test: Expr, then: Lowered, otherwise: Lowered, span: Span) -> Lowered {
    let kind = ExprKind::Conditional(Box::new(test), Box::new(then.expr), Box::new(otherwise.expr));
    Lowered { expr: Expr { kind, span }, safety: Safety::Branches(Box::new((then.safety, otherwise.safety))) }
}

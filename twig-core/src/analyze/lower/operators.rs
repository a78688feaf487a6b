//! Lowers operators.

use std::sync::Arc;

use super::access::{defined, may_be_undefined};
use super::escaping::Safety;
use super::expressions::choice;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Call, Callee, Expr, ExprKind, Fallback, Literal, MentionKind, When};
use crate::syntax::Dialect;
use crate::syntax::ast::{self, ExprKind as Ast};
use crate::vocabulary::{Builtin, Custom, Infix, Prefix};
use crate::{Error, Span};

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, operator: &ast::Name, operand: &ast::Expr) -> Lowered {
        let (whole, span) = (operator.span.to(operand.span), operator.span);
        let operand = self.expr(operand);
        if let Some(custom) = self.options.vocabulary.operator(&operator.text, true) {
            return custom_operation(custom, vec![operand], span);
        }
        let Some(prefix) = Prefix::spelt(&operator.text) else { return self.unknown_operator(operator) };
        Lowered::from(match (prefix, &operand.kind) {
            (Prefix::Not, _) => build::not(self.tested(operand), span),
            (Prefix::Minus, ExprKind::Literal(Literal::Int(value))) if *value != i64::MIN => {
                build::literal(Literal::Int(-value), whole)
            }
            (Prefix::Minus, ExprKind::Literal(Literal::Float(value))) => build::literal(Literal::Float(-value), whole),
            (Prefix::Minus, _) => build::call(Builtin::Negate, vec![operand], span),
            (Prefix::Plus, ExprKind::Literal(Literal::Int(_) | Literal::Float(_))) => operand,
            (Prefix::Plus, _) => build::call(Builtin::Plus, vec![operand], span),
        })
    }

    pub(super) fn binary(&mut self, left: &ast::Expr, operator: &ast::Name, right: &ast::Expr) -> Lowered {
        if let Some(middle) = self.chained_operand(left, operator) {
            return self.chained_comparison(left, middle, operator, right);
        }
        let first = self.lower(left);
        let (steps, second) = self.apart(|this| this.lower(right));
        let is_chain = matches!(first.expr.kind, ExprKind::Variable(_) | ExprKind::Attribute(_));
        let coalesces = Infix::spelt(&operator.text) == Some(Infix::Coalesce);
        let mut whole = if coalesces && !is_chain && may_be_undefined(&first.expr) {
            self.when_defined(left, first, second, operator.span)
        } else {
            self.operation(first, operator, second)
        };
        self.schedule(&mut whole.expr, Vec::new(), steps);
        whole
    }

    /// In the 0.9 dialect, the `b` of `a < b < c`.
    fn chained_operand<'e>(&self, left: &'e ast::Expr, operator: &ast::Name) -> Option<&'e ast::Expr> {
        let compares = |operator: &ast::Name| Infix::spelt(&operator.text).is_some_and(Infix::chains);
        let Ast::Binary(_, earlier, middle) = &left.kind else { return None };
        (self.options.syntax.dialect == Dialect::V09 && compares(operator) && compares(earlier)).then_some(middle)
    }

    fn chained_comparison(
        &mut self,
        earlier: &ast::Expr,
        middle: &ast::Expr,
        operator: &ast::Name,
        right: &ast::Expr,
    ) -> Lowered {
        let mut links = vec![(middle, operator, right)];
        let mut first = earlier;
        while let Ast::Binary(left, operator, right) = &first.kind {
            let shared = self.chained_operand(left, operator);
            links.push((shared.unwrap_or(left), operator, right));
            if shared.is_none() {
                break;
            }
            first = left;
        }
        self.copying(operator.span, |this| {
            let comparisons = links.into_iter().rev().map(|(left, operator, right)| {
                let (left, right) = (this.lower(left), this.lower(right));
                this.operation(left, operator, right).expr
            });
            let span = operator.span;
            let all = comparisons.reduce(|all, next| Expr { kind: ExprKind::And(Box::new(all), Box::new(next)), span });
            all.unwrap_or_else(|| build::flag(true, span)).into()
        })
    }

    /// `??` after a block, a macro or a constant, which asks whether that exists.
    fn when_defined(&mut self, written: &ast::Expr, value: Lowered, otherwise: Lowered, span: Span) -> Lowered {
        let again = self.copying(span, |this| this.lower(written));
        let present = choice(defined(again.expr, span), value, Lowered::trusted(build::null(span)), span);
        fallback(When::Null, present, otherwise, span)
    }

    fn operation(&mut self, left: Lowered, operator: &ast::Name, right: Lowered) -> Lowered {
        let span = operator.span;
        if let Some(custom) = self.options.vocabulary.operator(&operator.text, false) {
            return custom_operation(custom, vec![left.expr, right.expr], span);
        }
        let Some(infix) = Infix::spelt(&operator.text) else { return self.unknown_operator(operator) };
        let of = |kind| Expr { kind, span };
        Lowered::from(match infix {
            Infix::Elvis if self.has_newest_rules() => return fallback(When::NotTrue, left, right, span),
            Infix::Elvis => return fallback(When::False, left, right, span),
            Infix::Coalesce => return fallback(When::Null, left, right, span),
            Infix::And => of(ExprKind::And(Box::new(self.tested(left.expr)), Box::new(self.tested(right.expr)))),
            Infix::Or => of(ExprKind::Or(Box::new(self.tested(left.expr)), Box::new(self.tested(right.expr)))),
            Infix::Xor => build::call(Builtin::Xor, vec![self.tested(left.expr), self.tested(right.expr)], span),
            Infix::Range => {
                self.mention(MentionKind::Function, &Builtin::Range.spec().name.into(), span);
                build::call(Builtin::Range, vec![left.expr, right.expr, build::literal(Literal::Int(1), span)], span)
            }
            Infix::Calls(builtin) => {
                if builtin == Builtin::Matches
                    && let Some(Err(error)) = right.expr.as_text().map(|pattern| check_pattern(pattern, self.work))
                {
                    self.report(error, right.expr.span);
                }
                build::call(builtin, vec![left.expr, right.expr], span)
            }
            Infix::Denies(builtin) => build::not(build::call(builtin, vec![left.expr, right.expr], span), span),
            // The parser gives these nodes of their own.
            Infix::Concat | Infix::Test => return self.unknown_operator(operator),
        })
    }

    /// Only a visitor or a tag's parser can make one.
    fn unknown_operator(&mut self, operator: &ast::Name) -> Lowered {
        self.fail(Error::syntax(format!("unknown operator `{}`", operator.text)), operator.span)
    }
}

#[cfg(feature = "regex")]
use crate::pattern::check as check_pattern;

/// Without the feature, the back end refuses the operator itself.
#[cfg(not(feature = "regex"))]
fn check_pattern(_: &str, _: super::Work) -> crate::Result<()> {
    Ok(())
}

pub(super) fn fallback(when: When, value: Lowered, otherwise: Lowered, span: Span) -> Lowered {
    let fallback = Fallback { when, value: value.expr, escape: None, otherwise: otherwise.expr };
    let safety = Safety::Branches(Box::new((value.safety, otherwise.safety)));
    Lowered { expr: Expr { kind: ExprKind::Fallback(Box::new(fallback)), span }, safety }
}

fn custom_operation(custom: &Arc<Custom>, arguments: Vec<Expr>, span: Span) -> Lowered {
    let call = Call { callee: Callee::Custom(custom.clone()), arguments, rest: Vec::new() };
    Lowered { expr: Expr { kind: ExprKind::Call(Box::new(call)), span }, safety: Safety::listed(&custom.safe) }
}

//! Short ways to make expressions.

use crate::Span;
use crate::analyze::ir::{Call, Callee, Expr, ExprKind, Literal, Name};
use crate::vocabulary::Builtin;

pub(super) fn literal(value: Literal, span: Span) -> Expr {
    Expr { kind: ExprKind::Literal(value), span }
}

pub(super) fn null(span: Span) -> Expr {
    literal(Literal::Null, span)
}

pub(super) fn flag(value: bool, span: Span) -> Expr {
    literal(Literal::Bool(value), span)
}

pub(super) fn text(value: impl Into<Name>, span: Span) -> Expr {
    literal(Literal::Text(value.into()), span)
}

pub(super) fn not(operand: Expr, span: Span) -> Expr {
    Expr { kind: ExprKind::Not(Box::new(operand)), span }
}

pub(super) fn call(builtin: Builtin, arguments: Vec<Expr>, span: Span) -> Expr {
    let call = Call { callee: Callee::Builtin(builtin), arguments, rest: Vec::new() };
    Expr { kind: ExprKind::Call(Box::new(call)), span }
}

pub(super) fn is_null(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Literal(Literal::Null))
}

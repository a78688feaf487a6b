//! Marks the values of a print that contextual escaping is to decide on.

use super::escaping::{Lowered, Safety};
use crate::Strategy;
use crate::analyze::contextual::builtin_of;
use crate::analyze::ir::{Covered, Escape, Escaper, Expr, ExprKind, Literal};
use crate::vocabulary::Builtin;

impl Lowered {
    /// The expression as it is printed. The outcomes of a choice are marked each on its own, unless they are alike.
    pub(super) fn placed(self) -> Expr {
        let span = self.expr.span;
        let is_uniform = is_data(&self.expr, &self.safety);
        let kind = match (self.expr.kind, self.safety) {
            (ExprKind::Conditional(test, then, otherwise), Safety::Branches(both)) if !is_uniform => {
                let branch = |expr: Box<Expr>, safety| Box::new(Self { expr: *expr, safety }.placed());
                ExprKind::Conditional(test, branch(then, both.0), branch(otherwise, both.1))
            }
            (ExprKind::Fallback(mut fallback), Safety::Branches(both)) if !is_uniform => {
                fallback.escape = (!is_trusted(&both.0)).then(|| escaper(&both.0));
                fallback.otherwise = Self { expr: fallback.otherwise, safety: both.1 }.placed();
                ExprKind::Fallback(fallback)
            }
            (kind, safety) => {
                let value = Expr { kind, span };
                // A script spells `true` and `null` as a page does not, and a translation may hold a quote.
                let is_value = matches!(&value.kind, ExprKind::Literal(literal) if !matches!(literal, Literal::Text(_)))
                    || builtin_of(&value) == Some(Builtin::Translate);
                if is_trusted(&safety) && !is_value {
                    return value;
                }
                let safety = if is_trusted(&safety) { Safety::listed(&[Strategy::Html.name()]) } else { safety };
                ExprKind::Escape(Box::new(Escape { value, escaper: escaper(&safety), forced: false }))
            }
        };
        Expr { kind, span }
    }
}

fn escaper(safety: &Safety) -> Escaper {
    Escaper::Contextual(Covered::by(|strategy| safety.covers(strategy.name())))
}

fn is_trusted(safety: &Safety) -> bool {
    match safety {
        Safety::All => true,
        Safety::Branches(both) => is_trusted(&both.0) && is_trusted(&both.1),
        Safety::Nothing | Safety::For(_) => false,
    }
}

/// Whether every outcome of `value` needs all the escaping of its place.
fn is_data(value: &Expr, safety: &Safety) -> bool {
    match (&value.kind, safety) {
        (ExprKind::Conditional(_, then, otherwise), Safety::Branches(both)) => {
            is_data(then, &both.0) && is_data(otherwise, &both.1)
        }
        (ExprKind::Fallback(fallback), Safety::Branches(both)) => {
            is_data(&fallback.value, &both.0) && is_data(&fallback.otherwise, &both.1)
        }
        _ if matches!(builtin_of(value), Some(Builtin::JsonEncode | Builtin::UrlEncode | Builtin::Escape)) => false,
        (_, Safety::For(strategies)) => strategies.is_empty(),
        (_, safety) => matches!(safety, Safety::Nothing),
    }
}

//! Finds the operands that must be evaluated before an assignment to their right.

use std::collections::HashSet;

use crate::Span;
use crate::analyze::scope::CONTEXT;
use crate::syntax::ast::{Expr, ExprKind, Node, NodeKind, Template};
use crate::syntax::visit::{Visit, walk_expr, walk_node};
use crate::vocabulary::{Builtin, Infix};

/// The places of the operands whose value a later operand of the same expression or tag could change.
pub(super) fn early_operands(template: &Template) -> HashSet<Span> {
    let mut finder = Finder::default();
    finder.body(&template.body);
    finder.early
}

#[derive(Default)]
struct Finder<'t> {
    /// The operands met so far in each open expression, each with how many names were assigned up to its end.
    operands: Vec<(&'t Expr, usize)>,
    assigned: Vec<&'t str>,
    early: HashSet<Span>,
}

impl<'t> Finder<'t> {
    /// Runs `walk` over some operands, and with `in_turn` notes which of them are early.
    fn among(&mut self, in_turn: bool, walk: impl FnOnce(&mut Self)) {
        let first = self.operands.len();
        walk(self);
        let (mut later, mut counted) = (HashSet::new(), self.assigned.len());
        for (operand, count) in self.operands.drain(first..).rev().filter(|_| in_turn) {
            later.extend(&self.assigned[count..counted]);
            counted = count;
            if !later.is_empty() && depends_on(operand, &later) {
                self.early.insert(operand.span);
            }
        }
    }
}

impl<'t> Visit<'t> for Finder<'t> {
    fn node(&mut self, node: &'t Node) {
        let before = self.assigned.len();
        let in_turn = !matches!(node.kind, NodeKind::If { .. } | NodeKind::Match(_));
        self.among(in_turn, |this| walk_node(this, node));
        self.assigned.truncate(before);
    }

    fn expr(&mut self, expr: &'t Expr) {
        let before = self.assigned.len();
        self.among(!is_choice(expr), |this| walk_expr(this, expr));
        if let ExprKind::Assign(assignment) = &expr.kind {
            self.assigned.extend(assignment.target.names().into_iter().map(|name| &*name.text));
        } else if let ExprKind::Arrow(..) = expr.kind {
            self.assigned.truncate(before);
        }
        self.operands.push((expr, self.assigned.len()));
    }
}

/// Whether its first operand decides which others are evaluated. That one is held anyway, and may be undefined.
fn is_choice(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Binary(_, operator, _) if Infix::spelt(&operator.text).is_some_and(Infix::is_lazy))
        || matches!(&expr.kind, ExprKind::Filter(_, filter) if *filter.name.text == *Builtin::Default.spec().name)
        || matches!(expr.kind, ExprKind::Conditional(..))
}

/// Whether `operand` names one of `variables`, or calls something that could read them all.
fn depends_on(operand: &Expr, variables: &HashSet<&str>) -> bool {
    struct Search<'a>(&'a HashSet<&'a str>, bool);
    impl Visit<'_> for Search<'_> {
        fn expr(&mut self, expr: &Expr) {
            self.1 |= matches!(expr.kind, ExprKind::Function(_) | ExprKind::Assign(_))
                || matches!(&expr.kind, ExprKind::Variable(name) if &**name == CONTEXT || self.0.contains(&**name));
            if !self.1 {
                walk_expr(self, expr);
            }
        }
    }
    let mut search = Search(variables, false);
    search.expr(operand);
    search.1
}

//! Says what a body may read, so that a back end can skip the rest.

use super::ir::{Callee, Expr, ExprKind, For, Literal, Stmt};
use super::walk::{Walk, walk_expr, walk_stmt};

/// Whether anything may read this loop's `loop` variable. Whatever is handed all the variables counts: includes,
/// blocks, `_context`, and the user's callables.
pub fn reads_loop(each: &For) -> bool {
    let mut search = LoopSearch { found: false, in_inner_loop: false };
    each.condition.iter().for_each(|condition| search.expr(condition));
    search.body(&each.body);
    search.body(&each.otherwise);
    search.found
}

struct LoopSearch {
    found: bool,
    in_inner_loop: bool,
}

impl Walk<'_> for LoopSearch {
    fn stmt(&mut self, statement: &Stmt) {
        match statement {
            _ if self.found => {}
            Stmt::For(inner) => {
                self.expr(&inner.iterable);
                inner.condition.iter().for_each(|condition| self.expr(condition));
                self.body(&inner.otherwise);
                let outside = std::mem::replace(&mut self.in_inner_loop, true);
                self.body(&inner.body);
                self.in_inner_loop = outside;
            }
            _ => walk_stmt(self, statement),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Attribute(access) if self.in_inner_loop && is_loop(&access.object) => {
                self.found |= !matches!(&access.key.kind, ExprKind::Literal(Literal::Text(key)) if &**key != "parent");
            }
            ExprKind::Variable(_) => self.found |= is_loop(expr),
            ExprKind::Context | ExprKind::Block { .. } | ExprKind::Parent(_) | ExprKind::Include(_) => {
                self.found = true
            }
            ExprKind::Call(call) if matches!(call.callee, Callee::Custom(_)) => self.found = true,
            _ => walk_expr(self, expr),
        }
    }
}

fn is_loop(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Variable(name) if &**name == "loop")
}

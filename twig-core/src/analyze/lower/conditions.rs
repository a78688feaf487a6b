//! Lowers what is tested for being true, and the choices that depend on it.

use super::assignments::{self, Step};
use super::expressions::choice;
use super::{Lowered, Lowerer, build};
use crate::analyze::ir::{Expr, Stmt};
use crate::syntax::Dialect;
use crate::syntax::ast::{self, Node};
use crate::vocabulary::Builtin;
use crate::{Error, Span};

/// How many `elseif`s that assign may stand before a statement. Each puts the rest of its tag one level down.
const MAX_ASSIGNING: usize = 50;

impl Lowerer<'_> {
    pub(super) fn has_newest_rules(&self) -> bool {
        self.options.syntax.dialect == Dialect::V330
    }

    /// `value` as a condition. In 3.30, markup is as true as its text.
    pub(super) fn tested(&self, value: Expr) -> Expr {
        let span = value.span;
        let may_be_markup = self.has_newest_rules() && !value.is_never_text();
        if may_be_markup { build::call(Builtin::IsTrue, vec![value], span) } else { value }
    }

    pub(super) fn condition(&mut self, condition: &ast::Expr) -> Expr {
        let value = self.expr(condition);
        self.tested(value)
    }

    /// Lowers the `if` of a `for` or a `when`, before which no statement can run.
    pub(super) fn guard(&mut self, guard: &ast::Expr) -> Expr {
        let (steps, lowered) = self.apart(|this| this.condition(guard));
        if !steps.is_empty() {
            self.report(Error::syntax("this `if` cannot assign").with_help("assign in the body"), guard.span);
        }
        lowered
    }

    pub(super) fn conditional(
        &mut self,
        test: &ast::Expr,
        then: &ast::Expr,
        otherwise: Option<&ast::Expr>,
        span: Span,
    ) -> Lowered {
        let test = self.condition(test);
        let (first, then) = self.apart(|this| this.lower(then));
        let (second, otherwise) = match otherwise {
            Some(value) => self.apart(|this| this.lower(value)),
            None => (Vec::new(), Lowered::trusted(build::text("", span))),
        };
        let mut whole = choice(test, then, otherwise, span);
        self.schedule(&mut whole.expr, first, second);
        whole
    }

    /// Lowers `if`. An `elseif` that assigns becomes an `else` that holds its steps and another `if`.
    pub(super) fn branches(&mut self, written: &[(ast::Expr, Vec<Node>)], otherwise: &[Node]) -> Stmt {
        let outer = self.place.assigning_branches;
        let mut earlier: Vec<(Vec<_>, Vec<Step>)> = Vec::new();
        let mut branches = Vec::with_capacity(written.len());
        for (condition, body) in written {
            let (steps, test) = self.apart(|this| this.condition(condition));
            if branches.is_empty() || steps.is_empty() {
                self.keep_steps(steps);
            } else if self.place.assigning_branches < MAX_ASSIGNING {
                self.place.assigning_branches += 1;
                earlier.push((std::mem::take(&mut branches), steps));
            } else {
                let error = Error::syntax(format!("more than {MAX_ASSIGNING} `elseif`s in a row assign"));
                self.report(error.with_help("assign before the `if`"), condition.span);
            }
            branches.push((test, self.nested_body(body)));
        }
        let last = Stmt::If { branches, otherwise: self.nested_body(otherwise) };
        self.place.assigning_branches = outer;
        earlier.into_iter().rfold(last, |rest, (branches, steps)| {
            let mut otherwise = assignments::statements(steps);
            otherwise.push(rest);
            Stmt::If { branches, otherwise }
        })
    }
}

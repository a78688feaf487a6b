//! Compiles statements.

use std::mem;

use super::code::{Expr, ExprKind, For, Grow, Stmt, With};
use super::{Compiler, LoopUse};
use crate::Result;
use crate::analyze::ir::{self, Name};
use crate::analyze::scope::LOOP;
use crate::vocabulary::Builtin;

impl Compiler<'_> {
    pub(super) fn statements(&mut self, statements: &[ir::Stmt]) -> Result<Vec<Stmt>> {
        let pending = mem::take(&mut self.hoisted);
        let compile = |compiler: &mut Self| {
            let mut code = Vec::with_capacity(statements.len());
            for statement in statements {
                let statement = compiler.statement(statement)?;
                code.append(&mut compiler.hoisted);
                code.push(statement);
            }
            Ok(code)
        };
        let code = self.nested(compile, |code| vec![Stmt::Deep(code)])?;
        self.hoisted = pending;
        Ok(code)
    }

    fn statement(&mut self, statement: &ir::Stmt) -> Result<Stmt> {
        self.nodes += 1;
        Ok(match statement {
            ir::Stmt::Text(text) => Stmt::Text(text.clone()),
            ir::Stmt::Print(value) => print(self.expression(value)?),
            ir::Stmt::If { branches, otherwise } => {
                let branches = branches.iter().map(|(test, body)| Ok((self.expression(test)?, self.statements(body)?)));
                Stmt::If(branches.collect::<Result<_>>()?, self.statements(otherwise)?)
            }
            ir::Stmt::Match(tag) => Stmt::Match(Box::new(self.matching(tag)?)),
            ir::Stmt::For(definition) => Stmt::For(Box::new(self.for_loop(definition)?)),
            ir::Stmt::Set(assignments) => match assignments.as_slice() {
                [(name, value)] => self.assignment(name, value)?,
                several => {
                    let pairs =
                        several.iter().map(|(name, value)| Ok((self.unit.assigned(name), self.expression(value)?)));
                    Stmt::SetAll(pairs.collect::<Result<_>>()?)
                }
            },
            ir::Stmt::With { variables, only, body } => {
                let variables = self.optional(variables.as_ref())?;
                Stmt::With(Box::new(With { variables, only: *only, body: self.body(body)? }))
            }
            ir::Stmt::Do(value) => Stmt::Do(self.expression(value)?),
            ir::Stmt::Import(id) => {
                // A computed name is evaluated apart from this unit, and may read anything.
                self.loop_use = self.loop_use.max(LoopUse::Fields);
                self.reads_varargs = true;
                Stmt::Import(self.import(*id))
            }
            ir::Stmt::Flush => Stmt::Flush,
            ir::Stmt::Deprecated(message) => Stmt::Deprecated(self.expression(message)?),
        })
    }

    fn assignment(&mut self, name: &Name, value: &ir::Expr) -> Result<Stmt> {
        if let ir::ExprKind::Capture(body) = &value.kind {
            let body = self.statements(body)?;
            return Ok(Stmt::Capture(self.unit.assigned(name), body));
        }
        let Some((variable, additions)) = growth(name, value) else {
            let value = self.expression(value)?;
            return Ok(Stmt::Set(self.unit.assigned(name), value));
        };
        Ok(Stmt::Grow(Box::new(Grow {
            variable: self.expression(variable)?,
            merges: matches!(value.kind, ir::ExprKind::Call(_)),
            additions: additions.into_iter().map(|addition| self.expression(addition)).collect::<Result<_>>()?,
            slot: self.unit.assigned(name),
            span: value.span,
        })))
    }

    fn for_loop(&mut self, definition: &ir::For) -> Result<For> {
        let iterable = self.expression(&definition.iterable)?;
        let outer_names = self.unit.locals.len();
        self.unit.locals.extend([LOOP.into(), definition.value.clone()].into_iter().chain(definition.key.clone()));
        let counter = self.unit.assigned(&LOOP.into());
        let key = definition.key.as_ref().map(|name| self.unit.assigned(name));
        let value = self.unit.assigned(&definition.value);

        let outer_use = mem::replace(&mut self.loop_use, LoopUse::None);
        let (nodes_before, assignments_before) = (self.nodes, self.unit.assignments.len());
        let condition = self.optional(definition.condition.as_ref())?;
        let body = self.statements(&definition.body)?;
        self.unit.locals.truncate(outer_names);
        let otherwise = self.statements(&definition.otherwise)?;
        let mut assigned: Vec<_> = self.unit.assignments[assignments_before..].iter().map(|(_, slot)| *slot).collect();
        assigned.sort_unstable();
        assigned.dedup();

        // `loop.parent` shows everything around the loop.
        let own_use = mem::replace(&mut self.loop_use, outer_use);
        if own_use == LoopUse::Whole {
            self.exposes_variables();
        }
        let counter = (own_use != LoopUse::None).then_some(counter);
        let (keeps_parent, cost) = (own_use == LoopUse::Whole, self.nodes - nodes_before + 1);
        Ok(For { key, value, counter, keeps_parent, assigned, iterable, condition, body, otherwise, cost })
    }
}

/// A print statement, with autoescaping lifted out of its expression.
fn print(Expr { kind, span }: Expr) -> Stmt {
    match kind {
        ExprKind::Escape(escape) => match escape.automatic() {
            Some(strategy) => Stmt::Print(escape.value, Some(strategy)),
            None => Stmt::Print(Expr { kind: ExprKind::Escape(escape), span }, None),
        },
        kind => Stmt::Print(Expr { kind, span }, None),
    }
}

/// If `value` is `name ~ a ~ b` or `name|merge(a, b)`: the variable, and what is added to it.
fn growth<'a>(name: &Name, value: &'a ir::Expr) -> Option<(&'a ir::Expr, Vec<&'a ir::Expr>)> {
    let (first, additions) = match &value.kind {
        ir::ExprKind::Concat(parts) => {
            let (first, rest) = parts.split_first()?;
            (first, rest.iter().collect::<Vec<_>>())
        }
        ir::ExprKind::Call(call) if matches!(call.callee, ir::Callee::Builtin(Builtin::Merge)) => {
            let items = call.rest.iter().map(|entry| if let ir::Entry::Item(item) = entry { Some(item) } else { None });
            (call.arguments.first()?, items.collect::<Option<_>>()?)
        }
        _ => return None,
    };
    let grows = matches!(&first.kind, ir::ExprKind::Variable(variable) if variable == name) && !additions.is_empty();
    grows.then_some((first, additions))
}

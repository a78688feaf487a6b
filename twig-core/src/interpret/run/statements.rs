//! Runs statements.

use std::mem;

use super::print::print_plain;
use super::{Frame, Scope, Slot};
use crate::analyze::ir::Name;
use crate::interpret::compile::code::{Expr, Grow, SlotId, Stmt, With};
use crate::runtime::output::Output;
use crate::runtime::{Array, SafeFor, Value};
use crate::{Error, Result, Span};

impl Frame<'_> {
    pub(super) fn run(&mut self, statements: &[Stmt], out: &mut Output) -> Result<()> {
        if self.run.meter.is_some() {
            return statements.iter().try_for_each(|statement| self.statement(statement, out));
        }
        // Text and plain values, which are most of a page, share one cursor.
        let mut cursor = out.cursor();
        for statement in statements {
            match statement {
                Stmt::Text(text) => cursor.string(text),
                Stmt::Print(value, strategy) => {
                    let (value, strategy) = self.printed_part(value, *strategy)?;
                    if !self.peek(value).is_some_and(|value| print_plain(value, strategy, &mut cursor)) {
                        self.print(value, strategy, &mut cursor.nested())?;
                        cursor.resume();
                    }
                }
                _ => {
                    self.statement(statement, &mut cursor.nested())?;
                    cursor.resume();
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn statement(&mut self, statement: &Stmt, out: &mut Output) -> Result<()> {
        match statement {
            Stmt::Text(text) => {
                self.run.write(out, None, |sink| sink.push(text)).map_err(|error| self.in_text(error, text))
            }
            Stmt::Print(value, strategy) => self.print(value, *strategy, out),
            Stmt::If(branches, otherwise) => self.choose(branches, otherwise, out),
            Stmt::Match(tag) => self.matching(tag, out),
            Stmt::For(definition) => self.for_loop(definition, out),
            Stmt::Set(slot, value) => self.set(*slot, value),
            Stmt::SetAll(assignments) => self.set_all(assignments),
            Stmt::Grow(growth) => self.grow(growth),
            Stmt::Capture(slot, body) => self.capture(*slot, body),
            Stmt::With(with) => self.with(with, out),
            Stmt::Do(value) => self.eval(value).map(drop),
            Stmt::Import(import) => self.run_import(*import),
            Stmt::Flush => {
                out.cursor().flush();
                Ok(())
            }
            Stmt::Deprecated(message) => self.deprecated(message),
            Stmt::Deep(body) => {
                let run = self.run;
                run.descend(|| self.run(body, out))
            }
        }
    }

    /// Places an error at the template text that was being printed. Text keeps no span, so it is looked for.
    #[cold]
    fn in_text(&self, error: Error, text: &Name) -> Error {
        let first_line = text.trim_start().lines().next().unwrap_or_default();
        let start = self.template.source().text().find(first_line).unwrap_or(0) as u32;
        self.place(error, Span { start, end: start + first_line.len() as u32 })
    }

    #[inline]
    fn choose(&mut self, branches: &[(Expr, Vec<Stmt>)], otherwise: &[Stmt], out: &mut Output) -> Result<()> {
        for (condition, body) in branches {
            if self.is_true(condition)? {
                return self.run(body, out);
            }
        }
        if otherwise.is_empty() { Ok(()) } else { self.run(otherwise, out) }
    }

    #[inline]
    pub(super) fn assign(&mut self, slot: SlotId, value: Value) {
        self.variables.slots[slot] = Slot::Value(value);
    }

    fn set(&mut self, slot: SlotId, value: &Expr) -> Result<()> {
        let value = self.owned(value)?;
        self.assign(slot, value);
        Ok(())
    }

    fn set_all(&mut self, assignments: &[(SlotId, Expr)]) -> Result<()> {
        let values = assignments.iter().map(|(_, value)| self.owned(value)).collect::<Result<Vec<_>>>()?;
        assignments.iter().zip(values).for_each(|((slot, _), value)| self.assign(*slot, value));
        Ok(())
    }

    fn grow(&mut self, growth: &Grow) -> Result<()> {
        let mut grown = self.owned(&growth.variable)?;
        let additions = growth.additions.iter().map(|addition| self.owned(addition)).collect::<Result<Vec<_>>>()?;
        // With the variable's own hold gone, the value can change in place.
        self.variables.slots[growth.slot] = Slot::Undefined;
        let add = if growth.merges { Value::merge } else { Value::append };
        let added = additions.iter().try_for_each(|addition| add(&mut grown, addition.as_scalar(), &self.run.cx));
        self.assign(growth.slot, grown);
        self.at(growth.span, added)
    }

    fn capture(&mut self, slot: SlotId, body: &[Stmt]) -> Result<()> {
        let mut out = Output::capture();
        let capturing = mem::replace(&mut self.run.capturing, true);
        let result = self.run(body, &mut out);
        self.run.capturing = capturing;
        result?;
        self.assign(slot, Value::printed(out.into_string()?, SafeFor::All));
        Ok(())
    }

    fn with(&mut self, with: &With, out: &mut Output) -> Result<()> {
        let variables = with.variables.as_ref().map(|variables| self.mapping(variables, "with")).transpose()?;
        let outer = if with.only { Scope::Empty } else { self.scope() };
        let scope = variables.as_deref().map_or(outer, |variables| Scope::Mapping(variables, &outer));
        self.run.enter(self.entrance(&with.body.layout, scope), Vec::new(), |frame| frame.run(&with.body.code, out))
    }

    /// The variables that `with` or `include` is given.
    pub(super) fn mapping(&self, variables: &Expr, user: &str) -> Result<std::sync::Arc<Array<Value>>> {
        let value = self.eval(variables)?;
        value.as_scalar().items().map(|items| items.into_owned()).ok_or_else(|| {
            let message =
                format!("the variables of `{user}` must be a mapping, found {}", value.as_scalar().described());
            self.place(Error::runtime(message), variables.span)
        })
    }

    fn deprecated(&self, message: &Expr) -> Result<()> {
        let value = self.eval(message)?;
        let text = self.at(message.span, value.as_scalar().text(&self.run.cx))?;
        if let Some(handler) = &self.run.env().extensions.on_deprecation {
            self.at(message.span, self.run.work(100 + text.len()))?;
            handler(&self.place(Error::runtime(text), message.span));
        }
        Ok(())
    }
}

//! Prints expressions, without building their values where they can write straight to the output.

use super::{Frame, Run};
use crate::analyze::contextual::Place;
use crate::analyze::ir::{Escaper, When};
use crate::interpret::compile::code::{Expr, ExprKind, Printer};
use crate::interpret::sandbox::Metered;
use crate::runtime::escape::Escaping;
use crate::runtime::output::{Cursor, Output};
use crate::runtime::value::Repr;
use crate::runtime::{SafeFor, Sink, Value};
use crate::{Result, Span, Strategy};

impl Run<'_> {
    /// Lends `write` a sink that escapes onto `out`. All that the sandbox prints passes here, to be counted.
    #[inline]
    pub(super) fn write(
        &self,
        out: &mut Output,
        strategy: Option<Strategy>,
        write: impl FnOnce(&mut dyn Sink) -> Result<()>,
    ) -> Result<()> {
        let Some(meter) = self.meter else { return write(&mut out.sink(strategy)) };
        let mut metered = Metered { sink: out, meter, capturing: self.capturing };
        match strategy {
            Some(strategy) => write(&mut Escaping(&mut metered, strategy)),
            None => write(&mut metered),
        }
    }

    /// What `print` writes, as a string.
    pub fn captured(&self, print: impl FnOnce(&Self, &mut Output) -> Result<()>) -> Result<String> {
        let mut out = Output::capture();
        self.starting_at(Place::default(), || print(&Self { capturing: true, ..*self }, &mut out))?;
        out.into_string()
    }
}

impl Frame<'_> {
    /// Prints `expression` as autoescaping does: numbers and markup pass unchanged.
    #[inline(never)]
    pub(super) fn print(&self, expression: &Expr, strategy: Option<Strategy>, out: &mut Output) -> Result<()> {
        match &expression.kind {
            ExprKind::Concat(_) | ExprKind::TextNative(_) => {
                self.run.write(out, strategy, |sink| self.write_text(expression, sink))
            }
            ExprKind::Escape(escape) if strategy.is_none() && escape.automatic().is_some() => {
                self.print(&escape.value, escape.automatic(), out)
            }
            ExprKind::Escape(escape) if matches!(escape.escaper, Escaper::Contextual(_)) => {
                self.print_placed(&escape.value, out)
            }
            ExprKind::Fallback(fallback) if strategy.is_none() && self.run.session.placing.is_some() => {
                let span = fallback.value.span;
                match (self.kept(fallback)?, &fallback.escape) {
                    (Some(value), Some(Escaper::Contextual(_))) => self.print_fitted(&value, span, out),
                    (Some(value), escaper) => {
                        self.at(span, self.print_value(&*self.escaped_if(value, escaper.as_ref(), span)?, None, out))
                    }
                    (None, _) => self.print(&fallback.otherwise, None, out),
                }
            }
            ExprKind::Deep(inner) if self.run.session.placing.is_some() => {
                self.at(expression.span, self.run.descend(|| self.print(inner, strategy, out)))
            }
            ExprKind::Conditional(parts) if strategy.is_none() => {
                self.print(&parts[if self.is_true(&parts[0])? { 1 } else { 2 }], None, out)
            }
            ExprKind::Printer(printer) if strategy.is_none() || matches!(**printer, Printer::Macro(_)) => {
                self.run_printer(&self.run, printer, expression.span, out)
            }
            _ => self.at(expression.span, self.print_value(&*self.eval(expression)?, strategy, out)),
        }
    }

    /// The branch that printing `expression` comes down to, if it is a choice, and the strategy for that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn printed_part<'e>(
        &self,
        expression: &'e Expr,
        strategy: Option<Strategy>,
    ) -> Result<(&'e Expr, Option<Strategy>)> {
        let part = match (&expression.kind, strategy) {
            (ExprKind::Conditional(parts), None) => &parts[if self.is_true(&parts[0])? { 1 } else { 2 }],
            (ExprKind::Fallback(fallback), None) if fallback.when == When::Null => {
                match (self.peek(&fallback.value), &fallback.escape) {
                    (Some(value), _) if value.is_null() => &fallback.otherwise,
                    (Some(_), Some(Escaper::Builtin(strategy))) => return Ok((&fallback.value, Some(*strategy))),
                    _ => expression,
                }
            }
            _ => return Ok((expression, strategy)),
        };
        Ok(match &part.kind {
            ExprKind::Escape(escape) if escape.automatic().is_some() => (&escape.value, escape.automatic()),
            _ => (part, None),
        })
    }

    #[inline]
    fn print_value(&self, value: &Value, strategy: Option<Strategy>, out: &mut Output) -> Result<()> {
        if self.run.meter.is_none() && print_plain(value, strategy, &mut out.cursor()) {
            return Ok(());
        }
        let value = value.as_scalar();
        let strategy = strategy.filter(|_| value.needs_escaping(strategy, false));
        self.run.write(out, strategy, |sink| value.write(sink, &self.run.cx))
    }

    /// Writes the text of `expression` to `sink`.
    pub(super) fn write_text(&self, expression: &Expr, sink: &mut dyn Sink) -> Result<()> {
        let written = match &expression.kind {
            ExprKind::Concat(parts) => parts.iter().try_for_each(|part| self.write_text(part, sink)),
            ExprKind::TextNative(call) => self.with_arguments(call, |values| (call.callee)(sink, &self.run.cx, values)),
            _ => {
                let value = self.eval(expression)?;
                self.run
                    .cx
                    .scan(value.as_str().map_or(0, str::len))
                    .and_then(|()| value.as_scalar().write(sink, &self.run.cx))
            }
        };
        self.at(expression.span, written)
    }

    /// Runs a block, macro or include onto `out`.
    pub(super) fn run_printer(&self, run: &Run, printer: &Printer, span: Span, out: &mut Output) -> Result<()> {
        self.landing(span, || match printer {
            Printer::Block { name, template } => self.print_block(run, name, template.as_ref(), span, out),
            Printer::Parent(name) => self.print_parent_block(run, name, span, out),
            Printer::Macro(call) => self.call_macro(run, call, span, out),
            Printer::Include(include) => self.include(run, include, span, out),
        })?;
        // Calls that multiply need not go on once nothing more can be written.
        if out.failed() { self.at(span, status(out)) } else { Ok(()) }
    }

    /// What a block, macro or include prints, as a value.
    pub(super) fn printed(&self, printer: &Printer, span: Span) -> Result<Value> {
        let text = self.at(span, self.run.captured(|run, out| self.run_printer(run, printer, span, out)))?;
        let gives_markup = match printer {
            Printer::Block { .. } | Printer::Parent(_) => false,
            Printer::Macro(_) => true,
            Printer::Include(include) => include.gives_markup,
        };
        Ok(if gives_markup { Value::printed(text, SafeFor::All) } else { text.into() })
    }
}

/// Prints `value` if it is an integer or text, which cannot fail. It counts nothing, so it is not for the sandbox.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn print_plain(value: &Value, strategy: Option<Strategy>, cursor: &mut Cursor) -> bool {
    match (&value.0, strategy) {
        (Repr::Int(number), _) => cursor.int(*number),
        (Repr::Text(text), Some(strategy)) => cursor.escaped(text, strategy),
        (Repr::Text(text), None) => cursor.string(text),
        (Repr::Markup(text), _) => cursor.string(text),
        _ => return false,
    }
    true
}

/// Why `out` failed, if it did.
#[cold]
pub(super) fn status(out: &mut Output) -> Result<()> {
    out.push("")
}

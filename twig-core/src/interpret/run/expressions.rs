//! Evaluates expressions. A value that is only read is borrowed from its variable.

use std::borrow::Cow;

use super::variables::entries;
use super::{Frame, Slot};
use crate::analyze::ir::{Escaper, When};
use crate::interpret::compile::code::{Attribute, Entry, Expr, ExprKind, Fallback, KnownKey, LoopField, SlotId};
use crate::runtime::{Array, Collector, Key, Scalar, Value, escape};
use crate::{Error, Result, Span};

impl Frame<'_> {
    /// The value of a constant, a variable or one of a variable's keys, if that is all it takes to find it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn peek<'v>(&'v self, expression: &'v Expr) -> Option<&'v Value> {
        let variable = |slot: SlotId| self.variables.slots[slot].get();
        match &expression.kind {
            ExprKind::Constant(value) => Some(value),
            ExprKind::Variable(slot, _) => variable(*slot),
            ExprKind::Attribute(attribute) => match (&attribute.object.kind, &attribute.known_key) {
                (ExprKind::Variable(slot, _), Some(key)) => key.find(variable(*slot)?),
                (ExprKind::Attribute(inner), Some(key)) => self.peek_further(inner, key),
                _ => None,
            },
            _ => None,
        }
    }

    /// As [`Self::peek`], for the second key in `a.b.c`.
    #[inline(never)]
    fn peek_further<'v>(&'v self, inner: &Attribute, key: &KnownKey) -> Option<&'v Value> {
        let ExprKind::Variable(slot, _) = inner.object.kind else { return None };
        key.find(inner.known_key.as_ref()?.find(self.variables.slots[slot].get()?)?)
    }

    /// As [`Self::peek`], or a field of `loop`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn peek_scalar<'v>(&'v self, expression: &'v Expr) -> Option<Scalar<'v>> {
        match &expression.kind {
            ExprKind::LoopField(slot, field, _) => self.loop_field(*slot, *field),
            _ => self.peek(expression).map(Value::as_scalar),
        }
    }

    #[inline]
    pub(super) fn eval<'v>(&'v self, expression: &'v Expr) -> Result<Cow<'v, Value>> {
        match self.peek(expression) {
            Some(value) => Ok(Cow::Borrowed(value)),
            None => self.compute(expression),
        }
    }

    #[inline]
    pub(super) fn owned(&self, expression: &Expr) -> Result<Value> {
        self.eval(expression).map(Cow::into_owned)
    }

    #[inline]
    pub(super) fn is_true(&self, expression: &Expr) -> Result<bool> {
        match self.peek(expression) {
            Some(value) => Ok(value.is_true()),
            None => self.test(expression),
        }
    }

    /// Evaluates a condition, without making a value of what is a boolean already.
    #[inline(never)]
    fn test(&self, expression: &Expr) -> Result<bool> {
        match &expression.kind {
            ExprKind::BoolNative(call) => {
                self.at(expression.span, self.with_arguments(call, |values| (call.callee)(&self.run.cx, values)))
            }
            ExprKind::Defined(value) => self.at(expression.span, self.is_defined(value)),
            ExprKind::Not(value) => Ok(!self.is_true(value)?),
            ExprKind::And(sides) => Ok(self.is_true(&sides[0])? && self.is_true(&sides[1])?),
            ExprKind::Or(sides) => Ok(self.is_true(&sides[0])? || self.is_true(&sides[1])?),
            ExprKind::LoopField(slot, field, plain) => {
                self.loop_field(*slot, *field).map_or_else(|| self.is_true(plain), |field| Ok(field.is_true()))
            }
            _ => self.compute(expression).map(|value| value.is_true()),
        }
    }

    #[inline]
    fn loop_field(&self, slot: SlotId, field: LoopField) -> Option<Scalar<'static>> {
        if let Slot::Loop(counter) = &self.variables.slots[slot] { counter.field(field) } else { None }
    }

    /// Evaluates what may pass on another's value.
    #[inline(never)]
    fn compute<'v>(&'v self, expression: &'v Expr) -> Result<Cow<'v, Value>> {
        let span = expression.span;
        match &expression.kind {
            ExprKind::Constant(value) => Ok(Cow::Borrowed(value)),
            ExprKind::Variable(slot, name) => match self.read(*slot, span)? {
                Some(value) => Ok(value),
                None => self.undefined_variable(name, span),
            },
            ExprKind::Attribute(attribute) => self.attribute(attribute, span),
            ExprKind::LoopField(slot, field, plain) => {
                self.loop_field(*slot, *field).map_or_else(|| self.eval(plain), |field| Ok(Cow::Owned(field.into())))
            }
            ExprKind::Native(call) | ExprKind::Range(call) => {
                let value = self.with_arguments(call, |values| (call.callee)(&self.run.cx, values));
                self.at(span, value).map(Cow::Owned)
            }
            ExprKind::Conditional(parts) => self.eval(&parts[if self.is_true(&parts[0])? { 1 } else { 2 }]),
            ExprKind::Fallback(fallback) => self.fallback(fallback),
            ExprKind::Escape(escape) => self.escaped(self.eval(&escape.value)?, &escape.escaper, escape.forced, span),
            ExprKind::Deep(inner) => self.at(span, self.run.descend(|| self.eval(inner))),
            ExprKind::Context
            | ExprKind::Array(_)
            | ExprKind::Shaped(_)
            | ExprKind::BoolNative(_)
            | ExprKind::Defined(_)
            | ExprKind::Not(_)
            | ExprKind::And(_)
            | ExprKind::Or(_)
            | ExprKind::Concat(_)
            | ExprKind::TextNative(_)
            | ExprKind::Special(_)
            | ExprKind::Custom(_)
            | ExprKind::Arrow(_)
            | ExprKind::Printer(_) => self.at(span, self.build(expression)).map(Cow::Owned),
        }
    }

    /// Evaluates what makes a new value.
    #[inline(never)]
    fn build(&self, expression: &Expr) -> Result<Value> {
        match &expression.kind {
            ExprKind::Context => self.snapshot().map(Value::from),
            ExprKind::Array(entries) => self.array(entries).map(Value::from),
            ExprKind::Shaped(values) => {
                self.run.allocate_array(values.len())?;
                values.try_map(|_, value| self.owned(value)).map(Value::from)
            }
            ExprKind::BoolNative(_) | ExprKind::Defined(_) | ExprKind::Not(_) | ExprKind::And(_) | ExprKind::Or(_) => {
                self.test(expression).map(Value::from)
            }
            ExprKind::Concat(_) | ExprKind::TextNative(_) => {
                let mut text = Collector::new(&self.run.cx, String::new());
                self.write_text(expression, &mut text).map(|()| text.finish().into())
            }
            ExprKind::Special(call) => self.special(call, expression.span),
            ExprKind::Custom(call) => self.custom(call),
            ExprKind::Arrow(arrow) => self.closure(arrow),
            ExprKind::Printer(printer) => self.printed(printer, expression.span),
            ExprKind::Constant(_)
            | ExprKind::Variable(..)
            | ExprKind::Attribute(_)
            | ExprKind::LoopField(..)
            | ExprKind::Native(_)
            | ExprKind::Range(_)
            | ExprKind::Conditional(_)
            | ExprKind::Fallback(_)
            | ExprKind::Escape(_)
            | ExprKind::Deep(_) => self.owned(expression),
        }
    }

    /// The value of a variable, if it is defined.
    pub(super) fn read(&self, slot: SlotId, span: Span) -> Result<Option<Cow<'_, Value>>> {
        Ok(match &self.variables.slots[slot] {
            Slot::Undefined => None,
            Slot::Borrowed(value) => Some(Cow::Borrowed(*value)),
            Slot::Value(value) => Some(Cow::Borrowed(value)),
            Slot::Loop(counter) => {
                self.at(span, self.run.work(20).and_then(|()| self.run.allocate_array(12)))?;
                Some(Cow::Owned(counter.to_value()))
            }
            Slot::Unavailable(_, marker) => return Err(self.place(self.lacking(marker.error()), span)),
        })
    }

    #[cold]
    fn undefined_variable<'v>(&self, name: &str, span: Span) -> Result<Cow<'v, Value>> {
        if !self.run.env().config.strict_variables {
            return Ok(Cow::Owned(Value::NULL));
        }
        let (known, _) = self.scope().snapshot(&self.run.session.globals);
        let names = known.iter().filter_map(|(key, _)| if let Scalar::Text(key) = key { Some(key) } else { None });
        let error = Error::runtime(format!("unknown variable `{name}`")).suggesting(name, names.take(1000));
        Err(self.place(self.lacking(error), span))
    }

    fn fallback<'v>(&'v self, fallback: &'v Fallback) -> Result<Cow<'v, Value>> {
        match self.kept(fallback)? {
            Some(value) => self.escaped_if(value, fallback.escape.as_ref(), fallback.value.span),
            None => self.eval(&fallback.otherwise),
        }
    }

    /// The value of `fallback`, unless its stand-in is needed.
    pub(super) fn kept<'v>(&'v self, fallback: &'v Fallback) -> Result<Option<Cow<'v, Value>>> {
        let span = fallback.value.span;
        Ok(match fallback.when {
            When::False => Some(self.eval(&fallback.value)?).filter(|value| value.is_true()),
            When::NotTrue => Some(self.eval(&fallback.value)?).filter(|value| value.as_scalar().is_true_as_text()),
            When::Null => self.probe(&fallback.value)?.filter(|value| !value.is_null()),
            When::Empty => match self.probe(&fallback.value)? {
                Some(value) if !self.at(span, value.as_scalar().is_empty(&self.run.cx))? => Some(value),
                _ => None,
            },
        })
    }

    pub(super) fn escaped_if<'v>(
        &self,
        value: Cow<'v, Value>,
        escaper: Option<&Escaper>,
        span: Span,
    ) -> Result<Cow<'v, Value>> {
        match escaper {
            Some(escaper) => self.escaped(value, escaper, false, span),
            None => Ok(value),
        }
    }

    pub(super) fn escaped<'v>(
        &self,
        value: Cow<'v, Value>,
        escaper: &Escaper,
        forced: bool,
        span: Span,
    ) -> Result<Cow<'v, Value>> {
        let escaped = self.at(span, self.escaped_text(&value, escaper, forced, span))?;
        Ok(escaped.map_or(value, |text| Cow::Owned(text.into())))
    }

    fn escaped_text(&self, value: &Value, escaper: &Escaper, forced: bool, span: Span) -> Result<Option<String>> {
        let (cx, scalar) = (&self.run.cx, value.as_scalar());
        self.run.work(value.as_str().map_or(0, str::len) / 4)?;
        Ok(match escaper {
            Escaper::Builtin(strategy) => escape::value(cx, scalar, *strategy, forced)?,
            Escaper::Custom(name) if scalar.needs_escaping(None, forced) => {
                let escaped = self.run.env().escape(name, &scalar.text(cx)?)?;
                cx.charge(escaped.len(), 1)?;
                Some(escaped)
            }
            Escaper::Custom(_) => None,
            Escaper::Contextual(_) => Some(self.fitted(value, span, &mut escape::Attribute::default())?.into_owned()),
        })
    }

    /// Evaluates an array's entries, or a call's arguments.
    pub(super) fn array(&self, items: &[Entry]) -> Result<Array<Value>> {
        let mut array = Array::with_capacity(items.len());
        self.run.allocate_array(items.len())?;
        for entry in items {
            match entry {
                Entry::Item(value) => array.push(self.owned(value)?),
                Entry::Pair(key, value) => array.insert(self.key(key)?, self.owned(value)?),
                Entry::Spread(items) => self.at(items.span, self.spread(items, &mut array))?,
            }
        }
        Ok(array)
    }

    fn key(&self, expression: &Expr) -> Result<Key> {
        let key = self.eval(expression)?;
        let length = key.as_str().map_or(0, str::len);
        let charged = self.run.cx.scan(length).and_then(|()| self.run.cx.charge(length, 1));
        self.at(expression.span, charged.and_then(|()| key.as_scalar().key()))
    }

    fn spread(&self, items: &Expr, array: &mut Array<Value>) -> Result<()> {
        let items = self.eval(items)?;
        let items = items.as_scalar().items_for("...")?;
        self.run.work(items.len())?;
        self.run.cx.charge(items.key_bytes(), 1)?;
        self.run.allocate_array(array.len() + items.len())?;
        for (key, value) in entries(&items) {
            match key {
                Key::Int(_) => array.push(value.clone()),
                Key::Text(_) => array.insert(key, value.clone()),
            }
        }
        Ok(())
    }
}

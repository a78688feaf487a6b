//! Runs `for` loops.

use std::borrow::Cow;
use std::sync::Arc;

use super::variables::Counter;
use super::{Frame, Slot};
use crate::Result;
use crate::interpret::compile::code::{Expr, ExprKind, For};
use crate::runtime::builtins::range::Steps;
use crate::runtime::output::Output;
use crate::runtime::{Scalar, Value};

impl<'a> Frame<'a> {
    pub(super) fn for_loop(&mut self, definition: &For, out: &mut Output) -> Result<()> {
        let mut iterable = &definition.iterable;
        while let ExprKind::Deep(inner) = &iterable.kind {
            iterable = inner;
        }
        if let ExprKind::Range(call) = &iterable.kind {
            let steps = self.with_arguments(call, |bounds| Steps::new(&self.run.cx, bounds[0], bounds[1], bounds[2]));
            let steps = self.at(iterable.span, steps)?;
            return self.iterate(definition, steps.map(Scalar::to_value), Value::from, out);
        }
        if let Some(items) = self.lasting(iterable).and_then(Value::as_array) {
            return self.iterate(
                definition,
                items.values().iter(),
                |position| items.owned_key_at(position).into(),
                out,
            );
        }
        // As in PHP Twig, what cannot be iterated has no items.
        let items = self.eval(iterable)?.as_scalar().items().map(Cow::into_owned).unwrap_or_default();
        self.iterate(definition, items.values().iter().cloned(), |position| items.owned_key_at(position).into(), out)
    }

    /// The value of `expression`, if it is part of something that outlasts this frame, whatever the loop assigns.
    fn lasting(&self, expression: &Expr) -> Option<&'a Value> {
        match &expression.kind {
            ExprKind::Variable(slot, _) => match self.variables.slots[*slot] {
                Slot::Borrowed(value) => Some(value),
                _ => None,
            },
            ExprKind::Attribute(attribute) => attribute.known_key.as_ref()?.find(self.lasting(&attribute.object)?),
            _ => None,
        }
    }

    /// Runs the loop with Twig's scoping: its own variables hide outer ones, and new ones end with it.
    fn iterate(
        &mut self,
        definition: &For,
        values: impl ExactSizeIterator<Item: Into<Slot<'a>>>,
        key_at: impl Fn(usize) -> Value,
        out: &mut Output,
    ) -> Result<()> {
        let parent = if definition.keeps_parent {
            Some(Arc::new(self.at(definition.iterable.span, self.snapshot())?))
        } else {
            None
        };
        let own = [definition.counter, definition.key, Some(definition.value)];
        // Few loops hide or assign anything, so these lists seldom allocate.
        let (mut hidden, mut new) = (Vec::new(), Vec::new());
        for &slot in own.iter().flatten() {
            if self.variables.slots[slot].is_defined() {
                hidden.push((slot, self.variables.slots[slot].clone()));
            }
        }
        for &slot in &definition.assigned {
            if !self.variables.slots[slot].is_defined() {
                new.push(slot);
            }
        }

        let counter = Counter { index: 0, length: definition.condition.is_none().then_some(values.len()), parent };
        let repeated = self.repeat(definition, values, key_at, counter, out);
        self.at(definition.iterable.span, repeated)?;

        let slots = &mut self.variables.slots;
        own.iter().flatten().chain(&new).for_each(|&slot| slots[slot] = Slot::Undefined);
        hidden.into_iter().for_each(|(slot, outer)| slots[slot] = outer);
        Ok(())
    }

    fn repeat(
        &mut self,
        definition: &For,
        values: impl Iterator<Item: Into<Slot<'a>>>,
        key_at: impl Fn(usize) -> Value,
        mut counter: Counter,
        out: &mut Output,
    ) -> Result<()> {
        self.count(definition, &counter);
        let next_turn = self.run.session.fan_out.start_loop();
        for (position, value) in values.enumerate() {
            next_turn();
            self.run.work(definition.cost)?;
            if let Some(slot) = definition.key {
                self.assign(slot, key_at(position));
            }
            match (&mut self.variables.slots[definition.value], value.into()) {
                // Writing only the pointer spares moving the whole slot.
                (Slot::Borrowed(current), Slot::Borrowed(next)) => *current = next,
                (slot, value) => *slot = value,
            }
            if let Some(condition) = &definition.condition
                && !self.is_true(condition)?
            {
                continue;
            }
            self.run(&definition.body, out)?;
            if out.failed() {
                return super::print::status(out);
            }
            counter.index += 1;
            self.count(definition, &counter);
        }
        if counter.index == 0 { self.run(&definition.otherwise, out) } else { Ok(()) }
    }

    #[inline]
    fn count(&mut self, definition: &For, counter: &Counter) {
        match definition.counter.map(|slot| &mut self.variables.slots[slot]) {
            Some(Slot::Loop(current)) if counter.index > 0 => current.index = counter.index,
            Some(slot) => *slot = Slot::Loop(counter.clone()),
            None => {}
        }
    }
}

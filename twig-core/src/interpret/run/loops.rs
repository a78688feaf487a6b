//! Runs `for` loops.

use std::sync::Arc;

use super::variables::Counter;
use super::{Frame, Slot};
use crate::Result;
use crate::interpret::compile::code::{ExprKind, For};
use crate::runtime::builtins::range::Steps;
use crate::runtime::output::Output;
use crate::runtime::{Scalar, Value};

impl Frame<'_> {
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
        // As in PHP Twig, what cannot be iterated has no items.
        let items = self.eval(iterable)?.as_scalar().items().map(|items| items.into_owned());
        match items {
            Some(items) => {
                self.iterate(definition, items.values().iter().cloned(), |at| items.owned_key_at(at).into(), out)
            }
            None => self.iterate(definition, [].iter().cloned(), Value::from, out),
        }
    }

    /// Runs the loop with Twig's scoping: its own variables hide outer ones, and new ones end with it.
    fn iterate(
        &mut self,
        definition: &For,
        values: impl ExactSizeIterator<Item = Value>,
        key_at: impl Fn(usize) -> Value,
        out: &mut Output,
    ) -> Result<()> {
        let parent = (definition.keeps_parent.then(|| self.snapshot().map(Arc::new))).transpose();
        let parent = self.at(definition.iterable.span, parent)?;
        let slots = &mut self.variables.slots;
        let own = [definition.counter, definition.key, Some(definition.value)];
        let hidden = own.map(|slot| slot.map(|slot| (slot, slots[slot].clone())));
        let new: Vec<_> = definition.assigned.iter().filter(|&&slot| matches!(slots[slot], Slot::Undefined)).collect();

        let counter = Counter { index: 0, length: definition.condition.is_none().then_some(values.len()), parent };
        self.repeat(definition, values, key_at, counter, out)?;

        let slots = &mut self.variables.slots;
        new.into_iter().for_each(|&slot| slots[slot] = Slot::Undefined);
        hidden.into_iter().flatten().for_each(|(slot, outer)| slots[slot] = outer);
        Ok(())
    }

    fn repeat(
        &mut self,
        definition: &For,
        values: impl Iterator<Item = Value>,
        key_at: impl Fn(usize) -> Value,
        mut counter: Counter,
        out: &mut Output,
    ) -> Result<()> {
        self.count(definition, &counter);
        for (position, value) in values.enumerate() {
            self.at(definition.iterable.span, self.run.work(definition.cost))?;
            if let Some(slot) = definition.key {
                self.assign(slot, key_at(position));
            }
            self.assign(definition.value, value);
            if let Some(condition) = &definition.condition
                && !self.is_true(condition)?
            {
                continue;
            }
            self.run(&definition.body, out)?;
            if out.failed() {
                return self.at(definition.iterable.span, super::print::status(out));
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

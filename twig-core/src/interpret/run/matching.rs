//! Runs `match`, on enums as serde gives them.

use std::mem;

use super::{Frame, Slot};
use crate::analyze::ir::{Fields, Items, Literal, Name, Pattern, PatternKind, Variant};
use crate::interpret::compile::constant;
use crate::interpret::compile::matching::{Arm, Match};
use crate::interpret::stack;
use crate::runtime::builtins::variants::{self, Tagged};
use crate::runtime::output::Output;
use crate::runtime::{Scalar, Value};
use crate::{Error, Result};

impl Frame<'_> {
    pub(super) fn matching(&mut self, tag: &Match, out: &mut Output) -> Result<()> {
        let value = self.owned(&tag.value)?;
        for arm in &tag.arms {
            let mut trial = Trial { frame: self, nests_options: tag.nests_options, bound: Vec::new() };
            if !trial.fits(&arm.pattern, &value)? {
                continue;
            }
            let mut bound = trial.bound;
            bound.sort_unstable_by_key(|(name, _)| *name);
            if self.run_arm(arm, bound.into_iter().map(|(_, value)| value), out)? {
                return Ok(());
            }
        }
        Err(self.place(self.lacking(variants::no_arm(&value)), tag.value.span))
    }

    /// Runs `arm` with the values of its bindings if its guard holds, and says whether it did.
    fn run_arm<'v>(&mut self, arm: &Arm, values: impl Iterator<Item = &'v Value>, out: &mut Output) -> Result<bool> {
        let slots = || arm.bindings.iter().map(|(_, slot)| *slot);
        let hide =
            |(slot, value): (usize, &Value)| mem::replace(&mut self.variables.slots[slot], Slot::Value(value.clone()));
        let hidden: Vec<_> = slots().zip(values).map(hide).collect();
        let holds = arm.guard.as_ref().map_or(Ok(true), |guard| self.is_true(guard))?;
        if holds {
            self.run(&arm.body, out)?;
        }
        slots().zip(hidden).for_each(|(slot, outer)| self.variables.slots[slot] = outer);
        Ok(holds)
    }
}

/// One pattern being tried.
struct Trial<'f, 'v> {
    frame: &'f Frame<'f>,
    nests_options: bool,
    bound: Vec<(&'v Name, &'v Value)>,
}

impl<'v> Trial<'_, 'v> {
    fn fits(&mut self, pattern: &'v Pattern, value: &'v Value) -> Result<bool> {
        let fits = match &pattern.kind {
            PatternKind::Any => return Ok(true),
            PatternKind::Binding(name) => {
                self.bound.push((name, value));
                return Ok(true);
            }
            PatternKind::Literal(Literal::Text(text)) => return Ok(variants::is_literal(value, Scalar::Text(text))),
            PatternKind::Literal(literal) => return Ok(variants::is_literal(value, constant(literal).as_scalar())),
            PatternKind::Variant(variant) => stack::with_room(|| self.variant(variant, value)),
            PatternKind::Sequence(items) => {
                stack::with_room(|| variants::items(value).map_or(Ok(false), |values| self.items(items, values)))
            }
            PatternKind::Alternatives(alternatives) => self.any(alternatives, value),
        };
        self.frame.at(pattern.span, fits)
    }

    fn any(&mut self, alternatives: &'v [Pattern], value: &'v Value) -> Result<bool> {
        let before = self.bound.len();
        for alternative in alternatives {
            self.bound.truncate(before);
            if self.fits(alternative, value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn items(&mut self, items: &'v Items, values: &'v [Value]) -> Result<bool> {
        let Some(placed) = items.placed(values.len()) else { return Ok(false) };
        for (position, pattern) in placed {
            if !self.fits(pattern, &values[position])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn variant(&mut self, variant: &'v Variant, value: &'v Value) -> Result<bool> {
        if variant.is_of_option() {
            return self.option(variant, value);
        }
        let (name, tagged) = (&*variant.name.text, Tagged::of(value));
        // The page must not change with the next build, and there the value is known to be an enum.
        if self.is_reloading() && !tagged.is_some_and(Tagged::is_declared) {
            return Err(self.frame.lacking(variants::not_tagged(value, name)));
        }
        let renamed = tagged.filter(|own| self.frame.run.env().renamed_variants.contains(&(name, own.name())));
        let Some(tagged) = renamed.or(variants::variant(&self.frame.run.cx, value, name)?) else { return Ok(false) };
        match &variant.fields {
            Fields::Unit => Ok(true),
            Fields::Tuple(items) => self.tuple_fields(items, tagged),
            Fields::Named { fields, .. } => {
                for (field, pattern) in fields {
                    let value = tagged.field(&self.frame.run.cx, &field.text).map_err(|e| self.frame.lacking(e));
                    if !self.fits(pattern, self.frame.at(field.span, value)?)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    fn tuple_fields(&mut self, items: &'v Items, tagged: Tagged<'v>) -> Result<bool> {
        match (&items.patterns[..], items.rest) {
            ([], _) => Ok(true),
            ([only], None) => self.fits(only, tagged.content()?),
            (all, rest) => self.items(items, tagged.items_for(all.len(), rest.is_some())?),
        }
    }

    /// serde writes `None` as null, and `Some(x)` as `x`.
    fn option(&mut self, variant: &'v Variant, value: &'v Value) -> Result<bool> {
        let name = &*variant.name.text;
        if variant.owner.is_empty() && Tagged::of(value).is_some_and(|own| own.is_declared() && own.is(name)) {
            let error = Error::runtime(format!("cannot tell `Option::{name}` from this enum's own `{name}`"));
            return Err(error.with_help("write the variant with its enum"));
        }
        if self.nests_options && self.is_reloading() && value.is_null() {
            return Err(self.frame.lacking(Error::runtime("serde writes `None` and `Some(None)` alike")));
        }
        match (name, &variant.fields) {
            ("None", Fields::Unit) => Ok(value.is_null()),
            ("Some", Fields::Unit) => Ok(!value.is_null()),
            ("Some", Fields::Tuple(items)) if items.placed(1).is_some() => {
                Ok(!value.is_null() && self.items(items, std::slice::from_ref(value))?)
            }
            _ => Err(Error::runtime("an `Option` is `None` or `Some(value)`")),
        }
    }

    fn is_reloading(&self) -> bool {
        self.frame.run.env().reloading
    }
}

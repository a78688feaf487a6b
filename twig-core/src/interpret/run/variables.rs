//! The variables that running code sees.
//!
//! Each unit borrows the few that it names when it starts, so reading one is an index, and what it assigns stays
//! its own, as with PHP Twig's copy of the context.

use std::borrow::Cow;
use std::sync::Arc;

use crate::interpret::bridge::Unavailable;
use crate::interpret::compile::BYTES_PER_STEP;
use crate::interpret::compile::code::{Layout, LoopField};
use crate::runtime::{Array, Key, Scalar, Value};

/// What a variable holds.
#[derive(Clone, Default)]
pub(crate) enum Slot<'a> {
    #[default]
    Undefined,
    /// Part of the data, or of an outer unit's variables. Passing it on touches no reference count.
    Borrowed(&'a Value),
    Value(Value),
    /// `loop`, which becomes a mapping only when it is read as a whole.
    Loop(Counter),
    /// A field that generated code could not hand over. Reading it is an error.
    Unavailable(&'a Value, &'a Unavailable),
}

impl<'a> Slot<'a> {
    #[inline]
    fn of(value: &'a Value) -> Self {
        value.as_object().map_or(Self::Borrowed(value), |marker| Self::Unavailable(value, marker))
    }

    /// The same variable, for an inner unit.
    #[inline]
    fn lend(&'a self) -> Self {
        if let Self::Value(value) = self { Self::Borrowed(value) } else { self.clone() }
    }

    #[inline]
    pub fn is_defined(&self) -> bool {
        !matches!(self, Self::Undefined)
    }

    /// The value, if it is an ordinary one.
    #[inline]
    pub fn get(&self) -> Option<&Value> {
        match self {
            Self::Borrowed(value) => Some(value),
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn to_value(&self) -> Option<Value> {
        match self {
            Self::Unavailable(value, _) => Some((*value).clone()),
            Self::Loop(counter) => Some(counter.to_value()),
            _ => self.get().cloned(),
        }
    }
}

impl<'a> From<Cow<'a, Value>> for Slot<'a> {
    #[inline]
    fn from(value: Cow<'a, Value>) -> Self {
        match value {
            Cow::Borrowed(value) => Self::Borrowed(value),
            Cow::Owned(value) => Self::Value(value),
        }
    }
}

impl<'a> From<&'a Value> for Slot<'a> {
    #[inline]
    fn from(value: &'a Value) -> Self {
        Self::Borrowed(value)
    }
}

impl From<Value> for Slot<'_> {
    #[inline]
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

/// The state of a loop.
#[derive(Clone)]
pub(crate) struct Counter {
    pub index: usize,
    /// Unknown if the loop has a condition.
    pub length: Option<usize>,
    pub parent: Option<Arc<Array<Value>>>,
}

impl Counter {
    #[inline]
    pub fn field(&self, field: LoopField) -> Option<Scalar<'static>> {
        let index = self.index as i64;
        let length = self.length.map(|length| length as i64);
        Some(match field {
            LoopField::Index0 => Scalar::from(index),
            LoopField::Index => Scalar::from(index + 1),
            LoopField::First => Scalar::from(index == 0),
            LoopField::Revindex0 => Scalar::from(length? - index - 1),
            LoopField::Revindex => Scalar::from(length? - index),
            LoopField::Length => Scalar::from(length?),
            LoopField::Last => Scalar::from(length? == index + 1),
        })
    }

    pub fn to_value(&self) -> Value {
        let parent = self.parent.as_ref().map(|parent| (Key::from("parent"), Scalar::Array(parent).to_value()));
        let fields =
            LoopField::ALL.into_iter().filter_map(|(name, field)| Some((Key::from(name), self.field(field)?.into())));
        Value::from(parent.into_iter().chain(fields).collect::<Array<Value>>())
    }
}

/// Where a unit's variables come from. The globals lie behind every scope.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    Empty,
    /// A mapping, in front of another scope.
    Mapping(&'a Array<Value>, &'a Scope<'a>),
    /// A running unit.
    Unit(&'a Variables<'a>),
}

/// The variables of one run of a unit.
pub(crate) struct Variables<'a> {
    pub layout: &'a Layout,
    pub slots: Vec<Slot<'a>>,
    pub outer: Scope<'a>,
}

impl<'a> Variables<'a> {
    /// Fills the slots after `arguments` from `outer`.
    #[inline]
    pub fn new(layout: &'a Layout, arguments: Vec<Slot<'a>>, outer: Scope<'a>, globals: &'a Array<Value>) -> Self {
        let mut slots = if arguments.is_empty() { Vec::with_capacity(layout.inherited.len()) } else { arguments };
        let inherited = layout.inherited[slots.len()..].iter();
        slots.extend(inherited.map(|name| name.as_ref().map_or(Slot::Undefined, |name| outer.find(name, globals))));
        Self { layout, slots, outer }
    }
}

impl<'a> Scope<'a> {
    pub fn find(mut self, name: &str, globals: &'a Array<Value>) -> Slot<'a> {
        loop {
            self = match self {
                Self::Empty => return globals.get_str(name).map_or(Slot::Undefined, Slot::of),
                Self::Mapping(mapping, outer) => match mapping.get_str(name) {
                    Some(value) => return Slot::of(value),
                    None => *outer,
                },
                Self::Unit(unit) => match unit.layout.slots.get(name) {
                    Some(&slot) if unit.slots[slot].is_defined() || unit.layout.inherited[slot].is_some() => {
                        return unit.slots[slot].lend();
                    }
                    _ => unit.outer,
                },
            }
        }
    }

    /// Every variable, as `_context` shows them, and how many steps it took to gather them.
    pub fn snapshot(self, globals: &Array<Value>) -> (Array<Value>, usize) {
        let outer = |scope: &Self| match scope {
            Self::Empty => None,
            Self::Mapping(_, outer) => Some(**outer),
            Self::Unit(unit) => Some(unit.outer),
        };
        let scopes: Vec<_> = std::iter::successors(Some(self), outer).collect();
        let (mut all, mut steps) = (Array::new(), scopes.len() + globals.len());
        for scope in scopes.into_iter().rev() {
            match scope {
                Self::Empty => {}
                Self::Mapping(mapping, _) => {
                    steps += mapping.len() + mapping.key_bytes() / BYTES_PER_STEP;
                    entries(mapping).for_each(|(key, value)| all.insert(key, value.clone()));
                }
                Self::Unit(unit) => {
                    for (name, slot) in &unit.layout.assigned {
                        steps += 1 + name.len() / BYTES_PER_STEP;
                        if let Some(value) = unit.slots[*slot].to_value() {
                            all.insert(Key::from(&**name), value);
                        }
                    }
                }
            }
        }
        for (key, value) in entries(globals) {
            if all.get(&key).is_none() {
                all.insert(key, value.clone());
            }
        }
        (all, steps)
    }
}

/// The items of `array`, with keys that can be kept.
pub(super) fn entries(array: &Array<Value>) -> impl Iterator<Item = (Key, &Value)> {
    (0..array.len()).map(|position| array.owned_key_at(position)).zip(array.values())
}

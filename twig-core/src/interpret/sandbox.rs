//! What a sandboxed template may do, and the count of what it has used.

use std::array;
use std::cell::Cell;

use super::template::Template;
use crate::analyze::ir::{Mention, MentionKind, Module};
use crate::config::{self, Limits};
use crate::runtime::{Guard, Object, Sink};
use crate::{Error, ErrorKind, Result};

/// What a sandboxed template may do, like `[sandbox]` in `twig.toml`. It starts with nothing allowed and the default
/// limits.
#[derive(Clone, Debug, Default)]
pub struct Policy(pub(super) config::Sandbox);

fn owned(names: impl IntoIterator<Item = impl Into<String>>) -> impl Iterator<Item = String> {
    names.into_iter().map(Into::into)
}

impl Policy {
    /// A policy that allows only printing plain data.
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows these tags.
    #[must_use]
    pub fn tags(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.tags.extend(owned(names));
        self
    }

    /// Allows these filters. Autoescaping needs no permission, but `escape` and `e` do.
    #[must_use]
    pub fn filters(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.filters.extend(owned(names));
        self
    }

    /// Allows these functions. The `..` operator counts as `range`.
    #[must_use]
    pub fn functions(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.functions.extend(owned(names));
        self
    }

    /// Allows reading these attributes of each [`Object`] of the type `type_name`, or of any type for `*`.
    #[must_use]
    pub fn properties(mut self, type_name: &str, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.properties.push((type_name.to_owned(), owned(names).collect()));
        self
    }

    /// Allows calling these methods of each [`Object`] of the type `type_name`, or of any type for `*`. Turning an
    /// object into text counts as its method `to_string`.
    #[must_use]
    pub fn methods(mut self, type_name: &str, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.methods.push((type_name.to_owned(), owned(names).collect()));
        self
    }

    /// Limits the steps of work in one render.
    #[must_use]
    pub fn max_work(mut self, steps: u64) -> Self {
        self.0.limits.max_work = steps;
        self
    }

    /// Limits how deeply includes, blocks, macros and arrow functions nest.
    #[must_use]
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.0.limits.max_depth = levels;
        self
    }

    /// Limits the output of one render.
    #[must_use]
    pub fn max_output(mut self, bytes: usize) -> Self {
        self.0.limits.max_output = bytes;
        self
    }

    /// Limits what one render allocates for values. Memory that it frees is not given back.
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.0.limits.max_memory = bytes;
        self
    }
}

/// Whether `policy` lets a template use a tag, filter or function.
pub(super) fn allows(policy: &config::Sandbox, mention: &Mention) -> bool {
    let allowed = match mention.kind {
        MentionKind::Tag => &policy.tags,
        MentionKind::Filter => &policy.filters,
        MentionKind::Function => &policy.functions,
    };
    allowed.iter().any(|name| **name == *mention.name)
}

/// Refuses `template` if it names a tag, filter or function that is not allowed.
#[inline]
pub(super) fn admit(template: &Template) -> Result<()> {
    let mention = template.forbidden.map(|index| &template.module().mentions[index]);
    mention.map_or(Ok(()), |mention| Err(forbidden(mention).at(template.source(), mention.span)))
}

/// Refuses a `use` tag that is not allowed before it loads anything, since its error would tell what is there.
pub(super) fn admit_uses(policy: &config::Sandbox, module: &Module) -> Result<()> {
    let mut refused = module.mentions.iter().filter(|mention| !allows(policy, mention));
    let found = refused.find(|mention| mention.kind == MentionKind::Tag && &*mention.name == "use");
    found.map_or(Ok(()), |mention| Err(forbidden(mention).at(&module.source, mention.span)))
}

/// What the sandbox charges for asking the loader.
pub(super) const LOOKUP_COST: usize = 500;

/// What sandboxed code has used: steps of work, bytes of memory and bytes of output.
pub(super) type Spent = [u64; 3];

/// The sandbox of one render.
pub(crate) struct Meter<'a> {
    policy: &'a config::Sandbox,
    work_left: Cell<u64>,
    memory_left: Cell<u64>,
    output_left: Cell<u64>,
    /// How deep the trusted code was that entered the sandbox.
    base_depth: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub fn new(policy: &'a config::Sandbox) -> Self {
        let Limits { max_work, max_memory, max_output, .. } = policy.limits;
        let [work_left, memory_left, output_left] = [max_work, max_memory as u64, max_output as u64].map(Cell::new);
        Self { policy, work_left, memory_left, output_left, base_depth: Cell::new(0) }
    }

    /// A budget apart, for the patterns and the `use` tags of a render's first template.
    pub(super) fn for_first_template(policy: &'a config::Sandbox) -> Self {
        Self { work_left: Cell::new(policy.limits.max_work.max(Limits::default().max_work)), ..Self::new(policy) }
    }

    /// Runs `work` on what is left after `earlier`, and gives what it used.
    pub(super) fn continuing<T>(&self, earlier: Spent, work: impl FnOnce() -> T) -> (T, Spent) {
        let left = [&self.work_left, &self.memory_left, &self.output_left];
        let before: Spent = array::from_fn(|kind| left[kind].get().saturating_sub(earlier[kind]));
        left.iter().zip(before).for_each(|(left, before)| left.set(before));
        let outcome = work();
        (outcome, array::from_fn(|kind| before[kind] - left[kind].get()))
    }

    #[inline]
    pub fn spend_work(&self, steps: usize) -> Result<()> {
        spend(&self.work_left, steps)
            .ok_or_else(|| over_limit("max_work", self.policy.limits.max_work, "steps of work"))
    }

    fn spend_output(&self, bytes: usize) -> Result<()> {
        spend(&self.output_left, bytes)
            .ok_or_else(|| over_limit("max_output", self.policy.limits.max_output as u64, "bytes of output"))
    }

    pub fn count_depth_from(&self, depth: usize) {
        self.base_depth.set(depth);
    }

    /// How many of the thread's `levels` are inside the sandbox.
    #[inline]
    pub fn depth(&self, levels: usize) -> usize {
        levels.saturating_sub(self.base_depth.get())
    }

    #[inline]
    pub fn check_depth(&self, levels: usize) -> Result<()> {
        let limit = self.policy.limits.max_depth;
        if self.depth(levels) > limit {
            Err(over_limit("max_depth", limit as u64, "levels of nesting"))
        } else {
            Ok(())
        }
    }
}

impl Guard for Meter<'_> {
    fn charge(&self, bytes: usize) -> Result<()> {
        spend(&self.memory_left, bytes)
            .ok_or_else(|| over_limit("max_memory", self.policy.limits.max_memory as u64, "bytes of memory"))
    }

    fn work(&self, steps: usize) -> Result<()> {
        self.spend_work(steps)
    }

    fn allow_text(&self, object: &dyn Object) -> Result<()> {
        self.allow_method(object, "to_string")
    }

    fn allow_property(&self, object: &dyn Object, name: &str) -> Result<()> {
        allow_member(&self.policy.properties, object, name, "property", "properties")
    }

    fn allow_method(&self, object: &dyn Object, name: &str) -> Result<()> {
        if object.is_built_in() {
            return Ok(());
        }
        allow_member(&self.policy.methods, object, name, "method", "methods")
    }
}

/// A sink that charges for text before it passes it on.
pub(super) struct Metered<'a> {
    pub sink: &'a mut dyn Sink,
    pub meter: &'a Meter<'a>,
    /// Whether the text becomes a value, and so counts as memory.
    pub capturing: bool,
}

impl Sink for Metered<'_> {
    fn push(&mut self, text: &str) -> Result<()> {
        self.meter.spend_work(1 + text.len() / 256)?;
        // A buffer that doubles may hold twice its text, and the value is a copy.
        if self.capturing {
            self.meter.charge(text.len().saturating_mul(3))
        } else {
            self.meter.spend_output(text.len())
        }?;
        self.sink.push(text)
    }
}

#[inline]
fn spend(left: &Cell<u64>, amount: usize) -> Option<()> {
    left.get().checked_sub(amount as u64).map(|rest| left.set(rest))
}

fn allow_member(
    allowed: &[(String, Vec<String>)],
    object: &dyn Object,
    name: &str,
    noun: &str,
    key: &str,
) -> Result<()> {
    let type_name = object.type_name();
    let mut lists = allowed.iter().filter(|(owner, _)| owner == "*" || owner == type_name);
    if lists.any(|(_, names)| names.iter().any(|allowed| allowed == name)) {
        return Ok(());
    }
    Err(refusal(&format!("the {noun} `{name}` of `{type_name}`"), key))
}

#[cold]
fn forbidden(mention: &Mention) -> Error {
    let noun = match mention.kind {
        MentionKind::Tag => "tag",
        MentionKind::Filter => "filter",
        MentionKind::Function => "function",
    };
    refusal(&format!("the {noun} `{}`", mention.name), &format!("{noun}s"))
}

#[cold]
fn refusal(what: &str, key: &str) -> Error {
    Error::new(ErrorKind::Security, format!("the sandbox does not allow {what}"))
        .with_note(format!("what it allows is listed in `sandbox.{key}`"))
}

#[cold]
fn over_limit(key: &str, limit: u64, unit: &str) -> Error {
    Error::new(ErrorKind::Security, format!("the template needs more than {limit} {unit}"))
        .with_note(format!("the limit is `sandbox.{key}`"))
}

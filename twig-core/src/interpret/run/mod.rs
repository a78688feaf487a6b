//! Runs compiled templates.

mod arrows;
mod attributes;
#[cfg(feature = "cache")]
mod cache_owner;
mod calls;
mod expressions;
mod fan_out;
mod includes;
mod inheritance;
mod loops;
mod macros;
mod matching;
mod placing;
mod print;
mod session;
mod statements;
mod variables;

use std::time::Instant;

pub(crate) use placing::Plans;
pub(crate) use session::Session;
pub(crate) use variables::Scope;
use variables::{Slot, Variables};

use super::compile::code::Layout;
use super::sandbox::{self, Meter};
use super::stack::{self, Level};
use super::template::Template;
use super::{Environment, ProfileKind};
use crate::runtime::{Array, Context, Key, Value};
use crate::{Error, Result, Span};

/// How many callers an error lists.
const MAX_CALLERS: usize = 8;
/// What the sandbox charges for mapping a new segment of stack.
const STACK_SEGMENT_COST: usize = 1_000;

/// What running code passes on to the code that it calls.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub session: &'a Session<'a>,
    pub cx: Context<'a>,
    /// The sandbox, while it is on.
    pub meter: Option<&'a Meter<'a>>,
    /// Whether what is printed becomes a value, which the sandbox counts as memory rather than as output.
    pub capturing: bool,
}

/// One run of a unit.
pub(crate) struct Frame<'a> {
    pub run: Run<'a>,
    /// The template whose code it is.
    pub template: &'a Template,
    /// The templates whose blocks replace this one's, the most derived first.
    overriding: &'a [Template],
    variables: Variables<'a>,
}

/// What a [`Frame`] starts with.
#[derive(Clone, Copy)]
struct Entrance<'a> {
    template: &'a Template,
    overriding: &'a [Template],
    layout: &'a Layout,
    scope: Scope<'a>,
}

impl<'a> Run<'a> {
    /// The start of a render.
    pub fn new(session: &'a Session<'a>, cx: &Context<'a>) -> Self {
        let run = Self { session, cx: *cx, meter: None, capturing: false };
        run.sandboxed_if(session.env.sandboxed)
    }

    /// The same run, inside the sandbox if `wanted`. Nothing leads back out.
    pub fn sandboxed_if(mut self, wanted: bool) -> Self {
        if wanted && self.meter.is_none() {
            let meter = &self.session.meter;
            meter.count_depth_from(Level::current());
            self.cx.guard = Some(meter);
            (self.meter, self.capturing) = (Some(meter), false);
        }
        self
    }

    #[inline]
    pub fn env(&self) -> &'a Environment {
        self.session.env
    }

    /// Accounts for `steps` of the interpreter's own work.
    #[inline]
    fn work(&self, steps: usize) -> Result<()> {
        self.meter.map_or(Ok(()), |meter| meter.spend_work(steps))
    }

    /// Accounts for a new array of `len` items.
    #[inline]
    fn allocate_array(&self, len: usize) -> Result<()> {
        self.work(4)?;
        // The header and its allocations take about as much as four items.
        self.cx.charge(len.saturating_add(4), size_of::<Value>() + size_of::<Key>())
    }

    /// Runs `inner` one level deeper, if the limits allow, and with room on the stack.
    #[inline]
    fn descend<T>(&self, inner: impl FnOnce() -> Result<T>) -> Result<T> {
        let _level = Level::enter()?;
        if let Some(meter) = self.meter {
            meter.check_depth(Level::current())?;
        }
        if stack::is_low() {
            self.work(STACK_SEGMENT_COST)?;
            return stack::with_room(inner);
        }
        inner()
    }

    /// Runs `code` in a new frame whose first variables are `arguments`.
    #[inline]
    fn enter<'e, T>(
        &'e self,
        entrance: Entrance<'e>,
        arguments: Vec<Slot<'e>>,
        code: impl FnOnce(&mut Frame<'e>) -> Result<T>,
    ) -> Result<T> {
        let Entrance { template, overriding, layout, scope } = entrance;
        if let Some(meter) = self.meter {
            // A variable may be looked for in every frame above.
            meter.spend_work(layout.cost + layout.lookup_cost * (1 + meter.depth(Level::current()) / 4))?;
        }
        self.session.fan_out.count_call()?;
        self.descend(|| {
            let variables = Variables::new(layout, arguments, scope, &self.session.globals);
            let run = *self;
            #[cfg(feature = "cache")]
            let run = run.owning_cache(overriding.iter().chain([template]));
            code(&mut Frame { run, template, overriding, variables })
        })
    }

    /// In the sandbox, checks the tags, filters and functions of a template that is about to be used.
    #[inline]
    fn admit(&self, template: &Template) -> Result<()> {
        self.meter.map_or(Ok(()), |_| sandbox::admit(template))
    }

    /// Runs a template's top level, block or macro: past the sandbox, and under the profiler.
    #[inline]
    fn start(
        &self,
        template: &Template,
        kind: ProfileKind,
        name: &str,
        code: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        self.admit(template)?;
        let started = self.session.profile.as_ref().map(|profile| {
            profile.borrow_mut().enter(kind, template.name(), name);
            (profile, Instant::now())
        });
        let result = code();
        if let Some((profile, start)) = started {
            profile.borrow_mut().leave(start.elapsed());
        }
        result
    }
}

impl Frame<'_> {
    /// The variables of this frame, as the scope of another.
    #[inline]
    pub fn scope(&self) -> Scope<'_> {
        Scope::Unit(&self.variables)
    }

    /// The variable or global `name`.
    pub fn variable(&self, name: &str) -> Option<Value> {
        self.scope().find(name, &self.run.session.globals).to_value()
    }

    /// All the variables and globals.
    pub fn snapshot(&self) -> Result<Array<Value>> {
        let (variables, steps) = self.scope().snapshot(&self.run.session.globals);
        self.run.work(steps * 8)?;
        self.run.allocate_array(variables.len())?;
        Ok(variables)
    }

    /// The entrance to more of this template's code, which sees the variables of `scope`.
    #[inline]
    fn entrance<'e>(&'e self, layout: &'e Layout, scope: Scope<'e>) -> Entrance<'e> {
        Entrance { template: self.template, overriding: self.overriding, layout, scope }
    }

    /// Places an error at `span`, unless it has a place.
    #[inline]
    fn at<T>(&self, span: Span, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.place(error, span))
    }

    #[cold]
    fn place(&self, error: Error, span: Span) -> Error {
        error.at(self.template.source(), span)
    }

    #[cold]
    fn called_from(&self, error: Error, span: Span, how: &str) -> Error {
        called_from(self.template, error, span, how)
    }

    /// Adds the advice to rebuild, if the template may be newer than the program.
    #[cold]
    fn lacking(&self, error: Error) -> Error {
        self.run.env().lacking(error)
    }
}

/// Places an error from a call at `span` in `caller`. If it arose inside the callee, notes how the page got there.
#[cold]
fn called_from(caller: &Template, error: Error, span: Span, how: &str) -> Error {
    let source = caller.source();
    if error.line().is_none() {
        return error.at(source, span);
    }
    let notes = || error.remarks().filter(|(label, _)| *label == "note");
    let is_here = || error.name() == Some(source.name()) && error.line() == Some(source.position(span.start).0);
    if notes().count() >= MAX_CALLERS || is_here() {
        return error;
    }
    let note = format!("{how} {}", source.place(span));
    if notes().any(|(_, known)| known == note) { error } else { error.with_note(note) }
}

//! What a closure may know of the render that calls it.

use std::fmt;

use crate::Result;
use crate::interpret::Environment;
use crate::interpret::page::Page;
use crate::interpret::render::with_variables;
use crate::interpret::run::Frame;
use crate::runtime::{Context, Value};

/// The render that calls a closure. Take `&State` as a parameter to get it.
///
/// What is rendered or called through it shares the render's locale, sandbox, limits and profile.
pub struct State<'a>(&'a Frame<'a>);

impl<'a> State<'a> {
    pub(crate) fn new(frame: &'a Frame<'a>) -> Self {
        Self(frame)
    }

    pub(super) fn page(&self) -> Page<'a> {
        self.0.run.session.page
    }

    pub(crate) fn context(&self) -> &Context<'a> {
        &self.0.run.cx
    }

    /// The environment.
    pub fn environment(&self) -> &'a Environment {
        self.0.run.env()
    }

    /// The name of the template that calls.
    pub fn template_name(&self) -> &'a str {
        self.0.template.name()
    }

    /// The locale of the render, if it has one.
    pub fn locale(&self) -> Option<&'a str> {
        self.0.run.cx.locale
    }

    /// Whether the template that calls is in the sandbox.
    pub fn is_sandboxed(&self) -> bool {
        self.0.run.meter.is_some()
    }

    /// The variable or global `name`, as the caller sees it.
    pub fn variable(&self, name: &str) -> Option<Value> {
        self.0.variable(name)
    }

    /// All the variables and globals, like `_context`.
    pub fn variables(&self) -> Result<Value> {
        self.0.snapshot().map(Value::from)
    }

    /// Calls an arrow function that the template passed.
    pub fn call(&self, function: &Value, arguments: &[Value]) -> Result<Value> {
        self.0.run.call(function, arguments)
    }

    /// Renders another template, with the items of the mapping `variables` as its variables.
    pub fn render(&self, name: &str, variables: &Value) -> Result<String> {
        let template = self.0.run.resolve(&name.into())?;
        with_variables(variables, |scope| self.0.run.captured(|run, out| run.display(&template, scope, out)))
    }

    /// Renders one block of a template.
    pub fn render_block(&self, name: &str, block: &str, variables: &Value) -> Result<String> {
        let template = self.0.run.resolve(&name.into())?;
        with_variables(variables, |scope| {
            self.0.run.captured(|run, out| run.display_block(&template, block, scope, out))
        })
    }

    /// Whether a template has or inherits a block.
    pub fn has_block(&self, name: &str, block: &str) -> Result<bool> {
        self.0.run.has_block(&self.0.run.resolve(&name.into())?, block, self.0.scope())
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").field("template", &self.template_name()).finish_non_exhaustive()
    }
}

//! One render, with the choices that are made for each.

use std::cell::RefCell;
use std::{io, mem};

use serde::Serialize;

use super::page::Page;
use super::run::{Run, Scope, Session};
use super::sandbox::{self, Meter};
use super::template::Template;
use super::{Environment, Profile};
use crate::runtime::output::{self, Output};
use crate::runtime::{Array, Value};
use crate::{Error, ErrorKind, Result, Source, Span};

/// A render that is being set up. [`Environment::template`] and [`Environment::inline`] start one.
#[derive(Debug)]
#[must_use = "nothing is rendered until `render` or `write` is called"]
pub struct Render<'a> {
    env: &'a Environment,
    name: &'a str,
    text: Option<&'a str>,
    block: Option<&'a str>,
    locale: Option<&'a str>,
    sandboxed: bool,
    profile: Option<&'a mut Profile>,
}

impl<'a> Render<'a> {
    pub(super) fn new(env: &'a Environment, name: &'a str, text: Option<&'a str>) -> Self {
        Self { env, name, text, block: None, locale: None, sandboxed: false, profile: None }
    }

    /// Renders only the block `name`, which may be inherited. As in PHP Twig, the template's top level does not run.
    pub fn block(self, name: &'a str) -> Self {
        Self { block: Some(name), ..self }
    }

    /// Translates into `locale`, such as `pl` or `pt_BR`.
    pub fn locale(self, locale: &'a str) -> Self {
        Self { locale: Some(locale), ..self }
    }

    /// Renders in the sandbox.
    pub fn sandboxed(self) -> Self {
        Self { sandboxed: true, ..self }
    }

    /// Adds the time of each template, block and macro to `profile`.
    pub fn profile(self, profile: &'a mut Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Loads and compiles the template without rendering it. If the render is to be sandboxed, this also checks the
    /// template's own tags, filters and functions.
    pub fn check(self) -> Result<()> {
        let template = self.load()?;
        if self.is_sandboxed() { sandbox::admit(&template) } else { Ok(()) }
    }

    /// Renders to a string. The fields or keys of `data` are the variables; `&()` gives none.
    pub fn render(self, data: &(impl Serialize + ?Sized)) -> Result<String> {
        with_converted(data, |data| self.render_value(data))
    }

    /// Renders into `writer`, in bounded memory. After an error, it may have had the first part of the page.
    pub fn write(self, data: &(impl Serialize + ?Sized), writer: &mut dyn io::Write) -> Result<()> {
        with_converted(data, |data| self.write_value(data, writer))
    }

    /// Like [`render`](Self::render), for data that is a [`Value`] already.
    pub fn render_value(self, data: &Value) -> Result<String> {
        let template = self.load()?;
        output::render(&template.size_hint, |out| self.run(&template, data, out))
    }

    /// Like [`write`](Self::write), for data that is a [`Value`] already.
    pub fn write_value(self, data: &Value, writer: &mut dyn io::Write) -> Result<()> {
        let template = self.load()?;
        output::write_into(writer, |out| self.run(&template, data, out))
    }

    fn is_sandboxed(&self) -> bool {
        self.sandboxed || self.env.sandboxed
    }

    fn load(&self) -> Result<Template> {
        let meter = self.is_sandboxed().then(|| Meter::for_first_template(&self.env.config.sandbox));
        match self.text {
            Some(text) => self.env.compile(Source::new(self.name, text), meter.as_ref()),
            None => self.env.find(self.name, meter.as_ref())?.ok_or_else(|| self.env.not_found(self.name)),
        }
    }

    fn run(mut self, template: &Template, data: &Value, out: &mut Output) -> Result<()> {
        let mut session = Session::new(self.env, Page::Data(data));
        session.profile = self.profile.as_deref_mut().map(|profile| RefCell::new(mem::take(profile)));
        let run = Run::new(&session, &self.env.context(self.locale)).sandboxed_if(self.sandboxed);
        let result = with_variables(data, |scope| {
            let shown = match self.block {
                Some(block) => run.display_block(template, block, scope, out),
                None => run.display(template, scope, out),
            };
            // What no expression is to blame for belongs to the template as a whole.
            shown.map_err(|error| {
                if error.kind() == ErrorKind::Io { error } else { error.at(template.source(), Span::default()) }
            })
        });
        if let Some((profile, measured)) = self.profile.zip(session.profile) {
            *profile = measured.into_inner();
        }
        result
    }
}

fn with_converted<T>(data: &(impl Serialize + ?Sized), render: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
    let value = Value::from_serialize(data)?;
    let result = render(&value);
    value.recycle();
    result
}

/// Lends `render` a scope whose variables are the items of `data`.
pub(super) fn with_variables<T>(data: &Value, render: impl FnOnce(Scope) -> Result<T>) -> Result<T> {
    let is_mapping = |items: &Array<Value>| items.is_empty() || !items.is_list();
    match data.as_scalar().items() {
        Some(variables) if is_mapping(&variables) => render(Scope::Mapping(&variables, &Scope::Empty)),
        None if data.is_null() => render(Scope::Empty),
        _ => Err(Error::runtime(format!(
            "the data must be a struct or a mapping, found {}",
            data.as_scalar().described()
        ))),
    }
}

//! What one render remembers, and how it finds templates.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;

use super::Run;
use super::fan_out::FanOut;
use super::placing::Placing;
use crate::analyze::Autoescape;
use crate::analyze::ir::ImportId;
use crate::interpret::page::Page;
use crate::interpret::sandbox::{LOOKUP_COST, Meter};
use crate::interpret::template::Template;
use crate::interpret::{Environment, Profile};
use crate::runtime::{Array, Value};
use crate::{Error, ErrorKind, Result, Source};

/// What the sandbox charges for each byte that is parsed, at worst: steps of work, and bytes of memory.
const PARSING_COST: (usize, usize) = (16, 128);

/// The state of one render.
pub(crate) struct Session<'a> {
    pub env: &'a Environment,
    pub page: Page<'a>,
    /// Those of the environment and of the page.
    pub globals: Cow<'a, Array<Value>>,
    pub profile: Option<RefCell<Profile>>,
    /// One budget for all that the render runs in the sandbox.
    pub meter: Meter<'a>,
    pub(super) fan_out: FanOut,
    /// Only under contextual escaping.
    pub(super) placing: Option<Placing>,
    /// So that the loader is asked once, and an edit cannot change a template halfway through.
    loaded: RefCell<BTreeMap<Box<str>, Template>>,
    /// What each import of each file last named.
    pub(super) imports: RefCell<BTreeMap<(u64, usize), Template>>,
}

impl<'a> Session<'a> {
    pub fn new(env: &'a Environment, page: Page<'a>) -> Self {
        let (fan_out, loaded, imports) = Default::default();
        let (globals, meter) = (page.globals(env), Meter::new(&env.config.sandbox));
        let placing = matches!(env.config.options.autoescape, Autoescape::Contextual).then(Placing::default);
        Self { env, page, globals, profile: None, meter, fan_out, placing, loaded, imports }
    }

    pub(super) fn imported(&self, template: &Template, id: ImportId) -> Option<Template> {
        self.imports.borrow().get(&(template.id, id.0)).cloned()
    }
}

impl Run<'_> {
    /// The template that `target` stands for: a name, the first of a list that exists, or a template itself.
    pub fn resolve(&self, target: &Value) -> Result<Template> {
        self.resolve_if_present(target)?.ok_or_else(|| self.not_found(target))
    }

    /// Like [`resolve`](Self::resolve), where a missing template is no fault.
    pub fn resolve_if_present(&self, target: &Value) -> Result<Option<Template>> {
        for candidate in candidates(target) {
            let found = match candidate.as_object::<Template>() {
                Some(template) => Some(template.clone()),
                None => self.find(&self.template_name(candidate)?)?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn template_name<'v>(&self, name: &'v Value) -> Result<Cow<'v, str>> {
        name.as_scalar().text(&self.cx).map_err(|error| match error.kind() {
            ErrorKind::Security => error,
            _ => Error::runtime(format!("cannot use {} as the name of a template", name.as_scalar().described())),
        })
    }

    fn find(&self, name: &str) -> Result<Option<Template>> {
        self.cx.scan(name.len())?;
        if let Some(template) = self.session.loaded.borrow().get(name) {
            return Ok(Some(template.clone()));
        }
        self.work(LOOKUP_COST)?;
        let Some(template) = self.env().find(name, self.meter)? else { return Ok(None) };
        // Whether it was cached must not decide whether a limit is reached, so the charge is a mild one for both.
        self.work(template.source().text().len())?;
        self.cx.charge(template.source().text().len(), 8)?;
        self.session.loaded.borrow_mut().insert(name.into(), template.clone());
        Ok(Some(template))
    }

    #[cold]
    pub(super) fn not_found(&self, target: &Value) -> Error {
        let names: Vec<_> = candidates(target).iter().filter_map(|name| self.template_name(name).ok()).collect();
        match names.as_slice() {
            [] => Error::new(ErrorKind::Loader, "the list of templates is empty"),
            _ if target.is_null() => Error::new(ErrorKind::Loader, "the name of the template is null"),
            [name] => self.env().not_found(name),
            _ => {
                let list = names.iter().take(10).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
                Error::new(ErrorKind::Loader, format!("none of these templates exists: {list}"))
            }
        }
    }

    /// The function `source`.
    pub fn source(&self, name: &str, ignore_missing: bool) -> Result<Value> {
        self.work(LOOKUP_COST)?;
        match self.env().loader().load(name)? {
            Some(source) => {
                self.cx.scan(source.text().len())?;
                self.cx.charge(source.text().len(), 1).map(|()| source.text().into())
            }
            None if ignore_missing => Ok("".into()),
            None => Err(self.env().not_found(name)),
        }
    }

    /// The function `template_from_string`.
    pub fn template_from_string(&self, text: &str, name: &str) -> Result<Value> {
        self.work(LOOKUP_COST + text.len().saturating_mul(PARSING_COST.0))?;
        if self.meter.is_some() {
            self.cx.charge(text.len() + name.len() + 16, PARSING_COST.1)?;
        }
        // The suffix keeps a name's extension from choosing how the text is escaped.
        let name = format!("{name} (string template)");
        self.env().compile(Source::new(name.trim_start(), text), self.meter).map(Value::from_object)
    }
}

fn candidates(target: &Value) -> &[Value] {
    target.as_array().map_or(std::slice::from_ref(target), |names| names.values())
}

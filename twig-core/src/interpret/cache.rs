//! Loads, compiles and keeps templates.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use super::stack::{self, Level};
use super::template::Template;
use super::{Environment, compile};
use crate::analyze::{self, link};
use crate::{Error, Result, Source};

/// How many templates are kept. One file has endless names (`a.twig`, `./a.twig`, ...), so there must be a bound.
const CAPACITY: usize = 10_000;
/// How much of their text is kept, for the same reason.
const TEXT_CAPACITY: usize = 32 << 20;
/// How many more syntax errors are listed under the first.
const MAX_FURTHER_ERRORS: usize = 5;

/// Compiled templates, by the name that was asked for.
#[derive(Default)]
pub(super) struct Cache(RwLock<Entries>);

#[derive(Default)]
struct Entries {
    templates: HashMap<Box<str>, Template>,
    /// How much text was added since it was last empty.
    text: usize,
}

impl Cache {
    fn get(&self, name: &str) -> Option<Template> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).templates.get(name).cloned()
    }

    fn insert(&self, name: &str, template: &Template) {
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.templates.len() >= CAPACITY || entries.text >= TEXT_CAPACITY {
            *entries = Entries::default();
        }
        entries.text += name.len() + template.source().text().len();
        entries.templates.insert(name.into(), template.clone());
    }

    pub fn clear(&self) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = Entries::default();
    }
}

impl Environment {
    /// The template `name`.
    pub(super) fn get(&self, name: &str) -> Result<Template> {
        self.find(name)?.ok_or_else(|| self.not_found(name))
    }

    /// The template `name`, if the loader has it.
    pub(super) fn find(&self, name: &str) -> Result<Option<Template>> {
        self.find_for(name, &[])
    }

    #[cold]
    pub(super) fn not_found(&self, name: &str) -> Error {
        self.loader().not_found(name)
    }

    /// Compiles a template that no loader has.
    pub(super) fn compile(&self, source: Source) -> Result<Template> {
        self.compile_for(source, &[])
    }

    /// `users` are the templates whose `use` tags are being resolved, the outermost first.
    fn find_for(&self, name: &str, users: &[&str]) -> Result<Option<Template>> {
        if let Some(template) = self.cache.get(name)
            && (!self.auto_reload || self.is_fresh(name, &template))
        {
            return Ok(Some(template));
        }
        link::check_use(users, name)?;
        let Some(source) = self.loader().load(name)? else { return Ok(None) };
        let template = self.compile_for(source, &[users, &[name]].concat())?;
        self.cache.insert(name, &template);
        Ok(Some(template))
    }

    fn is_fresh(&self, name: &str, template: &Template) -> bool {
        let (mut pending, mut seen) = (vec![(name, template)], Vec::new());
        while let Some((name, template)) = pending.pop() {
            if !seen.contains(&template.id) {
                if !self.loader().is_fresh(name, template.source()) {
                    return false;
                }
                seen.push(template.id);
                pending.extend(template.used.iter().map(|(name, used)| (&**name, used)));
            }
        }
        true
    }

    fn compile_for(&self, source: Source, users: &[&str]) -> Result<Template> {
        let _level = Level::enter()?;
        stack::with_room_to_parse(|| {
            // A name that is unknown here may have been declared in twig.toml since the build.
            let module =
                analyze::module(Arc::new(source), &self.config.options).map_err(|errors| {
                    match first_error(errors) {
                        error if error.message().starts_with("unknown ") => self.lacking(error),
                        error => error,
                    }
                })?;
            compile::template(self, module, &mut |name| self.find_for(name, users)?.ok_or_else(|| self.not_found(name)))
        })
    }
}

/// The first of `errors`, with a line for each of the next few.
fn first_error(errors: Vec<Error>) -> Error {
    let mut errors = errors.into_iter();
    let first = errors.next().unwrap_or_else(|| Error::syntax("the template is not valid"));
    errors.take(MAX_FURTHER_ERRORS).fold(first, |first, further| {
        first.with_note(format!("also {}", further.to_string().lines().next().unwrap_or_default()))
    })
}

//! Loads, compiles and keeps templates.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use super::sandbox::{self, LOOKUP_COST, Meter};
use super::stack::{self, Level};
use super::template::Template;
use super::{Environment, compile};
use crate::analyze::{self, Work, link};
use crate::{Error, Result, Source};

/// How many templates are kept. One file has endless names (`a.twig`, `./a.twig`, ...), so there must be a bound.
const CAPACITY: usize = 10_000;
/// How much of their text is kept, for the same reason.
const TEXT_CAPACITY: usize = 32 << 20;
/// How many steps go into checking a template's patterns outside the sandbox. Trusted code may be compiling a user's
/// text for the sandbox, which charges for the rest of the patterns as they are used.
const CHECKED_AHEAD: usize = 1_000_000;
/// How many more syntax errors are listed under the first.
const MAX_FURTHER_ERRORS: usize = 5;

/// Compiled templates, by the name that was asked for.
#[derive(Default)]
pub(super) struct Cache(RwLock<Entries>);

#[derive(Default)]
struct Entries {
    templates: HashMap<Box<str>, Loaded>,
    /// How much text was added since it was last empty.
    text: usize,
}

/// A template, and the steps of work that its patterns and its `use` tags took. The sandbox charges them each time,
/// since whether it was cached must not decide whether a limit is reached.
type Loaded = (Template, usize);

/// Who asks for a template.
#[derive(Clone, Copy)]
struct Asker<'a> {
    work: Work<'a>,
    is_sandboxed: bool,
    /// The templates whose `use` tags are being resolved, the outermost first.
    users: &'a [&'a str],
}

fn asking<T>(meter: Option<&Meter>, load: impl FnOnce(Asker) -> T) -> T {
    let left = Cell::new(CHECKED_AHEAD);
    let work = |steps| match meter {
        Some(meter) => meter.spend_work(steps).map(|()| true),
        None => Ok(left.replace(left.get().saturating_sub(steps)) > 0),
    };
    load(Asker { work: &work, is_sandboxed: meter.is_some(), users: &[] })
}

impl Cache {
    fn get(&self, name: &str) -> Option<Loaded> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).templates.get(name).cloned()
    }

    fn insert(&self, name: &str, loaded: &Loaded) {
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.templates.len() >= CAPACITY || entries.text >= TEXT_CAPACITY {
            *entries = Entries::default();
        }
        entries.text += name.len() + loaded.0.source().text().len();
        entries.templates.insert(name.into(), loaded.clone());
    }

    pub fn clear(&self) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = Entries::default();
    }
}

impl Environment {
    /// The template `name`, if the loader has it. `meter` is the sandbox, if that is on.
    pub(super) fn find(&self, name: &str, meter: Option<&Meter>) -> Result<Option<Template>> {
        asking(meter, |asker| self.find_for(name, asker))
    }

    #[cold]
    pub(super) fn not_found(&self, name: &str) -> Error {
        self.loader().not_found(name)
    }

    /// Compiles a template that no loader has.
    pub(super) fn compile(&self, source: Source, meter: Option<&Meter>) -> Result<Template> {
        asking(meter, |asker| Ok(self.compile_for(source, asker)?.0))
    }

    fn find_for(&self, name: &str, asker: Asker) -> Result<Option<Template>> {
        if let Some((template, steps)) = self.cache.get(name)
            && (!self.auto_reload || self.is_fresh(name, &template))
        {
            return (asker.work)(steps).map(|_| Some(template));
        }
        link::check_use(asker.users, name)?;
        let Some(source) = self.loader().load(name)? else { return Ok(None) };
        let loaded = self.compile_for(source, Asker { users: &[asker.users, &[name]].concat(), ..asker })?;
        self.cache.insert(name, &loaded);
        Ok(Some(loaded.0))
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

    fn compile_for(&self, source: Source, asker: Asker) -> Result<Loaded> {
        let (_level, total) = (Level::enter()?, Cell::new(0_usize));
        let work = &|steps| (asker.work)(steps).inspect(|_| total.set(total.get().saturating_add(steps)));
        let template = stack::with_room_to_parse(|| {
            // A name that is unknown here may have been declared in twig.toml since the build.
            let module =
                analyze::module_within(Arc::new(source), &self.config.options, work).map_err(
                    |errors| match first_error(errors) {
                        error if error.message().starts_with("unknown ") => self.lacking(error),
                        error => error,
                    },
                )?;
            if asker.is_sandboxed {
                sandbox::admit_uses(&self.config.sandbox, &module)?;
            }
            compile::template(self, module, &mut |name| {
                let used = self.find_for(name, Asker { work, ..asker })?.ok_or_else(|| self.not_found(name))?;
                work(LOOKUP_COST + used.source().text().len()).map(|_| used)
            })
        })?;
        Ok((template, total.get()))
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

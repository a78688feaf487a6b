//! Which templates a name can mean, and choosing among them.

use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::link::Linked;
use twig_core::config::Config;
use twig_core::load::glob_matches;
use twig_core::{Error, ErrorKind, Span};

use crate::emit::Emitter;
use crate::emit::handoff::check_name;
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{Builder, Val, may_spell, select, switch, to_text, truth};
use crate::link::{Found, Templates};

/// What a name turns out to mean.
pub(super) enum Meant<'m> {
    Template(&'m Arc<Linked>),
    Nothing(Missing),
}

type OnMeaning<'f> = &'f dyn Fn(&mut Emitter, Meant) -> Val;

/// What becomes of a name that means none of the compiled templates.
#[derive(Clone, Copy)]
pub(super) struct Search {
    /// It is an error, so each name that the template spells out is checked.
    pub must_exist: bool,
    /// The interpreter takes it if `dynamic` allows it.
    pub may_be_late: bool,
}

/// The error for a name that means none of the compiled templates.
pub enum Missing {
    Now(Error),
    /// A Rust expression.
    AtRunTime(TokenStream),
}

impl Missing {
    pub fn report(self, cx: &mut Builder, span: Span) -> Val {
        match self {
            Self::Now(error) => cx.error_unless(Mode::Guessed, error, span),
            Self::AtRunTime(error) => {
                cx.fail_if(quote!(true), error, span);
                Val::NULL
            }
        }
    }

    pub(super) fn report_unless(self, cx: &mut Builder, is_ignored: &Val, span: Span) -> Val {
        select(cx, is_ignored, span, |_| Val::NULL, |cx| self.report(cx, span))
    }
}

/// The templates that a computed name may mean.
struct Candidates {
    names: Vec<String>,
    /// Whether they are only a guess, so that some are likely never meant here.
    are_guessed: bool,
}

pub(super) fn guessed_if(is_guess: bool) -> Mode {
    if is_guess { Mode::Guessed } else { Mode::Certain }
}

/// The template called `name`, with its faults reported. `Err` means that there is none.
pub(super) fn load(
    cx: &mut Builder,
    templates: &mut Templates,
    name: &str,
    span: Span,
) -> Result<Option<Arc<Linked>>, ()> {
    let (found, errors) = match templates.find(name) {
        Found::Template(template) => (Some(template), Vec::new()),
        Found::Missing => return Err(()),
        Found::Broken(errors) => (None, errors),
    };
    for error in templates.take_faults().into_iter().chain(errors) {
        let note = error.name().map(|_| format!("loaded at {}", cx.diagnostics.location().source().place(span)));
        cx.error(note.into_iter().fold(error, Error::with_note), span);
    }
    Ok(found)
}

/// Runs `emit` on the template that `name` means. It is an error if there is none.
pub(super) fn with_template(
    page: &mut Emitter,
    name: Val,
    span: Span,
    emit: &dyn Fn(&mut Emitter, &Arc<Linked>) -> Val,
) -> Val {
    with_meaning(page, name, Search { must_exist: true, may_be_late: false }, span, &|page, meant| match meant {
        Meant::Template(template) => emit(page, template),
        Meant::Nothing(missing) => missing.report(&mut page.cx, span),
    })
}

/// Runs `emit` on whatever `name`, or the first of a list of names that exists, means.
pub(super) fn with_meaning(page: &mut Emitter, name: Val, search: Search, span: Span, emit: OnMeaning) -> Val {
    let literals = match &name {
        Val::Faulty => return name,
        Val::Array(entries) => entries.iter().map(|(_, name)| name.as_literal()).collect(),
        name => name.as_literal().map(|name| vec![name]),
    };
    let Some(literals) = literals else { return with_computed_meaning(page, name, search, span, emit) };
    for literal in &literals {
        if let Ok(found) = load(&mut page.cx, page.templates, literal, span) {
            return found.map_or(Val::Faulty, |template| emit(page, Meant::Template(&template)));
        }
    }
    let error = match literals[..] {
        [only] => page.templates.not_found(only),
        _ => Error::new(ErrorKind::Loader, format!("cannot find any of the templates `{}`", literals.join("`, `"))),
    };
    emit(page, Meant::Nothing(Missing::Now(error)))
}

fn with_computed_meaning(page: &mut Emitter, name: Val, search: Search, span: Span, emit: OnMeaning) -> Val {
    let Search { must_exist, may_be_late } = search;
    let Some(Candidates { names, are_guessed }) = candidates(&mut page.cx, page.templates, &name, must_exist, span)
    else {
        return Val::Faulty;
    };
    let is_exact = name.patterns().iter().all(|pattern| !pattern.contains('*'));
    let all = page.templates.names();
    let barred =
        all.iter().filter(|other| !is_exact && name.as_str().is_none_or(|_| are_guessed) && !names.contains(other));
    let scalar = to_text(&mut page.cx, name.clone(), span);
    check_name(&mut page.cx, page.templates, &name, &scalar, may_be_late, span);
    let position = page.cx.attempt(quote!(__rt::select_template(#scalar, &[#(#names),*], &[#(#barred),*])), span);
    switch(page, &position, names.len(), span, |page, position| match position {
        None => emit(page, Meant::Nothing(Missing::AtRunTime(quote!(__rt::no_template(#scalar, &[#(#names),*]))))),
        Some(position) => in_mode(page, guessed_if(are_guessed && names.len() > 1), |page| {
            let template = load(&mut page.cx, page.templates, &names[position], span).ok().flatten();
            template.map_or(Val::Faulty, |template| emit(page, Meant::Template(&template)))
        }),
    })
}

/// Whether nothing says which templates `name` may mean.
pub(super) fn is_unbounded(config: &Config, name: &Val) -> bool {
    config.dynamic.is_empty() && name.patterns().iter().any(|pattern| pattern.chars().all(|c| c == '*'))
}

fn candidates(cx: &mut Builder, templates: &Templates, name: &Val, must_exist: bool, span: Span) -> Option<Candidates> {
    if is_unbounded(&templates.config, name) && !cx.diagnostics.is(Mode::Guessed) {
        let error = Error::new(ErrorKind::Loader, "this name is computed, so it could be that of any template")
            .with_help("list those that it may mean in twig.toml, as in `dynamic = [\"widgets/*.twig\"]`");
        cx.error(error, span);
        return None;
    }
    let (mut names, mut are_guessed) = (Vec::new(), false);
    let (all, allowed) = (templates.names(), &templates.config.dynamic);
    for pattern in name.patterns().iter() {
        let is_open = pattern.starts_with('*');
        let is_allowed =
            |name: &str| !is_open || allowed.is_empty() || allowed.iter().any(|glob| glob_matches(glob, name));
        are_guessed |= is_open;
        if pattern.contains('*') {
            names.extend(all.iter().filter(|name| may_spell(pattern, name) && is_allowed(name)).cloned());
        } else if templates.exists(pattern) {
            names.push(pattern.clone());
        } else if must_exist && name.as_str().is_some() {
            cx.error_unless(Mode::Guessed, templates.not_found(pattern), span);
        }
    }
    names.sort();
    names.dedup();
    Some(Candidates { names, are_guessed })
}

/// The function `source`.
pub fn source_of(page: &mut Emitter, name: &Val, ignore_missing: &Val, span: Span) -> Val {
    let ignore_missing = truth(&mut page.cx, ignore_missing.clone(), span);
    let text = |page: &mut Emitter, name: Option<&str>, missing: Missing| match name
        .map_or(Ok(None), |name| page.templates.text(name))
    {
        Ok(Some(source)) => match page.handoff.slots().filter(|_| source.path().is_some()) {
            Some(slots) => slots.whole_text(source.name()),
            None => Val::text(source.text()),
        },
        Ok(None) => missing.report_unless(&mut page.cx, &ignore_missing, span),
        Err(error) => page.cx.error(error, span),
    };
    if let Some(name) = name.as_literal() {
        let error = page.templates.not_found(name);
        return text(page, Some(name), Missing::Now(error));
    }
    let must_exist = ignore_missing == Val::truth(false);
    let Some(Candidates { names, .. }) = candidates(&mut page.cx, page.templates, name, must_exist, span) else {
        return Val::Faulty;
    };
    let scalar = to_text(&mut page.cx, name.clone(), span);
    check_name(&mut page.cx, page.templates, name, &scalar, false, span);
    let position = page.cx.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
    switch(page, &position, names.len(), span, |page, position| {
        let missing = Missing::AtRunTime(quote!(__rt::no_template(#scalar, &[#(#names),*])));
        text(page, position.map(|position| &*names[position]), missing)
    })
}

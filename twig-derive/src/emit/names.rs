//! Which templates a name can mean, and choosing among them.

use std::sync::Arc;

use quote::quote;
use twig_core::analyze::link::Linked;
use twig_core::load::glob_matches;
use twig_core::{Error, ErrorKind, Span};

use super::convert::Purpose;
use super::value::may_spell;
use super::{Emitter, Val};
use crate::link::Found;

/// What a name turns out to mean.
pub enum Meant<'m> {
    Template(&'m Arc<Linked>),
    Nothing(Missing),
}

/// The error for a name that means none of the compiled templates.
pub enum Missing {
    Now(Error),
    /// A Rust expression.
    AtRunTime(proc_macro2::TokenStream),
}

/// The templates that a computed name may mean.
struct Candidates {
    names: Vec<String>,
    /// Whether they are only a guess, so that some are likely never meant here.
    are_guessed: bool,
}

impl Emitter<'_> {
    /// The template called `name`, with its faults reported. `Err` means that there is none.
    pub(super) fn template(&mut self, name: &str, span: Span) -> Result<Option<Arc<Linked>>, ()> {
        let (found, errors) = match self.templates.find(name) {
            Found::Template(template) => (Some(template), Vec::new()),
            Found::Missing => return Err(()),
            Found::Broken(errors) => (None, errors),
        };
        for error in self.templates.take_faults().into_iter().chain(errors) {
            let note = error.name().map(|_| format!("loaded at {}", self.place.template.module.source.place(span)));
            self.error(note.into_iter().fold(error, Error::with_note), span);
        }
        Ok(found)
    }

    /// Runs `emit` on the template that `name` means. It is an error if there is none.
    pub(super) fn with_template(
        &mut self,
        name: Val,
        span: Span,
        emit: &dyn Fn(&mut Self, &Arc<Linked>) -> Val,
    ) -> Val {
        self.with_meaning(name, true, span, &|this, meant| match meant {
            Meant::Template(template) => emit(this, template),
            Meant::Nothing(error) => this.not_found(error, span),
        })
    }

    pub(super) fn not_found(&mut self, error: Missing, span: Span) -> Val {
        match error {
            Missing::Now(error) => self.error_if_reached(error, span),
            Missing::AtRunTime(error) => {
                let raise = self.raise(error, span);
                self.silent(quote!(if true { #raise }));
                Val::NULL
            }
        }
    }

    /// Runs `emit` on whatever `name`, or the first of a list of names that exists, means. With `must_exist`, each
    /// name that the template spells out is checked.
    pub(super) fn with_meaning(
        &mut self,
        name: Val,
        must_exist: bool,
        span: Span,
        emit: &dyn Fn(&mut Self, Meant) -> Val,
    ) -> Val {
        let literals = match &name {
            Val::Faulty => return name,
            Val::Array(entries) => entries.iter().map(|(_, name)| name.as_literal()).collect(),
            name => name.as_literal().map(|name| vec![name]),
        };
        let Some(literals) = literals else { return self.with_computed_meaning(name, must_exist, span, emit) };
        for literal in &literals {
            if let Ok(found) = self.template(literal, span) {
                return found.map_or(Val::Faulty, |template| emit(self, Meant::Template(&template)));
            }
        }
        let error = match literals[..] {
            [only] => self.templates.not_found(only),
            _ => Error::new(ErrorKind::Loader, format!("cannot find any of the templates `{}`", literals.join("`, `"))),
        };
        emit(self, Meant::Nothing(Missing::Now(error)))
    }

    fn with_computed_meaning(
        &mut self,
        name: Val,
        must_exist: bool,
        span: Span,
        emit: &dyn Fn(&mut Self, Meant) -> Val,
    ) -> Val {
        let Some(Candidates { names, are_guessed }) = self.candidates(&name, must_exist, span) else {
            return Val::Faulty;
        };
        let is_exact = name.patterns().iter().all(|pattern| !pattern.contains('*'));
        let all = self.templates.names();
        let barred =
            all.iter().filter(|other| !is_exact && name.as_str().is_none_or(|_| are_guessed) && !names.contains(other));
        let scalar = self.scalar(name.clone(), Purpose::Text, span);
        let position = self.attempt(quote!(__rt::select_template(#scalar, &[#(#names),*], &[#(#barred),*])), span);
        self.switch(&position, names.len(), span, |this, position| match position {
            None => emit(this, Meant::Nothing(Missing::AtRunTime(quote!(__rt::no_template(#scalar, &[#(#names),*]))))),
            Some(position) => this.speculating(are_guessed && names.len() > 1, |this| {
                let template = this.template(&names[position], span).ok().flatten();
                template.map_or(Val::Faulty, |template| emit(this, Meant::Template(&template)))
            }),
        })
    }

    /// Runs `emit`. If it is a `guess`, what it lacks is an error only where it is reached.
    pub(super) fn speculating(&mut self, guess: bool, emit: impl FnOnce(&mut Self) -> Val) -> Val {
        let outer = (self.speculative, self.quiet);
        (self.speculative, self.quiet) = (outer.0 || guess, outer.1 || guess);
        let value = emit(self);
        (self.speculative, self.quiet) = outer;
        value
    }

    /// Whether nothing says which templates `name` may mean.
    pub(super) fn is_unbounded(&self, name: &Val) -> bool {
        self.templates.config.dynamic.is_empty()
            && name.patterns().iter().any(|pattern| pattern.chars().all(|c| c == '*'))
    }

    fn candidates(&mut self, name: &Val, must_exist: bool, span: Span) -> Option<Candidates> {
        if self.is_unbounded(name) && !self.speculative {
            let error = Error::new(ErrorKind::Loader, "this name is computed, so it could be that of any template")
                .with_help("list those that it may mean in twig.toml, as in `dynamic = [\"widgets/*.twig\"]`");
            self.error(error, span);
            return None;
        }
        let (mut names, mut are_guessed) = (Vec::new(), false);
        let (all, allowed) = (self.templates.names(), self.templates.config.dynamic.clone());
        for pattern in name.patterns().iter() {
            let is_open = pattern.starts_with('*');
            let is_allowed =
                |name: &str| !is_open || allowed.is_empty() || allowed.iter().any(|glob| glob_matches(glob, name));
            are_guessed |= is_open;
            if pattern.contains('*') {
                names.extend(all.iter().filter(|name| may_spell(pattern, name) && is_allowed(name)).cloned());
            } else if self.templates.exists(pattern) {
                names.push(pattern.clone());
            } else if must_exist && name.as_str().is_some() {
                self.error_if_reached(self.templates.not_found(pattern), span);
            }
        }
        names.sort();
        names.dedup();
        Some(Candidates { names, are_guessed })
    }

    /// The function `source`.
    pub(super) fn source(&mut self, name: &Val, ignore_missing: &Val, span: Span) -> Val {
        let ignore_missing = self.truth(ignore_missing.clone(), span);
        let text = |this: &mut Self, name: Option<&str>, error| match name
            .map_or(Ok(None), |name| this.templates.text(name))
        {
            Ok(Some(source)) => this.source_text(&source),
            Ok(None) => this.select(&ignore_missing, span, |_| Val::NULL, |this| this.not_found(error, span)),
            Err(error) => this.error(error, span),
        };
        if let Some(name) = name.as_literal() {
            let error = self.templates.not_found(name);
            return text(self, Some(name), Missing::Now(error));
        }
        let Some(Candidates { names, .. }) = self.candidates(name, ignore_missing == Val::truth(false), span) else {
            return Val::Faulty;
        };
        let scalar = self.scalar(name.clone(), Purpose::Text, span);
        let position = self.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
        self.switch(&position, names.len(), span, |this, position| {
            text(
                this,
                position.map(|position| &*names[position]),
                Missing::AtRunTime(quote!(__rt::no_template(#scalar, &[#(#names),*]))),
            )
        })
    }
}

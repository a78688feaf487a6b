//! `include` and `embed`.

use std::sync::Arc;

use quote::quote;
use twig_core::analyze::ir::{Include, Module, Target};
use twig_core::{Error, Span};

use super::{
    Meant, Search, after_embedding, display, guessed_if, handing_over, is_unbounded, load, may_stay, with_meaning,
};
use crate::emit::Emitter;
use crate::emit::access::extended;
use crate::emit::expr::{condition, evaluate};
use crate::emit::handoff::{interpret, is_late};
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{Ability, Scope, Val, for_each_type, in_scope, may_spell, refuse_this, select};

const EMBEDDING: Ability = Ability {
    ladder: "embedding",
    lack: "`{T}` is not a template, and as a name it could be that of any",
    help: "derive `Template` for it, or list the names that it may hold in twig.toml, as in `dynamic = [\"widgets/*.twig\"]`",
};

pub fn include(page: &mut Emitter, include: &Include, span: Span) {
    let variables = include.variables.as_ref().map(|variables| (evaluate(page, variables), variables.span));
    let [with_context, ignore_missing, sandboxed] =
        [&include.with_context, &include.ignore_missing, &include.sandboxed].map(|flag| condition(page, flag));
    let render = |page: &mut Emitter, scope: Scope| {
        let scope = match variables.clone() {
            Some((variables, span)) if variables != Val::NULL => extended(&mut page.cx, scope, variables, span),
            _ => scope,
        };
        let name = match &include.target {
            Target::Embedded(module) => return embed(page, module, scope, &ignore_missing, &sandboxed, span),
            Target::Named(name) => evaluate(page, name),
        };
        let confined = |page: &mut Emitter| {
            handing_over(page, span);
            embed_sandboxed(page, &name, ignore_missing == Val::truth(false), span);
            interpret(&mut page.cx, &mut page.handoff, name.clone(), &scope, &ignore_missing, true, span)
        };
        select(page, &sandboxed, span, confined, |page| include_named(page, &name, &scope, &ignore_missing, span))
    };
    // Where the flag is computed, a variable may be missing from a branch that is never taken.
    in_mode(page, guessed_if(matches!(with_context, Val::Bool(_))), |page| {
        let scope = page.cx.variables.scope();
        select(page, &with_context, span, |page| render(page, scope), |page| render(page, Scope::default()))
    });
}

/// Puts the templates that a sandboxed `name` may mean into the program.
fn embed_sandboxed(page: &mut Emitter, name: &Val, must_exist: bool, span: Span) {
    for pattern in name.patterns().iter().filter(|pattern| !pattern.starts_with('*')) {
        for known in page.templates.names().iter().filter(|known| may_spell(pattern, known)) {
            // This reports its syntax errors now.
            drop(load(&mut page.cx, page.templates, known, span));
            page.handoff.embed_reachable(page.templates, known);
        }
    }
    if let Some(name) = name.as_literal().filter(|name| must_exist && !page.templates.exists(name)) {
        page.cx.error_unless(Mode::Guessed, page.templates.not_found(name), span);
    }
}

fn include_named(page: &mut Emitter, name: &Val, scope: &Scope, ignore_missing: &Val, span: Span) -> Val {
    let interpreted = |page: &mut Emitter, name: &Val| {
        handing_over(page, span);
        interpret(&mut page.cx, &mut page.handoff, name.clone(), scope, ignore_missing, false, span)
    };
    if let Val::Either(..) = name {
        return for_each_type(page, name.clone(), span, |page, name| match name {
            Val::Dynamic(_) => {
                in_mode(page, Mode::Guessed, |page| include_named(page, &name, scope, ignore_missing, span))
            }
            name => include_named(page, &name, scope, ignore_missing, span),
        });
    }
    let is_loaded = |name: &Val| matches!(name, Val::Loaded(_));
    if is_loaded(name) || matches!(name, Val::Array(names) if names.iter().any(|(_, name)| is_loaded(name))) {
        return interpreted(page, name);
    }
    let by_name = |page: &mut Emitter, name: Val| {
        let search = Search { must_exist: *ignore_missing == Val::truth(false), may_be_late: true };
        with_meaning(page, name.clone(), search, span, &|page, meant| match meant {
            Meant::Template(template) => display(page, template, scope.clone(), Some("included from"), span),
            Meant::Nothing(missing) => {
                let is_late = is_late(&mut page.cx, &page.templates.config, &name, span);
                let absent = |page: &mut Emitter| missing.report_unless(&mut page.cx, ignore_missing, span);
                if *ignore_missing != Val::truth(false) {
                    may_stay(page);
                }
                let late = |page: &mut Emitter| in_mode(page, Mode::Guessed, |page| interpreted(page, &name));
                select(page, &is_late, span, late, absent)
            }
        })
    };
    let Some(handle) = name.typed().filter(|handle| handle.shape.may_be_users()) else {
        return by_name(page, name.clone());
    };

    let (cx, is_unbounded) = (&mut page.cx, is_unbounded(&page.templates.config, name));
    refuse_this(cx, handle, span);
    let (reference, w) = (handle.reference(), cx.writer.cursor());
    let way = if is_unbounded {
        EMBEDDING.checked_way(cx, handle, span)
    } else {
        cx.writer.way(quote!(including(#reference)))
    };
    let was_template = cx.attempt_writing(quote!(__rt::Embed::embed(#way, #reference, &mut #w.nested())), span);
    after_embedding(page, &was_template, span);
    // The names cannot be held against a struct's variables, as it may well be a template.
    let mode = guessed_if(is_unbounded || handle.shape.is_defined());
    let name = if is_unbounded { Val::list([]) } else { name.clone() };
    select(page, &Val::Bool(was_template), span, |_| Val::NULL, |page| in_mode(page, mode, |page| by_name(page, name)))
}

fn embed(
    page: &mut Emitter,
    module: &Arc<Module>,
    scope: Scope,
    ignore_missing: &Val,
    sandboxed: &Val,
    span: Span,
) -> Val {
    if *sandboxed != Val::truth(false) {
        let error = Error::syntax("the derive cannot put an `embed` in the sandbox");
        return page.cx.error(error.with_help("move it into a template of its own, and include that"), span);
    }
    let template = match page.templates.link(Arc::clone(module)) {
        Ok(template) => template,
        Err(errors) => return errors.into_iter().fold(Val::Faulty, |_, error| page.cx.error(error, span)),
    };
    let exists = match module.parent.as_ref().filter(|_| *ignore_missing == Val::truth(true)) {
        Some(parent) => {
            let name = in_scope(page, scope.clone(), |page| evaluate(page, parent));
            let search = Search { must_exist: false, may_be_late: false };
            with_meaning(page, name, search, span, &|_, meant| Val::truth(matches!(meant, Meant::Template(_))))
        }
        None => Val::truth(true),
    };
    let absent = |page: &mut Emitter| {
        may_stay(page);
        Val::NULL
    };
    select(page, &exists, span, |page| display(page, &template, scope, None, span), absent)
}

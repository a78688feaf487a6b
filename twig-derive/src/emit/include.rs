//! `include` and `embed`.

use std::sync::Arc;

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Include, Module, Target};

use super::names::Meant;
use super::report::Lack;
use super::scope::Scope;
use super::{Emitter, Val};
use crate::infer::Shape;

const NO_TEMPLATE: Lack = (
    "`{T}` is not a template, and as a name it could be that of any",
    "derive `Template` for it, or list the names that it may hold in twig.toml, as in `dynamic = [\"widgets/*.twig\"]`",
);

impl Emitter<'_> {
    pub(super) fn include(&mut self, include: &Include, span: Span) {
        let variables = include.variables.as_ref().map(|variables| (self.expression(variables), variables.span));
        let [with_context, ignore_missing, sandboxed] =
            [&include.with_context, &include.ignore_missing, &include.sandboxed].map(|flag| self.condition(flag));
        let print = |this: &mut Self, scope: Scope| {
            let scope = match variables.clone() {
                Some((variables, span)) if variables != Val::NULL => this.extended(scope, variables, span),
                _ => scope,
            };
            match &include.target {
                Target::Embedded(module) => this.embed(module, scope, &ignore_missing, &sandboxed, span),
                Target::Named(name) => {
                    let (name, span) = (this.expression(name), span);
                    let interpret = |this: &mut Self| this.interpret(name.clone(), &scope, &ignore_missing, true, span);
                    this.select(&sandboxed, span, interpret, |this| {
                        this.include_named(&name, &scope, &ignore_missing, span)
                    })
                }
            }
        };
        // Where the flag is computed, a variable may be missing from a branch that is never taken.
        self.speculating(matches!(with_context, Val::Bool(_)), |this| {
            this.select(
                &with_context,
                span,
                |this| print(this, this.scope.clone()),
                |this| print(this, Scope::default()),
            )
        });
    }

    fn include_named(&mut self, name: &Val, scope: &Scope, ignore_missing: &Val, span: Span) -> Val {
        let is_loaded = |name: &Val| matches!(name, Val::Loaded(_));
        if is_loaded(name) || matches!(name, Val::Array(names) if names.iter().any(|(_, name)| is_loaded(name))) {
            return self.interpret(name.clone(), scope, ignore_missing, false, span);
        }
        let by_name = |this: &mut Self, name: Val| {
            this.with_meaning(name.clone(), *ignore_missing == Val::truth(false), span, &|this, meant| match meant {
                Meant::Template(template) => {
                    this.display(template, scope.clone(), Some("included from"), span);
                    Val::NULL
                }
                Meant::Nothing(error) => {
                    let is_late = this.is_late(&name, span);
                    let interpret = |this: &mut Self| this.interpret(name.clone(), scope, ignore_missing, false, span);
                    this.select(&is_late, span, interpret, |this| {
                        this.select(ignore_missing, span, |_| Val::NULL, |this| this.not_found(error, span))
                    })
                }
            })
        };
        let Some(handle) = name.typed().filter(|handle| handle.shape.may_be_users()) else {
            return by_name(self, name.clone());
        };

        self.refuse_this(handle, span);
        let (reference, w, is_unbounded) = (handle.reference(), self.cursor.clone(), self.is_unbounded(name));
        let way = if is_unbounded {
            self.checked_way("embedding", handle, NO_TEMPLATE, span)
        } else {
            self.way("including", reference.clone())
        };
        let was_template = self.attempt_writing(quote!(__rt::Embed::embed(#way, #reference, &mut #w.nested())), span);
        self.select(
            &Val::Bool(was_template),
            span,
            |_| Val::NULL,
            |this| {
                // The names cannot be held against a struct's variables, as it may well be a template.
                this.speculating(is_unbounded || matches!(handle.shape, Shape::Struct(_)), |this| {
                    let name = if is_unbounded { Val::list([]) } else { name.clone() };
                    by_name(this, name)
                })
            },
        )
    }

    fn embed(&mut self, module: &Arc<Module>, scope: Scope, ignore_missing: &Val, sandboxed: &Val, span: Span) -> Val {
        if *sandboxed != Val::truth(false) {
            let error = twig_core::Error::syntax("the derive cannot put an `embed` in the sandbox");
            return self.error(error.with_help("move it into a template of its own, and include that"), span);
        }
        let template = match self.templates.link(Arc::clone(module)) {
            Ok(template) => template,
            Err(errors) => return errors.into_iter().fold(Val::Faulty, |_, error| self.error(error, span)),
        };
        let print = |this: &mut Self| {
            this.display(&template, scope.clone(), None, span);
            Val::NULL
        };
        let Some(parent) = module.parent.as_ref().filter(|_| *ignore_missing == Val::truth(true)) else {
            return print(self);
        };
        let outer = std::mem::replace(&mut self.scope, scope.clone());
        let name = self.expression(parent);
        self.scope = outer;
        let exists = self.with_meaning(name, false, span, &|_, meant| Val::truth(matches!(meant, Meant::Template(_))));
        self.select(&exists, span, print, |_| Val::NULL)
    }
}

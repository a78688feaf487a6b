//! Finds the templates that expressions name, and runs `include` and `embed`.

use super::{Entrance, Frame, Run, Scope};
use crate::interpret::compile::code::{Expr, ExprKind, Include, Target, Unit};
use crate::interpret::template::Template;
use crate::runtime::Value;
use crate::runtime::output::Output;
use crate::{Result, Span};

impl Run<'_> {
    /// The template that an `extends` or an import in `template` names.
    pub(super) fn evaluate_name(&self, template: &Template, name: &Unit<Expr>, scope: Scope) -> Result<Template> {
        let found = match &name.code.kind {
            ExprKind::Constant(name) => self.work(4).and_then(|()| self.resolve_from(template, name)),
            _ => {
                let entrance = Entrance { template, overriding: &[], layout: &name.layout, scope };
                self.enter(entrance, Vec::new(), |frame| frame.named_template(&name.code))
            }
        };
        found.map_err(|error| super::called_from(template, error, name.code.span, "loaded at"))
    }

    /// Resolves a name that `template` gives. That may be `_self`, which no loader has if it came from a string.
    fn resolve_from(&self, template: &Template, name: &Value) -> Result<Template> {
        let own = || (name.as_str() == Some(template.name())).then(|| template.clone());
        self.resolve_if_present(name)?.or_else(own).ok_or_else(|| self.not_found(name))
    }

    fn embed(&self, embedded: &Template, ignore_missing: bool, scope: Scope, out: &mut Output) -> Result<()> {
        if ignore_missing && let Some(parent) = &embedded.parent {
            let entrance = Entrance { template: embedded, overriding: &[], layout: &parent.layout, scope };
            let name = self.enter(entrance, Vec::new(), |frame| frame.owned(&parent.code))?;
            if self.resolve_if_present(&name)?.is_none() {
                return Ok(());
            }
        }
        self.display(embedded, scope, out)
    }

    /// Prints the template that `name` stands for, if there is one.
    pub fn include_if_present(&self, name: &Value, scope: Scope, out: &mut Output) -> Result<()> {
        self.resolve_if_present(name)?.map_or(Ok(()), |template| self.display(&template, scope, out))
    }
}

impl Frame<'_> {
    pub(super) fn named_template(&self, name: &Expr) -> Result<Template> {
        self.at(name.span, self.run.resolve_from(self.template, &*self.eval(name)?))
    }

    pub(super) fn include(&self, run: &Run, include: &Include, span: Span, out: &mut Output) -> Result<()> {
        let variables = match &include.variables {
            Some(Expr { kind: ExprKind::Constant(none), .. }) if none.is_null() => None,
            variables => variables.as_ref().map(|variables| self.mapping(variables, "include")).transpose()?,
        };
        let outer = if self.is_true(&include.with_context)? { self.scope() } else { Scope::Empty };
        let scope = variables.as_deref().map_or(outer, |variables| Scope::Mapping(variables, &outer));
        let ignore_missing = self.is_true(&include.ignore_missing)?;
        let run = run.sandboxed_if(self.is_true(&include.sandboxed)?);
        let shown = match &include.target {
            Target::Named(name) => match &*self.eval(name)? {
                name if ignore_missing => run.include_if_present(name, scope, out),
                name => run.resolve_from(self.template, name).and_then(|template| run.display(&template, scope, out)),
            },
            Target::Embedded(embedded) => run.embed(embedded, ignore_missing, scope, out),
        };
        shown.map_err(|error| self.called_from(error, span, "included from"))
    }
}

//! Runs templates and blocks, with `extends`, `use` and `parent()`.

use super::{Entrance, Frame, Run, Scope};
use crate::analyze::contextual::Part;
use crate::analyze::link::{self, MAX_ANCESTORS};
use crate::interpret::ProfileKind;
use crate::interpret::compile::code::Expr;
use crate::interpret::template::{BlockAt, Template};
use crate::runtime::output::Output;
use crate::{Error, Result, Span};

impl Run<'_> {
    /// Prints `template`.
    pub fn display(&self, template: &Template, scope: Scope, out: &mut Output) -> Result<()> {
        self.display_for(template, std::slice::from_ref(template), scope, out)
    }

    /// Prints `template` for its descendants. `family` is they, the most derived first, and then it.
    fn display_for(&self, template: &Template, family: &[Template], scope: Scope, out: &mut Output) -> Result<()> {
        let body = &template.body;
        let entrance = Entrance { template, overriding: family, layout: &body.layout, scope };
        self.start(template, ProfileKind::Template, template.name(), || {
            self.enter(entrance, Vec::new(), |frame| {
                frame.run_part(Part::Top, &body.code, out)?;
                frame.display_parent(out)
            })
        })
    }

    /// What `template` extends, given the variables of `scope`.
    pub(super) fn parent_of(&self, template: &Template, scope: Scope) -> Result<Option<Template>> {
        let Some(parent) = &template.parent else { return Ok(None) };
        self.evaluate_name(template, parent, scope).map(Some)
    }

    /// Offers `template` and then each of its ancestors to `visit`, until that finds something.
    pub(super) fn search_ancestors<T>(
        &self,
        template: &Template,
        scope: Scope,
        mut visit: impl FnMut(&Template) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut ancestors = Vec::new();
        while ancestors.len() < MAX_ANCESTORS {
            let current = ancestors.last().unwrap_or(template);
            // Its `extends` is about to be evaluated, so it must pass the sandbox like any code.
            self.admit(current)?;
            if let Some(found) = visit(current) {
                return Ok(Some(found));
            }
            let Some(parent) = self.parent_of(current, scope)? else { return Ok(None) };
            ancestors.push(parent);
        }
        Err(link::endless([template].into_iter().chain(&ancestors).map(Template::name)))
    }

    /// Whether `template` or one of its ancestors has the block `name`.
    pub fn has_block(&self, template: &Template, name: &str, scope: Scope) -> Result<bool> {
        Ok(self.search_ancestors(template, scope, |current| current.blocks.get(name).map(drop))?.is_some())
    }

    /// Prints the block `name` of `template` or of the nearest ancestor that has it.
    pub fn display_block(&self, template: &Template, name: &str, scope: Scope, out: &mut Output) -> Result<()> {
        self.display_inherited(template, std::slice::from_ref(template), name, scope, out)
    }

    fn display_inherited(
        &self,
        template: &Template,
        overriding: &[Template],
        name: &str,
        scope: Scope,
        out: &mut Output,
    ) -> Result<()> {
        if let Some(block) = template.blocks.get(name) {
            let joins = link::holder_overrides(&self.env().config.options)
                && !overriding.iter().any(|known| known.id == template.id);
            if joins {
                return self.run_block(
                    template,
                    block,
                    &[overriding, std::slice::from_ref(template)].concat(),
                    scope,
                    out,
                );
            }
            return self.run_block(template, block, overriding, scope, out);
        }
        // The templates passed on the way override the blocks nested in the one that is found.
        let mut passed = overriding.to_vec();
        let holder = self.search_ancestors(template, scope, |current| {
            if !passed.iter().any(|known| known.id == current.id) {
                passed.push(current.clone());
            }
            current.blocks.get(name).map(|_| current.clone())
        })?;
        match holder {
            Some(holder) => self.display_inherited(&holder, &passed, name, scope, out),
            None => {
                let known = passed.iter().flat_map(|template| template.blocks.names());
                Err(link::no_block(template.name(), name, known))
            }
        }
    }

    fn run_block(
        &self,
        holder: &Template,
        block: &BlockAt,
        overriding: &[Template],
        scope: Scope,
        out: &mut Output,
    ) -> Result<()> {
        let (template, index) = (block.owner.as_ref().unwrap_or(holder), block.index);
        let body = &template.block_bodies[index];
        let entrance = Entrance { template, overriding, layout: &body.layout, scope };
        self.admit(holder)?;
        self.start(template, ProfileKind::Block, &template.module().blocks[index].name, || {
            self.enter(entrance, Vec::new(), |frame| frame.run_part(Part::Block(index), &body.code, out))
        })
    }
}

impl Frame<'_> {
    fn display_parent(&self, out: &mut Output) -> Result<()> {
        let Some(name) = &self.template.parent else { return Ok(()) };
        let parent = self.run.evaluate_name(self.template, name, self.scope())?;
        let family = [self.overriding, std::slice::from_ref(&parent)].concat();
        // A computed `extends` may meet a template again and still end, so only the length tells.
        if family.len() > MAX_ANCESTORS {
            return Err(self.place(link::endless(family.iter().map(Template::name)), name.code.span));
        }
        let shown = self.run.display_for(&parent, &family, self.scope(), out);
        shown.map_err(|error| match error.name() {
            // A fault in one of this template's own blocks needs no note on how it was reached.
            Some(at_fault) if at_fault == self.template.name() => error,
            _ => self.called_from(error, name.code.span, "extended at"),
        })
    }

    fn overriding_block(&self, name: &str) -> Option<(&Template, &BlockAt)> {
        self.overriding.iter().find_map(|template| Some((template, template.blocks.get(name)?)))
    }

    pub(super) fn print_block(
        &self,
        run: &Run,
        name: &Expr,
        from: Option<&Expr>,
        span: Span,
        out: &mut Output,
    ) -> Result<()> {
        let name = self.text(name)?;
        let shown = match from {
            Some(from) => run.display_inherited(&self.named_template(from)?, &[], &name, self.scope(), out),
            None => match self.overriding_block(&name) {
                Some((holder, block)) => run.run_block(holder, block, self.overriding, self.scope(), out),
                None => run.display_inherited(self.template, self.overriding, &name, self.scope(), out),
            },
        };
        shown.map_err(|error| self.in_block(error, &name, span))
    }

    pub(super) fn print_parent_block(&self, run: &Run, name: &str, span: Span, out: &mut Output) -> Result<()> {
        let shown = match self.template.used_blocks.get(name) {
            Some(block) => run.run_block(self.template, block, self.overriding, self.scope(), out),
            None => match run.parent_of(self.template, self.scope())? {
                Some(parent) => run.display_inherited(&parent, self.overriding, name, self.scope(), out),
                None => Err(link::no_parent_block(name, self.template.used_blocks.names())),
            },
        };
        shown.map_err(|error| self.in_block(error, name, span))
    }

    #[cold]
    fn in_block(&self, error: Error, name: &str, span: Span) -> Error {
        if error.name() == Some(self.template.name()) {
            return error;
        }
        self.called_from(error, span, &format!("in the block `{name}`, printed at"))
    }

    pub(super) fn is_block_defined(&self, name: &Expr, from: Option<&Expr>) -> Result<bool> {
        let name = self.text(name)?;
        match from {
            Some(from) => self.run.has_block(&self.named_template(from)?, &name, self.scope()),
            None => {
                Ok(self.overriding_block(&name).is_some() || self.run.has_block(self.template, &name, self.scope())?)
            }
        }
    }
}

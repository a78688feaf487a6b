//! Templates and their blocks, with `extends`, `use` and `parent()`.

use std::rc::Rc;
use std::sync::Arc;

use quote::quote;
use twig_core::analyze::ir::{Expr, Name};
use twig_core::analyze::link::{BlockRef, Linked};
use twig_core::{Error, ErrorKind, Span};

use super::convert::Purpose;
use super::scope::Scope;
use super::value::may_spell;
use super::{Emitter, Val};

/// The templates whose blocks override, the most derived first.
pub type Chain = Rc<[Arc<Linked>]>;

/// Where the code being written stands.
#[derive(Clone)]
pub struct Place {
    pub template: Arc<Linked>,
    pub chain: Chain,
    /// How the page got here, from the outside in.
    pub trail: Rc<[Rc<str>]>,
    pub in_macro: bool,
}

/// What tells one template from another.
pub fn address(template: &Arc<Linked>) -> usize {
    Arc::as_ptr(&template.module).addr()
}

fn with(chain: &Chain, template: &Arc<Linked>) -> Chain {
    let is_new = !chain.iter().any(|known| address(known) == address(template));
    chain.iter().chain(is_new.then_some(template)).cloned().collect()
}

fn name_of(template: &Linked) -> &str {
    template.module.source.name()
}

impl Emitter<'_> {
    /// The place of code in `template`, to which the step `how`, such as "included from", leads from `span`.
    pub(super) fn reached(&self, template: &Arc<Linked>, chain: Chain, how: Option<&str>, span: Span) -> Place {
        let step = how.map(|how| format!("{how} {}", self.place.template.module.source.place(span)).into());
        Place {
            template: Arc::clone(template),
            chain,
            trail: self.place.trail.iter().cloned().chain(step).collect(),
            in_macro: false,
        }
    }

    /// Prints `template` as a page of its own.
    pub(super) fn display(&mut self, template: &Arc<Linked>, scope: Scope, how: Option<&str>, span: Span) {
        let place = self.reached(template, Rc::new([Arc::clone(template)]), how, span);
        self.enter(address(template), place, scope, span, &Self::display_current);
    }

    /// Runs the current template's top level, and then prints its parent.
    fn display_current(&mut self) {
        let Place { template, chain, .. } = self.place.clone();
        if self.interpret_whole(&template, &chain[0]) {
            return;
        }
        let Some(parent) = &template.module.parent else {
            self.last_statements(&template.module.body);
            return self.note_chain(&chain);
        };
        self.statements(&template.module.body);
        self.with_parent(&template, &chain, &|this, parent_template, chain| {
            let place = this.reached(parent_template, chain, Some("extended at"), parent.span);
            let outer = std::mem::replace(&mut this.place, place);
            this.display_current();
            this.place = outer;
            Val::NULL
        });
    }

    /// Runs `emit` on what `template`, which is in `chain`, extends, and on the chain with that in it. Without a
    /// parent it gives false.
    pub(super) fn with_parent(
        &mut self,
        template: &Arc<Linked>,
        chain: &Chain,
        emit: &dyn Fn(&mut Self, &Arc<Linked>, Chain) -> Val,
    ) -> Val {
        let Some(name) = &template.module.parent else { return Val::truth(false) };
        let position = chain.iter().position(|known| address(known) == address(template));
        if let Some(parent) = position.and_then(|position| chain.get(position + 1)) {
            return emit(self, parent, Rc::clone(chain));
        }
        let outer = self.place.clone();
        self.place.template = Arc::clone(template);
        let value = self.step(name.span, |this| {
            let value = this.expression(name);
            this.with_template(value, name.span, &|this, parent| {
                if chain.iter().chain([template]).any(|known| address(known) == address(parent)) {
                    let names: Vec<_> =
                        with(chain, template).iter().chain([parent]).map(|known| name_of(known).to_owned()).collect();
                    let error = Error::new(
                        ErrorKind::Loader,
                        format!("the templates extend each other in a cycle: {}", names.join(" -> ")),
                    );
                    return this.error_if_reached(error, name.span);
                }
                let inner = std::mem::replace(&mut this.place, outer.clone());
                let value = emit(this, parent, with(&with(chain, template), parent));
                this.place = inner;
                value
            })
        });
        self.place = outer;
        value
    }

    /// Prints the block `name` of `template` or of its nearest ancestor that has it.
    pub(super) fn inherited_block(&mut self, template: &Arc<Linked>, chain: &Chain, name: &str, span: Span) -> Val {
        if let Some(block) = template.block(name) {
            return self.run_block(template, &block, chain, span);
        }
        if template.module.parent.is_some() {
            return self
                .with_parent(template, chain, &|this, parent, chain| this.inherited_block(parent, &chain, name, span));
        }
        let all = with(chain, template);
        let error = Error::runtime(format!("`{}` has no block `{name}`", name_of(template)));
        let known =
            all.iter().flat_map(|template| template.block_names()).map(|known| &**known).filter(|known| *known != name);
        self.error_if_reached(error.suggesting(name, known), span)
    }

    fn run_block(&mut self, holder: &Arc<Linked>, reference: &BlockRef, chain: &Chain, span: Span) -> Val {
        let (template, block) = (reference.owner.as_ref().unwrap_or(holder), reference.get(holder));
        self.blocks.note_printed(&block.name);
        // A block of a page's own is reached as one would expect, and so is one that stands where it is printed.
        let is_plain = chain.first().is_some_and(|first| address(first) == address(template))
            || address(template) == address(&self.place.template);
        let how = (!is_plain).then(|| format!("in the block `{}`, printed at", block.name));
        let mut place = self.reached(template, Rc::clone(chain), how.as_deref(), span);
        let extensions = place.trail.iter().rev().take_while(|step| step.starts_with("extended at")).count();
        if address(template) != address(&self.place.template) && is_plain {
            place.trail = place.trail[..place.trail.len() - extensions].into();
        }
        self.enter(std::ptr::from_ref(block).addr(), place, self.scope.clone(), span, &|this| {
            this.last_statements(&block.body)
        });
        Val::NULL
    }

    /// Runs `emit` on the template and chain in which `block()` looks, which `from` names if it is given.
    fn with_blocks_of(
        &mut self,
        from: Option<Val>,
        span: Span,
        emit: &dyn Fn(&mut Self, &Arc<Linked>, &Chain) -> Val,
    ) -> Val {
        match from {
            Some(from) => self.with_template(from, span, &|this, template| {
                emit(this, template, &Chain::from([Arc::clone(template)]))
            }),
            None => emit(self, &self.place.template.clone(), &self.place.chain.clone()),
        }
    }

    pub(super) fn print_block(&mut self, name: &Expr, from: Option<&Expr>, span: Span) {
        let (name, from) = (self.expression(name), from.map(|from| self.expression(from)));
        if let Some(Val::Loaded(template)) = &from {
            return self.interpret_block(&quote!(#template), name, span);
        }
        self.with_blocks_of(from, span, &|this, template, chain| {
            let print =
                |this: &mut Self, name: &str| match chain.iter().find_map(|holder| Some((holder, holder.block(name)?)))
                {
                    Some((holder, block)) => this.run_block(holder, &block, chain, span),
                    None => this.inherited_block(template, chain, name, span),
                };
            match (&name, name.as_literal()) {
                (Val::Faulty, _) => Val::Faulty,
                (_, Some(name)) => print(this, name),
                _ => this.with_all_blocks(template, chain, &|this, all| this.choose_block(&name, all, span, &print)),
            }
        });
    }

    /// Runs `emit` on the names of the blocks of `chain`, of `template` and of its ancestors.
    fn with_all_blocks(
        &mut self,
        template: &Arc<Linked>,
        chain: &Chain,
        emit: &dyn Fn(&mut Self, Vec<Name>) -> Val,
    ) -> Val {
        if template.module.parent.is_some() {
            return self
                .with_parent(template, chain, &|this, parent, chain| this.with_all_blocks(parent, &chain, emit));
        }
        let mut names: Vec<_> =
            with(chain, template).iter().flat_map(|template| template.block_names().cloned()).collect();
        names.sort();
        names.dedup();
        emit(self, names)
    }

    fn choose_block(
        &mut self,
        name: &Val,
        mut all: Vec<Name>,
        span: Span,
        print: &dyn Fn(&mut Self, &str) -> Val,
    ) -> Val {
        let patterns = name.patterns();
        all.retain(|block| patterns.iter().any(|pattern| may_spell(pattern, block)));
        let (scalar, names) =
            (self.scalar(name.clone(), Purpose::Text, span), all.iter().map(|name| &**name).collect::<Vec<_>>());
        let position = self.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
        let are_guessed = patterns.iter().any(|pattern| pattern.contains('*'));
        self.switch(&position, names.len(), span, |this, position| match position {
            Some(position) => this.speculating(are_guessed, |this| print(this, names[position])),
            None => this.not_found(
                super::names::Missing::AtRunTime(quote!(__rt::no_such("block", #scalar, &[#(#names),*]))),
                span,
            ),
        })
    }

    pub(super) fn print_parent_block(&mut self, name: &str, span: Span) {
        let Place { template, chain, .. } = self.place.clone();
        if let Some(block) = template.used_block(name) {
            self.run_block(&template, &block, &chain, span);
        } else if template.module.parent.is_some() {
            self.with_parent(&template, &chain, &|this, parent, chain| {
                this.inherited_block(parent, &chain, name, span)
            });
        } else {
            self.error_if_reached(Error::runtime(format!("no parent or used template has the block `{name}`")), span);
        }
    }

    pub(super) fn is_block_defined(&mut self, name: &Expr, from: Option<&Expr>, span: Span) -> Val {
        let (name, from) = (self.expression(name), from.map(|from| self.expression(from)));
        if let Some(Val::Loaded(template)) = &from {
            return self.has_interpreted_block(&quote!(#template), name, span);
        }
        self.with_blocks_of(from, span, &|this, template, chain| {
            this.with_all_blocks(template, chain, &|this, all| {
                if let Some(name) = name.as_literal() {
                    return Val::truth(all.iter().any(|block| **block == *name));
                }
                let (scalar, names) = (this.scalar(name.clone(), Purpose::Text, span), all.iter().map(|name| &**name));
                let position = this.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
                Val::Bool(this.bind(quote!(#position.is_some())))
            })
        })
    }
}

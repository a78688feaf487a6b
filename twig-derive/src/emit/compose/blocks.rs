//! Blocks, with `use` and `parent()`.

use std::rc::Rc;
use std::sync::Arc;

use quote::quote;
use twig_core::Span;
use twig_core::analyze::contextual::Part;
use twig_core::analyze::ir::Expr;
use twig_core::analyze::link::{self, BlockRef, Linked};

use super::{
    OnChain, OnNames, address, choose_by_name, enter, handing_over, is_among, lengthened, planned, with_parent,
    with_template,
};
use crate::emit::Emitter;
use crate::emit::expr::evaluate;
use crate::emit::flow::last_statements;
use crate::emit::handoff::{has_interpreted_block, interpret_block};
use crate::emit::report::{Chain, Location, Mode};
use crate::emit::value::Val;

/// Prints the block `name` of `template` or of its nearest ancestor that has it.
pub fn inherited_block(page: &mut Emitter, template: &Arc<Linked>, chain: &Chain, name: &str, span: Span) -> Val {
    if let Some(block) = template.block(name) {
        return run_block(page, template, &block, chain, span);
    }
    if template.module.parent.is_some() {
        return with_parent(page, template, chain, &|page, parent, chain| {
            inherited_block(page, parent, chain, name, span)
        });
    }
    let all = lengthened(chain, template);

    let known =
        all.iter().flat_map(|template| template.block_names()).map(|known| &**known).filter(|known| *known != name);
    page.cx.error_unless(Mode::Guessed, link::no_block(template.module.source.name(), name, known), span)
}

fn run_block(page: &mut Emitter, holder: &Arc<Linked>, reference: &BlockRef, chain: &Chain, span: Span) -> Val {
    let (template, block) = (reference.owner.as_ref().unwrap_or(holder), reference.get(holder));
    page.blocks.note_printed(&block.name);
    // A block of a page's own is reached as one would expect, and so is one that stands where it is printed.
    let stands_here = address(template) == address(&page.location().template);
    let is_plain = stands_here || chain.first().is_some_and(|first| address(first) == address(template));
    let how = (!is_plain).then(|| format!("in the block `{}`, printed at", block.name));
    let mut location = page.location().reaching(template, Rc::clone(chain), how.as_deref(), span);
    if is_plain && !stands_here {
        let extensions = location.trail.iter().rev().take_while(|step| step.starts_with("extended at")).count();
        location.trail = location.trail[..location.trail.len() - extensions].into();
    }
    let scope = page.cx.variables.scope();
    enter(page, std::ptr::from_ref(block).addr(), location, scope, span, &|page| {
        planned(page, Part::Block(reference.index), last_statements)
    });
    Val::NULL
}

/// Runs `emit` on the template and chain in which `block()` looks, which `from` names if it is given.
fn with_blocks_of(page: &mut Emitter, from: Option<Val>, span: Span, emit: OnChain) -> Val {
    let Some(from) = from else {
        let Location { template, chain, .. } = page.location().clone();
        return emit(page, &template, &chain);
    };
    let overrides = link::holder_overrides(&page.templates.config.options);
    with_template(page, from, span, &|page, template| {
        emit(page, template, &overrides.then(|| Arc::clone(template)).into_iter().collect())
    })
}

pub fn print_block(page: &mut Emitter, name: &Expr, from: Option<&Expr>, span: Span) {
    let (name, from) = (evaluate(page, name), from.map(|from| evaluate(page, from)));
    if let Some(Val::Loaded(template)) = &from {
        handing_over(page, span);
        return interpret_block(&mut page.cx, &mut page.handoff, &quote!(#template), name, span);
    }
    with_blocks_of(page, from, span, &|page, template, chain| {
        let by_name = |page: &mut Emitter, name: &str| match chain
            .iter()
            .find_map(|holder| Some((holder, holder.block(name)?)))
        {
            Some((holder, block)) => run_block(page, holder, &block, chain, span),
            None => inherited_block(page, template, chain, name, span),
        };
        match (&name, name.as_literal()) {
            (Val::Faulty, _) => Val::Faulty,
            (_, Some(name)) => by_name(page, name),
            _ => with_all_blocks(page, template, chain, &|page, all| {
                choose_by_name(page, "block", &name, all, span, &by_name)
            }),
        }
    });
}

/// Runs `emit` on the names of the blocks of `chain`, of `template` and of its ancestors.
fn with_all_blocks(page: &mut Emitter, template: &Arc<Linked>, chain: &Chain, emit: OnNames) -> Val {
    if template.module.parent.is_some() {
        return with_parent(page, template, chain, &|page, parent, chain| with_all_blocks(page, parent, chain, emit));
    }
    let mut names: Vec<_> =
        lengthened(chain, template).iter().flat_map(|template| template.block_names().cloned()).collect();
    names.sort();
    names.dedup();
    emit(page, names)
}

pub fn print_parent_block(page: &mut Emitter, name: &str, span: Span) {
    let Location { template, chain, .. } = page.location().clone();
    if let Some(block) = template.used_block(name) {
        run_block(page, &template, &block, &chain, span);
    } else if template.module.parent.is_some() {
        let overrides = link::holder_overrides(&page.templates.config.options)
            || chain.iter().any(|known| address(known) == address(&template));
        with_parent(page, &template, &chain, &|page, parent, longer| {
            inherited_block(page, parent, if overrides { longer } else { &chain }, name, span)
        });
    } else {
        page.cx.error_unless(Mode::Guessed, link::no_parent_block(name, []), span);
    }
}

pub fn is_block_defined(page: &mut Emitter, name: &Expr, from: Option<&Expr>, span: Span) -> Val {
    let (name, from) = (evaluate(page, name), from.map(|from| evaluate(page, from)));
    if let Some(Val::Loaded(template)) = &from {
        return has_interpreted_block(&mut page.cx, &mut page.handoff, &quote!(#template), name, span);
    }
    with_blocks_of(page, from, span, &|page, template, chain| {
        with_all_blocks(page, template, chain, &|page, all| is_among(&mut page.cx, &name, &all, span))
    })
}

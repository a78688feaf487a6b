//! Blocks, with `use` and `parent()`.

use std::rc::Rc;
use std::sync::Arc;

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Expr, Name};
use twig_core::analyze::link::{self, BlockRef, Linked};

use super::{Missing, OnChain, address, enter, guessed_if, lengthened, with_parent, with_template};
use crate::emit::Emitter;
use crate::emit::expr::evaluate;
use crate::emit::flow::last_statements;
use crate::emit::handoff::{has_interpreted_block, interpret_block};
use crate::emit::report::{Chain, Location, Mode, in_mode};
use crate::emit::value::{Val, may_spell, switch, to_text};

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
    enter(page, std::ptr::from_ref(block).addr(), location, scope, span, &|page| last_statements(page, &block.body));
    Val::NULL
}

/// Runs `emit` on the template and chain in which `block()` looks, which `from` names if it is given.
fn with_blocks_of(page: &mut Emitter, from: Option<Val>, span: Span, emit: OnChain) -> Val {
    let Some(from) = from else {
        let Location { template, chain, .. } = page.location().clone();
        return emit(page, &template, &chain);
    };
    with_template(page, from, span, &|page, template| emit(page, template, &Chain::from([Arc::clone(template)])))
}

pub fn print_block(page: &mut Emitter, name: &Expr, from: Option<&Expr>, span: Span) {
    let (name, from) = (evaluate(page, name), from.map(|from| evaluate(page, from)));
    if let Some(Val::Loaded(template)) = &from {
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
            _ => with_all_blocks(page, template, chain, &|page, all| choose_block(page, &name, all, span, &by_name)),
        }
    });
}

/// Runs `emit` on the names of the blocks of `chain`, of `template` and of its ancestors.
fn with_all_blocks(
    page: &mut Emitter,
    template: &Arc<Linked>,
    chain: &Chain,
    emit: &dyn Fn(&mut Emitter, Vec<Name>) -> Val,
) -> Val {
    if template.module.parent.is_some() {
        return with_parent(page, template, chain, &|page, parent, chain| with_all_blocks(page, parent, chain, emit));
    }
    let mut names: Vec<_> =
        lengthened(chain, template).iter().flat_map(|template| template.block_names().cloned()).collect();
    names.sort();
    names.dedup();
    emit(page, names)
}

fn choose_block(
    page: &mut Emitter,
    name: &Val,
    mut all: Vec<Name>,
    span: Span,
    by_name: &dyn Fn(&mut Emitter, &str) -> Val,
) -> Val {
    let patterns = name.patterns();
    all.retain(|block| patterns.iter().any(|pattern| may_spell(pattern, block)));
    let (scalar, names) =
        (to_text(&mut page.cx, name.clone(), span), all.iter().map(|name| &**name).collect::<Vec<_>>());
    let position = page.cx.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
    let mode = guessed_if(patterns.iter().any(|pattern| pattern.contains('*')));
    switch(page, &position, names.len(), span, |page, position| match position {
        Some(position) => in_mode(page, mode, |page| by_name(page, names[position])),
        None => Missing::AtRunTime(quote!(__rt::no_such("block", #scalar, &[#(#names),*]))).report(&mut page.cx, span),
    })
}

pub fn print_parent_block(page: &mut Emitter, name: &str, span: Span) {
    let Location { template, chain, .. } = page.location().clone();
    if let Some(block) = template.used_block(name) {
        run_block(page, &template, &block, &chain, span);
    } else if template.module.parent.is_some() {
        with_parent(page, &template, &chain, &|page, parent, chain| inherited_block(page, parent, chain, name, span));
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
        with_all_blocks(page, template, chain, &|page, all| {
            if let Some(name) = name.as_literal() {
                return Val::truth(all.iter().any(|block| **block == *name));
            }
            let (scalar, names) = (to_text(&mut page.cx, name.clone(), span), all.iter().map(|name| &**name));
            let position = page.cx.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
            Val::Bool(page.cx.writer.bind(quote!(#position.is_some())))
        })
    })
}

//! A template and its ancestors.

use std::rc::Rc;
use std::sync::Arc;

use twig_core::Span;
use twig_core::analyze::contextual::Part;
use twig_core::analyze::link::{self, Linked};

use super::{enter, handing_over, planned, with_template};
use crate::emit::Emitter;
use crate::emit::expr::evaluate;
use crate::emit::flow::{last_statements, statements};
use crate::emit::handoff::interpret_whole;
use crate::emit::report::{Chain, Location, Mode, at_location};
use crate::emit::value::{Scope, Val};

/// What to do with a template, and the chain that it is in.
pub(super) type OnChain<'f> = &'f dyn Fn(&mut Emitter, &Arc<Linked>, &Chain) -> Val;

/// What tells one template from another.
pub(super) fn address(template: &Arc<Linked>) -> usize {
    Arc::as_ptr(&template.module).addr()
}

/// `chain`, with `template` at its end unless it is in it.
pub(super) fn lengthened(chain: &Chain, template: &Arc<Linked>) -> Chain {
    let is_new = !chain.iter().any(|known| address(known) == address(template));
    chain.iter().chain(is_new.then_some(template)).cloned().collect()
}

/// Prints `template` as a page of its own.
pub fn display(page: &mut Emitter, template: &Arc<Linked>, scope: Scope, how: Option<&str>, span: Span) -> Val {
    let location = page.location().reaching(template, Rc::new([Arc::clone(template)]), how, span);
    enter(page, address(template), location, scope, span, &|page| drop(display_current(page)));
    Val::NULL
}

/// Runs the current template's top level, and then prints its parent.
fn display_current(page: &mut Emitter) -> Val {
    let Location { template, chain, .. } = page.location().clone();
    if interpret_whole(&mut page.cx, &mut page.handoff, page.templates, &template, &chain[0]) {
        handing_over(page, Span::default());
        return Val::NULL;
    }
    let Some(name) = &template.module.parent else {
        planned(page, Part::Top, last_statements);
        page.blocks.note_chain(&chain, !page.cx.diagnostics.is(Mode::Guessed));
        return Val::NULL;
    };
    planned(page, Part::Top, statements);
    with_parent(page, &template, &chain, &|page, parent, chain| {
        let location = page.location().reaching(parent, Rc::clone(chain), Some("extended at"), name.span);
        page.budget.allow_for(location.source());
        at_location(page, location, display_current)
    })
}

/// Runs `emit` on what `template`, which is in `chain`, extends, and on the chain with that in it. Without a parent it
/// gives false.
pub(super) fn with_parent(page: &mut Emitter, template: &Arc<Linked>, chain: &Chain, emit: OnChain) -> Val {
    let Some(name) = &template.module.parent else { return Val::truth(false) };
    let position = chain.iter().position(|known| address(known) == address(template));
    if let Some(parent) = position.and_then(|position| chain.get(position + 1)) {
        return emit(page, parent, chain);
    }
    let (outer, chain) = (page.location().clone(), lengthened(chain, template));
    let found = |page: &mut Emitter, parent: &Arc<Linked>| {
        if chain.len() >= link::MAX_ANCESTORS || chain.iter().any(|known| address(known) == address(parent)) {
            let error = link::endless(chain.iter().chain([parent]).map(|known| known.module.source.name()));
            return page.cx.error_unless(Mode::Guessed, error, name.span);
        }
        at_location(page, outer.clone(), |page| emit(page, parent, &lengthened(&chain, parent)))
    };
    at_location(page, Location { template: Arc::clone(template), ..outer.clone() }, |page| {
        page.step(name.span, |page| {
            let value = evaluate(page, name);
            with_template(page, value, name.span, &found)
        })
    })
}

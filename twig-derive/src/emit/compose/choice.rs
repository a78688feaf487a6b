//! Choosing a block or a macro by a computed name.

use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Name;

use super::{Missing, guessed_if};
use crate::emit::Emitter;
use crate::emit::report::in_mode;
use crate::emit::value::{Builder, Val, may_spell, switch, to_text};

/// What to do with the names of all the blocks or macros in reach.
pub(super) type OnNames<'f> = &'f dyn Fn(&mut Emitter, Vec<Name>) -> Val;

/// Runs `by_name` on the one of `all` that `name` is. `noun` says what they name, for the error if it is none.
pub(super) fn choose_by_name(
    page: &mut Emitter,
    noun: &str,
    name: &Val,
    mut all: Vec<Name>,
    span: Span,
    by_name: &dyn Fn(&mut Emitter, &str) -> Val,
) -> Val {
    let patterns = name.patterns();
    all.retain(|known| patterns.iter().any(|pattern| may_spell(pattern, known)));
    let (scalar, names) =
        (to_text(&mut page.cx, name.clone(), span), all.iter().map(|name| &**name).collect::<Vec<_>>());
    let position = page.cx.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
    let mode = guessed_if(patterns.iter().any(|pattern| pattern.contains('*')));
    switch(page, &position, names.len(), span, |page, position| match position {
        Some(position) => in_mode(page, mode, |page| by_name(page, names[position])),
        None => Missing::AtRunTime(quote!(__rt::no_such(#noun, #scalar, &[#(#names),*]))).report(&mut page.cx, span),
    })
}

/// Whether `name` is one of `all`.
pub(super) fn is_among(cx: &mut Builder, name: &Val, all: &[Name], span: Span) -> Val {
    if let Some(name) = name.as_literal() {
        return Val::truth(all.iter().any(|known| **known == *name));
    }
    let (scalar, names) = (to_text(cx, name.clone(), span), all.iter().map(|name| &**name));
    let position = cx.attempt(quote!(__rt::select_name(#scalar, &[#(#names),*])), span);
    Val::Bool(cx.writer.bind(quote!(#position.is_some())))
}

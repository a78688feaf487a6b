//! The resolver, and what one page has assumed of its answers.

use std::ops::Deref;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_types::{Condition, Family, Resolver, Type};

use super::Handle;
use crate::emit::writer::{Code, Writer};

/// What stands in the parentheses of a `#[cfg]`, and whether that is taken to hold.
pub type Assumption = (String, bool);

pub struct Types {
    resolver: Rc<Resolver>,
    assumptions: Vec<Assumption>,
    /// Each member, with its owner, whose type rustc has been asked to confirm.
    confirmed: Vec<(Type, String)>,
    opened: Vec<Opened>,
    /// The call that a `match` is about to look for `Ok` or `Err` in.
    matched_call: Option<Span>,
}

/// A value whose pointers and `Option`s were taken off.
pub(super) struct Opened {
    pub code: Code,
    /// A reference to it as it was, if there is one.
    pub whole: Option<Code>,
    pub ty: Type,
    pub is_optional: bool,
}

impl Opened {
    fn whole(&self) -> Option<(Code, Type)> {
        Some((self.whole.clone()?, self.ty.clone()))
    }
}

impl Deref for Types {
    type Target = Resolver;

    fn deref(&self) -> &Resolver {
        &self.resolver
    }
}

impl Types {
    pub fn new(resolver: Rc<Resolver>, assumptions: Vec<Assumption>) -> Self {
        Self { resolver, assumptions, confirmed: Vec::new(), opened: Vec::new(), matched_call: None }
    }

    /// Whether a `#[cfg]` holds. One that is new is taken to, and the page is then also written for when it does not.
    pub fn holds(&mut self, predicate: &str) -> bool {
        let known = self.assumptions.iter().find(|(known, _)| known == predicate).map(|(_, holds)| *holds);
        self.assumptions.extend(known.is_none().then(|| (predicate.to_owned(), true)));
        known.unwrap_or(true)
    }

    /// Whether something under `conditions` exists, unless that depends on one that means nothing in this crate.
    pub fn exists(&mut self, conditions: &[Condition]) -> Option<bool> {
        let is_off = conditions.iter().any(|condition| condition.is_portable && !self.holds(&condition.predicate));
        (is_off || conditions.iter().all(|condition| condition.is_portable)).then_some(!is_off)
    }

    /// Has the call at `span` give its `Result` as a value. Gives the call that did so before.
    pub fn keep_result_of(&mut self, span: Option<Span>) -> Option<Span> {
        std::mem::replace(&mut self.matched_call, span)
    }

    pub fn keeps_result(&self, span: Span) -> bool {
        self.matched_call == Some(span)
    }

    pub fn into_assumptions(self) -> Vec<Assumption> {
        self.assumptions
    }

    /// Has rustc confirm, once for the page, that `handle`, which is `member` of an `owner`, is on a `ty`. Neither
    /// form lets it look through a `Deref`.
    pub fn confirm(&mut self, writer: &mut Writer, owner: &Type, member: &str, handle: &Handle, ty: &Type) {
        if self.confirmed.iter().any(|(known_owner, known)| known == member && known_owner == owner) {
            return;
        }
        self.confirmed.push((owner.clone(), member.to_owned()));
        // An attribute takes rustc longer than the statement, so the commonest types go without.
        let is_current = ty.is("std", "String") || matches!(ty.family(), Family::Primitive(_));
        let allowance = (!is_current).then(|| quote!(#[allow(deprecated)]));
        let Some(ty) = self.spell(ty).and_then(|spelt| spelt.parse::<TokenStream>().ok()) else { return };
        let code = &handle.code;
        writer.silent(match handle.direct {
            true => quote!(#allowance let _: *const #ty = #code;),
            false => quote!(#allowance let _: __rt::Witness<#ty> = #code.witness();),
        });
    }

    pub(super) fn confirmations(&self) -> usize {
        self.confirmed.len()
    }

    /// Forgets all confirmations but the first `count`, as their code is to be written again.
    pub(super) fn retract(&mut self, count: usize) {
        self.confirmed.truncate(count);
    }

    pub(super) fn note_opened(&mut self, opened: Opened) {
        self.opened.push(opened);
    }

    fn openings(&self, handle: &Handle) -> impl Iterator<Item = &Opened> {
        self.opened.iter().rev().filter(|opened| opened.code == handle.code)
    }

    /// The type that `handle` was opened from, which an editor shows.
    pub fn written(&self, handle: &Handle) -> Option<Type> {
        self.openings(handle).map(|opened| opened.ty.clone()).find(|ty| !ty.is_unknown())
    }

    /// A reference to whatever `handle` was opened from, and its type.
    pub fn whole(&self, handle: &Handle) -> Option<(Code, Type)> {
        self.openings(handle).find_map(Opened::whole)
    }

    /// The same, if that is an `Option`.
    pub fn unopened(&self, handle: &Handle) -> Option<(Code, Type)> {
        self.openings(handle).filter(|opened| opened.is_optional).find_map(Opened::whole)
    }
}

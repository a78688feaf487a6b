//! Where in the templates the code being written stands.

use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::link::Linked;
use twig_core::{Error, Source, Span};

/// The templates whose blocks override, the most derived first.
pub type Chain = Rc<[Arc<Linked>]>;

#[derive(Clone)]
pub struct Location {
    pub template: Arc<Linked>,
    pub chain: Chain,
    /// How the page got here, from the outside in.
    pub trail: Rc<[Rc<str>]>,
    pub in_macro: bool,
}

impl Location {
    /// The top of a page.
    pub fn new(template: &Arc<Linked>) -> Self {
        Self { template: Arc::clone(template), chain: Rc::new([]), trail: Rc::new([]), in_macro: false }
    }

    pub fn source(&self) -> &Source {
        &self.template.module.source
    }

    /// The location of code in `template`, to which the step `how`, such as "included from", leads from `span`.
    pub fn reaching(&self, template: &Arc<Linked>, chain: Chain, how: Option<&str>, span: Span) -> Self {
        let step = how.map(|how| format!("{how} {}", self.source().place(span)).into());
        Self { chain, trail: self.trail.iter().cloned().chain(step).collect(), ..Self::new(template) }
    }

    /// `error` at `span`, with how the page got there.
    pub fn locate(&self, error: Error, span: Span) -> Error {
        self.trail.iter().rev().take(12).fold(error.at(self.source(), span), |error, step| error.with_note(&**step))
    }

    /// The runtime's `&Site`, which locates an error of a render.
    pub fn site(&self, span: Span) -> TokenStream {
        let (name, (line, column)) = (self.source().name(), self.source().position(span.start));
        quote!(&(#name, #line, #column))
    }
}

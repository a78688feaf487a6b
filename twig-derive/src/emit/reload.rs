//! Text that a debug build reads again when its file changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Source;
use twig_core::analyze::ir::Stmt;
use twig_core::analyze::skeleton::Skeleton;

use super::code::Code;
use super::value::any_text;
use super::{Emitter, Val};

/// The files of a page, whose text is looked up in the local `__texts`.
#[derive(Default)]
pub struct Slots {
    /// Each file's name, and the fingerprint of its logic. What `source` reads has none.
    files: Vec<(String, Option<u64>)>,
    /// For the address of each body: its file, and its first slot there.
    bodies: BTreeMap<usize, (usize, usize)>,
}

/// A file, and the slot for the next gap between a body's statements.
pub type Gaps = Option<(usize, usize)>;

impl Emitter<'_> {
    /// Gives slots to each template that was loaded since the last time.
    fn add_slots(&mut self) {
        let Some(slots) = &mut self.slots else { return };
        for (name, template) in &self.templates.loaded {
            let Some(module) = template.as_ref().map(|template| Arc::clone(&template.module)) else { continue };
            if module.source.path().is_some()
                && !slots.files.iter().any(|(known, logic)| known == name && logic.is_some())
            {
                let skeleton = Skeleton::of(&module, &self.templates.config.options);
                slots
                    .bodies
                    .extend(skeleton.bodies.iter().map(|(address, first)| (*address, (slots.files.len(), *first))));
                slots.files.push((name.clone(), Some(skeleton.fingerprint)));
            }
        }
    }

    pub(super) fn gaps(&mut self, body: &Vec<Stmt>) -> Gaps {
        self.add_slots();
        self.slots.as_ref()?.bodies.get(&std::ptr::from_ref(body).addr()).copied()
    }

    pub(super) fn fill_gap(&mut self, gaps: &mut Gaps) {
        let Some((file, slot)) = gaps else { return };
        let w = &self.cursor;
        self.push(quote!(#w.text(__texts.get(#file, #slot));));
        *slot += 1;
    }

    /// The whole text of a file.
    pub(super) fn source_text(&mut self, source: &Source) -> Val {
        let Some(slots) = self.slots.as_mut().filter(|_| source.path().is_some()) else {
            return Val::text(source.text());
        };
        let file = slots.files.len();
        slots.files.push((source.name().to_owned(), None));
        Val::Text(Code::new(quote!(__texts.get(#file, 0))), any_text())
    }

    /// A body that runs `compiled` with the current text, or `interpreted` once the logic has changed.
    pub(super) fn reloading(&mut self, compiled: &TokenStream, interpreted: &TokenStream) -> TokenStream {
        self.add_slots();
        let files = self.slots.as_ref().map(|slots| slots.files.clone()).unwrap_or_default();
        self.bridge.is_used = true;
        files.iter().for_each(|(name, _)| self.bridge.embed(name));
        let files = files.iter().map(|(name, logic)| {
            let logic = logic.map_or_else(|| quote!(__rt::None), |logic| quote!(__rt::Some(#logic)));
            quote!((#name, #logic))
        });
        quote! {
            static __FILES: __rt::reload::Files = __rt::reload::Files::new(&[#(#files),*]);
            match __FILES.current(__bridge()?.environment())? {
                __rt::Some(__texts) => { #compiled }
                __rt::None => { #interpreted }
            }
        }
    }
}

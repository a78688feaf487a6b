//! Text that a debug build reads again when its file changes.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::contextual::{Journal, Plan};
use twig_core::analyze::ir::{Module, Stmt};
use twig_core::analyze::link::Linked;
use twig_core::analyze::skeleton::Skeleton;

use crate::emit::value::{Val, any_text};
use crate::emit::writer::{Code, Writer};
use crate::link::Templates;

/// The files of a page, whose text is looked up in the local `__texts`.
#[derive(Default)]
pub struct Slots {
    /// Each file's name, and the fingerprint of its logic. What `source` reads has none.
    files: Vec<(String, Option<u64>)>,
    /// The templates among them, by their position.
    modules: BTreeMap<usize, Arc<Module>>,
    /// For the address of each body: its first gap.
    bodies: BTreeMap<usize, Gap>,
}

/// The text between two of a body's statements.
#[derive(Clone, Copy)]
pub struct Gap {
    file: usize,
    slot: usize,
}

impl Gap {
    /// Prints it, and moves on to the next.
    pub fn fill(&mut self, writer: &mut Writer) {
        let (w, Self { file, slot }) = (writer.cursor(), *self);
        writer.push(quote!(#w.text(__texts.get(#file, #slot));));
        self.slot += 1;
    }
}

impl Slots {
    /// Gives slots to each template that was loaded since the last time.
    fn add_loaded(&mut self, templates: &Templates) {
        for (name, template) in &templates.loaded {
            let Some(Linked { module, .. }) = template.as_deref() else { continue };
            if module.source.path().is_some()
                && !self.files.iter().any(|(known, logic)| known == name && logic.is_some())
            {
                let (skeleton, file) = (Skeleton::of(module, &templates.config.options), self.files.len());
                self.bodies.extend(skeleton.bodies.iter().map(|&(address, slot)| (address, Gap { file, slot })));
                self.modules.insert(file, Arc::clone(module));
                self.files.push((name.clone(), Some(skeleton.fingerprint)));
            }
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|(name, _)| name.as_str())
    }

    pub fn first_gap(&mut self, templates: &Templates, body: &Vec<Stmt>) -> Option<Gap> {
        self.add_loaded(templates);
        self.bodies.get(&std::ptr::from_ref(body).addr()).copied()
    }

    /// The whole text of the file `name`.
    pub fn whole_text(&mut self, name: &str) -> Val {
        let file = self.files.len();
        self.files.push((name.to_owned(), None));
        Val::Text(Code::new(quote!(__texts.get(#file, 0))), any_text())
    }

    /// A body that runs `compiled` with the current text, or `interpreted` once the logic has changed, or one of the
    /// `plans` of contextual escaping.
    pub fn choose(
        &mut self,
        templates: &Templates,
        plans: &[(usize, Rc<Plan>)],
        compiled: &TokenStream,
        interpreted: &TokenStream,
    ) -> TokenStream {
        self.add_loaded(templates);
        let files = self.files.iter().map(|(name, logic)| {
            let logic = logic.map_or_else(|| quote!(__rt::None), |logic| quote!(__rt::Some(#logic)));
            quote!((#name, #logic))
        });
        let missing = &templates.missing;
        let modules: Vec<_> = (0..self.files.len()).map(|file| self.modules.get(&file).map(Arc::as_ref)).collect();
        let journal = Journal::of(&modules, plans.iter().map(|(body, plan)| (*body, &**plan)));
        let planned = (!plans.is_empty()).then(|| quote!(.planned(&[#(#journal),*])));
        quote! {
            static __FILES: __rt::reload::Files = __rt::reload::Files::new(&[#(#files),*], &[#(#missing),*]) #planned;
            match __FILES.current(__bridge()?.environment())? {
                __rt::Some(__texts) => { #compiled }
                __rt::None => { #interpreted }
            }
        }
    }
}

//! The templates that are put into the program for the interpreter.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Expr, ExprKind, Literal, Module, Target};
use twig_core::analyze::walk::{Walk, walk_expr};
use twig_core::load::glob_matches;

use crate::link::{Found, Templates};

/// Their names.
#[derive(Default)]
pub(super) struct Embedded(BTreeSet<String>);

impl Embedded {
    pub fn add(&mut self, name: &str) {
        self.0.insert(name.to_owned());
    }

    /// Adds the template `name`, and those that it names.
    pub fn add_reachable(&mut self, templates: &mut Templates, name: &str) {
        let mut waiting = vec![name.to_owned()];
        while let Some(name) = waiting.pop() {
            if !templates.exists(&name) || !self.0.insert(name.clone()) {
                continue;
            }
            if let Found::Template(template) = templates.find(&name) {
                let mut strings = Strings::default();
                strings.module(&template.module);
                waiting.extend(strings.0);
            }
        }
    }

    /// A `(name, text)` for each, with those that the setting `dynamic` allows.
    pub fn finish(mut self, templates: &mut Templates) -> Vec<TokenStream> {
        let (all, globs) = (templates.names(), templates.config.dynamic.clone());
        for name in all.iter().filter(|name| globs.iter().any(|glob| glob_matches(glob, name))) {
            self.add_reachable(templates, name);
        }
        let pairs = self.0.iter().filter_map(|name| {
            let text = templates.text(name).ok()??.text().to_owned();
            Some(quote!((#name, #text)))
        });
        pairs.collect()
    }
}

/// The strings in some code that may be the names of templates.
#[derive(Default)]
struct Strings(Vec<String>);

impl Strings {
    fn module(&mut self, module: &Module) {
        self.0.extend(module.uses.iter().map(|used| used.template.to_string()));
        module.parent.iter().chain(&*module.imports).for_each(|name| self.expr(name));
        let (blocks, macros) = (module.blocks.iter(), module.macros.iter());
        let bodies = blocks.map(|block| &block.body).chain(macros.map(|definition| &definition.body));
        bodies.chain([&module.body]).for_each(|body| self.body(body));
    }
}

impl Walk<'_> for Strings {
    fn expr(&mut self, expression: &Expr) {
        if let ExprKind::Literal(Literal::Text(text)) = &expression.kind
            && text.contains('.')
        {
            self.0.push(text.to_string());
        }
        if let ExprKind::Include(include) = &expression.kind
            && let Target::Embedded(module) = &include.target
        {
            self.module(module);
        }
        walk_expr(self, expression);
    }
}

//! Handing a template to the interpreter: one made from a string, one in the sandbox, or one unknown at build time.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Expr, ExprKind, Literal, Module, Target};
use twig_core::analyze::link::Linked;
use twig_core::analyze::walk::{Walk, walk_expr};
use twig_core::config::Setting;
use twig_core::load::glob_matches;

use super::code::Code;
use super::convert::Purpose;
use super::custom::parse_path;
use super::scope::Scope;
use super::value::may_spell;
use super::{Emitter, Val};
use crate::attribute::Keys;
use crate::link::Found;

/// What the page asks of the interpreter.
#[derive(Default)]
pub struct Needs {
    pub is_used: bool,
    /// The names of the templates that it may be asked for, which are put into the program.
    embedded: BTreeSet<String>,
}

impl Needs {
    pub fn embed(&mut self, name: &str) {
        self.embedded.insert(name.to_owned());
    }
}

/// The strings in some code that may be the names of templates.
#[derive(Default)]
struct Strings(Vec<String>);

impl Strings {
    fn module(&mut self, module: &Module) {
        self.0.extend(module.uses.iter().map(|used| used.template.to_string()));
        module.parent.iter().chain(&*module.imports).for_each(|name| self.expr(name));
        let bodies = module
            .blocks
            .iter()
            .map(|block| &block.body)
            .chain(module.macros.iter().map(|definition| &definition.body));
        bodies.chain([&module.body]).for_each(|body| self.body(body));
    }
}

impl Walk<'_> for Strings {
    fn expr(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Literal(Literal::Text(text)) if text.contains('.') => self.0.push(text.to_string()),
            ExprKind::Include(include) => {
                if let Target::Embedded(module) = &include.target {
                    self.module(module);
                }
            }
            _ => {}
        }
        walk_expr(self, expression);
    }
}

impl Emitter<'_> {
    /// A `&Bridge`. `what` is what needs it.
    fn bridge(&mut self, what: &str, span: Span) -> Option<Code> {
        if !self.features.contains(&"interpreter") {
            self.needs_feature(what, "interpreter", span);
            return None;
        }
        self.bridge.is_used = true;
        self.flush();
        Some(self.attempt(quote!(__bridge()), span))
    }

    /// Puts the template `name`, and those that it names, into the program.
    pub(super) fn embed_reachable(&mut self, name: &str) {
        let mut waiting = vec![name.to_owned()];
        while let Some(name) = waiting.pop() {
            if !self.templates.exists(&name) || !self.bridge.embedded.insert(name.clone()) {
                continue;
            }
            if let Found::Template(template) = self.templates.find(&name) {
                let mut strings = Strings::default();
                strings.module(&template.module);
                waiting.extend(strings.0);
            }
        }
    }

    /// Has the interpreter print the template `name`.
    pub(super) fn interpret(
        &mut self,
        name: Val,
        scope: &Scope,
        ignore_missing: &Val,
        sandboxed: bool,
        span: Span,
    ) -> Val {
        if sandboxed && !matches!(name, Val::Loaded(_)) {
            self.embed_sandboxed(&name, *ignore_missing == Val::truth(false), span);
        }
        let Some(bridge) = self.bridge("the sandbox", span) else { return Val::Faulty };
        let (name, variables) = (self.scalar(name, Purpose::Text, span), self.variables(scope, true, span));
        let (ignore_missing, w) = (ignore_missing.to_bool(), self.cursor.clone());
        self.attempt_writing(
            quote!(#bridge.include(#name, #variables, #ignore_missing, #sandboxed, __cx, &mut #w.nested())),
            span,
        );
        Val::NULL
    }

    fn embed_sandboxed(&mut self, name: &Val, must_exist: bool, span: Span) {
        for pattern in name.patterns().iter().filter(|pattern| !pattern.starts_with('*')) {
            let all = self.templates.names();
            let matching = all.iter().filter(|known| may_spell(pattern, known));
            for known in matching.collect::<Vec<_>>() {
                // This reports its syntax errors now.
                drop(self.template(known, span));
                self.embed_reachable(known);
            }
        }
        if let Some(name) = name.as_literal().filter(|name| must_exist && !self.templates.exists(name)) {
            self.error_if_reached(self.templates.not_found(name), span);
        }
    }

    /// Whether `name` fits a glob of `dynamic`, and so may be that of a template which was added after the build.
    pub(super) fn is_late(&mut self, name: &Val, span: Span) -> Val {
        let globs: Vec<_> =
            self.templates.config.dynamic.iter().filter(|glob| glob.contains(['*', '?'])).cloned().collect();
        if !self.features.contains(&"interpreter")
            || globs.is_empty()
            || name.patterns().iter().all(|pattern| !pattern.contains('*'))
        {
            return Val::truth(false);
        }
        let name = self.scalar(name.clone(), Purpose::Text, span);
        Val::Bool(self.bind(quote!(__rt::bridge::is_allowed(#name, &[#(#globs),*]))))
    }

    /// Hands all of `page` to the interpreter if `template`, which it is or extends, takes its parent or its macros
    /// from a string. Tells whether it did.
    pub(super) fn interpret_whole(&mut self, template: &Linked, page: &Arc<Linked>) -> bool {
        let module = &template.module;
        let is_computed = |name: &Expr| !matches!(name.kind, ExprKind::Literal(_));
        let mention = module.mentions.iter().find(|mention| &*mention.name == "template_from_string");
        let Some(mention) = mention.filter(|_| module.parent.iter().chain(&*module.imports).any(is_computed)) else {
            return false;
        };
        let name = page.module.source.name();
        // The body of an `embed` has no name of its own to be loaded by.
        if !matches!(self.templates.find(name), Found::Template(named) if Arc::ptr_eq(&named.module, &page.module)) {
            return false;
        }
        self.embed_reachable(name);
        if self.bridge("`template_from_string`", mention.span).is_some() {
            self.interpret(Val::text(name), &self.scope.clone(), &Val::truth(false), false, mention.span);
        }
        true
    }

    pub(super) fn interpret_block(&mut self, template: &TokenStream, name: Val, span: Span) {
        let Some(bridge) = self.bridge("`template_from_string`", span) else { return };
        let (name, variables, w) =
            (self.block_name(name, span), self.variables(&self.scope.clone(), true, span), self.cursor.clone());
        self.attempt_writing(quote!(#bridge.render_block(#template, &#name, #variables, __cx, &mut #w.nested())), span);
    }

    pub(super) fn has_interpreted_block(&mut self, template: &TokenStream, name: Val, span: Span) -> Val {
        let Some(bridge) = self.bridge("`template_from_string`", span) else { return Val::Faulty };
        let (name, variables) = (self.block_name(name, span), self.variables(&self.scope.clone(), true, span));
        Val::Bool(self.attempt(quote!(#bridge.has_block(#template, &#name, #variables, __cx)), span))
    }

    fn block_name(&mut self, name: Val, span: Span) -> Code {
        let name = self.scalar(name, Purpose::Text, span);
        self.attempt(quote!(__rt::Scalar::text(#name, __cx)), span)
    }

    pub(super) fn template_from_string(&mut self, text: Val, name: Val, span: Span) -> Val {
        let Some(bridge) = self.bridge("`template_from_string`", span) else { return Val::Faulty };
        let [text, name] = [text, name].map(|value| self.scalar(value, Purpose::Text, span));
        let template = self.attempt(quote!(#bridge.template_from_string(#text, #name, __cx)), span);
        Val::Loaded(Code::new(self.kept_value(quote!(#template))))
    }

    pub(super) fn computed_constant(&mut self, name: Val, span: Span) -> Val {
        let Some(bridge) = self.bridge("a constant with a computed name", span) else { return Val::Faulty };
        let name = self.scalar(name, Purpose::Text, span);
        let value = self.attempt(quote!(#bridge.constant(#name, __cx)), span);
        Val::Dynamic(Code::new(self.kept_value(quote!(#value))))
    }

    /// The local `__bridge`, a closure that gives the page's interpreter.
    pub(super) fn bridge_maker(&mut self, keys: &Keys, root: &Path) -> TokenStream {
        let (all, globs) = (self.templates.names(), self.templates.config.dynamic.clone());
        all.iter()
            .filter(|name| globs.iter().any(|glob| glob_matches(glob, name)))
            .for_each(|name| self.embed_reachable(name));
        let names = std::mem::take(&mut self.bridge.embedded);
        let embedded = names.iter().filter_map(|name| {
            let text = self.templates.text(name).ok()??.text().to_owned();
            Some(quote!((#name, #text)))
        });
        let embedded: Vec<_> = embedded.collect();
        let config = &self.templates.config;
        let folder = config.file.as_deref().and_then(Path::parent).unwrap_or(root).to_string_lossy();
        let overrides = keys.overrides.iter().map(|(key, value)| {
            let (key, value) = (key.to_string(), toml(value));
            quote!((#key, #value))
        });
        let (root, text, registrations) = (root.to_string_lossy(), &self.templates.config_text, self.registrations());
        let constructor = if self.slots.is_some() { quote!(reloading) } else { quote!(new) };
        quote! {
            let __bridge = || {
                static __BRIDGE: __rt::OnceCell<__rt::bridge::Bridge> = __rt::OnceCell::new();
                __BRIDGE.get_or_try_init(|| {
                    __rt::bridge::Bridge::#constructor(
                        #root, #text, #folder, &[#(#overrides),*], &[#(#embedded),*], |__env| { #registrations },
                    )
                })
            };
        }
    }

    /// Statements that give `__env` the user's own code.
    fn registrations(&self) -> TokenStream {
        let config = &self.templates.config;
        let customs = config.options.vocabulary.customs().iter().filter_map(|custom| {
            let (path, name) = (parse_path(custom.path.as_deref()?)?, &custom.name);
            let kind = format!("{}{}", if custom.unary { "unary " } else { "" }, custom.kind.noun());
            Some(quote!(__env.implement(#kind, #name, __rt::implementation!(#path));))
        });
        let escapers = config.escapers.iter().filter_map(|(name, path)| {
            let path = parse_path(path)?;
            Some(quote!(__rt::bridge::add_escaper(__env, #name, __rt::implementation!(#path));))
        });
        let globals = config.globals.iter().filter_map(|(name, path)| {
            let path = parse_path(path)?;
            let read = quote!(__rt::Global::read(__rt::reading(__global).twig_way(), __global));
            Some(quote!(__rt::bridge::add_global(__env, #name, || { let __global = &#path; __rt::value!(#read) });))
        });
        customs.chain(escapers).chain(globals).collect()
    }
}

fn toml(value: &Setting) -> String {
    let quoted = |text: &str| {
        let spelt = text
            .chars()
            .map(|c| if c.is_control() || c == '"' || c == '\\' { format!("\\u{:04X}", c as u32) } else { c.into() });
        format!("\"{}\"", spelt.collect::<String>())
    };
    match value {
        Setting::Bool(truth) => truth.to_string(),
        Setting::Int(number) => number.to_string(),
        Setting::Text(text) => quoted(text),
        Setting::List(items) => format!("[{}]", items.iter().map(toml).collect::<Vec<_>>().join(", ")),
        Setting::Table(entries) => {
            let entries = entries.iter().map(|(key, value)| format!("{} = {}", quoted(key), toml(value)));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
        }
    }
}

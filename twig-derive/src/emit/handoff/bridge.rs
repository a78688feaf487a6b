//! The page's own interpreter.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::config::{Config, Setting};
use twig_types::Resolver;

use super::{Embedded, Slots, calls_with_fields, check_absent, registrations, renamed_variants};
use crate::attribute::Keys;
use crate::emit::value::{Builder, all_variables};
use crate::emit::writer::{Code, block};
use crate::link::Templates;

/// What the page asks of the interpreter.
pub struct Handoff {
    is_used: bool,
    embedded: Embedded,
    /// Where text comes from in a build that reloads it.
    slots: Option<Slots>,
    /// For such a build: [`renamed_variants`].
    renames: Option<TokenStream>,
}

impl Handoff {
    pub fn new(reloads: bool) -> Self {
        Self { is_used: false, embedded: Embedded::default(), slots: reloads.then(Slots::default), renames: None }
    }

    /// The slots of a page that reloads.
    pub fn slots(&mut self) -> Option<&mut Slots> {
        self.slots.as_mut()
    }

    /// A `&Bridge`. `what` is what needs it.
    pub fn bridge(&mut self, cx: &mut Builder, what: &str, span: Span) -> Option<Code> {
        cx.expect_feature("interpreter", what, span).then(|| {
            if !self.is_used && self.slots.is_some() {
                self.renames = renamed_variants(&cx.types);
            }
            self.is_used = true;
            cx.writer.flush();
            cx.attempt(quote!(__bridge()), span)
        })
    }

    /// Puts the template `name` into the program.
    pub fn embed(&mut self, name: &str) {
        self.embedded.add(name);
    }

    /// Puts the template `name`, and those that it names, into the program.
    pub fn embed_reachable(&mut self, templates: &mut Templates, name: &str) {
        self.embedded.add_reachable(templates, name);
    }

    /// Declares `__handover`, a closure that gives the interpreter some variables with what belongs to the whole page.
    pub fn declare_page(&self, cx: &mut Builder, config: &Config, span: Span) {
        if !self.is_used {
            return;
        }
        let calls = calls_with_fields(cx, config, span);
        let (statements, globals) = block(cx, |cx| all_variables(cx, &cx.variables.global_fields(), true, span));
        cx.writer.silent(quote! {
            let __calls: __rt::bridge::CallWithFields<'_> = #calls;
            let __handover = |__variables| {
                #statements
                __rt::Ok(__rt::bridge::Handover { variables: __variables, globals: #globals, call: __calls })
            };
        });
    }

    /// The statements that the page starts with.
    pub fn finish(self, types: &Resolver, templates: &mut Templates, keys: &Keys, root: &Path) -> TokenStream {
        let reloads = self.slots.is_some();
        let (bridge, check) = (self.declaration(types, templates, keys, root), check_absent(templates, reloads));
        quote!(#check #bridge)
    }

    /// The local `__bridge`, a closure that gives the interpreter, if the page needs one.
    fn declaration(
        mut self,
        types: &Resolver,
        templates: &mut Templates,
        keys: &Keys,
        root: &Path,
    ) -> Option<TokenStream> {
        if !self.is_used && self.slots.is_none() {
            return None;
        }
        self.slots.iter().flat_map(Slots::names).for_each(|name| self.embedded.add(name));
        let embedded = self.embedded.finish(templates);
        let folder = templates.config.file.as_deref().and_then(Path::parent).unwrap_or(root).to_string_lossy();
        let overrides = keys.overrides.iter().map(|(key, value)| {
            let (key, value) = (key.to_string(), toml(value));
            quote!((#key, #value))
        });
        let (root, text, registrations) =
            (root.to_string_lossy(), &templates.config_text, registrations(types, &templates.config));
        let renames = &self.renames;
        let constructor = if self.slots.is_some() { quote!(reloading) } else { quote!(new) };
        let inline = self.slots.is_some().then(|| {
            let names = templates.inline_name.iter();
            quote!(&[#(#names),*],)
        });
        Some(quote! {
            let __bridge = || {
                static __BRIDGE: __rt::OnceCell<__rt::bridge::Bridge> = __rt::OnceCell::new();
                __BRIDGE.get_or_try_init(|| {
                    __rt::bridge::Bridge::#constructor(
                        #root, #text, #folder, &[#(#overrides),*], &[#(#embedded),*], #inline
                        |__env| { #renames #registrations },
                    )
                })
            };
        })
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

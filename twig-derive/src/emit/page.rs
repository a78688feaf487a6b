//! The body of the function that renders one page.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::analyze::link::Linked;
use twig_core::{Error, Settings, Span};

use super::code::{Buffer, Code, Frame};
use super::inherit::Place;
use super::names::Missing;
use super::scope::{Scope, Variable};
use super::{Emitter, Val, reload, report};
use crate::attribute::{Field, Page, Role};
use crate::infer::{Defined, Shape, Sources, Written};
use crate::link::Templates;

/// The start of the page's template, where errors about the page as a whole point.
const TOP: Span = Span { start: 0, end: 0 };

/// A page's code, which has `self`, `__out`, `__block` and a [binding] for each field in reach.
pub struct Emitted {
    pub body: TokenStream,
    pub errors: Vec<Error>,
    pub warnings: Vec<Error>,
    /// How many bytes of text the templates hold.
    pub static_length: usize,
}

/// What writing a page takes.
pub struct Job<'a> {
    pub page: &'a Page,
    pub template: &'a Arc<Linked>,
    pub sources: &'a Sources,
    /// The names of the type's generic parameters.
    pub generics: &'a Rc<[String]>,
    /// The folder of the user's package.
    pub root: &'a Path,
    pub features: &'a [&'a str],
}

/// The local that refers to the field at `position`.
pub fn binding(position: usize) -> Ident {
    format_ident!("__f{position}")
}

/// Writes a page. With `reloads`, its text is read again whenever a file changes.
pub fn page(job: &Job, templates: &mut Templates, reloads: bool) -> Emitted {
    let mut emitter = Emitter::new(job, templates);
    emitter.slots = reloads.then(reload::Slots::default);
    let (statements, ()) = emitter.block(false, |this| {
        this.context(job);
        this.scope = this.fields(job);
        let (compiled, ()) = this.block(false, |this| this.entry_points(job, &Emitter::compiled));
        if !reloads {
            return this.silent(compiled);
        }
        let (interpreted, ()) = this.block(false, |this| this.entry_points(job, &Emitter::interpreted));
        let either = this.reloading(&compiled, &interpreted);
        this.silent(either);
    });
    let bridge = emitter.bridge.is_used.then(|| emitter.bridge_maker(&job.page.keys, job.root));
    let (fallbacks, items) = (emitter.fallback_methods(), emitter.items.values().map(|(_, item)| item));
    let body = quote!(#fallbacks #(#items)* #bridge let mut __w = __out.cursor(); #statements);
    Emitted {
        body: if emitter.exhausted { TokenStream::new() } else { body },
        errors: emitter.errors,
        warnings: emitter.warnings.into_iter().chain(emitter.blocks.warnings()).collect(),
        static_length: emitter.static_length,
    }
}

impl<'a> Emitter<'a> {
    fn new(job: &Job<'a>, templates: &'a mut Templates) -> Self {
        let shape = job.sources.origin.clone().map_or(Shape::Unknown, Defined::shape);
        Self {
            templates,
            features: job.features,
            sources: job.sources,
            span: job.page.origin.span(),
            buffer: Buffer::default(),
            frames: vec![Frame::default()],
            keep_at: 0,
            variables_at: 0,
            cursor: format_ident!("__w"),
            depth: None,
            counter: 0,
            items: Default::default(),
            probed_methods: Default::default(),
            static_length: 0,
            place: Place {
                template: Arc::clone(job.template),
                chain: Rc::new([]),
                trail: Rc::new([]),
                in_macro: false,
            },
            scope: Scope::default(),
            generation: 0,
            assignments: 0,
            this: Val::direct(Code::new(quote!(__this)), shape),
            reads: Vec::new(),
            stale_reads: Default::default(),
            ended: Default::default(),
            active: Vec::new(),
            blocks: Default::default(),
            bridge: Default::default(),
            slots: None,
            loops: 0,
            unrolled: 1,
            type_tests: 0,
            errors: Vec::new(),
            warnings: Vec::new(),
            quiet: false,
            speculative: false,
            guarded: false,
            work_left: report::MAX_WORK,
            weight: 0,
            nesting: 0,
            exhausted: false,
        }
    }

    /// The variables that the fields make.
    fn fields(&mut self, job: &Job) -> Scope {
        let with_role = |wanted: &'static [Role]| {
            job.page.fields.iter().enumerate().filter(move |(_, field)| wanted.contains(&field.role))
        };
        let mut scope = Scope::default();
        for (position, field) in with_role(&[Role::Flatten]) {
            let flattened = self.opened(place(job, position, field));
            scope = scope.under(flattened);
        }
        for (position, field) in with_role(&[Role::Variable, Role::Locale, Role::Flatten]) {
            scope.set(&field.name.as_str().into(), Variable::new(place(job, position, field)));
        }
        scope
    }

    /// Declares `__cx`, the settings and the language of the render.
    fn context(&mut self, job: &Job) {
        let settings = self.templates.config.settings.clone();
        self.check_zone(&settings.timezone, TOP);
        let Settings { timezone, date_format, interval_format, decimals, decimal_point, thousand_sep, debug } =
            &settings;
        self.silent(match settings == Settings::DEFAULT {
            true => quote!(let __cx = &__rt::Context::DEFAULT;),
            false => quote! {
                static __SETTINGS: __rt::Settings = __rt::Settings {
                    timezone: __rt::Borrowed(#timezone),
                    date_format: __rt::Borrowed(#date_format),
                    interval_format: __rt::Borrowed(#interval_format),
                    decimals: #decimals,
                    decimal_point: __rt::Borrowed(#decimal_point),
                    thousand_sep: __rt::Borrowed(#thousand_sep),
                    debug: #debug,
                };
                let __cx = &const { __rt::Context::new(&__SETTINGS) };
            },
        });
        for (position, field) in job.page.fields.iter().enumerate() {
            if matches!(field.role, Role::Locale | Role::Catalog) {
                let value = self.opened(place(job, position, field));
                self.translate_by(value, field.role, TOP);
            }
        }
    }

    /// Prints the whole page, or the block that `__block` names.
    fn entry_points(&mut self, job: &Job, print: &dyn Fn(&mut Self, Option<&str>)) {
        let keys = &job.page.keys;
        let (default, listed) =
            (keys.block.as_ref().map(|name| name.value()), keys.blocks.iter().map(|name| name.value()));
        let listed: Vec<_> = listed.collect();
        let (whole, ()) = self.block(false, |this| print(this, default.as_deref()));
        let static_length = self.static_length;
        let blocks: Vec<_> = listed.iter().map(|name| self.block(false, |this| print(this, Some(name))).0).collect();
        self.static_length = static_length;
        let (unlisted, _) = self.apart(|this| {
            this.not_found(Missing::AtRunTime(quote!(__rt::unlisted_block(__name, &[#(#listed),*]))), TOP)
        });
        self.silent(quote!(match __block {
            __rt::None => { #whole }
            #(__rt::Some(#listed) => { #blocks })*
            __rt::Some(__name) => { #unlisted }
        }));
    }

    fn compiled(&mut self, block: Option<&str>) {
        let template = Arc::clone(&self.place.template);
        match block {
            Some(name) => drop(self.inherited_block(&template, &[Arc::clone(&template)].into(), name, TOP)),
            None => self.display(&template, self.scope.clone(), None, TOP),
        }
    }

    fn interpreted(&mut self, block: Option<&str>) {
        let name = self.place.template.module.source.name().to_owned();
        self.bridge.embed(&name);
        match block {
            Some(block) => self.interpret_block(&quote!(__rt::Scalar::Text(#name)), Val::text(block), TOP),
            None => drop(self.interpret(Val::text(&name), &self.scope.clone(), &Val::truth(false), false, TOP)),
        }
    }
}

fn place(job: &Job, position: usize, field: &Field) -> Val {
    let binding = binding(position);
    Val::Place(Code::new(quote!(#binding)), Rc::new(Written::of_field(&field.written, job.generics, job.sources)))
}

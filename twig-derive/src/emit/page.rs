//! The body of the function that renders one page.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::analyze::Autoescape;
use twig_core::analyze::ir::Name;
use twig_core::analyze::link::Linked;
use twig_core::config::Config;
use twig_core::{Error, Settings, Span};
use twig_types::Resolver;

use super::Emitter;
use super::access::{Attributes, fallback_methods, global};
use super::builtins::check_zone;
use super::compose::{Placing, PrintedBlocks, Recursion, Sharing, display, inherited_block};
use super::handoff::{Handoff, choose_language, interpret, interpret_block};
use super::report::{Budget, Diagnostics, Location};
use super::sight::note_globals;
use super::value::{
    Assumption, Builder, Fields, ReadGlobal, Scope, Shape, Shared, Types, Val, Variable, Variables, find_in_scope,
    opened,
};
use super::writer::{Code, Writer, apart, block};
use crate::attribute::{Field, Page, Role};
use crate::link::Templates;

/// The start of the page's template, where errors about the page as a whole point.
const TOP: Span = Span { start: 0, end: 0 };

/// The most bytes that a template with no layout may have, to count as a fragment of a page.
const FRAGMENT: usize = 512;

/// A page's code, which has `self`, `__out`, `__block` and a [binding] for each field in reach.
pub struct Emitted {
    pub body: TokenStream,
    pub errors: Vec<Error>,
    pub warnings: Vec<Error>,
    /// How many bytes of text the templates hold.
    pub static_length: usize,
    /// Those of the [`Job`], and after them each further `#[cfg]` that was taken to hold.
    pub assumptions: Vec<Assumption>,
}

/// What writing a page takes.
pub struct Job<'a> {
    pub page: &'a Page,
    pub template: &'a Arc<Linked>,
    pub resolver: &'a Rc<Resolver>,
    pub assumptions: &'a [Assumption],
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
    match write(job, templates, reloads, false) {
        (_, budget) if budget.is_overgrown() => write(job, templates, reloads, true).0,
        (inlined, _) => inlined,
    }
}

/// With `shares`, macros, blocks and includes become functions where they can.
fn write(job: &Job, templates: &mut Templates, reloads: bool, shares: bool) -> (Emitted, Budget) {
    let mut placing = (templates.config.options.autoescape == Autoescape::Contextual).then(Placing::default);
    loop {
        let (emitted, budget) = attempt(job, templates, reloads, shares, placing.as_mut());
        if !placing.as_mut().is_some_and(Placing::take_stale) || !emitted.errors.is_empty() {
            return (emitted, budget);
        }
    }
}

fn attempt(
    job: &Job,
    templates: &mut Templates,
    reloads: bool,
    shares: bool,
    placing: Option<&mut Placing>,
) -> (Emitted, Budget) {
    let mut page = Emitter {
        cx: builder(job, &templates.config),
        budget: Budget::new(),
        templates,
        handoff: Handoff::new(reloads),
        recursion: Recursion::default(),
        sharing: None,
        blocks: PrintedBlocks::default(),
        placing,
    };
    let (statements, ()) = block(&mut page, |page| {
        declare_context(&mut page.cx, &page.templates.config, job);
        declare_fields(&mut page.cx, job);
        note_globals(page);
        page.sharing = shares.then(|| Sharing::new(page.cx.variables.scope()));
        let (body, ()) = block(page, |page| entry_points(page, job, compiled));
        let functions = page.sharing.take().map(Sharing::into_definitions);
        let mut body = quote!(#functions #body);
        let interpreted = reloads.then(|| block(page, |page| entry_points(page, job, interpreted)).0);
        if let Some((slots, interpreted)) = page.handoff.slots().zip(interpreted) {
            let plans = page.placing.as_deref().map_or(&[][..], Placing::plans);
            body = slots.choose(page.templates, plans, &body, &interpreted);
        }
        page.handoff.declare_page(&mut page.cx, &page.templates.config, TOP);
        page.cx.writer.silent(body);
    });
    let Emitter { cx: Builder { writer, diagnostics, types, .. }, budget, templates, handoff, blocks, .. } = page;
    let bridge = handoff.finish(&types, templates, &job.page.keys, job.root);
    let (fallbacks, items) = (fallback_methods(&writer), writer.items());
    let body = quote!(#fallbacks #(#items)* #bridge let mut __w = __out.cursor(); #statements);
    let (errors, warnings) = diagnostics.finish();
    let emitted = Emitted {
        body: if budget.is_exhausted() { TokenStream::new() } else { body },
        errors,
        warnings: warnings.into_iter().chain(blocks.warnings()).collect(),
        static_length: writer.static_length(),
        assumptions: types.into_assumptions(),
    };
    (emitted, budget)
}

fn builder(job: &Job, config: &Config) -> Builder {
    let this = Val::direct(Code::new(quote!(__this)), Shape::Named(job.resolver.page()).bare());
    let globals = config.globals.iter().cloned().map(|(name, path)| {
        let key = Name::from(&*name);
        let read: ReadGlobal = Rc::new(move |cx, span| global(cx, &name, &path, span));
        (key, read)
    });
    let module = &job.template.module;
    Builder {
        writer: Writer::new(module.parent.is_none() && module.source.text().len() <= FRAGMENT),
        diagnostics: Diagnostics::new(Location::new(job.template), job.page.origin.span()),
        variables: Variables::new(this, globals.collect()),
        types: Types::new(Rc::clone(job.resolver), job.assumptions.to_vec()),
        features: job.features.iter().map(|&feature| feature.to_owned()).collect(),
        config: config.clone(),
    }
}

fn field_value(position: usize, field: &Field) -> Val {
    let binding = binding(position);
    Val::Field(Code::new(quote!(#binding)), Shared(Rc::new(field.ty.clone())))
}

/// Puts the variables that the fields make in reach.
fn declare_fields(cx: &mut Builder, job: &Job) {
    let fields = || job.page.fields.iter().enumerate();
    let (mut scope, mut global) = (Scope::default(), Scope::default());
    for (position, field) in fields().filter(|(_, field)| field.role == Role::Flatten) {
        let object = opened(cx, field_value(position, field));
        if field.is_global {
            global = global.under(Attributes::new(cx, object.clone()));
        }
        scope = scope.under(Attributes::new(cx, object));
    }
    let mut all = scope.clone();
    for (position, field) in fields() {
        let (name, variable) = (Name::from(&*field.name), Variable::new(field_value(position, field)));
        if field.is_global {
            global.set(&name, variable.clone());
        }
        if field.role != Role::Catalog {
            scope.set(&name, variable.clone());
        }
        all.set(&name, variable);
    }
    // A global that twig.toml declares is the page's variable of that name, as it is for an `Environment`.
    for name in cx.config.page_globals.clone().into_iter().map(Name::from) {
        if !global.names().contains(&name)
            && scope.names().contains(&name)
            && let Some(variable) = find_in_scope(cx, &scope, &name, TOP)
        {
            global.set(&name, variable);
        }
    }
    cx.variables.set_fields(Fields { all, global });
    cx.variables.replace_scope(scope);
}

/// Declares `__cx`, the settings and the language of the render.
fn declare_context(cx: &mut Builder, config: &Config, job: &Job) {
    let Settings {
        timezone,
        date_format,
        interval_format,
        decimals,
        decimal_point,
        thousand_sep,
        debug,
        locale,
        untrusted_markdown,
        splits_final_newline,
    } = &config.settings;
    check_zone(cx, timezone, TOP);
    cx.writer.silent(match config.settings == Settings::DEFAULT {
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
                locale: __rt::Borrowed(#locale),
                untrusted_markdown: #untrusted_markdown,
                splits_final_newline: #splits_final_newline,
            };
            let __cx = &const { __rt::Context::new(&__SETTINGS) };
        },
    });
    for (position, field) in job.page.fields.iter().enumerate() {
        if matches!(field.role, Role::Locale | Role::Catalog) {
            let value = opened(cx, field_value(position, field));
            choose_language(cx, config, value, field.role, TOP);
        }
    }
}

/// Prints the whole page, or the block that `__block` names.
fn entry_points(page: &mut Emitter, job: &Job, render: fn(&mut Emitter, Option<&str>)) {
    let keys = &job.page.keys;
    let default = keys.block.as_ref().map(|name| name.value());
    let listed: Vec<_> = keys.blocks.iter().map(|name| name.value()).collect();
    let (whole, ()) = block(page, |page| render(page, default.as_deref()));
    let mark = page.cx.writer.mark();
    let blocks: Vec<_> = listed.iter().map(|name| block(page, |page| render(page, Some(name))).0).collect();
    page.cx.writer.discount_text(&mark);
    let error = quote!(__rt::unlisted_block(__name, &[#(#listed),*]));
    let (unlisted, ()) = apart(&mut page.cx, |cx| cx.fail_if(quote!(true), error, TOP));
    page.cx.writer.silent(quote!(match __block {
        __rt::None => { #whole }
        #(__rt::Some(#listed) => { #blocks })*
        __rt::Some(__name) => { #unlisted }
    }));
}

fn compiled(page: &mut Emitter, block: Option<&str>) {
    let (template, scope) = (Arc::clone(&page.location().template), page.cx.variables.scope());
    match block {
        Some(name) => inherited_block(page, &template, &[Arc::clone(&template)].into(), name, TOP),
        None => display(page, &template, scope, None, TOP),
    };
}

fn interpreted(page: &mut Emitter, block: Option<&str>) {
    let name = page.location().source().name().to_owned();
    let Emitter { cx, handoff, .. } = page;
    handoff.embed(&name);
    match block {
        Some(block) => interpret_block(cx, handoff, &quote!(__rt::Scalar::Text(#name)), Val::text(block), TOP),
        None => drop(interpret(cx, handoff, Val::text(&name), &cx.variables.scope(), &Val::truth(false), false, TOP)),
    }
}

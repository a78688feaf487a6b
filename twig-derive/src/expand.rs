//! Puts the code of a type's pages into its impls.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::DeriveInput;

use twig_core::analyze::ir::Escaper;
use twig_types::Resolver;

use crate::attribute::{self, Origin, Page};
use crate::emit::{self, Assumption, Emitted, Job};
use crate::inspect::{Inspection, Question, in_files};
use crate::link::{Found, Templates};

/// In how many ways a page may depend on `#[cfg]`s that the resolver could not decide. It is written once for each.
const MAX_CONFIGURATIONS: usize = 64;

/// What the pages of one type have in common, and what they add up to.
struct Expansion<'a> {
    root: &'a Path,
    features: &'a [&'a str],
    resolver: Rc<Resolver>,
    /// The arms of a `match self` that renders.
    renders: Vec<TokenStream>,
    /// The arms of a `match self` that gives the `About`.
    abouts: Vec<TokenStream>,
    /// The arms of a `match self` that gives the start of the template, for an error of the page as a whole.
    tops: Vec<TokenStream>,
    /// The errors and warnings.
    messages: Vec<TokenStream>,
    files: BTreeSet<PathBuf>,
    question: Option<&'a Question<'a>>,
    inspection: Inspection,
}

/// The impls for `input`, which is in the package at `root` and has its name at the file and line `place`. Beside an
/// error there still are impls, so that one mistake is one message. An editor's `question` gets its answer instead.
pub fn derive(input: &DeriveInput, package: &crate::Package, question: Option<&Question>) -> (TokenStream, Inspection) {
    let (root, place) = (package.root, (package.locate)(input.ident.span()));

    let mut expansion = Expansion {
        root,
        features: package.features,
        resolver: Rc::new(Resolver::new(root, input, place.as_ref().map(|(file, line)| (&**file, *line)))),
        renders: Vec::new(),
        abouts: Vec::new(),
        tops: Vec::new(),
        messages: Vec::new(),
        files: BTreeSet::new(),
        question,
        inspection: Inspection::default(),
    };
    let keys = attribute::type_keys(input);
    let pages = keys.clone().and_then(|keys| attribute::pages(input, &keys));
    let outcomes = pages
        .as_ref()
        .map_or_else(|error| vec![Err(error.clone())], |pages| pages.iter().map(|page| expansion.add(page)).collect());
    expansion.messages.extend(outcomes.into_iter().filter_map(Result::err).map(syn::Error::into_compile_error));
    if question.is_some() {
        return (TokenStream::new(), Inspection { resolver: Some(expansion.resolver), ..expansion.inspection });
    }
    let krate =
        keys.ok().and_then(|keys| keys.krate).map_or_else(|| crate::link::crate_path(root), |path| quote!(#path));
    let impls = expansion.impls(input, &krate);
    if pages.is_ok_and(|pages| pages.iter().any(|page| page.keys.print)) {
        eprintln!("{}", formatted(&impls));
    }
    (impls, Inspection::default())
}

impl Expansion<'_> {
    /// Adds `page` for each way that the `#[cfg]`s on its types can turn out.
    fn add(&mut self, page: &Page) -> syn::Result<()> {
        let mut waiting = vec![Vec::new()];
        for _ in 0..MAX_CONFIGURATIONS {
            let Some(given) = waiting.pop() else { return Ok(()) };
            let made = self.add_under(page, &given)?;
            // An editor is told of the page with all that it may have.
            let undecided = (given.len()..made.len()).filter(|_| self.question.is_none());
            waiting.extend(undecided.map(|last| [&made[..last], &[(made[last].0.clone(), false)]].concat()));
        }
        Err(syn::Error::new(page.origin.span(), "this page uses fields and methods under too many different `#[cfg]`s"))
    }

    /// Adds `page` under the assumptions `given`, and those that it comes to make, which it returns.
    fn add_under(&mut self, page: &Page, given: &[Assumption]) -> syn::Result<Vec<Assumption>> {
        let (mut assumptions, mut messages) = (given.to_vec(), Vec::new());
        let span = page.origin.span();
        let mut templates = Templates::new(&page.keys, self.root, self.features, span)?;
        self.question.iter().for_each(|question| templates.watch(question));
        let (name, found) = match &page.origin {
            Origin::Path(path) => (path.value(), templates.find(&path.value())),
            Origin::Source(text) => {
                let name = page
                    .keys
                    .extension
                    .as_ref()
                    .map_or_else(|| page.title.clone(), |extension| format!("{}.{extension}", page.title));
                (name.clone(), templates.inline(&name, &text.value()))
            }
        };
        let mut errors = templates.take_faults();
        errors.extend(match found {
            Found::Template(template) => {
                let job = Job {
                    page,
                    template: &template,
                    resolver: &self.resolver,
                    assumptions: given,
                    root: self.root,
                    features: self.features,
                };
                let mut emitted = emit::page(&job, &mut templates, false);
                if self.features.contains(&"reload") && emitted.errors.is_empty() {
                    let reloading = emit::page(&Job { assumptions: &emitted.assumptions, ..job }, &mut templates, true);
                    let (fixed, Emitted { body: reloading, assumptions, .. }) = (emitted.body, reloading);
                    emitted.assumptions = assumptions;
                    emitted.body =
                        quote!(#[cfg(debug_assertions)] { #reloading } #[cfg(not(debug_assertions))] { #fixed });
                }
                assumptions = emitted.assumptions;
                messages.extend(emitted.warnings.iter().map(|message| warning(message, span)));
                self.add_arms(
                    page,
                    condition(&assumptions),
                    &emitted.body,
                    about(&name, template.module.escaper.as_ref(), emitted.static_length),
                );
                self.inspection.warnings.extend(in_files(emitted.warnings, &templates));
                emitted.errors
            }
            Found::Missing => vec![templates.not_found(&name)],
            Found::Broken(errors) => errors,
        });
        errors.extend(templates.take_faults());
        // Folders are shown as the user wrote them.
        let shown = |error: &twig_core::Error| error.to_string().replace(&*self.root.join("").to_string_lossy(), "");
        messages.extend(errors.iter().map(|error| syn::Error::new(span, shown(error)).into_compile_error()));
        let condition = condition(&assumptions);
        self.messages.extend(messages.iter().map(|message| quote!(#condition #message)));
        self.inspection.add(errors, &mut templates);
        self.files.extend(templates.files_read);
        Ok(assumptions)
    }

    fn add_arms(&mut self, page: &Page, condition: Option<TokenStream>, body: &TokenStream, about: TokenStream) {
        let (constructor, members) = (&page.constructor, page.fields.iter().map(|field| &field.member));
        let bindings = (0..page.fields.len()).map(emit::binding);
        self.renders.push(quote!(#condition #constructor { #(#members: #bindings),* } => { #body }));
        self.abouts.push(quote!(#condition #constructor { .. } => #about,));
    }

    fn impls(self, input: &DeriveInput, krate: &TokenStream) -> TokenStream {
        let Self { renders, abouts, tops, messages, files, .. } = self;
        let (name, (generics, arguments, conditions)) = (&input.ident, input.generics.split_for_impl());
        // `include_bytes!` makes Cargo watch the file. The constant is never used, so it takes no room.
        let files = files.iter().filter_map(|file| std::path::absolute(file).ok()?.to_str().map(str::to_owned));
        let parameters = input.generics.params.iter().map(without_default);
        let predicates = conditions.map(|conditions| &conditions.predicates);
        quote! {
            #[allow(unused, nonstandard_style, non_shorthand_field_patterns)]
            #[allow(clippy::all, clippy::pedantic)]
            const _: () = {
                use #krate::__private as __rt;
                #(#messages)*
                #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*

                #[automatically_derived]
                impl #generics __rt::Template for #name #arguments #conditions {
                    #[inline]
                    fn twig_render(
                        &self,
                        __out: &mut __rt::Output<'_>,
                        __block: ::core::option::Option<&::core::primitive::str>,
                    ) -> __rt::Result<()> {
                        use __rt::Rung as _;
                        let __this = self;
                        match __this { #(#renders)* _ => {} }
                        __rt::written(__out, match __this { #(#tops)* _ => &("", 1, 1) })
                    }

                    #[inline]
                    fn twig_about(&self) -> &'static __rt::About {
                        match self { #(#abouts)* _ => __rt::never() }
                    }
                }

                #[automatically_derived]
                impl #generics ::core::fmt::Display for #name #arguments #conditions {
                    #[inline]
                    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        __rt::display(self, __f, ::core::cfg!(debug_assertions))
                    }
                }

                __rt::web_responses! { [#(#parameters),*] [#name #arguments] [#predicates] }
            };
        }
    }
}

/// The `#[cfg]` for code that was written under `assumptions`.
fn condition(assumptions: &[Assumption]) -> Option<TokenStream> {
    let predicates = assumptions.iter().map(|(predicate, holds)| {
        let predicate = predicate.parse::<TokenStream>().unwrap_or_default();
        if *holds { predicate } else { quote!(not(#predicate)) }
    });
    (!assumptions.is_empty()).then(|| quote!(#[cfg(all(#(#predicates),*))]))
}

fn without_default(parameter: &syn::GenericParam) -> syn::GenericParam {
    let mut parameter = parameter.clone();
    match &mut parameter {
        syn::GenericParam::Type(parameter) => parameter.default = None,
        syn::GenericParam::Const(parameter) => parameter.default = None,
        syn::GenericParam::Lifetime(_) => {}
    }
    parameter
}

/// A `&'static About`.
fn about(name: &str, escaper: Option<&Escaper>, static_length: usize) -> TokenStream {
    let strategy = emit::optional_strategy(escaper.and_then(|escaper| match escaper {
        Escaper::Builtin(strategy) => Some(*strategy),
        Escaper::Contextual(_) => Some(twig_core::Strategy::Html),
        Escaper::Custom(_) => None,
    }));
    let content_type = content_type(name);
    quote!({
        static __ABOUT: __rt::About =
            __rt::About { size: __rt::SizeHint::new(#static_length), content_type: #content_type, strategy: #strategy };
        &__ABOUT
    })
}

fn content_type(name: &str) -> &'static str {
    match name.strip_suffix(".twig").unwrap_or(name).rsplit_once('.').map_or("", |(_, extension)| extension) {
        "atom" => "application/atom+xml; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "csv" => "text/csv; charset=utf-8",
        "ics" => "text/calendar; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "json" => "application/json",
        "md" => "text/markdown; charset=utf-8",
        "rss" => "application/rss+xml; charset=utf-8",
        "svg" => "image/svg+xml; charset=utf-8",
        "txt" => "text/plain; charset=utf-8",
        "xml" => "application/xml; charset=utf-8",
        _ => "text/html; charset=utf-8",
    }
}

/// Stable Rust lets a macro warn only by using something that is deprecated.
fn warning(message: &twig_core::Error, span: Span) -> TokenStream {
    let note = message.to_string();
    let used = quote_spanned!(span=> twig_warning);
    quote!(const _: () = { #[deprecated(note = #note)] const #used: () = (); #used };)
}

/// `code` as rustfmt lays it out, or as it is where there is no rustfmt.
fn formatted(code: &TokenStream) -> String {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let text = code.to_string();
    let run = || {
        let mut rustfmt = Command::new("rustfmt")
            .args(["--edition", "2024", "--config", "max_width=200"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .ok()?;
        rustfmt.stdin.take()?.write_all(text.as_bytes()).ok()?;
        let output = rustfmt.wait_with_output().ok().filter(|output| output.status.success())?;
        String::from_utf8(output.stdout).ok()
    };
    run().unwrap_or(text)
}

//! Errors: those that the macro finds, those that rustc will, and those that only data can bring about.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use twig_core::{Error, Span};

use super::code::Code;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

/// How deeply statements and expressions may nest once templates are inlined. The macro recurses on rustc's stack.
const MAX_NESTING: usize = 400;
/// How many statements and expressions a page may have once templates are inlined.
pub const MAX_WORK: usize = 60_000;

/// What a Rust type may turn out to lack: a message in which `{T}` is the type, and how to fix it.
pub type Lack = (&'static str, &'static str);

impl Emitter<'_> {
    /// `error`, with its place and how the page got there.
    pub(super) fn placed(&self, error: Error, span: Span) -> Error {
        let error = error.at(&self.place.template.module.source, span);
        self.place.trail.iter().rev().take(12).fold(error, |error, step| error.with_note(&**step))
    }

    /// Reports a mistake, once for however many times its template is inlined.
    pub(super) fn error(&mut self, error: Error, span: Span) -> Val {
        let error = self.placed(error, span);
        if !self.exhausted && !self.errors.iter().any(|other| is_same(other, &error)) {
            self.errors.push(error);
        }
        Val::Faulty
    }

    /// Warns of something that the page is sure to use, once for each place.
    pub(super) fn warn(&mut self, warning: Error, span: Span) {
        let warning = self.placed(warning, span);
        if !self.speculative && !self.warnings.iter().any(|other| is_same(other, &warning)) {
            self.warnings.push(warning);
        }
    }

    /// Reports what is a mistake only if this template is the one that a computed name turns out to mean.
    pub(super) fn error_if_reached(&mut self, error: Error, span: Span) -> Val {
        if self.speculative { self.fail_here(error, span) } else { self.error(error, span) }
    }

    /// Reports what is no mistake if the data keeps the template from getting here.
    pub(super) fn error_unless_guarded(&mut self, error: Error, span: Span) -> Val {
        if self.guarded { self.fail_here(error, span) } else { self.error_if_reached(error, span) }
    }

    /// Fails the render if it gets here.
    pub(super) fn fail_here(&mut self, error: Error, span: Span) -> Val {
        let (kind, message) = (format_ident!("{}", format!("{:?}", error.kind())), error.message());
        let help = error.remarks().filter(|(label, _)| *label == "help").map(|(_, help)| help);
        let raise = self.raise(quote!(__rt::Error::new(__rt::ErrorKind::#kind, #message) #(.with_help(#help))*), span);
        self.silent(quote!(if true { #raise }));
        Val::NULL
    }

    /// Reports that the template needs a Cargo feature that is off.
    pub(super) fn needs_feature(&mut self, what: &str, feature: &str, span: Span) -> Val {
        let help = format!("in Cargo.toml, add `features = [\"{feature}\"]` (or `\"full\"`) to twig-rs");
        self.error(Error::syntax(format!("{what} needs the `{feature}` feature")).with_help(help), span)
    }

    /// Runs `emit` as one more step of work, one level deeper, unless that passes a limit.
    pub(super) fn step(&mut self, span: Span, emit: impl FnOnce(&mut Self) -> Val) -> Val {
        if self.work_left == 0 || self.nesting >= MAX_NESTING {
            let limit = match self.work_left {
                0 => format!("has more than {MAX_WORK} statements and expressions"),
                _ => format!("nests more than {MAX_NESTING} levels deep"),
            };
            let error = Error::syntax(format!("with its macros, blocks and includes inlined, this page {limit}"));
            self.error(
                error.with_help("move a part into a template struct of its own, and print that as a field"),
                span,
            );
            self.exhausted = true;
        }
        if self.exhausted {
            return Val::Faulty;
        }
        (self.work_left, self.weight, self.nesting) = (self.work_left - 1, self.weight + 1, self.nesting + 1);
        let value = emit(self);
        self.nesting -= 1;
        value
    }

    /// The arguments that place an error at run time.
    pub(super) fn site(&self, span: Span) -> TokenStream {
        let source = &self.place.template.module.source;
        let (name, (line, column)) = (source.name(), source.position(span.start));
        quote!(&(#name, #line, #column))
    }

    /// An expression that fails the render with `error`.
    pub(super) fn raise(&self, error: TokenStream, span: Span) -> TokenStream {
        let site = self.site(span);
        quote!(return __rt::fail(#error, #site))
    }

    /// Evaluates a `Result` here, and names its value.
    pub(super) fn attempt(&mut self, result: TokenStream, span: Span) -> Code {
        let value = unwrapped(&result, &self.site(span));
        self.bind(value)
    }

    /// As [`Self::attempt`], for a call that writes through the cursor's `sink` or `nested`.
    pub(super) fn attempt_writing(&mut self, result: TokenStream, span: Span) -> Code {
        self.flush();
        let (value, w) = (self.attempt(result, span), &self.cursor);
        self.silent(quote!(#w.resume();));
        value
    }

    /// The item made for `key`, which is made only the first time.
    pub(super) fn item(&mut self, key: String, name: Ident, make: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        self.items.entry(key).or_insert_with(|| (name.clone(), make(&name))).0.clone()
    }

    /// Has rustc choose a way from `ladder`.
    pub(super) fn way(&mut self, ladder: &str, arguments: TokenStream) -> Code {
        let ladder = format_ident!("{ladder}");
        self.bind(quote!(__rt::#ladder(#arguments).twig_way()))
    }

    /// Has rustc choose a way for `handle`, and report `lack` at `span` if there is none. The Rust type of a mixed
    /// value may never get here.
    pub(super) fn checked_way(&mut self, ladder: &str, handle: &Handle, lack: Lack, span: Span) -> Code {
        if ladder != "serializing" {
            self.refuse_this(handle, span);
        }
        let way = self.way(ladder, handle.reference());
        if handle.shape != Shape::Mixed {
            self.require(&way, &handle.reference(), Error::syntax(lack.0).with_help(lack.1), span);
        }
        way
    }

    /// Reports a use of `this` that would render the page inside itself.
    pub(super) fn refuse_this(&mut self, handle: &Handle, span: Span) {
        if self.this.typed() == Some(handle) {
            let error = Error::runtime("`this` is the page itself, so it cannot be printed or converted here");
            self.error_if_reached(error.with_help("use one of its fields or methods, as in `this.total`"), span);
        }
    }

    /// Has rustc report `error` if `way` is a refusal. `{T}` in its message is the type of the handle `subject`.
    pub(super) fn require(&mut self, way: &Code, subject: &TokenStream, error: Error, span: Span) {
        if self.quiet {
            return;
        }
        let heading = format!("{}: {}", self.place.template.module.source.place(span), error.message());
        let report = self.placed(error, span).to_string();
        let (first, rest) = report.split_at(heading.len());
        let literal = |text: &str| text.replace('{', "{{").replace('}', "}}");
        let message = literal(first).replace("{{T}}", "{T}") + &literal(rest);
        let name = self.fresh("Site");
        let at = self.span;
        let check = self.item(heading, name, |name| {
            let able = quote_spanned!(at=> __rt::Able);
            quote_spanned! {at=>
                #[diagnostic::on_unimplemented(message = #message, label = "in this template")]
                trait #name<T: ?::core::marker::Sized>: ::core::marker::Sized {
                    #[inline]
                    fn check(_: __rt::Ref<'_, T>, _: Self) {}
                }
                #[diagnostic::do_not_recommend]
                impl<__W: #able, __T: ?::core::marker::Sized> #name<__T> for __W {}
            }
        });
        self.silent(respanned(quote!(#check::check(#subject, #way);), at));
    }

    /// `tokens`, from a macro that is named for the place. rustc names that macro under an error in them, which is
    /// the only way to place an error that cannot be reworded, such as "no field".
    pub(super) fn traced(&mut self, tokens: TokenStream, span: Span) -> TokenStream {
        let source = &self.place.template.module.source;
        let (line, column) = source.position(span.start);
        let step = self.place.trail.last().map(|step| format!(" {step}")).unwrap_or_default();
        let place = format!("{} line {line} column {column}{step}", source.name());
        let words: Vec<_> = place.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let prefix = if words[0].starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let name = format_ident!("{prefix}{}", words.join("_"));
        let tokens = respanned(tokens, self.span);
        quote!({ macro_rules! #name { () => { #tokens } } #name!() })
    }
}

fn is_same(a: &Error, b: &Error) -> bool {
    (a.name(), a.line(), a.column(), a.message()) == (b.name(), b.line(), b.column(), b.message())
}

/// The value of a `Result`, or else a return with its error placed at `site`. This compiles faster than `?`.
pub fn unwrapped(result: &TokenStream, site: &TokenStream) -> TokenStream {
    quote!(match #result { __rt::Ok(__value) => __value, __rt::Err(__error) => return __rt::fail(__error, #site) })
}

/// Moves where errors in `tokens` point, and leaves what their names mean.
pub fn respanned(tokens: impl ToTokens, to: proc_macro2::Span) -> TokenStream {
    let moved = tokens.into_token_stream().into_iter().map(|mut token| {
        if let proc_macro2::TokenTree::Group(group) = &token {
            token = proc_macro2::Group::new(group.delimiter(), respanned(group.stream(), to)).into();
        }
        let is_local = matches!(&token, proc_macro2::TokenTree::Ident(name) if name.to_string().starts_with("__"));
        token.set_span(if is_local { token.span().located_at(to) } else { to });
        token
    });
    moved.collect()
}

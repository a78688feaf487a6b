//! The parts that working on a value takes.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use twig_core::config::Config;
use twig_core::{Error, Span};

use super::{Scope, Types, Val, Variables};
use crate::emit::report::{self, Diagnostics, Mode, Reports, unwrapped};
use crate::emit::writer::{Code, Mark, Writer, Writes};

/// Its own methods, all in this file, are the ways to fail: each needs both the writer and the diagnostics.
pub struct Builder {
    pub writer: Writer,
    pub diagnostics: Diagnostics,
    pub variables: Variables,
    pub types: Types,
    /// The features of twig-rs that are on.
    pub features: Vec<String>,
    pub config: Config,
}

/// Whatever holds the [`Builder`]. It lets a function here hand its caller's whole context to a closure.
pub trait Builds {
    fn builder(&mut self) -> &mut Builder;
}

impl Builds for Builder {
    fn builder(&mut self) -> &mut Builder {
        self
    }
}

impl<C: Builds> Writes for C {
    fn writer(&mut self) -> &mut Writer {
        &mut self.builder().writer
    }
}

impl<C: Builds> Reports for C {
    fn diagnostics(&mut self) -> &mut Diagnostics {
        &mut self.builder().diagnostics
    }
}

/// Enough of the state to undo an attempt whose statements were kept apart.
pub struct Checkpoint {
    mark: Mark,
    scope: Scope,
    errors: usize,
    confirmations: usize,
}

impl Builder {
    /// Reports a mistake.
    pub fn error(&mut self, error: Error, span: Span) -> Val {
        self.diagnostics.error(error, span);
        Val::Faulty
    }

    /// Reports a mistake, unless the code is in the `forgiving` mode. Then it fails only a render that gets here.
    pub fn error_unless(&mut self, forgiving: Mode, error: Error, span: Span) -> Val {
        if !self.diagnostics.is(forgiving) {
            return self.error(error, span);
        }
        let (kind, message) = (format_ident!("{}", format!("{:?}", error.kind())), error.message());
        let help = error.remarks().filter(|(label, _)| *label == "help").map(|(_, help)| help);
        self.fail_if(
            quote!(true),
            quote!(__rt::Error::new(__rt::ErrorKind::#kind, #message) #(.with_help(#help))*),
            span,
        );
        Val::NULL
    }

    /// Fails the render with the Rust expression `error` if `condition` holds.
    pub fn fail_if(&mut self, condition: TokenStream, error: TokenStream, span: Span) {
        let site = self.diagnostics.location().site(span);
        self.writer.silent(quote!(if #condition { return __rt::fail(#error, #site) }));
    }

    pub fn has_feature(&self, feature: &str) -> bool {
        self.features.iter().any(|enabled| enabled == feature)
    }

    /// Whether `feature` is on. If not, that is an error, as `what` needs it.
    pub fn expect_feature(&mut self, feature: &str, what: &str, span: Span) -> bool {
        if !self.has_feature(feature) {
            let help = format!("in Cargo.toml, add `features = [\"{feature}\"]` (or `\"full\"`) to twig-rs");
            self.error(Error::syntax(format!("{what} needs the `{feature}` feature")).with_help(help), span);
        }
        self.has_feature(feature)
    }

    /// An expression for the value of a `Result`, whose error fails the render.
    pub fn unwrapped(&self, result: &TokenStream, span: Span) -> TokenStream {
        unwrapped(result, &self.diagnostics.location().site(span))
    }

    /// Evaluates a `Result` here, and names its value.
    pub fn attempt(&mut self, result: TokenStream, span: Span) -> Code {
        self.writer.bind(self.unwrapped(&result, span))
    }

    /// As [`Self::attempt`], for a call that writes through the cursor's `sink` or `nested`.
    pub fn attempt_writing(&mut self, result: TokenStream, span: Span) -> Code {
        self.writer.flush();
        let (value, w) = (self.attempt(result, span), self.writer.cursor());
        self.writer.silent(quote!(#w.resume();));
        value
    }

    /// Has rustc report `error` if `way` is a refusal. `{T}` in its message is the type of the handle `subject`.
    pub fn require(&mut self, way: &Code, subject: &TokenStream, error: Error, span: Span) {
        report::require(&mut self.writer, &self.diagnostics, way, subject, error, span);
    }

    /// Evaluates an expression that names the user's Rust, in which rustc may find a mistake.
    pub fn bind_traced(&mut self, expression: TokenStream, span: Span) -> Code {
        self.writer.bind(report::traced(&self.diagnostics, expression, span))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let (errors, confirmations) = (self.diagnostics.error_count(), self.types.confirmations());
        Checkpoint { mark: self.writer.mark(), scope: self.variables.scope(), errors, confirmations }
    }

    pub fn rewind(&mut self, checkpoint: &Checkpoint) {
        self.writer.drop_homes(&checkpoint.mark);
        self.types.retract(checkpoint.confirmations);
        self.forget(checkpoint);
    }

    /// As [`Self::rewind`], for an attempt whose statements stay as dead code.
    pub fn forget(&mut self, checkpoint: &Checkpoint) {
        self.writer.discount_text(&checkpoint.mark);
        self.variables.replace_scope(checkpoint.scope.clone());
        self.diagnostics.retract(checkpoint.errors);
    }
}

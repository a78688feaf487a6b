//! Calls of the user's Rust: filters and the like, globals, and methods.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::Call;
use twig_core::vocabulary::Custom;
use twig_core::{Error, Span};

use super::array;
use super::code::Code;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

impl Emitter<'_> {
    pub(super) fn call_custom(&mut self, custom: &Custom, call: &Call, span: Span) -> Val {
        let mut arguments: Vec<_> = call.arguments.iter().map(|argument| self.expression(argument)).collect();
        let rest = self.parts(&call.rest);
        match array::known(&rest) {
            _ if custom.variadic => arguments.push(self.array(rest, span)),
            Some(entries) => arguments.extend(entries.iter().map(|(_, value)| value.clone())),
            None => {
                let error = Error::syntax(format!("`{}` cannot take a computed list of arguments", custom.name));
                return self.error(error.with_help("declare it with `variadic = true`"), span);
            }
        }
        self.call_function(custom.path.as_deref(), &custom.name, arguments, span)
    }

    /// Calls the function at `path`, which templates know as `name`.
    pub(super) fn call_function(&mut self, path: Option<&str>, name: &str, arguments: Vec<Val>, span: Span) -> Val {
        let Some(path) = path else {
            let error = Error::syntax(format!("`{name}` is declared without a Rust function"));
            return self.error(error.with_help("give it a `path` in twig.toml"), span);
        };
        self.path(path, span).map_or(Val::Faulty, |path| self.call(&path, name, arguments, span))
    }

    pub(super) fn path(&mut self, path: &str, span: Span) -> Option<TokenStream> {
        let parsed = parse_path(path);
        if parsed.is_none() {
            self.error(Error::syntax(format!("`{path}` is not a Rust path")), span);
        }
        parsed
    }

    /// Calls `callee`, with each argument made to fit its parameter.
    pub(super) fn call(&mut self, callee: &TokenStream, name: &str, arguments: Vec<Val>, span: Span) -> Val {
        self.invoke_rust(callee, name, arguments, span).map_or(Val::Faulty, |returned| self.returned(&returned, span))
    }

    /// As [`Self::call`], giving just what Rust returns. `callee` may start with a `use`.
    pub(super) fn invoke_rust(
        &mut self,
        callee: &TokenStream,
        name: &str,
        arguments: Vec<Val>,
        span: Span,
    ) -> Option<Code> {
        if arguments.contains(&Val::Faulty) {
            return None;
        }
        if arguments.is_empty() {
            let returned = self.traced(quote!({ #callee() }), span);
            return Some(self.bind(returned));
        }
        // The closure is the one place that names the callee, so a wrong name or count is one error.
        let names: Vec<_> = arguments.iter().map(|_| self.fresh("a")).collect();
        let call = self.traced(quote!({ #callee(#(#names),*) }), span);
        let function = self.bind(quote!(move |#(#names),*| #call));
        let parameters: Vec<_> = arguments.iter().map(|_| self.bind(quote!(__rt::Parameter::NEW))).collect();
        self.silent(quote!(if false { __rt::never(); #function(#(#parameters.placeholder()),*); }));
        let passed = arguments.into_iter().zip(&parameters).zip(1..).map(|((argument, parameter), position)| {
            let (argument, home) = (self.argument(argument, span), self.home());
            let reference = argument.reference();
            let way = self.way("passing", quote!(&#parameter, #reference));
            if argument.shape != Shape::Mixed {
                let error = Error::syntax(format!("`{name}` cannot take a `{{T}}` as its argument {position}"));
                self.require(&way, &reference, error.with_help("compare it with the Rust function's parameters"), span);
            }
            self.attempt(quote!(__rt::pass(#way, &#parameter, #reference, #home, __cx)), span)
        });
        let passed: Vec<_> = passed.collect();
        Some(self.bind(quote!(#function(#(#passed),*))))
    }

    /// `value` as a handle on the most natural Rust type.
    fn argument(&mut self, value: Val, span: Span) -> Handle {
        let direct = |code| Handle { code, shape: Shape::Unknown, direct: true };
        if value == Val::NULL {
            return self.as_handle(value, span);
        }
        if let Some(text) = value.as_str() {
            return direct(Code::new(text));
        }
        if let Some(simple) = value.as_i64().or_else(|| value.as_bool()) {
            return direct(self.keep(simple));
        }
        match self.settled(value, span) {
            Val::Rust(handle) if matches!(&handle.shape, Shape::Listed(item) if !item.is_plain() && !item.is_made()) => {
                handle
            }
            Val::Rust(handle) if !handle.shape.is_made() => handle,
            value => {
                let scalar = self.stored(value, span);
                direct(self.keep(quote!(__rt::Scalar::to_value(#scalar))))
            }
        }
    }

    /// Fails the render if a call `returned` an error, and collects an iterator.
    pub(super) fn settle(&mut self, returned: &Code, span: Span) -> Code {
        self.attempt(quote!(__rt::Settle::settle(__rt::settling(&#returned).twig_way(), #returned)), span)
    }

    /// The value that a call `returned`.
    pub(super) fn returned(&mut self, returned: &Code, span: Span) -> Val {
        let settled = self.settle(returned, span);
        let kept = self.keep(quote!(#settled));
        self.open_unseen(kept)
    }

    /// The value of a global: a constant, a static, or what a function gives.
    pub(super) fn global(&mut self, path: &str, span: Span) -> Val {
        let Some(path) = self.path(path, span) else { return Val::Faulty };
        let item = self.traced(quote!(&#path), span);
        let item = self.bind(item);
        let read = self.bind(quote!(__rt::Global::read(__rt::reading(#item).twig_way(), #item)));
        self.returned(&read, span)
    }
}

pub fn parse_path(path: &str) -> Option<TokenStream> {
    syn::parse_str::<syn::ExprPath>(path).ok().map(|path| quote!(#path))
}

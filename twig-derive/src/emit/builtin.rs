//! Calls of built-in filters, functions, tests and operators.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use twig_core::analyze::ir::{Call, Literal};
use twig_core::vocabulary::{Builtin, Kind, Returns};
use twig_core::{Span, Strategy};

use super::array::{self, Part};
use super::code::Code;
use super::convert::Purpose;
use super::value::any_text;
use super::{Emitter, Val};

/// What `builtin` wants of its argument at `position`.
fn purpose(builtin: Builtin, position: usize) -> Purpose {
    use Builtin::*;
    match (builtin, position) {
        (JsonEncode | Dump, _) => Purpose::Serialization,
        (Date | DateModify | ToDate, 0) => Purpose::Date,
        (Max | Min | Merge | In | Add, _) | (Replace | Batch, 1..) => Purpose::Storage,
        (Batch | Column | Cycle | First | Last | Join | Keys | Length | Random | Reverse | Shuffle | Slice, 0) => {
            Purpose::Storage
        }
        (UrlEncode | IsIterable | IsMapping | IsSequence, 0) => Purpose::Storage,
        _ => Purpose::Text,
    }
}

/// Integer arithmetic on constants, which lets a condition on a macro's argument fold.
fn folded(builtin: Builtin, arguments: &[Val]) -> Option<Val> {
    let number = match (builtin, arguments) {
        (Builtin::Negate, [Val::Const(Literal::Int(value))]) => value.checked_neg(),
        (_, [Val::Const(Literal::Int(left)), Val::Const(Literal::Int(right))]) => match builtin {
            Builtin::Add => left.checked_add(*right),
            Builtin::Subtract => left.checked_sub(*right),
            Builtin::Multiply => left.checked_mul(*right),
            Builtin::Remainder => left.checked_rem(*right),
            _ => None,
        },
        _ => None,
    };
    number.map(Val::int)
}

impl Emitter<'_> {
    /// Evaluates the arguments of `call`. There are none if one is faulty or `builtin` cannot be had.
    pub(super) fn arguments(&mut self, builtin: Builtin, call: &Call, span: Span) -> Option<(Vec<Val>, Vec<Part>)> {
        let spec = builtin.spec();
        // No filter but `json_encode` has much use for a boolean.
        let is_filtered = |position| position == 0 && spec.kind == Kind::Filter && builtin != Builtin::JsonEncode;
        let arguments = call.arguments.iter().enumerate().map(|(position, argument)| match is_filtered(position) {
            true => self.container(argument),
            false => self.expression(argument),
        });
        let (arguments, rest): (Vec<_>, _) = (arguments.collect(), self.parts(&call.rest));
        if let Some(feature) = spec.feature.filter(|feature| !self.features.contains(feature)) {
            self.needs_feature(&format!("`{}`", spec.name), feature, span);
            return None;
        }
        let zone = spec.parameters.iter().position(|(name, _)| *name == "timezone");
        if let Some(zone) = zone.and_then(|position| arguments[position].as_literal()) {
            self.check_zone(zone, span);
        }
        (!arguments.contains(&Val::Faulty)).then_some((arguments, rest))
    }

    pub(super) fn check_zone(&mut self, zone: &str, span: Span) {
        if zone.contains('/') && !zone.starts_with("Etc/") && !self.features.contains(&"timezones") {
            self.needs_feature(&format!("the time zone `{zone}`"), "timezones", span);
        }
    }

    /// What `builtin` gives for evaluated arguments.
    pub(super) fn applied(&mut self, builtin: Builtin, arguments: Vec<Val>, rest: Vec<Part>, span: Span) -> Val {
        use Builtin::*;
        let special = match (builtin, &arguments[..]) {
            _ if arguments.contains(&Val::Faulty) => Some(Val::Faulty),
            (Filter | Find | Map | Reduce | Sort | HasSome | HasEvery, _) => {
                return self.over_items(builtin, arguments, span);
            }
            (Escape, [value, strategy, _]) => Some(self.escaped_by_name(value.clone(), strategy.clone(), span)),
            (Constant, [name, object]) => Some(self.constant(name, object, span)),
            (Enum, [name]) => Some(self.enumeration(name, span)),
            (Source, [name, ignore_missing]) => Some(self.source(name, ignore_missing, span)),
            (TemplateFromString, [text, name]) => Some(self.template_from_string(text.clone(), name.clone(), span)),
            (IsNull, [value]) => Some(self.is_null(value)),
            (IsEmpty, [value]) => Some(self.is_empty(value.clone(), span)),
            (IsIterable | IsMapping | IsSequence, [value]) => self.is_collection(builtin, value, span),
            (In, [needle, haystack]) => Some(self.contained(needle, haystack, span)),
            (Xor, [left, right]) => {
                let sides = vec![self.truth(left.clone(), span), self.truth(right.clone(), span)];
                Some(self.native(builtin, sides, &[], span))
            }
            _ => folded(builtin, &arguments)
                .or_else(|| self.comparison(builtin, &arguments, span))
                .or_else(|| self.on_collection(builtin, &arguments, &rest, span))
                .or_else(|| self.on_text(builtin, &arguments, span)),
        };
        special.unwrap_or_else(|| self.native(builtin, arguments, &rest, span))
    }

    /// The filters that can borrow their result from a string.
    fn on_text(&mut self, builtin: Builtin, arguments: &[Val], span: Span) -> Option<Val> {
        let text = arguments.first()?.as_str().filter(|_| matches!(builtin, Builtin::Trim | Builtin::Slice))?;
        let [first, second] = [1, 2].map(|position| self.scalar(arguments[position].clone(), Purpose::Text, span));
        let part = match builtin {
            Builtin::Trim => quote!(__rt::builtins::text::trimmed(__cx, #text, #first, #second)),
            _ => quote!(__rt::builtins::lists::slice_text(#text, #first, #second, __cx)),
        };
        Some(Val::Text(self.attempt(part, span), any_text()))
    }

    /// Calls the runtime's implementation, which the interpreter shares.
    pub(super) fn native(&mut self, builtin: Builtin, arguments: Vec<Val>, rest: &[Part], span: Span) -> Val {
        let returns = builtin.spec().returns;
        if returns == Returns::Text {
            return self.captured_text(span, |this| this.stream(builtin, arguments, rest, None, span));
        }
        let may_unite = builtin == Builtin::Add && !arguments.iter().any(Val::is_simple);
        let (function, arguments) = self.native_call(builtin, arguments, rest, span);
        if may_unite {
            let home = self.home();
            return Val::Dynamic(self.attempt(quote!(__rt::sum(__cx, #arguments #home)), span));
        }
        let result = self.attempt(quote!(#function(__cx, #arguments)), span);
        match returns {
            Returns::Bool => Val::Bool(result),
            Returns::Int => Val::Int(result),
            Returns::Number => Val::Number(result),
            _ => Val::Dynamic(Code::new(self.kept_value(quote!(#result)))),
        }
    }

    /// Has a built-in that gives text write it straight to the output.
    pub(super) fn stream(
        &mut self,
        builtin: Builtin,
        arguments: Vec<Val>,
        rest: &[Part],
        strategy: Option<Strategy>,
        span: Span,
    ) {
        let (w, strategy) = (self.cursor.clone(), super::print::optional(strategy));
        let sink = quote!(&mut #w.sink(#strategy));
        if builtin == Builtin::Join && (arguments[0].typed().is_some() || arguments[0].holds_types()) {
            return self.join_items(&arguments, &sink, span);
        }
        let (function, arguments) = self.native_call(builtin, arguments, rest, span);
        self.attempt_writing(quote!(#function(#sink, __cx, #arguments)), span);
    }

    /// The path of an implementation, and its arguments after the context.
    fn native_call(
        &mut self,
        builtin: Builtin,
        arguments: Vec<Val>,
        rest: &[Part],
        span: Span,
    ) -> (TokenStream, TokenStream) {
        let spec = builtin.spec();
        let (module, function) = spec.implementation.expect("`applied` carries out each special built-in");
        let (module, function) = (format_ident!("{module}"), format_ident!("{function}"));
        let scalars =
            arguments.into_iter().enumerate().map(|(at, value)| self.scalar(value, purpose(builtin, at), span));
        let mut scalars: Vec<_> = scalars.collect();
        if spec.variadic {
            scalars.push(self.further_arguments(rest, purpose(builtin, scalars.len()), span));
        }
        (quote!(__rt::builtins::#module::#function), quote!(#(#scalars,)*))
    }

    /// A `&[Scalar]`.
    fn further_arguments(&mut self, rest: &[Part], purpose: Purpose, span: Span) -> TokenStream {
        if let Some(entries) = array::known(rest) {
            let scalars = entries.iter().map(|(_, value)| self.scalar(value.clone(), purpose, span));
            return quote!(&[#(#scalars),*]);
        }
        let all = self.array(rest.to_vec(), span);
        let all = self.stored(all, span);
        quote!(&__rt::scalars(#all))
    }
}

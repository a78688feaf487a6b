//! The code that makes rustc, or a render, name a template's line.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use twig_core::{Error, Span};

use super::{Diagnostics, Mode};
use crate::emit::writer::{Code, Writer};

/// Has rustc report `error` if `way` is a refusal. `{T}` in its message is the type of the handle `subject`.
///
/// ```text
/// #[diagnostic::on_unimplemented(message = "page.twig:1:4: `{T}` cannot be printed ...")]
/// trait UsableAtLine1Column4<const IS_ABLE: bool> { fn check(_: Verdict<IS_ABLE>, _: Ref<Self>) {} }
/// impl<T> UsableAtLine1Column4<true> for T {}
/// UsableAtLine1Column4::check(way.verdict(), subject);
/// ```
pub fn require(
    writer: &mut Writer,
    diagnostics: &Diagnostics,
    way: &Code,
    subject: &TokenStream,
    error: Error,
    span: Span,
) {
    if diagnostics.is(Mode::Doubtful) {
        return;
    }
    let (location, at) = (diagnostics.location(), diagnostics.attribute());
    let heading = format!("{}: {}", location.source().place(span), error.message());
    let report = location.locate(error, span).to_string();
    let (first, rest) = report.split_at(heading.len());
    let literal = |text: &str| text.replace('{', "{{").replace('}', "}}");
    let message = literal(first).replace("{{T}}", "{Self}") + &literal(rest);
    let check = writer.shown_item(heading, &name_at(diagnostics, "Usable", span), |name| {
        quote_spanned! {at=>
            #[diagnostic::on_unimplemented(message = #message, label = "in this template")]
            trait #name<const IS_ABLE: bool> {
                #[inline]
                fn check(_: __rt::Verdict<IS_ABLE>, _: __rt::Ref<'_, Self>) {}
            }
            #[diagnostic::do_not_recommend]
            impl<__T: ?::core::marker::Sized> #name<true> for __T {}
        }
    });
    // rustc points at the argument, which has the attribute's place only if it is a plain name.
    let call = quote!({ let subject = #subject; #check::check(__rt::Judged::verdict(#way), subject); });
    writer.silent(respanned(call, at));
}

/// A name for an item that rustc shows in a message about `span`.
pub fn name_at(diagnostics: &Diagnostics, what: &str, span: Span) -> String {
    let (line, column) = diagnostics.location().source().position(span.start);
    format!("{what}AtLine{line}Column{column}")
}

/// Has rustc give `warning` if `way` is a refusal: only for that does a deprecated method hide the trait's.
pub fn warn_unless_able(writer: &mut Writer, diagnostics: &Diagnostics, way: &Code, warning: Error, span: Span) {
    if diagnostics.is(Mode::Doubtful) {
        return;
    }
    let (location, at) = (diagnostics.location(), diagnostics.attribute());
    let note = warning.at(location.source(), span).to_string();
    let site = writer.shown_item(format!("warning {note}"), &name_at(diagnostics, "Unknown", span), |name| {
        let (unable, quiet) = (respanned(quote!(__rt::Unable), at), format_ident!("{name}Quiet"));
        quote_spanned! {at=>
            struct #name<W>(W);
            impl #name<#unable> { #[deprecated(note = #note)] fn warning(self) {} }
            trait #quiet { fn warning(&self) {} }
            impl<W> #quiet for #name<W> {}
        }
    });
    writer.silent(respanned(quote!(#site(#way).warning();), at));
}

/// `tokens`, from a macro that is named for the position. rustc names that macro under an error in them, which is the
/// only way to locate an error that cannot be reworded, such as "no field".
pub fn traced(diagnostics: &Diagnostics, tokens: TokenStream, span: Span) -> TokenStream {
    traced_from(diagnostics, tokens, None, span)
}

/// The same for a Rust path that a configuration file names at the place `declared`.
pub fn traced_from(diagnostics: &Diagnostics, tokens: TokenStream, declared: Option<&str>, span: Span) -> TokenStream {
    let declared = declared.and_then(|place| {
        let (file, line) = place.rsplit(['/', '\\']).next()?.rsplit_once(':')?.0.rsplit_once(':')?;
        Some(format!(" declared in {file} line {line}"))
    });
    let location = diagnostics.location();
    let (line, column) = location.source().position(span.start);
    let step = location.trail.last().map(|step| format!(" {step}")).unwrap_or_default();
    let position =
        format!("{} line {line} column {column}{step}{}", location.source().name(), declared.unwrap_or_default());
    let words: Vec<_> = position.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let prefix = if words[0].starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let name = format_ident!("{prefix}{}", words.join("_"));
    let tokens = respanned(tokens, diagnostics.attribute());
    quote!({ macro_rules! #name { () => { #tokens } } #name!() })
}

/// The value of a `Result`, or else a return with its error located at `site`. This compiles faster than `?`.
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

//! The statements that print. In a loop or a small page they are inlined for speed. Anywhere else they run once for a
//! page, so each is a call, which takes far less code and time to compile.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Strategy;

use super::{Writer, optional_strategy};

/// The longest text that is stored on the chance that it is the one to print.
const SHORT: usize = 32;

impl Writer {
    fn inlines(&self) -> bool {
        self.is_fragment || self.repeats_within(0)
    }

    /// A statement that prints `text`.
    pub fn printing(&self, text: &str) -> TokenStream {
        let w = &self.cursor;
        match text {
            "" => TokenStream::new(),
            _ if self.inlines() => quote!(#w.text(#text);),
            _ => quote!(#w.text_once(#text);),
        }
    }

    /// Prints a `&str`.
    pub fn write_str(&mut self, text: TokenStream, strategy: Option<Strategy>) {
        let w = self.cursor();
        match (strategy, self.inlines()) {
            (Some(Strategy::Html), true) => {
                self.write_fused(move |before, after| quote!(#w.html_between(#before, #text, #after);));
            }
            (Some(Strategy::Html), false) => self.write_before_text(move |after| quote!(#w.html_once(#text, #after);)),
            _ => {
                let strategy = optional_strategy(strategy);
                self.write_before_text(move |after| quote!(#w.string_once(#text, #strategy, #after);));
            }
        }
    }

    /// Prints a `Scalar` that is a number or a boolean.
    pub fn write_number(&mut self, number: TokenStream) {
        let w = self.cursor();
        if self.inlines() {
            self.write_fused(move |before, after| quote!(__rt::print_number(&mut #w, #before, #number, #after);));
        } else {
            self.write_before_text(move |after| quote!(#w.number_once(#number, #after);));
        }
    }

    fn write_before_text(&mut self, write: impl FnOnce(&str) -> TokenStream + 'static) {
        self.flush();
        self.write_fused(move |_, after| write(after));
    }

    /// Takes back the text that has been written, if nothing else has.
    pub fn take_lone_text(&mut self) -> Option<String> {
        (self.buffer.statements.is_empty() && self.buffer.value.is_none())
            .then(|| std::mem::take(&mut self.buffer.text))
    }

    /// Prints one of two texts without a branch, if they are short enough for that to pay.
    pub fn write_either(&mut self, condition: &TokenStream, first: &str, second: &str) -> bool {
        let is_worthwhile = self.inlines() && (1..=SHORT).contains(&first.len().max(second.len()));
        if is_worthwhile {
            let (w, arguments) = (self.cursor(), quote!(#condition, [#first, #second]));
            self.write_fused(move |before, after| quote!(#w.either_between(#before, #arguments, #after);));
        }
        is_worthwhile
    }
}

/// `text` as `strategy` escapes it, where that is known without the runtime.
pub fn escaped_constant(text: &str, strategy: Option<Strategy>) -> Option<String> {
    const ENTITIES: [(char, &str); 5] =
        [('&', "&amp;"), ('"', "&quot;"), ('\'', "&#039;"), ('<', "&lt;"), ('>', "&gt;")];
    match strategy {
        Some(Strategy::Html) => {
            Some(ENTITIES.iter().fold(text.to_owned(), |text, (mark, entity)| text.replace(*mark, entity)))
        }
        Some(_) if !text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => None,
        _ => Some(text.to_owned()),
    }
}

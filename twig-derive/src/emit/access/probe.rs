//! Having rustc find a key, method or field of a type that the macro has not read.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use twig_core::Span;
use twig_core::spelling::snake_case;

use super::{Asking, Outcome, unpack_returned};
use crate::emit::report::Mode;
use crate::emit::value::{Builder, Handle, Shape, Val, open};
use crate::emit::writer::{Code, Writer};
use crate::infer::getters;

/// Methods of traits that are nearly always in scope. A probe for one would find it on every type.
#[rustfmt::skip]
pub(super) const EVERYWHERE: [&str; 26] = [
    "as_mut", "as_ref", "borrow", "clamp", "clone", "clone_from", "clone_into", "cmp", "eq", "fmt", "ge", "gt", "hash",
    "into", "into_iter", "le", "lt", "max", "min", "ne", "partial_cmp", "serialize", "to_owned", "to_string", "try_into",
    "type_id",
];

/// `name` as the name of a field or method, if Rust allows it.
pub(super) fn identifier(name: &str) -> Option<Ident> {
    let is_ascii_word =
        !name.starts_with(|c: char| c.is_ascii_digit()) && name.chars().all(|c| c == '_' || c.is_ascii_alphanumeric());
    let is_valid = is_ascii_word
        || !name.is_ascii()
            && name.chars().all(|c| c == '_' || c.is_alphanumeric())
            && syn::parse_str::<Ident>(name).is_ok();
    let is_reserved = |name: &str| matches!(name, "" | "_" | "self" | "super" | "crate");
    (is_valid && !is_reserved(&name.to_ascii_lowercase())).then(|| Ident::new_raw(name, proc_macro2::Span::call_site()))
}

pub(super) fn ident(name: &str) -> Ident {
    identifier(name).expect("the name was checked before it was taken for a member")
}

/// A `use` that gives `target` a `method` which answers `Missing`.
pub(super) fn stand_in(writer: &mut Writer, method: &Ident, arity: usize, target: &TokenStream) -> TokenStream {
    let types: Vec<_> = (0..arity).map(|position| format_ident!("__A{position}")).collect();
    let default = quote!(::core::default::Default);
    let generics = target.to_string().starts_with('&').then(|| quote!(<__T: ?::core::marker::Sized>));
    let module = writer.item(format!("{target} {method} {arity}"), "fallback", |module| {
        quote! {
            mod #module {
                pub trait __StandIn {
                    type M: #default;
                    fn #method<#(#types),*>(&self, #(_: #types),*) -> Self::M { #default::default() }
                }
            }
            impl #generics #module::__StandIn for #target { type M = __rt::Missing; }
        }
    });
    quote!(use #module::*;)
}

/// `object.name` where only rustc knows whether `name` is a key, a method or a field.
pub(super) fn key_or_member(
    cx: &mut Builder,
    object: &Handle,
    name: &str,
    asking: Asking,
    retry: bool,
    span: Span,
) -> Outcome {
    let is_lenient = object.shape == Shape::Mixed || cx.diagnostics.is(Mode::Doubtful) || !asking.is_strict();
    let ladder = if is_lenient { quote!(naming_leniently) } else { quote!(naming) };
    let (way, item, defined) = key_candidate(cx, ladder, object, &quote!(__rt::Ref::To(#name)), asking, span);
    let (code, snake) = (&object.code, snake_case(name));
    let receiver = cx.writer.bind(quote!(__rt::Route::receiver(#way, #code)));
    let found = probe(&mut cx.writer, &receiver, item, &snake, asking, retry);
    Outcome::Maybe(method_or_field(cx, object, found, &ident(&snake), span), defined)
}

/// `object.0`, where only rustc knows whether that is a key or a tuple's field.
pub(super) fn numbered(cx: &mut Builder, object: &Handle, position: usize, asking: Asking, span: Span) -> Outcome {
    let number = position as i64;
    let (_, item, defined) =
        key_candidate(cx, quote!(numbering), object, &quote!(__rt::Ref::To(&#number)), asking, span);
    let (found, before) = (cx.writer.bind(item), (0..position).map(|_| quote!(())));
    let value = held(cx, object, &found, quote!((#(#before,)* #found,)), &syn::Index::from(position), span);
    Outcome::Maybe(value, defined)
}

/// Looks `key` up if the type has keys. Gives the way, the first candidate, and a `bool` for whether it exists.
fn key_candidate(
    cx: &mut Builder,
    ladder: TokenStream,
    object: &Handle,
    key: &TokenStream,
    asking: Asking,
    span: Span,
) -> (Code, TokenStream, Code) {
    let (code, asked, home) = (&object.code, asking.asked(None, None), cx.writer.home());
    let way = cx.writer.way(quote!(#ladder(#code, #key)));
    let item = cx.attempt(quote!(__rt::Lookup::item(#way, __cx, #code, #key, #asked, #home)), span);
    let candidate = quote!(__rt::Route::candidate(#way, #item));
    (way, candidate, Code::new(quote!(#item.is_some())))
}

/// The first that exists of `first` and the results of the getters for `snake`, or else `Missing`.
pub(super) fn probe(
    writer: &mut Writer,
    receiver: &Code,
    first: TokenStream,
    snake: &str,
    asking: Asking,
    retry: bool,
) -> Code {
    if asking.is_index {
        return writer.bind(first);
    }
    let getters = getters(snake);
    let wanted = |position: usize| !EVERYWHERE.contains(&&*getters[position]) && (position < 2 || !asking.is_container);
    (0..4).filter(|&position| wanted(position)).for_each(|position| writer.note_probe(&getters[position]));
    let choose = |writer: &mut Writer, first: TokenStream, receiver: TokenStream| {
        let calls = (0..4).map(|position| {
            let getter = ident(&getters[position]);
            if wanted(position) { quote!(#receiver.#getter()) } else { quote!(__rt::Missing) }
        });
        let candidates = writer.bind(quote!({ use __fallbacks::*; (#first, #(#calls),*) }));
        writer.bind(quote!(__rt::Choose::choose(__rt::choosing(&#candidates).twig_way(), #candidates)))
    };
    let found = choose(writer, first, quote!(#receiver));
    if !retry {
        return found;
    }
    let way = writer.way(quote!(retrying(&#found, #receiver)));
    choose(writer, quote!(#found), quote!(__rt::Retry::receiver(#way, #receiver)))
}

/// The traits whose methods answer `Missing` for every probe that finds no real one. Only probes import them, as they
/// would hide some methods from a plain call.
pub fn fallback_methods(writer: &Writer) -> Option<TokenStream> {
    let methods: Vec<_> = writer.probed_methods().map(ident).collect();
    let default = quote!(::core::default::Default);
    (!methods.is_empty()).then(|| {
        quote! {
            mod __fallbacks {
                pub trait __First {
                    type M: #default;
                    #(#[inline] fn #methods(&self) -> Self::M { #default::default() })*
                }
                pub trait __Last {
                    type M: #default;
                    #(#[inline] fn #methods(&mut self) -> Self::M { #default::default() })*
                }
            }
            impl<__T: ?::core::marker::Sized> __fallbacks::__First for &__T { type M = __rt::Missing; }
            impl<__T> __fallbacks::__Last for __T { type M = __rt::Missing; }
        }
    })
}

/// What a probe found, or else the field.
pub(super) fn method_or_field(cx: &mut Builder, object: &Handle, found: Code, field: &Ident, span: Span) -> Val {
    let found = unpack_returned(cx, &found, span);
    let wrapper = cx.writer.item(format!("found {field}"), "Found", |name| quote!(struct #name<__T> { #field: __T }));
    held(cx, object, &found, quote!(#wrapper { #field: #found }), field, span)
}

/// Reads `field` of `object` if nothing was `found`, or else of the `wrapper` around what was.
fn held(
    cx: &mut Builder,
    object: &Handle,
    found: &Code,
    wrapper: TokenStream,
    field: &dyn ToTokens,
    span: Span,
) -> Val {
    let (code, home) = (&object.code, cx.writer.home());
    let holder = cx.writer.bind(quote!(__rt::Hold::hold(__rt::holding(&#found).twig_way(), #code, #wrapper, #home)));
    let code = cx.bind_traced(quote!(&#holder.#field), span);
    open(cx, Handle { code, shape: object.shape.unseen_part(), direct: true }, None)
}

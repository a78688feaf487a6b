//! Having rustc find a key, method or field of a type that the macro has not read.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};
use twig_types::Type;

use super::{Absence, Asking, Callee, Outcome, invoke_rust, is_near_miss, returned_unread, unpack_unread};
use crate::emit::report::{Mode, name_at, respanned, warn_unless_able};
use crate::emit::value::{Builder, Handle, Shape, Val, open};
use crate::emit::writer::{Code, Writer};

/// Methods of traits that are nearly always in scope, each with how many arguments it takes if a template can call it.
/// A probe for one would find it on every type.
#[rustfmt::skip]
pub(super) const EVERYWHERE: [(&str, Option<usize>); 26] = [
    ("as_ref", Some(0)), ("borrow", Some(0)), ("clone", Some(0)), ("into_iter", Some(0)), ("to_owned", Some(0)),
    ("to_string", Some(0)), ("cmp", Some(1)), ("eq", Some(1)), ("ge", Some(1)), ("gt", Some(1)), ("le", Some(1)),
    ("lt", Some(1)), ("max", Some(1)), ("min", Some(1)), ("ne", Some(1)), ("partial_cmp", Some(1)), ("clamp", Some(2)),
    ("as_mut", None), ("clone_from", None), ("clone_into", None), ("fmt", None), ("hash", None), ("into", None),
    ("serialize", None), ("try_into", None), ("type_id", None),
];

fn is_everywhere(name: &str) -> bool {
    EVERYWHERE.iter().any(|(method, _)| *method == name)
}

/// `name` as the name of a field or method, if Rust allows it.
pub fn identifier(name: &str) -> Option<Ident> {
    let is_ascii_word =
        !name.starts_with(|c: char| c.is_ascii_digit()) && name.chars().all(|c| c == '_' || c.is_ascii_alphanumeric());
    let is_valid = is_ascii_word
        || !name.is_ascii()
            && name.chars().all(|c| c == '_' || c.is_alphanumeric())
            && syn::parse_str::<Ident>(name).is_ok();
    let is_reserved = |name: &str| matches!(name, "" | "_" | "self" | "super" | "crate");
    (is_valid && !is_reserved(&name.to_ascii_lowercase())).then(|| Ident::new_raw(name, proc_macro2::Span::call_site()))
}

pub fn ident(name: &str) -> Ident {
    identifier(name).expect("the name was checked before it was taken for a member")
}

/// What a method that answers `Missing` is given to.
#[derive(Clone, Copy, Debug)]
enum Catcher {
    /// A handle that is always dynamic, and so never gets to the call.
    Never,
    /// Any reference. It hides a method that takes `self`, and those behind a `Deref`.
    Reference,
    /// A copy, which hides nothing, but cannot be borrowed from.
    Copy,
}

/// A `use` that gives `catcher` a `method` which answers `Missing`.
fn stand_in(writer: &mut Writer, method: &Ident, arity: usize, catcher: Catcher) -> TokenStream {
    let types: Vec<_> = (0..arity).map(|position| format_ident!("__A{position}")).collect();
    let default = quote!(::core::default::Default);
    let (generics, target, receiver) = match catcher {
        Catcher::Never => (quote!(), quote!(__rt::Never), quote!(&self)),
        Catcher::Reference => (quote!(<__T: ?::core::marker::Sized>), quote!(&__T), quote!(&self)),
        Catcher::Copy => (quote!(<__T>), quote!(__T), quote!(&mut self)),
    };
    let module = writer.item(format!("{catcher:?} {method} {arity}"), "fallback", |module| {
        quote! {
            mod #module {
                pub trait Absent {
                    type M: #default;
                    fn #method<#(#types),*>(#receiver, #(_: #types),*) -> Self::M { #default::default() }
                }
            }
            impl #generics #module::Absent for #target { type M = __rt::Missing; }
        }
    });
    quote!(use #module::*;)
}

/// Calls a method that has to exist, which rustc checks in its own words.
pub(super) fn plain_call(cx: &mut Builder, object: &Handle, name: &str, arguments: Vec<Val>, span: Span) -> Val {
    let (code, method) = (&object.code, ident(&snake_case(name)));
    let stand_in = object.shape.is_unread().then(|| stand_in(&mut cx.writer, &method, arguments.len(), Catcher::Never));
    let result = invoke_rust(cx, &Callee::unread(quote!(#stand_in #code.#method), name), arguments, span);
    result.map_or(Val::Faulty, |result| returned_unread(cx, result, span))
}

/// Calls a method that was not read, if rustc finds one. `error` is for when it does not.
pub(super) fn probe_method(
    cx: &mut Builder,
    object: &Handle,
    name: &str,
    arguments: Vec<Val>,
    error: Error,
    asking: Asking,
    span: Span,
) -> Outcome {
    let (code, snake, ty) = (&object.code, snake_case(name), object.shape.ty());
    let is_caught_by_reference =
        || !ty.is_unknown() && cx.types.deref(&ty).is_none() && cx.types.implements(&ty, "Copy") != Some(true);
    let (catcher, receiver) = match object.shape {
        _ if arguments.is_empty() => (None, quote!()),
        Shape::Number | Shape::Bool => (Some(Catcher::Copy), quote!(({ *#code }))),
        _ if is_caught_by_reference() && !is_everywhere(&snake) => (Some(Catcher::Reference), quote!(#code)),
        _ => return Outcome::Sure(plain_call(cx, object, name, arguments, span)),
    };
    let found = match catcher {
        None if object.shape.is_unread() && is_everywhere(&snake) => {
            return Outcome::Sure(plain_call(cx, object, name, arguments, span));
        }
        None => Some(probe(cx, code, quote!(__rt::Missing), &snake, asking, None)),
        Some(catcher) => {
            let (method, count) = (ident(&snake), arguments.len());
            let stand_in = stand_in(&mut cx.writer, &method, count, catcher);
            invoke_rust(cx, &Callee::unread(quote!(#stand_in #receiver.#method), name), arguments, span)
        }
    };
    let Some(found) = found else { return Outcome::Sure(Val::Faulty) };
    let way = cx.writer.way(quote!(finding(&#found, #code)));
    let is_typo = match asking.absence {
        Absence::Error => true,
        // What stands in for a missing sequence may well have keys.
        Absence::Null => !matches!(object.shape, Shape::Sequence(_)),
        Absence::Expected | Absence::Lenient => false,
    };
    if is_typo && !object.shape.is_mixed() && !cx.diagnostics.is(Mode::Doubtful) {
        cx.require(&way, &object.reference(), error, span);
        return Outcome::Sure(returned_unread(cx, found, span));
    }
    let exists = cx.writer.bind(quote!(__rt::is_able(#way)));
    if asking.is_strict() {
        let message = error.message().replace("`{T}`", "this value");
        cx.fail_if(quote!(!#exists), quote!(__rt::Error::runtime(#message)), span);
    } else {
        if asking.absence == Absence::Lenient && is_near_miss(&error) {
            warn_unless_able(&mut cx.writer, &cx.diagnostics, &way, error, span);
        }
        cx.diagnostics.note_type_test(if asking.absence == Absence::Expected { Mode::Guessed } else { Mode::Doubtful });
    }
    Outcome::Maybe(returned_unread(cx, found, span), exists)
}

/// `object.name` where only rustc knows whether `name` is a key, a method or a field.
pub(super) fn key_or_member(cx: &mut Builder, object: &Handle, name: &str, asking: Asking, span: Span) -> Outcome {
    let is_lenient = object.shape.is_mixed() || cx.diagnostics.is(Mode::Doubtful) || !asking.is_strict();
    let ladder = if is_lenient { quote!(naming_leniently) } else { quote!(naming) };
    let (way, item, defined) = key_candidate(cx, ladder, object, &quote!(__rt::Ref::To(#name)), asking, span);
    let (code, snake) = (&object.code, snake_case(name));
    let receiver = cx.writer.bind(quote!(__rt::Route::receiver(#way, #code)));
    let hint = (!asking.is_index).then(|| guess_warning(cx, name, span)).flatten();
    let found = probe(cx, &receiver, item, &snake, asking, hint.as_ref());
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

/// The name of a type whose method `warning` is deprecated if a probe for `name` picks a getter with a prefix.
fn guess_warning(cx: &mut Builder, name: &str, span: Span) -> Option<Ident> {
    let message =
        format!("the derive cannot read this type, and takes `.{name}` for a getter with `get_`, `is_` or `has_`");
    let help = format!("write `['{name}']` if you mean a field, or call the getter by its whole name");
    let location = cx.diagnostics.location();
    let (key, at) = (format!("guess {}", location.source().place(span)), cx.diagnostics.attribute());
    let note = Error::runtime(message).with_help(help).at(location.source(), span).to_string();
    let item = |name: &Ident| {
        quote_spanned! {at=>
            struct #name<const IS_PREFIXED: bool>(__rt::Prefixed<IS_PREFIXED>);
            impl #name<false> { fn warning(self) {} }
            impl #name<true> { #[deprecated(note = #note)] fn warning(self) {} }
        }
    };
    (!cx.diagnostics.is(Mode::Guessed))
        .then(|| cx.writer.shown_item(key, &name_at(&cx.diagnostics, "Getter", span), item))
}

/// The first that exists of `first` and the results of the getters for `snake`, or else `Missing`. `hint` is a
/// [`guess_warning`].
fn probe(
    cx: &mut Builder,
    receiver: &Code,
    first: TokenStream,
    snake: &str,
    asking: Asking,
    hint: Option<&Ident>,
) -> Code {
    let (writer, at) = (&mut cx.writer, cx.diagnostics.attribute());
    if asking.is_index {
        return writer.bind(first);
    }
    let getters = twig_core::spelling::GETTER_PREFIXES.map(|prefix| format!("{prefix}{snake}"));
    let wanted = |position: usize| !is_everywhere(&getters[position]) && (position < 2 || !asking.is_container);
    (0..4).filter(|&position| wanted(position)).for_each(|position| writer.note_probe(&getters[position]));
    let choose = |writer: &mut Writer, first: TokenStream, receiver: TokenStream| {
        let calls = (0..4).map(|position| {
            let getter = ident(&getters[position]);
            if wanted(position) { quote!(#receiver.#getter()) } else { quote!(__rt::Missing) }
        });
        let candidates = writer.bind(quote!({ use __fallbacks::*; (#first, #(#calls),*) }));
        let way = writer.way(quote!(choosing(&#candidates)));
        if let Some(hint) = hint {
            writer.silent(respanned(quote!(#hint(__rt::Guess::guess(#way)).warning();), at));
        }
        writer.bind(quote!(__rt::Choose::choose(#way, #candidates)))
    };
    let found = choose(writer, first, quote!(#receiver));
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
fn method_or_field(cx: &mut Builder, object: &Handle, found: Code, field: &Ident, span: Span) -> Val {
    let found = unpack_unread(cx, found, span);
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
    open(cx, Handle { code, shape: object.shape.unopened_part(), direct: true }, &Type::unknown())
}

//! The user's own code, as the interpreter calls it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use twig_core::config::Config;

use crate::emit::writer::parse_path;

/// How many parameters the runtime's `Signature` has.
const MAX_PARAMETERS: usize = 8;

/// Statements that give `__env` the user's own code.
pub(super) fn registrations(config: &Config) -> TokenStream {
    let customs = config.options.vocabulary.customs().iter().filter_map(|custom| {
        let (body, name) = (dynamic_call(&parse_path(custom.path.as_deref()?)?), &custom.name);
        let kind = format!("{}{}", if custom.unary { "unary " } else { "" }, custom.kind.noun());
        Some(quote!(__env.implement(#kind, #name, |__arguments, __cx| #body);))
    });
    let escapers = config.escapers.iter().filter_map(|(name, path)| {
        let body = dynamic_call(&parse_path(path)?);
        Some(quote!(__rt::bridge::add_escaper(__env, #name, |__arguments, __cx| #body);))
    });
    let globals = config.globals.iter().filter_map(|(name, path)| {
        let path = parse_path(path)?;
        let value = dynamic_result(quote!(__rt::Global::read(__rt::reading(__global).twig_way(), __global)));
        Some(quote!(__rt::bridge::add_global(__env, #name, |__cx| { let __global = &#path; #value });))
    });
    customs.chain(escapers).chain(globals).collect()
}

/// A `Result<Value>` from calling `function` with `__arguments`.
fn dynamic_call(function: &TokenStream) -> TokenStream {
    let named = |prefix| (0..MAX_PARAMETERS).map(|position| format_ident!("__{prefix}{position}")).collect::<Vec<_>>();
    let (parameters, homes, arguments, positions) = (named("p"), named("h"), named("a"), 0..MAX_PARAMETERS);
    let value = dynamic_result(quote!(__rt::Signature::invoke(&__function, (#(#arguments,)*))));
    quote!({
        let __function = #function;
        let (#(#parameters,)*) = __rt::parameters(&__function, __arguments.len())?;
        #(
            let (#homes, __way) = (__rt::Slot::NEW, __rt::receiving(&#parameters).twig_way());
            let __given =
                __rt::received(__rt::omitting(&#parameters).twig_way(), &#parameters, __arguments.get(#positions))?;
            let #arguments = __rt::pass(__way, &#parameters, __given, &#homes, __cx)?;
        )*
        #value
    })
}

/// Statements that end in a `Result<Value>` for what a call returned.
fn dynamic_result(returned: TokenStream) -> TokenStream {
    quote! {
        let __returned = #returned;
        let __unpacked = __rt::Unpack::unpack(__rt::unpacking(&__returned).twig_way(), __returned)?;
        let __unpacked = __rt::Unpack::unpack(__rt::unpacking(&__unpacked).twig_way(), __unpacked)?;
        let (__outer, __home) = (__rt::Ref::To(&__unpacked), __rt::Slot::NEW);
        let __core = __rt::Peel::peel(__rt::peeling(__outer).twig_way(), __outer);
        let __value = __rt::Convert::to_scalar(__rt::for_storage(__core).twig_way(), __core, &__home, __cx)?.to_value();
        __rt::Ok(__value)
    }
}

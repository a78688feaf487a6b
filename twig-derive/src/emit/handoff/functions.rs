//! The user's own code, as the interpreter calls it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::Span;
use twig_core::config::Config;
use twig_core::vocabulary::Custom;
use twig_types::{Lookup, Resolver, Type, Value};

use crate::emit::access::{Abstract, Argument, Demand, Provenance, parameter_types};
use crate::emit::report::{Mode, in_mode};
use crate::emit::value::{Builder, page_field};
use crate::emit::writer::{Code, block, parse_path};

/// How many parameters the runtime's `Signature` has.
const MAX_PARAMETERS: usize = 8;

/// Statements that give `__env` the user's own code, but for what needs a page.
pub(super) fn registrations(types: &Resolver, config: &Config) -> TokenStream {
    let call = |path: &str| Some(Target::find(types, path)?.call(types, 0, &TokenStream::new()));
    let customs = config.options.vocabulary.customs().iter().filter(|custom| custom.needs.is_empty());
    let customs = customs.filter_map(|custom| {
        let (body, name) = (call(custom.path.as_deref()?)?, &custom.name);
        let kind = format!("{}{}", if custom.unary { "unary " } else { "" }, custom.kind.noun());
        Some(quote!(__env.implement(#kind, #name, |__arguments, __cx| #body);))
    });
    let escapers = config.escapers.iter().filter_map(|(name, path)| {
        let body = call(path)?;
        Some(quote!(__rt::bridge::add_escaper(__env, #name, |__arguments, __cx| #body);))
    });
    let globals = config.globals.iter().filter_map(|(name, path)| {
        let path = Target::find(types, path)?.tokens;
        let value = dynamic_result(quote!(__rt::Global::read(__rt::reading(__global).twig_way(), __global)));
        Some(quote!(__rt::bridge::add_global(__env, #name, |__cx| { let __global = &#path; #value });))
    });
    customs.chain(escapers).chain(globals).collect()
}

/// The runtime's `CallWithFields`, which calls whatever needs fields of the page.
pub(super) fn calls_with_fields(cx: &mut Builder, config: &Config, span: Span) -> TokenStream {
    let customs = config.options.vocabulary.customs().iter().filter(|custom| !custom.needs.is_empty());
    let arms = customs.filter_map(|custom| {
        let (kind, name, target) =
            (custom.kind.noun(), &custom.name, Target::find(&cx.types, custom.path.as_deref()?)?);
        let (fields, outcome) =
            block(cx, |cx| in_mode(cx, Mode::Doubtful, |cx| pass_fields(cx, custom, &target, span)));
        let body = match outcome {
            Ok(()) => target.call(&cx.types, custom.needs.len(), &fields),
            Err(message) => quote!(__rt::Err(__rt::Error::runtime(#message))),
        };
        Some(quote!((#kind, #name) => #body,))
    });
    let arms: Vec<_> = arms.collect();
    quote!(&|__kind, __name, __arguments, __cx| match (__kind, __name) {
        #(#arms)*
        _ => __rt::Err(__rt::bridge::unimplemented(__kind, __name)),
    })
}

/// Gives the first parameters of `custom` their fields, or says why this page cannot call it.
fn pass_fields(cx: &mut Builder, custom: &Custom, target: &Target, span: Span) -> Result<(), String> {
    if custom.needs.len() > MAX_PARAMETERS {
        return Err(format!("the interpreter cannot pass `{}` so many fields", custom.name));
    }
    for (position, field) in custom.needs.iter().enumerate() {
        let argument = Argument {
            value: page_field(cx, field, false, span).ok_or_else(|| custom.lacking(field).message().to_owned())?,
            ty: target.parameters.get(position).cloned().unwrap_or_else(Type::unknown),
            provenance: Provenance::Needed(field),
            callee: &custom.name,
        };
        // The page may have a field of this name for another purpose, and never call the function.
        if let Some(refusal) = argument.refusal(cx).or_else(|| argument.doubt(cx)) {
            return Err(refusal.message().to_owned());
        }
        let (parameter, name) = (numbered("p", position), numbered("a", position));
        let passed = argument.passed(cx, &Code::new(quote!(#parameter)), span);
        cx.writer.silent(quote!(let #name = #passed;));
    }
    Ok(())
}

/// A local that no name of the writer's hides.
fn numbered(prefix: &str, position: usize) -> Ident {
    format_ident!("__{prefix}_{position}")
}

/// A Rust item that the configuration names.
struct Target {
    tokens: TokenStream,
    /// The types of its parameters. There are none if it was not read.
    parameters: Vec<Type>,
}

impl Target {
    /// A path that leads nowhere is reported by a template that uses it, and must not stop the other pages.
    fn find(types: &Resolver, path: &str) -> Option<Self> {
        let parameters = match types.value(path) {
            Lookup::Missing { .. } => return None,
            Lookup::Found(Value::Function(function)) => parameter_types(&function),
            Lookup::Found(Value::Constant(..) | Value::Variant(..)) | Lookup::Unknown => Vec::new(),
        };
        Some(Self { tokens: parse_path(path)?, parameters })
    }

    /// A `Result<Value>` from calling it with `__arguments`, after the `needed` ones that `fields` passes.
    fn call(&self, types: &Resolver, needed: usize, fields: &TokenStream) -> TokenStream {
        let generic = |position| self.parameters.get(position).and_then(Abstract::of).filter(|it| !it.is_object());
        let is_beyond = |position| position >= MAX_PARAMETERS || generic(position).is_some_and(|it| !fits(types, &it));
        if let Some(position) = (needed..self.parameters.len()).find(|position| is_beyond(*position)) {
            let ty = self.parameters[position].to_string();
            return quote!(__rt::Err(__rt::uncallable(#ty)));
        }
        let named = |prefix| (0..MAX_PARAMETERS).map(|position| numbered(prefix, position)).collect::<Vec<_>>();
        let (function, parameters, arguments) = (&self.tokens, named("p"), named("a"));
        let received = (needed..MAX_PARAMETERS).map(|position| {
            let (parameter, home, given) = (&parameters[position], numbered("h", position), position - needed);
            let (argument, pin) = (&arguments[position], generic(position).map(|wanted| wanted.pin(parameter)));
            quote! {
                #pin
                let (#home, __way) = (__rt::Slot::NEW, __rt::receiving(&#parameter).twig_way());
                let __given =
                    __rt::received(__rt::omitting(&#parameter).twig_way(), &#parameter, __arguments.get(#given))?;
                let #argument = __rt::pass(__way, &#parameter, __given, &#home, __cx)?;
            }
        });
        let value = dynamic_result(quote!(__rt::Signature::invoke(&__function, (#(#arguments,)*))));
        quote!({
            let __function = #function;
            let (#(#parameters,)*) = __rt::parameters(&__function, #needed + __arguments.len())?;
            #fields
            #(#received)*
            #value
        })
    }
}

/// Whether a dynamic value can be given to a generic parameter. One with other traits gets a `&str`, if that may do.
fn fits(types: &Resolver, wanted: &Abstract) -> bool {
    let text = Type::primitive("str").by_reference();
    let may_hold = |bound: &twig_types::Bound| match bound.definition.package() {
        "std" => types.meets(&text, bound) == Some(true) && bound.arguments.is_empty(),
        _ if bound.definition.is_local() => types.meets(&text, bound) == Some(true),
        _ => types.meets(&text, bound) != Some(false),
    };
    wanted.demand() != Demand::Other || wanted.traits.bounds.iter().all(|bound| is_marker(bound) || may_hold(bound))
}

fn is_marker(bound: &twig_types::Bound) -> bool {
    matches!(bound.definition.name(), "Send" | "Sized" | "Sync" | "Unpin")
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

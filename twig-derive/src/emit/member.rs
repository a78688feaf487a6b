//! The fields and methods of Rust types.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};

use super::attribute::{Absence, Asking, Found};
use super::code::Code;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::{self, Defined, Member, Shape};

/// Methods of traits that are nearly always in scope. A probe for one would find it on every type.
const EVERYWHERE: [&str; 26] = [
    "as_mut",
    "as_ref",
    "borrow",
    "clamp",
    "clone",
    "clone_from",
    "clone_into",
    "cmp",
    "eq",
    "fmt",
    "ge",
    "gt",
    "hash",
    "into",
    "into_iter",
    "le",
    "lt",
    "max",
    "min",
    "ne",
    "partial_cmp",
    "serialize",
    "to_owned",
    "to_string",
    "try_into",
    "type_id",
];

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

fn ident(name: &str) -> Ident {
    identifier(name).expect("the name was checked before it was taken for a member")
}

impl Emitter<'_> {
    /// `object.name`, on a `&T`.
    pub(super) fn member(&mut self, object: &Handle, name: &str, asking: Asking, span: Span) -> Found {
        let snake = snake_case(name);
        match &object.shape {
            Shape::Struct(defined) => match defined.member(name, &snake, self.sources) {
                Member::Field(field, written) => {
                    if let Some(refused) = self.check_json(&written, span) {
                        return Found::Sure(refused);
                    }
                    let (code, field) = (&object.code, ident(&field));
                    let place = self.bind(quote!(&#code.#field));
                    Found::Sure(self.open(Handle { code: place, shape: Shape::Unknown, direct: true }, Some(&written)))
                }
                Member::Method if asking.is_index && !asking.is_strict() && self.may_lack(asking) => Found::Absent,
                Member::Method => self.method(object, name, Vec::new(), asking, span),
                Member::Either(field) => {
                    let found = self.probe(
                        &object.code,
                        quote!(__rt::Missing),
                        &snake,
                        asking,
                        self.sources.dereferences(defined),
                    );
                    Found::Sure(self.method_or_field(object, found, &ident(&field), span))
                }
            },
            Shape::Unknown | Shape::Mixed | Shape::Named => self.key_or_member(object, name, asking, span),
            _ => self.method(object, name, Vec::new(), asking, span),
        }
    }

    /// Whether a name that a struct lacks is to be expected here, rather than a typo.
    fn may_lack(&self, asking: Asking) -> bool {
        asking.absence == Absence::Expected || self.quiet
    }

    /// The getters for `snake` that the crate defines, for `owner` or else for any type.
    fn defined_getters(&self, owner: Option<&Defined>, snake: &str) -> Vec<String> {
        infer::getters(snake).into_iter().filter(|getter| self.sources.defines(owner, getter)).collect()
    }

    /// `object.name(arguments)`, on a `&T`.
    pub(super) fn method(
        &mut self,
        object: &Handle,
        name: &str,
        arguments: Vec<Val>,
        asking: Asking,
        span: Span,
    ) -> Found {
        let (snake, code) = (snake_case(name), &object.code);
        if matches!(&*snake, "render" | "to_string") {
            self.refuse_this(object, span);
        }
        let owner = if let Shape::Struct(defined) = &object.shape { Some(defined) } else { None };
        let is_unseen = object.shape.is_unseen();
        let own = if owner.is_some() || is_unseen { self.defined_getters(owner, &snake) } else { Vec::new() };
        if owner.is_some() && self.may_lack(asking) && self.defined_getters(None, &snake).is_empty() {
            let lacking = self.absent(self.no_member(object, name), asking, span).0;
            return if lacking == Val::Faulty { Found::Sure(lacking) } else { Found::Absent };
        }
        if owner.is_some()
            && !arguments.is_empty()
            && !EVERYWHERE.contains(&&*snake)
            && self.defined_getters(None, &snake).is_empty()
        {
            return Found::Sure(self.doubtful_call(object, name, arguments, span));
        }
        // A plain call finds every kind of method. Probes are for a choice of getters, and for a better message.
        let is_plain =
            !arguments.is_empty() || own.len() == 1 || own.is_empty() && is_unseen || EVERYWHERE.contains(&&*snake);
        if is_plain {
            let method = ident(own.first().unwrap_or(&snake));
            // The call has to compile where the handle turns out to be always dynamic, and so never gets to it.
            let stand_in = is_unseen.then(|| self.stand_in(&method, arguments.len(), &quote!(__rt::Never)));
            return Found::Sure(self.call(&quote!(#stand_in #code.#method), name, arguments, span));
        }
        let found = self.probe(code, quote!(__rt::Missing), &snake, asking, true);
        let way = self.way("finding", quote!(&#found));
        self.require(&way, &object.reference(), self.no_member(object, name), span);
        Found::Sure(self.returned(&found, span))
    }

    /// Calls a method that the crate does not define. It is a typo, unless a trait from elsewhere has it.
    fn doubtful_call(&mut self, object: &Handle, name: &str, arguments: Vec<Val>, span: Span) -> Val {
        let (code, method) = (&object.code, ident(&snake_case(name)));
        let stand_in = self.stand_in(&method, arguments.len(), &quote!(&__T));
        let callee = quote!(#stand_in #code.#method);
        let Some(returned) = self.invoke_rust(&callee, name, arguments, span) else { return Val::Faulty };
        let way = self.way("finding", quote!(&#returned));
        self.require(&way, &object.reference(), self.no_member(object, name), span);
        self.returned(&returned, span)
    }

    fn no_member(&self, object: &Handle, name: &str) -> Error {
        let Shape::Struct(defined) = &object.shape else {
            let error = Error::runtime(format!("`{{T}}` has no attribute `{name}`"));
            return match (name, &object.shape) {
                ("length" | "size" | "count", _) => error.with_help("use the `length` filter"),
                (_, Shape::Sequence(_)) => {
                    error.with_help("this is a sequence: loop over it, or take one item with `|first`")
                }
                _ => error,
            };
        };
        let error = Error::runtime(format!("`{}` has no field or method `{name}`", defined.get().name));
        let known: Vec<_> = defined.field_names().chain(self.sources.methods(defined)).collect();
        if known.contains(&name) {
            error.with_help(format!("`{name}` is a field: leave out the parentheses"))
        } else if twig_core::suggest::nearest(name, known.iter().copied()).is_some() || known.is_empty() {
            error.suggesting(name, known)
        } else {
            error.with_help(format!("it has `{}`", known[..known.len().min(12)].join("`, `")))
        }
    }

    /// A `use` that gives `target` a `method` which answers `Missing`.
    fn stand_in(&mut self, method: &Ident, arity: usize, target: &TokenStream) -> TokenStream {
        let (module, types) = (self.fresh("fallback"), (0..arity).map(|position| format_ident!("__A{position}")));
        let (types, default) = (types.collect::<Vec<_>>(), quote!(::core::default::Default));
        let generics = target.to_string().starts_with('&').then(|| quote!(<__T: ?::core::marker::Sized>));
        let module = self.item(format!("{target} {method} {arity}"), module, |module| {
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
    fn key_or_member(&mut self, object: &Handle, name: &str, asking: Asking, span: Span) -> Found {
        let is_lenient = object.shape == Shape::Mixed || self.quiet || !asking.is_strict();
        let ladder = if is_lenient { "naming_leniently" } else { "naming" };
        let (way, item, defined) = self.key_candidate(ladder, object, &quote!(__rt::Ref::To(#name)), asking, span);
        let (code, snake) = (&object.code, snake_case(name));
        let receiver = self.bind(quote!(__rt::Route::receiver(#way, #code)));
        let retry = !self.defined_getters(None, &snake).is_empty();
        let found = self.probe(&receiver, item, &snake, asking, retry);
        Found::Maybe(self.method_or_field(object, found, &ident(&snake), span), defined)
    }

    /// `object.0`, where only rustc knows whether that is a key or a tuple's field.
    pub(super) fn numbered(&mut self, object: &Handle, position: usize, asking: Asking, span: Span) -> Found {
        let number = position as i64;
        let (_, item, defined) =
            self.key_candidate("numbering", object, &quote!(__rt::Ref::To(&#number)), asking, span);
        let (found, before) = (self.bind(item), (0..position).map(|_| quote!(())));
        let value = self.held(object, &found, quote!((#(#before,)* #found,)), &syn::Index::from(position), span);
        Found::Maybe(value, defined)
    }

    /// Looks `key` up if the type has keys. Gives the way, the first candidate, and a `bool` for whether it exists.
    fn key_candidate(
        &mut self,
        ladder: &str,
        object: &Handle,
        key: &TokenStream,
        asking: Asking,
        span: Span,
    ) -> (Code, TokenStream, Code) {
        let (code, asked, home) = (&object.code, asking.asked(None, None), self.home());
        let way = self.way(ladder, quote!(#code, #key));
        let item = self.attempt(quote!(__rt::Lookup::item(#way, __cx, #code, #key, #asked, #home)), span);
        let candidate = quote!(__rt::Route::candidate(#way, #item));
        (way, candidate, Code::new(quote!(#item.is_some())))
    }

    /// The first that exists of `first` and the results of the getters for `snake`, or else `Missing`.
    fn probe(&mut self, receiver: &Code, first: TokenStream, snake: &str, asking: Asking, retry: bool) -> Code {
        if asking.is_index {
            return self.bind(first);
        }
        let getters = infer::getters(snake);
        let wanted =
            |position: usize| !EVERYWHERE.contains(&&*getters[position]) && (position < 2 || !asking.is_container);
        self.probed_methods
            .extend((0..4).filter(|&position| wanted(position)).map(|position| getters[position].clone()));
        let choose = |this: &mut Self, first: TokenStream, receiver: TokenStream| {
            let calls = (0..4).map(|position| {
                let getter = ident(&getters[position]);
                if wanted(position) { quote!(#receiver.#getter()) } else { quote!(__rt::Missing) }
            });
            let candidates = this.bind(quote!({ use __fallbacks::*; (#first, #(#calls),*) }));
            this.bind(quote!(__rt::Choose::choose(__rt::choosing(&#candidates).twig_way(), #candidates)))
        };
        let found = choose(self, first, quote!(#receiver));
        if !retry {
            return found;
        }
        let way = self.way("retrying", quote!(&#found, #receiver));
        choose(self, quote!(#found), quote!(__rt::Retry::receiver(#way, #receiver)))
    }

    /// The traits whose methods answer `Missing` for every probe that finds no real one. Only probes import them, as
    /// they would hide some methods from a plain call.
    pub(super) fn fallback_methods(&self) -> Option<TokenStream> {
        let methods: Vec<_> = self.probed_methods.iter().map(|name| ident(name)).collect();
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
    fn method_or_field(&mut self, object: &Handle, found: Code, field: &Ident, span: Span) -> Val {
        let found = self.settle(&found, span);
        let name = self.fresh("Found");
        let wrapper = self.item(format!("found {field}"), name, |name| quote!(struct #name<__T> { #field: __T }));
        self.held(object, &found, quote!(#wrapper { #field: #found }), field, span)
    }

    /// Reads `field` of `object` if nothing was `found`, or else of the `wrapper` around what was.
    fn held(
        &mut self,
        object: &Handle,
        found: &Code,
        wrapper: TokenStream,
        field: &dyn quote::ToTokens,
        span: Span,
    ) -> Val {
        let (code, home) = (&object.code, self.home());
        let holder = self.bind(quote!(__rt::Hold::hold(__rt::holding(&#found).twig_way(), #code, #wrapper, #home)));
        let place = self.traced(quote!(&#holder.#field), span);
        let place = self.bind(place);
        self.open(Handle { code: place, shape: object.shape.unseen_part(), direct: true }, None)
    }
}

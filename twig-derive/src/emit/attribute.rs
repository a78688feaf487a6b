//! `a.b`, `a[b]` and `a.b(c)`: which kind of lookup each is, and those that go by key.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use twig_core::analyze::ir::{Literal, Name};
use twig_core::{Error, Span};

use super::array::{self, Part};
use super::code::Code;
use super::member;
use super::report::unwrapped;
use super::value::{Handle, literal_key, literal_text};
use super::{Emitter, Val};
use crate::infer::Shape;

/// What it means if a variable or an attribute does not exist.
#[derive(Clone, Copy, PartialEq)]
pub enum Absence {
    Error,
    /// Null, as under `??`. A name that a Rust type lacks is still a typo.
    Null,
    /// Null, even where a struct lacks the name.
    Expected,
}

/// How an attribute is asked for.
#[derive(Clone, Copy)]
pub struct Asking {
    /// Whether it is written `a[b]`, which never calls a method.
    pub is_index: bool,
    pub absence: Absence,
    pub null_safe: bool,
    /// Whether the result is looped over, is filtered or has an attribute read.
    pub is_container: bool,
}

impl Asking {
    pub const STRICT: Self = Self { is_index: false, absence: Absence::Error, null_safe: false, is_container: false };
    pub const STRICT_KEY: Self = Self { is_index: true, ..Self::STRICT };
    pub const OPTIONAL: Self = Self { absence: Absence::Null, ..Self::STRICT };
    pub const OPTIONAL_KEY: Self = Self { is_index: true, ..Self::OPTIONAL };

    pub fn is_strict(self) -> bool {
        self.absence == Absence::Error
    }

    /// The runtime's `Asked`, for a lookup in `object` if that is dynamic.
    pub fn asked(self, how: Option<&TokenStream>, object: Option<&TokenStream>) -> TokenStream {
        let how = how.cloned().unwrap_or_else(|| if self.is_index { quote!(Index) } else { quote!(Any) });
        let strict = self.is_strict();
        let unless_null = object.filter(|_| self.null_safe).map(|object| quote!(&& !__rt::Scalar::is_null(#object)));
        quote!(__rt::Asked { how: __rt::How::#how, strict: #strict #unless_null })
    }
}

/// What a lookup in a `&T` gives.
pub enum Found {
    /// A value that is always there.
    Sure(Val),
    /// A value, which is null unless a `bool` says that it is there.
    Maybe(Val, Code),
    Absent,
}

impl Emitter<'_> {
    /// The attribute `key` of `object`, and whether it exists. It is null if not.
    pub(super) fn attribute(&mut self, object: Val, key: Val, asking: Asking, span: Span) -> (Val, Val) {
        let (object, known) = (self.opened(object), literal_key(&key));
        match (&object, &known) {
            _ if object == Val::Faulty || key == Val::Faulty => (Val::Faulty, Val::Faulty),
            (Val::Array(entries), Some(key)) => self.literal_item(entries, key, asking, span),
            (Val::Array(entries), None) if object.holds_types() => {
                let list = self.built_list(entries, span);
                self.attribute(list, key, asking, span)
            }
            (Val::Loop(state), Some(Literal::Text(name))) => self.loop_attribute(&state.0, name, asking, span),
            (Val::Context(scope), Some(Literal::Text(name))) => self.variable(&scope.0, name, asking.is_strict(), span),
            (Val::Enum(path), Some(Literal::Text(name))) => (self.variant(path, name, span), Val::truth(true)),
            (Val::Rust(handle), _) if self.keeps_type(handle, known.as_ref(), asking) => {
                let typed = |this: &mut Self, code: Code| {
                    let object = Handle { code, direct: true, ..handle.clone() };
                    this.typed_attribute(&object, key.clone(), asking, span)
                };
                self.through(handle, typed, |_| None, &key, asking, span)
            }
            _ => self.dynamic_attribute(object, key, None, asking, span),
        }
    }

    /// Whether a lookup is made in the Rust type, rather than in its counterpart in Twig.
    fn keeps_type(&self, handle: &Handle, key: Option<&Literal>, asking: Asking) -> bool {
        match (&handle.shape, key) {
            (Shape::Record(_), key) => matches!(key, Some(Literal::Text(_))),
            // A string or a number has no keys, but a name after the dot may be one of its Rust methods.
            (shape, Some(Literal::Text(name))) if shape.is_plain() => {
                handle.direct
                    && asking.is_strict()
                    && !asking.is_index
                    && !self.quiet
                    && member::identifier(name).is_some()
            }
            (shape, _) => !shape.is_plain(),
        }
    }

    fn literal_item(&mut self, entries: &[(Literal, Val)], key: &Literal, asking: Asking, span: Span) -> (Val, Val) {
        if let Some((_, item)) = entries.iter().find(|(known, _)| known == key) {
            return (item.clone(), Val::truth(true));
        }
        let (name, keys) =
            (literal_text(key).unwrap_or_default(), entries.iter().filter_map(|(key, _)| literal_text(key)));
        let keys: Vec<_> = keys.collect();
        let error = Error::runtime(format!("the key `{name}` does not exist"))
            .suggesting(&name, keys.iter().map(String::as_str));
        self.absent(error, asking, span)
    }

    /// The outcome of a lookup that is sure to find nothing.
    pub(super) fn absent(&mut self, error: Error, asking: Asking, span: Span) -> (Val, Val) {
        (if asking.is_strict() { self.error_unless_guarded(error, span) } else { Val::NULL }, Val::truth(false))
    }

    fn dynamic_attribute(
        &mut self,
        object: Val,
        key: Val,
        how: Option<TokenStream>,
        asking: Asking,
        span: Span,
    ) -> (Val, Val) {
        let (object, key, home) = (self.stored(object, span), self.key(key, span), self.home());
        let asked = asking.asked(how.as_ref(), Some(&object));
        let found = self.attempt(quote!(__rt::dynamic_item(__cx, #object, #key, #asked, #home)), span);
        (
            Val::Dynamic(self.bind(quote!(#found.unwrap_or(__rt::Scalar::Null)))),
            Val::Bool(Code::new(quote!(#found.is_some()))),
        )
    }

    /// Runs `typed` on the `&T` in `handle`. In whatever stands in its place, `key` is looked up in the way `how`.
    fn through(
        &mut self,
        handle: &Handle,
        typed: impl FnOnce(&mut Self, Code) -> Found,
        how: impl FnOnce(&mut Self) -> Option<TokenStream>,
        key: &Val,
        asking: Asking,
        span: Span,
    ) -> (Val, Val) {
        let outcome = |found| match found {
            Found::Sure(value) => (value, Val::truth(true)),
            Found::Maybe(value, defined) => (value, Val::Bool(defined)),
            Found::Absent => (Val::NULL, Val::truth(false)),
        };
        if handle.direct {
            return outcome(typed(self, handle.code.clone()));
        }
        let (inner, code) = (Code::new(self.fresh("v").into_token_stream()), &handle.code);
        let (there, (found, defined)) = self.apart(|this| {
            let (value, defined) = outcome(typed(this, inner.clone()));
            ((value != Val::Faulty).then(|| this.as_handle(value, span)), defined.as_bool())
        });
        let Some(found) = found else { return (Val::Faulty, Val::Faulty) };
        let (elsewhere, other) = self.apart(|this| {
            let (how, key) = this.quietly(|this| (how(this), this.key(key.clone(), span)));
            let (asked, home) = (asking.asked(how.as_ref(), Some(&quote!(#inner))), this.home());
            unwrapped(&quote!(__rt::other_item(__cx, #inner, #key, #asked, #home)), &this.site(span))
        });
        let reference = found.reference();
        let found_in_either = self.bind(quote!(match #code {
            __rt::Ref::To(#inner) => { #there #defined.then_some(#reference) }
            __rt::Ref::Other(#inner) => { #elsewhere #other }
        }));
        let value = Val::handle(self.bind(quote!(__rt::or_null(#found_in_either))), found.shape);
        (value, Val::Bool(Code::new(quote!(#found_in_either.is_some()))))
    }

    fn typed_attribute(&mut self, object: &Handle, key: Val, asking: Asking, span: Span) -> Found {
        let by_name = !matches!(object.shape, Shape::Listed(_) | Shape::Sequence(_)) || !asking.is_index;
        match (&object.shape, literal_key(&key)) {
            (Shape::Record(_), Some(key)) => {
                let entries = self.unpacked(&Val::Rust(object.clone())).unwrap_or_default();
                match self.literal_item(&entries, &key, asking, span) {
                    (value, defined) if value == Val::Faulty || defined == Val::truth(true) => Found::Sure(value),
                    _ => Found::Absent,
                }
            }
            (Shape::Listed(_), _) => self.keyed(object, key, asking, span),
            (Shape::Sequence(_), Some(Literal::Text(_))) if !asking.is_strict() => Found::Absent,
            (_, Some(Literal::Text(name))) if by_name && member::identifier(&name).is_some() => {
                self.member(object, &name, asking, span)
            }
            (Shape::Unknown | Shape::Mixed | Shape::Named, Some(Literal::Int(position @ 0..16))) => {
                self.numbered(object, position as usize, asking, span)
            }
            _ => self.keyed(object, key, asking, span),
        }
    }

    /// A lookup by a key that names no field or method.
    pub(super) fn keyed(&mut self, object: &Handle, key: Val, asking: Asking, span: Span) -> Found {
        let key = match key.typed() {
            // Only a map can have keys of the user's own type.
            Some(handle) if object.shape.is_unseen() && !handle.shape.is_made() => handle.reference(),
            _ => {
                let key = self.key(key, span);
                quote!(__rt::dynamic(#key))
            }
        };
        let (code, asked, home) = (&object.code, asking.asked(None, None), self.home());
        let way = self.way("indexing", quote!(#code, #key));
        if object.shape != Shape::Mixed {
            let error = Error::syntax("a computed key cannot be looked up in `{T}`")
                .with_help("for a struct, derive `serde::Serialize`; for a map, use a key of its own type");
            self.require(&way, &object.reference(), error, span);
        }
        let found = self.attempt(quote!(__rt::Lookup::item(#way, __cx, #code, #key, #asked, #home)), span);
        let item = self.bind(quote!(__rt::or_null(#found)));
        let place = Handle { code: item.clone(), shape: object.shape.unseen_part(), direct: false };
        let value = match &object.shape {
            Shape::Listed(shape) => Val::handle(item, (**shape).clone()),
            Shape::Sequence(written) => self.open(place, Some(written)),
            _ => self.open(place, None),
        };
        Found::Maybe(value, Code::new(quote!(#found.is_some())))
    }

    /// `object.key(arguments)`, and whether there is such a method.
    pub(super) fn call_method(
        &mut self,
        object: Val,
        key: Val,
        arguments: Vec<Part>,
        asking: Asking,
        span: Span,
    ) -> (Val, Val) {
        let name = key.as_literal().filter(|name| member::identifier(name).is_some()).map(Name::from);
        let how = |this: &mut Self| {
            let all = this.array(arguments.clone(), span);
            let all = this.stored(all, span);
            Some(quote!(Call(__rt::values(#all))))
        };
        match (&object, name, array::known(&arguments)) {
            (Val::Faulty, ..) => (Val::Faulty, Val::Faulty),
            (Val::Enum(path), Some(name), _) => (self.variant(path, &name, span), Val::truth(true)),
            (Val::Rust(handle), Some(name), Some(known)) if !handle.shape.is_made() => {
                let mut handle = handle.clone();
                if handle.shape.is_unseen() {
                    let reference = handle.reference();
                    let called = quote!(__rt::Receiver::receiver(__rt::calling(#reference).twig_way(), #reference));
                    (handle.code, handle.direct) = (self.bind(called), false);
                }
                let values = known.iter().map(|(_, value)| value.clone()).collect();
                let typed = |this: &mut Self, code| {
                    this.method(&Handle { code, direct: true, ..handle.clone() }, &name, values, asking, span)
                };
                self.through(&handle, typed, how, &key, asking, span)
            }
            (Val::Rust(Handle { shape: Shape::Struct(_), .. }), ..) => {
                let error = Error::syntax(
                    "a Rust method cannot be called by a computed name, or with a computed list of arguments",
                );
                (self.error_if_reached(error.with_help("write out each call, under an `if`"), span), Val::truth(false))
            }
            _ => {
                let how = how(self);
                self.dynamic_attribute(object, key, how, asking, span)
            }
        }
    }
}

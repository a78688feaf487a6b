//! From Rust places to values, and from values to the runtime's `Scalar`.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::Literal;
use twig_core::{Error, Span};

use super::code::Code;
use super::report::Lack;
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::{Layer, Shape, Written};

/// What a scalar is wanted for, which decides the trait that makes it. Each is a ladder of the runtime.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Text,
    Date,
    /// To be compared with a string.
    Spelling,
    Comparison,
    /// To be stored, or have its items read.
    Storage,
    Serialization,
}

impl Purpose {
    pub fn ladder(self) -> &'static str {
        match self {
            Self::Text => "texting",
            Self::Date => "dating",
            Self::Spelling => "spelling",
            Self::Comparison => "comparing",
            Self::Storage => "storing",
            Self::Serialization => "serializing",
        }
    }

    pub fn lack(self) -> Lack {
        match self {
            Self::Text => {
                ("`{T}` cannot be used as text or a number", "use one of its fields, or implement `Display` for it")
            }
            Self::Date => ("`{T}` is not a date", "use a type of chrono, a `SystemTime`, a timestamp or a string"),
            Self::Spelling => (
                "`{T}` cannot be compared with a string",
                "derive `Debug` or `Serialize` for it, or implement `Display`",
            ),
            Self::Comparison => (
                "`{T}` cannot be compared like this",
                "compare one of its fields, or derive `PartialEq` and `PartialOrd` for it",
            ),
            Self::Storage => (
                "`{T}` has to become a dynamic value here, so it needs `Serialize`",
                "derive `serde::Serialize` for it, or use only its fields",
            ),
            Self::Serialization => ("`{T}` needs `Serialize` to be encoded", "derive `serde::Serialize` for it"),
        }
    }
}

pub fn literal(value: &Literal) -> TokenStream {
    match value {
        Literal::Null => quote!(__rt::Scalar::Null),
        Literal::Bool(truth) => quote!(__rt::Scalar::Bool(#truth)),
        Literal::Int(number) => quote!(__rt::Scalar::Int(#number)),
        Literal::Float(number) => {
            let bits = number.to_bits();
            quote!(__rt::Scalar::Float(::core::primitive::f64::from_bits(#bits)))
        }
        Literal::Text(text) => {
            let text = &**text;
            quote!(__rt::Scalar::Text(#text))
        }
    }
}

impl Emitter<'_> {
    /// Looks through the references, pointers and `Option`s of `place`. Its shape says what an unknown core is.
    pub(super) fn open(&mut self, place: Handle, written: Option<&Written>) -> Val {
        let (layers, shape) = written.map_or((Vec::new(), Shape::Unknown), |written| written.layout(self.sources));
        let (code, mut direct) = (&place.code, place.direct);
        let mut tokens = quote!(#code);
        for layer in &layers {
            tokens = match (layer, direct) {
                (Layer::Pointer, true) => quote!(&**#tokens),
                (Layer::Array, true) => quote!(&(#tokens)[..]),
                (Layer::Optional, true) => quote!(__rt::inner(__rt::Ref::To(#tokens))),
                (_, false) => quote!(__rt::inner(#tokens)),
            };
            direct &= *layer != Layer::Optional;
        }
        let code = if layers.is_empty() { code.clone() } else { self.bind(tokens) };
        let handle = Handle { code, shape, direct };
        if handle.shape != Shape::Unknown {
            return Val::Rust(handle);
        }
        let outside = handle.reference();
        let core = self.bind(quote!(__rt::Peel::peel(__rt::peeling(#outside).twig_way(), #outside)));
        Val::handle(core, place.shape)
    }

    /// Without its feature, a JSON value would print as JSON, quotes and all.
    pub(super) fn check_json(&mut self, written: &Written, span: Span) -> Option<Val> {
        (!self.features.contains(&"serde_json") && written.is_json())
            .then(|| self.needs_feature("a JSON value", "serde_json", span))
    }

    /// The value behind a `&T` whose type the macro cannot see.
    pub(super) fn open_unseen(&mut self, place: Code) -> Val {
        self.open(Handle { code: place, shape: Shape::Unknown, direct: true }, None)
    }

    /// An expression for `value` as a `Scalar`, with all its data.
    pub(super) fn stored(&mut self, value: Val, span: Span) -> TokenStream {
        self.scalar(value, Purpose::Storage, span)
    }

    /// An expression for `value` as a `Scalar`. It is free to repeat.
    pub(super) fn scalar(&mut self, value: Val, purpose: Purpose, span: Span) -> TokenStream {
        match self.opened(value) {
            Val::Const(value) => literal(&value),
            Val::Bool(code) => quote!(__rt::Scalar::Bool(#code)),
            Val::Int(code) => quote!(__rt::Scalar::Int(#code)),
            Val::Text(code, _) => quote!(__rt::Scalar::Text(#code)),
            Val::Number(code) | Val::Dynamic(code) | Val::Loaded(code) => quote!(#code),
            Val::Rust(handle) => self.converted(handle, purpose, span),
            Val::Array(entries) => self.dynamic_array(&entries, purpose, span),
            Val::Loop(state) => self.loop_mapping(&state.0, span),
            Val::Context(scope) => {
                let variables = self.variables(&scope.0, false, span);
                self.kept_value(quote!(__rt::Value::from(#variables)))
            }
            Val::Arrow(_) => {
                let error = Error::syntax("an arrow function can only be given to a filter such as `map` or `filter`");
                self.misplaced(error, span)
            }
            Val::Enum(path) => {
                let error = Error::syntax(format!("the enum `{path}` is not a value"));
                self.misplaced(error.with_help("name a variant after a dot"), span)
            }
            Val::Faulty | Val::Place(..) | Val::Owned(..) => literal(&Literal::Null),
        }
    }

    fn misplaced(&mut self, error: Error, span: Span) -> TokenStream {
        if self.quiet {
            self.fail_here(error, span)
        } else {
            self.error(error, span)
        };
        literal(&Literal::Null)
    }

    /// A `Scalar` that views a new `Value`.
    pub(super) fn kept_value(&mut self, value: TokenStream) -> TokenStream {
        let kept = self.keep(value);
        quote!(__rt::Value::as_scalar(#kept))
    }

    fn converted(&mut self, handle: Handle, purpose: Purpose, span: Span) -> TokenStream {
        let reference = handle.reference();
        let by_items = match &handle.shape {
            shape if shape.is_plain() => return quote!(__rt::plain(#reference)),
            Shape::Listed(_) | Shape::Record(_) => true,
            // Items such as dates are converted one by one, where serde would make text of them.
            Shape::Sequence(item) => purpose == Purpose::Storage && item.layout(self.sources).1 == Shape::Unknown,
            _ => false,
        };
        if !by_items {
            let way = self.checked_way(purpose.ladder(), &handle, purpose.lack(), span);
            return self.convert_by(&way, &handle, span);
        }
        let purpose = if purpose == Purpose::Serialization { purpose } else { Purpose::Storage };
        let array = |this: &mut Self, code| {
            let whole = Val::direct(code, handle.shape.clone());
            let scalar = match this.unpacked(&whole) {
                Some(entries) => this.dynamic_array(&entries, purpose, span),
                None => this.copied_items(whole, purpose, span),
            };
            Val::Dynamic(Code::new(scalar))
        };
        let value = self.split(&handle, span, array, |_, other| Val::Dynamic(other));
        self.stored(value, span)
    }

    pub(super) fn convert_by(&mut self, way: &Code, handle: &Handle, span: Span) -> TokenStream {
        let (reference, home) = (handle.reference(), self.home());
        let scalar = self.attempt(quote!(__rt::Convert::to_scalar(#way, #reference, #home, __cx)), span);
        quote!(#scalar)
    }

    fn copied_items(&mut self, collection: Val, purpose: Purpose, span: Span) -> TokenStream {
        let items = self.items(collection, span);
        let array = self.bind_mut(quote!(__rt::Array::<__rt::Value>::new()));
        self.each(&items, true, |this, key, item| {
            let (key, item) = (this.key(key, span), this.scalar(item, purpose, span));
            this.attempt(quote!(__rt::insert(&mut #array, #key, __rt::Scalar::to_value(#item))), span);
        });
        self.kept_value(quote!(__rt::Value::from(#array)))
    }

    /// A `Scalar` that is to be an array's key.
    pub(super) fn key(&mut self, key: Val, span: Span) -> TokenStream {
        self.scalar(key, Purpose::Spelling, span)
    }

    /// `value` as a `Ref<T>` for a list to hold.
    pub(super) fn as_handle(&mut self, value: Val, span: Span) -> Handle {
        match self.settled(value, span) {
            Val::Rust(handle) => handle,
            value => {
                let scalar = self.stored(value, span);
                Handle { code: Code::new(quote!(__rt::dynamic(#scalar))), shape: Shape::Dynamic, direct: false }
            }
        }
    }
}

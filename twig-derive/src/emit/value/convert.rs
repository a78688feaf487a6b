//! From values to the runtime's `Scalar`, to handles and to text.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use twig_core::analyze::ir::Literal;
use twig_core::{Error, Span};

use super::{
    Builder, Builds, Handle, Shape, Val, all_variables, any_text, built, dynamic_array, each, for_each_type, items_of,
    layout, opened, own_or_meant, single, split, unpacked,
};
use crate::emit::report::Mode;
use crate::emit::writer::{Code, Writer, apart, printing_to};

/// Something that a Rust type may be able to do.
#[derive(Clone, Copy)]
pub struct Ability {
    /// The runtime's ladder of ways to do it.
    pub ladder: &'static str,
    /// The message for a type that has no way, in which `{T}` is that type.
    pub lack: &'static str,
    pub help: &'static str,
}

impl Ability {
    /// Has rustc choose a way for `handle`.
    pub fn way(self, writer: &mut Writer, handle: &Handle) -> Code {
        let (ladder, reference) = (format_ident!("{}", self.ladder), handle.reference());
        writer.way(quote!(#ladder(#reference)))
    }

    /// Has rustc report the lack if `way` is a refusal. The Rust type of a mixed value may never get here.
    pub fn require(self, cx: &mut Builder, way: &Code, handle: &Handle, span: Span) {
        if !handle.shape.is_mixed() {
            cx.require(way, &handle.reference(), Error::syntax(self.lack).with_help(self.help), span);
        }
    }

    /// A [way](Self::way) that is [required](Self::require), for an ability that may render a template.
    pub fn checked_way(self, cx: &mut Builder, handle: &Handle, span: Span) -> Code {
        refuse_this(cx, handle, span);
        let way = self.way(&mut cx.writer, handle);
        self.require(cx, &way, handle, span);
        way
    }
}

/// Reports a use of `this` that would render the page inside itself.
pub fn refuse_this(cx: &mut Builder, handle: &Handle, span: Span) {
    if cx.variables.this().typed() == Some(handle) {
        let error = Error::runtime("`this` is the page itself, so it cannot be printed or converted here");
        cx.error_unless(Mode::Guessed, error.with_help("use one of its fields or methods, as in `this.total`"), span);
    }
}

/// What a scalar is wanted for, which decides the trait that makes it.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Text,
    Date,
    /// To be a key, or be compared with a string.
    Label,
    Comparison,
    /// To be stored, or have its items read.
    Storage,
    Serialization,
}

impl Purpose {
    pub fn ability(self) -> Ability {
        let (ladder, lack, help) = match self {
            Self::Text => (
                "for_text",
                "`{T}` cannot be used as text or a number",
                "use one of its fields, or implement `Display` for it",
            ),
            Self::Date => {
                ("for_date", "`{T}` is not a date", "use a type of chrono, a `SystemTime`, a timestamp or a string")
            }
            Self::Label => (
                "for_label",
                "`{T}` cannot be compared with a string",
                "derive `Debug` or `Serialize` for it, or implement `Display`",
            ),
            Self::Comparison => (
                "for_comparison",
                "`{T}` cannot be compared like this",
                "compare one of its fields, or derive `PartialEq` and `PartialOrd` for it",
            ),
            Self::Storage => (
                "for_storage",
                "`{T}` has to become a dynamic value here, so it needs `Serialize`",
                "derive `serde::Serialize` for it, or use only its fields",
            ),
            Self::Serialization => {
                ("for_serialization", "`{T}` needs `Serialize` to be encoded", "derive `serde::Serialize` for it")
            }
        };
        Ability { ladder, lack, help }
    }

    /// What the items of a collection are wanted for, if it is wanted for this.
    pub fn of_items(self) -> Self {
        if self == Self::Serialization { self } else { Self::Storage }
    }
}

/// A `Scalar` for a constant.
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

/// An expression for `value` as a `Scalar`. It is free to repeat.
pub fn to_scalar(cx: &mut Builder, value: Val, purpose: Purpose, span: Span) -> TokenStream {
    let misplaced = |cx: &mut Builder, error| {
        cx.error_unless(Mode::Doubtful, error, span);
        literal(&Literal::Null)
    };
    match opened(cx, value) {
        Val::Const(value) => literal(&value),
        Val::Bool(code) => quote!(__rt::Scalar::Bool(#code)),
        Val::Int(code) => quote!(__rt::Scalar::Int(#code)),
        Val::Text(code, _) => quote!(__rt::Scalar::Text(#code)),
        Val::Number(code) | Val::Dynamic(code) | Val::Loaded(code) => quote!(#code),
        Val::Rust(handle) if handle.shape.may_be_users() => {
            let own = |cx: &mut Builder| Val::Dynamic(Code::new(converted(cx, handle.clone(), purpose, span)));
            let other = |cx: &mut Builder, inner| Val::Dynamic(Code::new(to_scalar(cx, inner, purpose, span)));
            let value = own_or_meant(cx, &handle, (purpose, purpose.ability()), span, own, other);
            to_stored(cx, value, span)
        }
        Val::Rust(handle) => converted(cx, handle, purpose, span),
        either @ Val::Either(..) => {
            let value = for_each_type(cx, either, span, |cx, value| {
                Val::Dynamic(Code::new(to_scalar(cx, value, purpose, span)))
            });
            to_stored(cx, value, span)
        }
        Val::Array(entries) => dynamic_array(cx, &entries, purpose, span),
        Val::Loop(state) => state.0.to_mapping(cx, span),
        Val::Context(scope) => {
            let variables = all_variables(cx, &scope.0, false, span);
            kept_value(&mut cx.writer, quote!(__rt::Value::from(#variables)))
        }
        Val::Arrow(_) => {
            misplaced(cx, Error::syntax("an arrow function can only be given to a filter such as `map` or `filter`"))
        }
        Val::Enum(path) => {
            let error = Error::syntax(format!("the enum `{path}` is not a value"));
            misplaced(cx, error.with_help("name a variant after a dot"))
        }
        Val::Faulty | Val::Field(..) | Val::Owned(..) => literal(&Literal::Null),
    }
}

/// A `Scalar` with all the data of `value`.
pub fn to_stored(cx: &mut Builder, value: Val, span: Span) -> TokenStream {
    to_scalar(cx, value, Purpose::Storage, span)
}

/// A `Scalar` for what wants text or a number.
pub fn to_text(cx: &mut Builder, value: Val, span: Span) -> TokenStream {
    to_scalar(cx, value, Purpose::Text, span)
}

/// A `Scalar` that is to be an array's key.
pub fn to_key(cx: &mut Builder, key: Val, span: Span) -> TokenStream {
    to_scalar(cx, key, Purpose::Label, span)
}

/// A `Scalar` that views a new `Value`.
pub fn kept_value(writer: &mut Writer, value: TokenStream) -> TokenStream {
    let kept = writer.keep(value);
    quote!(__rt::Value::as_scalar(#kept))
}

fn converted(cx: &mut Builder, handle: Handle, purpose: Purpose, span: Span) -> TokenStream {
    let reference = handle.reference();
    let by_items = match &handle.shape {
        shape if shape.is_plain() => return quote!(__rt::plain(#reference)),
        Shape::Listed(_) | Shape::Record(_) => true,
        // Items such as dates are converted one by one, where serde would make text of them.
        Shape::Sequence(item) => purpose == Purpose::Storage && layout(&cx.types, item).1.may_be_users(),
        _ => false,
    };
    if !by_items {
        if purpose != Purpose::Serialization {
            refuse_this(cx, &handle, span);
        }
        let way = purpose.ability().way(&mut cx.writer, &handle);
        purpose.ability().require(cx, &way, &handle, span);
        return convert_by(cx, &way, &handle, span);
    }
    let array = |cx: &mut Builder, code| {
        let whole = Val::direct(code, handle.shape.clone());
        Val::Dynamic(Code::new(match unpacked(&whole) {
            Some(entries) => dynamic_array(cx, &entries, purpose, span),
            None => converted_items(cx, whole, purpose.of_items(), span),
        }))
    };
    let value = split(cx, &handle, span, array, |_, other| Val::Dynamic(other));
    to_stored(cx, value, span)
}

/// A `Scalar` made in the `way` that rustc chose.
pub fn convert_by(cx: &mut Builder, way: &Code, handle: &Handle, span: Span) -> TokenStream {
    let (reference, home) = (handle.reference(), cx.writer.home());
    let scalar = cx.attempt(quote!(__rt::Convert::to_scalar(#way, #reference, #home, __cx)), span);
    quote!(#scalar)
}

fn converted_items(cx: &mut Builder, collection: Val, purpose: Purpose, span: Span) -> TokenStream {
    let items = items_of(cx, collection, span);
    let array = cx.writer.bind_mut(quote!(__rt::Array::<__rt::Value>::new()));
    each(cx, &items, true, |cx, key, item| {
        let (key, item) = (to_key(cx, key, span), to_scalar(cx, item, purpose, span));
        cx.attempt(quote!(__rt::insert(&mut #array, #key, __rt::Scalar::to_value(#item))), span);
    });
    kept_value(&mut cx.writer, quote!(__rt::Value::from(#array)))
}

/// `value` as something that one Rust expression can hold, rather than something that only the macro knows of.
pub fn materialized(cx: &mut Builder, value: Val, span: Span) -> Val {
    match opened(cx, value) {
        Val::Array(entries) => built(cx, &entries, span),
        value @ (Val::Loop(_) | Val::Context(_)) => made_dynamic(cx, value, span),
        Val::Arrow(_) => {
            let error = Error::syntax("an arrow function cannot be chosen at run time, or put in a computed array");
            cx.error(error.with_help("put the condition inside the function"), span)
        }
        value => value,
    }
}

pub fn made_dynamic(cx: &mut Builder, value: Val, span: Span) -> Val {
    match value {
        Val::Const(_) | Val::Dynamic(_) | Val::Faulty => value,
        value => Val::Dynamic(Code::new(to_stored(cx, value, span))),
    }
}

/// `value` as a `Ref<T>` for a list to hold.
pub fn to_handle(cx: &mut Builder, value: Val, span: Span) -> Handle {
    let value = single(cx, value, span);
    match materialized(cx, value, span) {
        Val::Rust(handle) => handle,
        value => {
            let scalar = to_stored(cx, value, span);
            Handle { code: Code::new(quote!(__rt::dynamic(#scalar))), shape: Shape::Dynamic, direct: false }
        }
    }
}

/// What `print` prints, as a `&str`. Its statements are not put in a block, as they may assign variables.
pub fn captured_text<C: Builds>(outer: &mut C, span: Span, print: impl FnOnce(&mut C)) -> Val {
    let writer = &mut outer.builder().writer;
    let (out, w, mark) = (writer.fresh("o"), writer.fresh("w"), writer.mark());
    let (statements, ()) = printing_to(outer, &w, |outer| apart(outer, print));
    let cx = outer.builder();
    cx.writer.discount_text(&mark);
    cx.writer.silent(quote! {
        let mut #out = __rt::Output::capture();
        let mut #w = #out.cursor();
        #statements
        ::core::mem::drop(#w);
    });
    let text = cx.attempt(quote!(#out.into_string()), span);
    let text = cx.writer.keep(quote!(#text));
    Val::Text(Code::new(quote!(#text.as_str())), any_text())
}

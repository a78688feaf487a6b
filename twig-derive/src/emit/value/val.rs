//! The kinds of value.

use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Expr, Literal, Name};

use super::{LoopState, Patterns, Scope, Shape, any_text, either};
use crate::emit::report::Location;
use crate::emit::writer::Code;

/// A value of the template, as generated code holds it.
#[derive(Clone, PartialEq)]
pub enum Val {
    /// What an expression with a reported error gives. Nothing more is said about it.
    Faulty,
    Const(Literal),
    /// A `bool`.
    Bool(Code),
    /// An `i64`.
    Int(Code),
    /// A `Scalar<'static>` that is an integer or a float.
    Number(Code),
    /// A `&str`.
    Text(Code, Patterns),
    /// A `Scalar`.
    Dynamic(Code),
    /// A value that keeps its Rust type.
    Rust(Handle),
    /// A tuple with a `Ref` for each of the Rust types that the value may have.
    Either(Code, Rc<[Shape]>),
    /// An array literal whose keys are known, held item by item.
    Array(Rc<[(Literal, Val)]>),
    Arrow(Shared<Arrow>),
    /// `loop`.
    Loop(Shared<LoopState>),
    /// `_context` or `loop.parent`.
    Context(Shared<Scope>),
    /// What `enum` gives: a Rust path.
    Enum(Rc<str>),
    /// A `Scalar` that holds a template made at run time.
    Loaded(Code),
    /// Only in a variable: a reference to one of the page's fields, which has not been looked into yet.
    Field(Code, Shared<syn::Type>),
    /// Only in a variable: a local that a loop assigns, and that the scope numbered here may change in place. It is a
    /// `Value`, or with a shape a `List` of such items.
    Owned(Code, usize, Option<Rc<Shape>>),
}

/// A `Ref<T>`, or with `direct` a `&T`.
#[derive(Clone, PartialEq)]
pub struct Handle {
    pub code: Code,
    pub shape: Shape,
    pub direct: bool,
}

impl Handle {
    /// As a `Ref<T>`.
    pub fn reference(&self) -> TokenStream {
        let code = &self.code;
        if self.direct { quote!(__rt::Ref::To(#code)) } else { quote!(#code) }
    }
}

/// An `Rc` that is equal only to its own clones.
pub struct Shared<T>(pub Rc<T>);

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// An arrow function, which is inlined wherever it is called.
pub struct Arrow {
    pub parameters: Vec<Name>,
    pub body: Arc<Expr>,
    pub scope: Scope,
    pub location: Location,
}

impl Val {
    pub const NULL: Self = Self::Const(Literal::Null);

    pub fn truth(truth: bool) -> Self {
        Self::Const(Literal::Bool(truth))
    }

    pub fn int(number: i64) -> Self {
        Self::Const(Literal::Int(number))
    }

    pub fn text(text: &str) -> Self {
        Self::Const(Literal::Text(text.into()))
    }

    /// A list literal.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::Array((0..).map(Literal::Int).zip(items).collect())
    }

    /// The value of a `Ref<T>`.
    pub fn handle(code: Code, shape: Shape) -> Self {
        match shape {
            Shape::Dynamic => Self::Dynamic(Code::new(quote!(__rt::scalar(#code)))),
            shape => Self::Rust(Handle { code, shape, direct: false }),
        }
    }

    /// The value of a `&T`.
    pub fn direct(code: Code, shape: Shape) -> Self {
        Self::Rust(Handle { code, shape, direct: true })
    }

    /// The handle of a value whose Rust type is worth keeping: one that is not a known number or string.
    pub fn typed(&self) -> Option<&Handle> {
        match self {
            Self::Rust(handle) if !handle.shape.is_plain() => Some(handle),
            _ => None,
        }
    }

    /// Whether it is, or has inside it, a value whose Rust type is worth keeping.
    pub fn holds_types(&self) -> bool {
        match self {
            Self::Array(entries) => entries.iter().any(|(_, item)| item.holds_types()),
            Self::Rust(Handle { shape: Shape::Listed(item), .. }) => !item.is_plain(),
            Self::Either(..) => true,
            _ => self.typed().is_some(),
        }
    }

    /// Whether it is a list of handles.
    pub fn is_listed(&self) -> bool {
        matches!(self, Self::Rust(Handle { shape: Shape::Listed(_), .. }))
    }

    /// Whether it is sure to be a `&T` of this shape.
    pub fn is_direct(&self, wanted: &Shape) -> bool {
        matches!(self, Self::Rust(Handle { shape, direct: true, .. }) if shape == wanted)
    }

    /// Whether it is sure to be an integer or a float.
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Number(_) | Self::Const(Literal::Int(_) | Literal::Float(_)))
            || self.is_direct(&Shape::Number)
    }

    /// An `i64`, if it is sure to be one.
    pub fn as_i64(&self) -> Option<TokenStream> {
        match self {
            Self::Const(Literal::Int(number)) => Some(quote!(#number)),
            Self::Int(code) => Some(quote!(#code)),
            _ => None,
        }
    }

    /// The string, if it is a constant one.
    pub fn as_literal(&self) -> Option<&str> {
        if let Self::Const(Literal::Text(text)) = self { Some(text) } else { None }
    }

    /// Whether it is sure to be a string, a number or a boolean.
    pub fn is_simple(&self) -> bool {
        self.is_number() || self.as_bool().is_some() || self.as_str().is_some()
    }

    /// A `bool`, if it is sure to be one.
    pub fn as_bool(&self) -> Option<TokenStream> {
        match self {
            Self::Const(Literal::Bool(truth)) => Some(quote!(#truth)),
            Self::Bool(code) => Some(quote!(#code)),
            Self::Rust(Handle { code, shape: Shape::Bool, direct: true }) => Some(quote!((*#code))),
            _ => None,
        }
    }

    /// A truth as a `bool`. A faulty one may be anything, as the build stops.
    pub fn to_bool(&self) -> TokenStream {
        self.as_bool().unwrap_or_else(|| quote!(false))
    }

    /// A `&str`, if it is sure to be a string that is not markup.
    pub fn as_str(&self) -> Option<TokenStream> {
        match self {
            Self::Const(Literal::Text(text)) => {
                let text = &**text;
                Some(quote!(#text))
            }
            Self::Text(code, _) | Self::Rust(Handle { code, shape: Shape::Text, direct: true }) => Some(quote!(#code)),
            _ => None,
        }
    }

    /// What it can be as text.
    pub fn patterns(&self) -> Patterns {
        match self {
            Self::Const(literal) => literal_text(literal).map_or_else(any_text, |text| Rc::new([text])),
            Self::Text(_, patterns) => Rc::clone(patterns),
            Self::Array(entries) => either(entries.iter().map(|(_, item)| item)),
            _ => any_text(),
        }
    }
}

/// How a constant prints. A float is left to the runtime, which knows PHP's rules for it.
pub fn literal_text(literal: &Literal) -> Option<String> {
    match literal {
        Literal::Null | Literal::Bool(false) => Some(String::new()),
        Literal::Bool(true) => Some("1".to_owned()),
        Literal::Int(number) => Some(number.to_string()),
        Literal::Text(text) => Some(text.to_string()),
        Literal::Float(_) => None,
    }
}

/// The array key that a constant is, where no conversion but that of digits is needed.
pub fn literal_key(value: &Val) -> Option<Literal> {
    match value {
        Val::Const(key @ Literal::Int(_)) => Some(key.clone()),
        Val::Const(key @ Literal::Text(text)) => {
            let number = text.parse().ok().filter(|number: &i64| number.to_string() == **text);
            Some(number.map_or_else(|| key.clone(), Literal::Int))
        }
        _ => None,
    }
}

//! What a shared function knows of its caller's variables, and how it is passed them.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::{Literal, Name};
use twig_types::Family;

use crate::emit::report::Mode;
use crate::emit::value::{Builder, Common, Handle, Patterns, Scope, Shape, Val, Variable, any_text, coerce, to_stored};
use crate::emit::writer::{Code, Writer};

#[derive(PartialEq)]
pub(super) struct Signature {
    variables: Vec<(Name, Passed)>,
    /// Whether the fields that the page flattens are in reach.
    has_underlay: bool,
    mode: Mode,
}

/// How one value is passed.
#[derive(Clone, PartialEq)]
enum Passed {
    /// It needs no passing: a constant, or a field of the page.
    Same(Val),
    Bool,
    Int,
    Number,
    Text(Patterns),
    Dynamic,
    /// A handle, with whether it is direct and the Rust for its type.
    Rust(Shape, bool, String),
    Array(Vec<(Literal, Passed)>),
    /// It cannot be passed.
    Nothing,
}

/// A parameter's name and type.
type Declared = (Code, TokenStream);

impl Signature {
    /// That of a call in `scope`, on a page whose own variables are `top`.
    pub fn of(cx: &Builder, scope: &Scope, top: &Scope) -> Option<Self> {
        let [underlay, own] = [scope, top].map(|scope| scope.underlays().next().map(Rc::as_ptr));
        let passed = |variable: &Variable| {
            let is_plain = variable.defined == Val::truth(true) && variable.stale_in.is_empty();
            if is_plain { Passed::of(cx, &variable.value) } else { Passed::Nothing }
        };
        let variables = scope.entries().map(|(name, variable)| (Name::clone(name), passed(variable))).collect();
        let signature = Self { variables, has_underlay: underlay.is_some(), mode: cx.diagnostics.mode() };
        (underlay.is_none() || underlay == own).then_some(signature)
    }

    /// The signature that serves the calls of both, if they differ only in strings and integers.
    pub fn joined(&self, other: &Self) -> Option<Self> {
        let variables = joined_entries(&self.variables, &other.variables)?;
        ((self.has_underlay, self.mode) == (other.has_underlay, other.mode)).then_some(Self { variables, ..*self })
    }

    pub fn leaves_out(&self, name: &Name) -> bool {
        self.variables.iter().any(|(known, passed)| known == name && *passed == Passed::Nothing)
    }

    /// The scope inside a function that is first called in `scope`, and its parameters.
    pub fn parameters(&self, writer: &mut Writer, scope: &Scope) -> (Scope, Vec<Declared>) {
        let (mut inside, mut declared) = (scope.clone(), Vec::new());
        for (name, passed) in &self.variables {
            if let Some(value) = passed.declare(writer, &mut declared) {
                inside.set(name, Variable::new(value));
            }
        }
        (inside, declared)
    }

    /// The arguments of a call in `scope`.
    pub fn arguments(&self, cx: &mut Builder, scope: &Scope, span: Span) -> Vec<TokenStream> {
        let mut arguments = Vec::new();
        for ((_, passed), (_, variable)) in self.variables.iter().zip(scope.entries()) {
            passed.pass(cx, &variable.value, span, &mut arguments);
        }
        arguments
    }
}

fn joined_entries<K: Clone + PartialEq>(left: &[(K, Passed)], right: &[(K, Passed)]) -> Option<Vec<(K, Passed)>> {
    let pairs = (left.len() == right.len()).then(|| left.iter().zip(right))?;
    pairs.map(|((key, a), (other, b))| Some((key.clone(), a.joined(b).filter(|_| key == other)?))).collect()
}

impl Passed {
    fn of(cx: &Builder, value: &Val) -> Self {
        match value {
            Val::Const(_) | Val::Field(..) | Val::Enum(_) => Self::Same(value.clone()),
            Val::Bool(_) | Val::Rust(Handle { shape: Shape::Bool, direct: true, .. }) => Self::Bool,
            Val::Int(_) => Self::Int,
            Val::Number(_) | Val::Rust(Handle { shape: Shape::Number, direct: true, .. }) => Self::Number,
            Val::Text(..) | Val::Rust(Handle { shape: Shape::Text, direct: true, .. }) => Self::Text(value.patterns()),
            Val::Dynamic(_) | Val::Rust(Handle { shape: Shape::Number, .. }) => Self::Dynamic,
            Val::Rust(Handle { shape, direct, .. }) => {
                let ty = shape.ty();
                let has_no_gap = |spelt: &String| {
                    !spelt.split([' ', '<', '>', '[', ']', '(', ')', '&', ',', ';']).any(|word| word == "_")
                };
                let spelt = cx.types.spell(&ty).filter(|_| shape.is_exact() && ty.family() != Family::Json);
                spelt.filter(has_no_gap).map_or(Self::Nothing, |spelt| Self::Rust(shape.clone(), *direct, spelt))
            }
            Val::Array(entries) => {
                let entries: Vec<_> = entries.iter().map(|(key, item)| (key.clone(), Self::of(cx, item))).collect();
                if entries.iter().any(|(_, item)| *item == Self::Nothing) {
                    Self::Nothing
                } else {
                    Self::Array(entries)
                }
            }
            Val::Faulty
            | Val::Either(..)
            | Val::Arrow(_)
            | Val::Loop(_)
            | Val::Context(_)
            | Val::Loaded(_)
            | Val::Owned(..) => Self::Nothing,
        }
    }

    fn joined(&self, other: &Self) -> Option<Self> {
        let widest = |passed: &Self| match passed {
            Self::Same(Val::Const(Literal::Text(_))) | Self::Text(_) => Some(Self::Text(any_text())),
            Self::Same(Val::Const(Literal::Int(_))) | Self::Int => Some(Self::Int),
            _ => None,
        };
        match (self, other) {
            _ if self == other => Some(self.clone()),
            (Self::Array(left), Self::Array(right)) => joined_entries(left, right).map(Self::Array),
            _ => widest(self).filter(|wide| widest(other).as_ref() == Some(wide)),
        }
    }

    /// The value inside the function, whose parameters it adds to `declared`.
    fn declare(&self, writer: &mut Writer, declared: &mut Vec<Declared>) -> Option<Val> {
        let mut parameter = |ty: TokenStream| {
            let local = writer.local("p");
            declared.push((local.clone(), ty));
            local
        };
        Some(match self {
            Self::Same(value) => value.clone(),
            Self::Bool => Val::Bool(parameter(quote!(::core::primitive::bool))),
            Self::Int => Val::Int(parameter(quote!(__rt::Int))),
            Self::Number => Val::Number(parameter(quote!(__rt::Scalar<'static>))),
            Self::Text(patterns) => Val::Text(parameter(quote!(&::core::primitive::str)), Rc::clone(patterns)),
            Self::Dynamic => Val::Dynamic(parameter(quote!(__rt::Scalar<'_>))),
            Self::Rust(shape, direct, spelt) => {
                let ty: TokenStream = spelt.parse().unwrap_or_default();
                let code = parameter(if *direct { quote!(&#ty) } else { quote!(__rt::Ref<'_, #ty>) });
                Val::Rust(Handle { code, shape: shape.clone(), direct: *direct })
            }
            Self::Array(entries) => {
                let entries = entries.iter().map(|(key, item)| Some((key.clone(), item.declare(writer, declared)?)));
                Val::Array(entries.collect::<Option<_>>()?)
            }
            Self::Nothing => return None,
        })
    }

    fn pass(&self, cx: &mut Builder, value: &Val, span: Span, arguments: &mut Vec<TokenStream>) {
        match (self, value) {
            (Self::Bool, _) => arguments.extend(value.as_bool()),
            (Self::Int, _) => arguments.extend(value.as_i64()),
            (Self::Text(_), _) => arguments.extend(value.as_str()),
            (Self::Number, _) => arguments.push(coerce(cx, value.clone(), &mut Common::Number, span)),
            (Self::Dynamic, _) => arguments.push(to_stored(cx, value.clone(), span)),
            (Self::Rust(..), Val::Rust(Handle { code, .. })) => arguments.push(quote!(#code)),
            (Self::Array(items), Val::Array(entries)) => {
                items.iter().zip(&**entries).for_each(|((_, item), (_, value))| item.pass(cx, value, span, arguments));
            }
            (Self::Same(_) | Self::Nothing | Self::Rust(..) | Self::Array(_), _) => {}
        }
    }
}

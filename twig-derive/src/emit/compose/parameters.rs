//! The parameters of the closure that a recursive body becomes.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::Span;
use twig_core::analyze::ir::Name;

use crate::emit::value::{
    Builder, Common, Handle, Scope, Shape, Val, Variable, coerce, find_variable, listed_if_collection, materialized,
    single,
};
use crate::emit::writer::Code;

#[derive(Clone)]
pub(super) struct Parameter {
    pub name: Name,
    pub common: Common,
    /// What it is inside the closure.
    pub value: Val,
    pub demands: Demands,
}

/// What the calls so far have shown a parameter to need.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Demands {
    /// Some call passes neither a number nor a boolean.
    pub dynamic: bool,
    /// Some call passes a filtered list, so every collection is made one.
    pub list: bool,
    /// Some call may leave it unset.
    pub flag: bool,
}

impl Parameter {
    /// The parameter that the first call, in `scope`, gives a type to, and that call's argument.
    pub fn first(
        cx: &mut Builder,
        scope: &Scope,
        name: &Name,
        local: Code,
        mut demands: Demands,
        span: Span,
    ) -> (Self, TokenStream) {
        let (value, defined) = passed(cx, scope, name, demands.list, span);
        let mut common = match (value.typed(), Common::of_scalars([&value])) {
            (Some(handle), _) => Common::open(&mut cx.writer, handle.shape.clone()),
            (None, common @ (Common::Bool | Common::Number)) if !demands.dynamic => common,
            _ => Common::Dynamic,
        };
        demands.flag |= defined != Val::truth(true);
        let argument = argument(cx, value, &defined, &mut common, span);
        (Self { name: Name::clone(name), value: common.value(local), common, demands }, argument)
    }

    /// The argument of a further call, in `scope`.
    pub fn pass(&mut self, cx: &mut Builder, scope: &Scope, span: Span) -> TokenStream {
        let Self { name, common, demands, .. } = self;
        let is_list = matches!(common, Common::Rust { shape: Shape::Listed(_), .. });
        let (value, defined) = passed(cx, scope, name, is_list, span);
        demands.flag |= defined != Val::truth(true);
        let is_other_sequence = |handle: &Handle| matches!((&handle.shape, &*common), (Shape::Sequence(_), Common::Rust { shape, .. }) if *shape != handle.shape);
        demands.list |= !is_list && (value.is_listed() || value.typed().is_some_and(is_other_sequence));
        demands.dynamic |=
            *common == Common::Bool && value.as_bool().is_none() || *common == Common::Number && !value.is_number();
        argument(cx, value, &defined, common, span)
    }

    /// Its Rust type, with a new one of `generics` for each part that has no name here.
    pub fn rust_type(&self, generics: &mut Vec<Ident>) -> TokenStream {
        match &self.common {
            Common::Bool => quote!(::core::primitive::bool),
            Common::Number => quote!(__rt::Scalar<'static>),
            Common::Text(_) | Common::Dynamic | Common::Either(_) => quote!(__rt::Scalar<'x>),
            Common::Rust { shape, .. } => {
                let referent = referent(shape, generics);
                quote!(__rt::Ref<'x, #referent>)
            }
        }
    }
}

/// The value of a variable that is to be an argument, and whether it is set.
fn passed(cx: &mut Builder, scope: &Scope, name: &Name, as_list: bool, span: Span) -> (Val, Val) {
    let variable = find_variable(cx, scope, name, span).unwrap_or_else(Variable::unset);
    cx.variables.note_stale_read(name, &variable.stale_in);
    let value = materialized(cx, variable.value, span);
    let value = single(cx, value, span);
    (if as_list { listed_if_collection(cx, value, span) } else { value }, variable.defined)
}

fn argument(cx: &mut Builder, value: Val, defined: &Val, common: &mut Common, span: Span) -> TokenStream {
    let (value, defined) = (coerce(cx, value, common, span), defined.as_bool().unwrap_or_else(|| quote!(true)));
    quote!((#value, #defined))
}

/// The type of what a handle of `shape` refers to.
fn referent(shape: &Shape, generics: &mut Vec<Ident>) -> TokenStream {
    match shape {
        Shape::Dynamic => quote!(__rt::Never),
        Shape::Listed(item) => {
            let item = referent(item, generics);
            quote!(__rt::Listed<'x, #item>)
        }
        Shape::Record(fields) => {
            let fields = fields.iter().map(|(_, field)| referent(field, generics));
            quote!((#(__rt::Ref<'x, #fields>,)*))
        }
        _ => {
            let generic = format_ident!("__T{}", generics.len());
            generics.push(generic.clone());
            quote!(#generic)
        }
    }
}

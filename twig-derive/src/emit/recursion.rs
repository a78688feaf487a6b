//! Macros, blocks and includes that call themselves.
//!
//! The first call is inlined like any other. The second becomes a closure with a handle on itself, which the third
//! calls. Its parameters are the variables that it reads and that some call changes; it captures the rest.

use std::collections::BTreeSet;
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use twig_core::Span;
use twig_core::analyze::ir::Name;

use super::code::Code;
use super::inherit::Place;
use super::join::Kind;
use super::scope::{Scope, Variable};
use super::value::Handle;
use super::{Emitter, Val};
use crate::infer::Shape;

/// Writes a body in a scope, and gives back its closure with what the calls in it have noted.
type Inline<'f, E> = &'f dyn Fn(&mut E, Scope, Option<Closure>) -> Option<Closure>;

/// A body that is being written.
pub struct Active {
    /// The addresses of the body and of the templates that may override blocks in it.
    key: Vec<usize>,
    closure: Option<Closure>,
}

#[derive(Clone)]
struct Closure {
    handle: Ident,
    parameters: Vec<Parameter>,
    /// The variables at each call in its body.
    calls: Vec<Scope>,
}

#[derive(Clone)]
struct Parameter {
    name: Name,
    kind: Kind,
    /// What it is inside the closure.
    value: Val,
    /// What earlier attempts showed it to need.
    needs: Needs,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Needs {
    /// Some call passes neither a number nor a boolean.
    dynamic: bool,
    /// Some call passes a filtered list, so every collection is made one.
    list: bool,
    /// Some call may leave it unset.
    flag: bool,
}

/// The type of what a handle of `shape` refers to, with a new generic parameter for each part that has no name here.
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

impl Emitter<'_> {
    /// Prints the body at `address` in `place` and `scope`. `print` writes it, unless that would never end.
    pub(super) fn enter(&mut self, address: usize, place: Place, scope: Scope, span: Span, print: &dyn Fn(&mut Self)) {
        let key: Vec<_> = std::iter::once(address).chain(place.chain.iter().map(super::inherit::address)).collect();
        let inline = |this: &mut Self, scope: Scope, closure: Option<Closure>| {
            this.active.push(Active { key: key.clone(), closure });
            let outer = std::mem::replace(&mut this.place, place.clone());
            this.enclosed(|this| {
                this.scope = scope;
                print(this);
            });
            this.place = outer;
            this.active.pop().and_then(|active| active.closure)
        };
        match self.active.iter().rposition(|active| active.key == key) {
            None => drop(inline(self, scope, None)),
            Some(position) if self.active[position].closure.is_some() => self.call_again(position, scope, span),
            Some(_) => self.start_closure(&scope, span, &inline),
        }
    }

    fn start_closure(&mut self, scope: &Scope, span: Span, inline: Inline<Self>) {
        let mut wanted: Vec<(Name, Needs)> = Vec::new();
        loop {
            let checkpoint = self.checkpoint();
            let (statements, found) = self.apart(|this| this.attempt_closure(scope, &wanted, span, inline));
            if found == wanted || self.exhausted {
                return self.push(statements);
            }
            self.rewind(&checkpoint);
            wanted = found;
        }
    }

    /// Writes the closure and its first call with the parameters `wanted`, and gives those that it turns out to need.
    fn attempt_closure(
        &mut self,
        scope: &Scope,
        wanted: &[(Name, Needs)],
        span: Span,
        inline: Inline<Self>,
    ) -> Vec<(Name, Needs)> {
        let (mut inside, mut generics) = (scope.clone(), Vec::new());
        let (mut parameters, mut arguments, mut patterns, mut types) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (name, needs) in wanted {
            let (value, flag) = (self.fresh("p"), self.fresh("d"));
            let (parameter, argument) = self.first_argument(scope, name, &value, *needs, span);
            let defined = if parameter.needs.flag { Val::Bool(Code::new(quote!(#flag))) } else { Val::truth(true) };
            inside.set(name, Variable { defined, ..Variable::new(parameter.value.clone()) });
            types.push(match &parameter.kind {
                Kind::Bool => quote!(::core::primitive::bool),
                Kind::Number => quote!(__rt::Scalar<'static>),
                Kind::Rust { shape, .. } => {
                    let referent = referent(shape, &mut generics);
                    quote!(__rt::Ref<'x, #referent>)
                }
                _ => quote!(__rt::Scalar<'x>),
            });
            patterns.push(quote!((#value, #flag)));
            arguments.push(argument);
            parameters.push(parameter);
        }

        let [handle, w, depth, own_type, all_type] =
            ["r", "w", "d", "Recursion", "Arguments"].map(|prefix| self.fresh(prefix));
        let outer =
            (std::mem::replace(&mut self.cursor, w.clone()), self.depth.replace((depth.clone(), self.frames.len())));
        let (first_read, closure) =
            (self.reads.len(), Closure { handle: handle.clone(), parameters, calls: Vec::new() });
        let (body, closure) = self.block(false, |this| inline(this, inside.clone(), Some(closure)));
        (self.cursor, self.depth) = outer;

        let bounds = quote!(#(#generics: ?::core::marker::Sized),*);
        let generics = quote!(#(#generics),*);
        let signature = quote! {
            for<'y> ::core::ops::Fn(
                &#own_type<'_, #generics>, &mut __rt::Output<'_>, __rt::Depth<'_>, #all_type<'y, #generics>,
            ) -> __rt::Result<()>
        };
        let (outer_w, outer_depth) = (self.cursor.clone(), self.deeper(span));
        self.attempt_writing(quote!({
            type #all_type<'x, #generics> = (#((#types, ::core::primitive::bool),)*);
            struct #own_type<'f, #bounds>(&'f dyn #signature);
            fn __start<#bounds>(
                __arguments: #all_type<'_, #generics>,
                __out: &mut __rt::Output<'_>,
                __depth: __rt::Depth<'_>,
                __body: impl #signature,
            ) -> __rt::Result<()> {
                __body(&#own_type(&__body), __out, __depth, __arguments)
            }
            __start((#(#arguments,)*), &mut #outer_w.nested(), #outer_depth, |#handle, __out, #depth, (#(#patterns,)*)| {
                let mut #w = __out.cursor();
                if !#w.failed() { #body }
                __rt::Ok(())
            })
        }), span);
        closure.map_or_else(Vec::new, |closure| self.needed(&closure, &inside, first_read))
    }

    /// The parameters of `closure`, and after them each further variable that its body reads and a call changes.
    fn needed(&self, closure: &Closure, inside: &Scope, first_read: usize) -> Vec<(Name, Needs)> {
        let mut needed: Vec<_> =
            closure.parameters.iter().map(|parameter| (parameter.name.clone(), parameter.needs)).collect();
        let reads =
            self.reads[first_read..].iter().filter(|(name, found)| found.as_ref() == inside.variables.get(name));
        for name in reads.map(|(name, _)| name).collect::<BTreeSet<_>>() {
            let differs = |call: &Scope| match (call.variables.get(name), inside.variables.get(name)) {
                (None, None) => call.fallback.as_ref().map(Rc::as_ptr) != inside.fallback.as_ref().map(Rc::as_ptr),
                (there, here) => there != here,
            };
            if closure.calls.iter().any(differs) && !needed.iter().any(|(known, _)| known == name) {
                needed.push((Name::clone(name), Needs::default()));
            }
        }
        needed
    }

    /// The value of a variable that is to be an argument, and whether it is set.
    fn passed(&mut self, scope: &Scope, name: &Name, as_list: bool, span: Span) -> (Val, Val) {
        let variable = self.known(scope, name, span).unwrap_or_else(Variable::unset);
        self.mark_stale_read(name, &variable.stale_in);
        let value = self.settled(variable.value, span);
        (if as_list { self.comparable_to_list(value, span) } else { value }, variable.defined)
    }

    /// The parameter that the first call gives a type to, and that call's argument.
    fn first_argument(
        &mut self,
        scope: &Scope,
        name: &Name,
        local: &Ident,
        mut needs: Needs,
        span: Span,
    ) -> (Parameter, TokenStream) {
        let (value, defined) = self.passed(scope, name, needs.list, span);
        let mut kind = match (value.typed(), Kind::of_scalars([&value])) {
            (Some(handle), _) => self.rust_kind(handle.shape.clone()),
            (None, kind @ (Kind::Bool | Kind::Number)) if !needs.dynamic => kind,
            _ => Kind::Dynamic,
        };
        needs.flag |= defined != Val::truth(true);
        let (argument, defined) =
            (self.coerce(value, &mut kind, span), defined.as_bool().unwrap_or_else(|| quote!(true)));
        (
            Parameter { name: Name::clone(name), value: kind.value(Code::new(quote!(#local))), kind, needs },
            quote!((#argument, #defined)),
        )
    }

    /// The `Depth` of a call from here. Each turn of a loop counts its calls alone, so data of any size can be rendered.
    fn deeper(&mut self, span: Span) -> Code {
        let depth = match self.depth.clone() {
            Some((depth, first)) if !self.frames[first..].iter().any(|frame| frame.repeats) => quote!(#depth),
            outer => {
                let depth = outer.map_or_else(|| quote!(__rt::Depth::NONE), |(depth, _)| quote!(#depth));
                let calls = self.bind(quote!(__rt::Calls::new(0)));
                quote!(#depth.counting(&#calls))
            }
        };
        self.attempt(quote!(#depth.deeper()), span)
    }

    /// Notes that `value` is looped over. As a parameter, a collection of unknown type becomes a list of handles, since
    /// its own type may borrow from the call before, as a `Vec<&Node>` does.
    pub(super) fn note_iterated(&mut self, value: &Val) {
        let closures = self.active.iter_mut().filter_map(|active| active.closure.as_mut());
        for parameter in closures.flat_map(|closure| &mut closure.parameters) {
            parameter.needs.list |=
                parameter.value == *value && value.typed().is_some_and(|handle| handle.shape == Shape::Unknown);
        }
    }

    /// Calls the closure of the body at `position` from inside it.
    fn call_again(&mut self, position: usize, scope: Scope, span: Span) {
        let Some(mut closure) = self.active[position].closure.clone() else { return };
        let arguments = closure.parameters.iter_mut().map(|Parameter { name, kind, needs, .. }| {
            let is_list = matches!(kind, Kind::Rust { shape: Shape::Listed(_), .. });
            let (value, defined) = self.passed(&scope, name, is_list, span);
            needs.flag |= defined != Val::truth(true);
            needs.list |= !is_list && matches!(value.typed(), Some(Handle { shape: Shape::Listed(_), .. }));
            needs.dynamic |=
                *kind == Kind::Bool && value.as_bool().is_none() || *kind == Kind::Number && !value.is_number();
            let (argument, defined) =
                (self.coerce(value, kind, span), defined.as_bool().unwrap_or_else(|| quote!(true)));
            quote!((#argument, #defined))
        });
        let arguments: Vec<_> = arguments.collect();
        let (handle, w, depth) = (closure.handle.clone(), self.cursor.clone(), self.deeper(span));
        closure.calls.push(scope);
        self.active[position].closure = Some(closure);
        self.attempt_writing(quote!((#handle.0)(#handle, &mut #w.nested(), #depth, (#(#arguments,)*))), span);
    }
}

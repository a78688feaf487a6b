//! Macros, blocks and includes that call themselves.
//!
//! The first call is inlined like any other. The second becomes a closure with a handle on itself, which the third
//! calls. Its parameters are the variables that it reads and that some call changes; it captures the rest.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use quote::quote;
use twig_core::Span;
use twig_core::analyze::ir::Name;

use super::{Demands, Key, Parameter, address, call_shared, reusing};
use crate::emit::Emitter;
use crate::emit::report::{Location, at_location};
use crate::emit::value::{Builder, Scope, Shape, Usage, Val, Variable, enclosed, in_scope};
use crate::emit::writer::{Code, apart, block, printing_to};

/// The bodies that are being written, from the outside in.
#[derive(Default)]
pub struct Recursion {
    active: Vec<Active>,
    /// The `Depth` of the closure that this code is in, and how many blocks were open around that.
    depth: Option<(Ident, usize)>,
}

impl Recursion {
    pub(super) fn innermost(&self) -> Option<&Key> {
        self.active.last().map(|active| &active.key)
    }
}

struct Active {
    key: Key,
    closure: Option<Closure>,
}

struct Closure {
    handle: Ident,
    parameters: Vec<Parameter>,
    /// The variables at each call in its body.
    calls: Vec<Scope>,
}

/// Writes a body in a scope, and gives back its closure with what the calls in it have noted.
type Inline<'f> = &'f dyn Fn(&mut Emitter, Scope, Option<Closure>) -> Option<Closure>;

/// Prints the body at `body` in `location` and `scope`. `write` writes it, unless that would never end.
pub(super) fn enter(
    page: &mut Emitter,
    body: usize,
    location: Location,
    scope: Scope,
    span: Span,
    write: &dyn Fn(&mut Emitter),
) {
    let addresses = std::iter::once(body).chain(location.chain.iter().map(address)).collect();
    let key: Key = (addresses, page.placing.as_ref().map(|placing| placing.entry().clone()).unwrap_or_default());
    let inline = |page: &mut Emitter, scope: Scope, closure: Option<Closure>| {
        page.recursion.active.push(Active { key: key.clone(), closure });
        at_location(page, location.clone(), |page| enclosed(page, |page| in_scope(page, scope, write)));
        page.recursion.active.pop().and_then(|active| active.closure)
    };
    page.budget.allow_for(location.source());
    // A function stands outside the closures of a recursion, and has nothing to share if it is the whole page.
    let around = &page.recursion.active;
    let may_share = !around.is_empty() && around.iter().all(|active| active.key != key && active.closure.is_none());
    if may_share && call_shared(page, &key, &scope, span, &|page, scope| drop(inline(page, scope, None))).is_some() {
        return reusing(page, &key);
    }
    let Recursion { active, depth } = &mut page.recursion;
    match active.iter_mut().rfind(|active| active.key == key) {
        None => drop(inline(page, scope, None)),
        Some(Active { closure: Some(closure), .. }) => {
            call_again(&mut page.cx, closure, depth.as_ref(), scope, span);
            reusing(page, &key);
        }
        Some(_) => start_closure(page, &scope, span, &inline),
    }
}

fn start_closure(page: &mut Emitter, scope: &Scope, span: Span, inline: Inline) {
    let mut wanted = Vec::new();
    loop {
        let checkpoint = page.cx.checkpoint();
        let (statements, found) = apart(page, |page| attempt_closure(page, scope, &wanted, span, inline));
        if found == wanted || page.budget.is_exhausted() {
            return page.cx.writer.push(statements);
        }
        page.cx.rewind(&checkpoint);
        wanted = found;
    }
}

/// Writes the closure and its first call with the parameters `wanted`, and gives those that it turns out to need.
fn attempt_closure(
    page: &mut Emitter,
    scope: &Scope,
    wanted: &[(Name, Demands)],
    span: Span,
    inline: Inline,
) -> Vec<(Name, Demands)> {
    let (mut inside, mut generics, cx) = (scope.clone(), Vec::new(), &mut page.cx);
    let (mut parameters, mut arguments, mut patterns, mut types) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (name, demands) in wanted {
        let (value, flag) = (cx.writer.local("p"), cx.writer.local("d"));
        patterns.push(quote!((#value, #flag)));
        let (parameter, argument) = Parameter::first(cx, scope, name, value, *demands, span);
        let defined = if parameter.demands.flag { Val::Bool(flag) } else { Val::truth(true) };
        inside.set(name, Variable { defined, ..Variable::new(parameter.value.clone()) });
        types.push(parameter.rust_type(&mut generics));
        arguments.push(argument);
        parameters.push(parameter);
    }

    let [handle, w, depth, own_type, all_type] =
        ["r", "w", "d", "Recursion", "Arguments"].map(|prefix| cx.writer.fresh(prefix));
    let outer = page.recursion.depth.replace((depth.clone(), cx.writer.depth()));
    let (first_usage, closure) =
        (cx.variables.usages().len(), Closure { handle: handle.clone(), parameters, calls: Vec::new() });
    let (body, closure) = printing_to(page, &w, |page| block(page, |page| inline(page, inside.clone(), Some(closure))));
    page.recursion.depth = outer;

    let bounds = quote!(#(#generics: ?::core::marker::Sized),*);
    let generics = quote!(#(#generics),*);
    let signature = quote! {
        for<'y> ::core::ops::Fn(
            &#own_type<'_, #generics>, &mut __rt::Output<'_>, __rt::Depth<'_>, #all_type<'y, #generics>,
        ) -> __rt::Result<()>
    };
    let (outer_w, outer_depth) = (page.cx.writer.cursor(), deeper(&mut page.cx, page.recursion.depth.as_ref(), span));
    let first_call = quote!({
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
    });
    page.cx.attempt_writing(first_call, span);
    closure.map_or_else(Vec::new, |closure| needed(&closure, &inside, &page.cx.variables.usages()[first_usage..]))
}

/// The parameters of `closure`, and after them each further variable that its body reads and a call changes.
fn needed(closure: &Closure, inside: &Scope, usages: &[Usage]) -> Vec<(Name, Demands)> {
    let known = closure.parameters.iter().map(|Parameter { name, value, demands, .. }| {
        // A collection becomes a list of handles if its own type may borrow from the call before, as a `Vec<&Node>` does.
        let may_borrow = value.typed().is_some_and(|handle| match &handle.shape {
            Shape::Sequence(item) => item.definition().is_none() || !item.arguments().is_empty(),
            shape => shape.may_be_users() && !shape.is_mixed(),
        });
        let is_looped_over =
            || usages.iter().any(|usage| matches!(usage, Usage::LoopedOver(looped) if looped == value));
        (Name::clone(name), Demands { list: demands.list || may_borrow && is_looped_over(), ..*demands })
    });
    let mut needed: Vec<_> = known.collect();
    let reads = usages.iter().filter_map(|usage| match usage {
        Usage::Read(name, found) => (found.as_ref() == inside.get(name)).then_some(name),
        Usage::LoopedOver(_) => None,
    });
    for name in reads.collect::<BTreeSet<_>>() {
        if closure.calls.iter().any(|call| call.differs(inside, name)) && !needed.iter().any(|(known, _)| known == name)
        {
            needed.push((Name::clone(name), Demands::default()));
        }
    }
    needed
}

/// The `Depth` of a call from here. Each turn of a loop counts its calls alone, so data of any size can be rendered.
fn deeper(cx: &mut Builder, around: Option<&(Ident, usize)>, span: Span) -> Code {
    let depth = match around {
        Some((depth, first)) if !cx.writer.repeats_within(*first) => quote!(#depth),
        outer => {
            let depth = outer.map_or_else(|| quote!(__rt::Depth::NONE), |(depth, _)| quote!(#depth));
            let calls = cx.writer.bind(quote!(__rt::Calls::new(0)));
            quote!(#depth.counting(&#calls))
        }
    };
    cx.attempt(quote!(#depth.deeper()), span)
}

/// Calls `closure` from inside it.
fn call_again(cx: &mut Builder, closure: &mut Closure, around: Option<&(Ident, usize)>, scope: Scope, span: Span) {
    let arguments: Vec<_> = closure.parameters.iter_mut().map(|parameter| parameter.pass(cx, &scope, span)).collect();
    let (handle, w, depth) = (&closure.handle, cx.writer.cursor(), deeper(cx, around, span));
    closure.calls.push(scope);
    cx.attempt_writing(quote!((#handle.0)(#handle, &mut #w.nested(), #depth, (#(#arguments,)*))), span);
}

//! The built-ins that take an arrow function, which is inlined into a loop.

use std::rc::Rc;

use quote::quote;
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::evaluate;
use crate::emit::Emitter;
use crate::emit::access::{Asking, attribute};
use crate::emit::builtins::apply;
use crate::emit::flow::repeat;
use crate::emit::report::{Mode, at_location};
use crate::emit::value::{
    Arrow, Builder, Items, Part, Shared, Val, Variable, add_to, array, each, each_lasting, finished_list, hidden,
    in_scope, iterable, known_entries, list_of, read_variable, to_handle, to_stored, truth,
};
use crate::emit::writer::{as_long_as_temporaries, block};

/// Carries out `filter`, `find`, `map`, `reduce`, `sort`, `has some` or `has every`.
pub(super) fn over_items(page: &mut Emitter, builtin: Builtin, arguments: Vec<Val>, span: Span) -> Val {
    let name = builtin.spec().name;
    let arrow = match &arguments[1] {
        Val::Arrow(Shared(arrow)) => Some(Rc::clone(arrow)),
        none if *none == Val::NULL && builtin == Builtin::Sort => None,
        _ => return not_an_arrow(&mut page.cx, name, span),
    };
    let items = iterable(&mut page.cx, arguments[0].clone(), span);
    if !items.handle.direct {
        let all = &items.handle.code;
        page.cx.attempt(quote!(__rt::expect_collection(#all, #name)), span);
    }
    let Some(arrow) = arrow.as_deref() else { return sorted(page, &items, None, span) };
    let wants_key = arrow.parameters.len() > 1;
    let test = |page: &mut Emitter, key: &Val, item: &Val| {
        let verdict = invoke(page, arrow, &[item.clone(), key.clone()], span);
        truth(&mut page.cx, verdict, span).to_bool()
    };
    match builtin {
        Builtin::Sort => sorted(page, &items, Some(arrow), span),
        Builtin::Reduce => reduced(page, &items, arrow, arguments[2].clone(), span),
        Builtin::Map => {
            let list = page.cx.writer.bind_mut(quote!(__rt::Array::new()));
            let shape = each_lasting(page, &items, |page, key, item| {
                let mapped = invoke(page, arrow, &[item, key.clone()], span);
                add_to(&mut page.cx, &list, key, mapped, span)
            });
            finished_list(&mut page.cx.writer, quote!(#list), shape)
        }
        Builtin::Filter => {
            let list = page.cx.writer.bind_mut(quote!(__rt::Array::new()));
            let shape = each(page, &items, true, |page, key, item| {
                let passes = test(page, &key, &item);
                page.cx.writer.silent(quote!(if !#passes { continue; }));
                add_to(&mut page.cx, &list, key, item, span)
            });
            finished_list(&mut page.cx.writer, quote!(#list), shape)
        }
        Builtin::Find => {
            let found = page.cx.writer.bind_mut(quote!(__rt::Ref::NULL));
            let shape = each(page, &items, wants_key, |page, key, item| {
                let (passes, item) = (test(page, &key, &item), to_handle(&mut page.cx, item, span));
                let reference = item.reference();
                page.cx.writer.silent(quote!(if #passes { #found = #reference; break; }));
                item.shape
            });
            Val::handle(found, shape)
        }
        _ => {
            let wanted = builtin == Builtin::HasSome;
            let answer = page.cx.writer.bind_mut(quote!(!#wanted));
            each(page, &items, wants_key, |page, key, item| {
                let passes = test(page, &key, &item);
                page.cx.writer.silent(quote!(if #passes == #wanted { #answer = #wanted; break; }));
            });
            Val::Bool(answer)
        }
    }
}

/// The `invoke` filter.
pub(super) fn invoked(page: &mut Emitter, function: &Val, arguments: Vec<Part>, span: Span) -> Val {
    let Val::Arrow(Shared(arrow)) = function else { return not_an_arrow(&mut page.cx, "invoke", span) };
    let arguments: Vec<_> = match known_entries(&arguments) {
        Some(entries) => entries.iter().map(|(_, value)| value.clone()).collect(),
        None => {
            let cx = &mut page.cx;
            let all = array(cx, arguments, span);
            let item = |at| attribute(cx, all.clone(), Val::int(at as i64), Asking::STRICT_KEY, span).0;
            (0..arrow.parameters.len()).map(item).collect()
        }
    };
    invoke(page, arrow, &arguments, span)
}

fn not_an_arrow(cx: &mut Builder, user: &str, span: Span) -> Val {
    let error = Error::runtime(format!("`{user}` needs an arrow function"));
    cx.error_unless(Mode::Guarded, error.with_help("write one as `item => item.name`"), span)
}

/// Inlines a call of `arrow` with as many of the arguments as it has parameters.
fn invoke(page: &mut Emitter, arrow: &Arrow, arguments: &[Val], span: Span) -> Val {
    let (wanted, given) = (arrow.parameters.len(), arguments.len());
    if wanted > given {
        let error = Error::runtime(format!("the arrow function has {wanted} parameters, but is given {given}"));
        return page.cx.error(error, span);
    }
    let mut scope = arrow.scope.clone();
    arrow.parameters.iter().zip(arguments).for_each(|(name, value)| scope.set(name, Variable::new(value.clone())));
    at_location(page, arrow.location.clone(), |page| in_scope(page, scope, |page| evaluate(page, &arrow.body)))
}

fn sorted(page: &mut Emitter, items: &Items, arrow: Option<&Arrow>, span: Span) -> Val {
    let (list, shape) = list_of(&mut page.cx, items, span);
    let [left, right] = ["a", "b"].map(|prefix| page.cx.writer.local(prefix));
    let pair = [&left, &right].map(|code| Val::handle(code.clone(), shape.clone()));
    let (statements, order) = block(page, |page| {
        let order = match arrow {
            Some(arrow) => invoke(page, arrow, &pair, span),
            None => apply(&mut page.cx, Builtin::Spaceship, pair.to_vec(), &[], span),
        };
        to_stored(&mut page.cx, order, span)
    });
    let order = quote!(__rt::builtins::compare::arrow_order(#order));
    let sorted = quote!(__rt::Array::sorted_by(#list, |&#left, &#right| {
        #statements
        let __order = #order;
        __rt::Ok(__order)
    }));
    let sorted = page.cx.attempt(sorted, span);
    finished_list(&mut page.cx.writer, quote!(#sorted), shape)
}

/// `reduce` is a loop that assigns one variable.
fn reduced(page: &mut Emitter, items: &Items, arrow: &Arrow, initial: Val, span: Span) -> Val {
    let (mut scope, name) = (page.cx.variables.scope(), hidden(page.cx.writer.fresh("carry")));
    scope.set(&name, Variable::new(initial));
    let carry = |cx: &mut Builder| read_variable(cx, &cx.variables.scope(), &name, false, span).0;
    let traversal = items.traverse(&mut page.cx.writer);
    let turn = |page: &mut Emitter| {
        let (key, item) = items.turn(&mut page.cx, &traversal, arrow.parameters.len() > 2);
        let arguments = [carry(&mut page.cx), item, key];
        let next = invoke(page, arrow, &arguments, span);
        page.cx.variables.set(&name, Variable::new(next));
    };
    in_scope(page, scope, |page| {
        as_long_as_temporaries(page, |page| {
            repeat(page, std::slice::from_ref(&name), span, turn, |body| traversal.around(&body));
            carry(&mut page.cx)
        })
    })
}

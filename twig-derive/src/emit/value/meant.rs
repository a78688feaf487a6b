//! Reaching the value that a type [stands for](meaning()).

use quote::quote;
use twig_core::Span;

use super::{Ability, Builder, Handle, Meaning, Purpose, Step, Supplier, Val, meaning, open, select, split};
use crate::emit::report::{Mode, in_mode};
use crate::emit::writer::{Code, apart};

/// What `value` stands for, if `is_wanted` says so of its meaning. Otherwise it stays as it is.
pub fn meant_if(cx: &mut Builder, value: Val, span: Span, is_wanted: impl Fn(Meaning) -> bool + Copy) -> Val {
    let found = value.typed().and_then(|handle| Some((handle, meaning(&cx.types, &handle.shape.ty())?)));
    match found {
        Some((handle, (meaning, step))) if is_wanted(meaning) => {
            let inner = take_step(cx, handle, &step, span);
            meant_if(cx, inner, span, is_wanted)
        }
        _ => value,
    }
}

/// What `value` is to a test of its truth, or as a key.
pub fn meant(cx: &mut Builder, value: Val, span: Span) -> Val {
    meant_if(cx, value, span, |meaning| meaning != Meaning::Date)
}

/// Runs `own` on `handle`, or `other` on the next thing that it stands for, whichever serves `purpose`. `ability` is
/// what `own` needs.
pub fn own_or_meant(
    cx: &mut Builder,
    handle: &Handle,
    (purpose, ability): (Purpose, Ability),
    span: Span,
    own: impl FnOnce(&mut Builder) -> Val,
    other: impl FnOnce(&mut Builder, Val) -> Val,
) -> Val {
    let ty = handle.shape.ty();
    let has_display = || cx.types.implements(&ty, "Display");
    let found = if purpose == Purpose::Text && has_display() == Some(true) { None } else { meaning(&cx.types, &ty) };
    let Some((meaning, step)) = found else { return own(cx) };
    let (is_own, mode) = match meaning.supplier(purpose, has_display) {
        Supplier::Own => (Val::truth(true), Mode::Certain),
        Supplier::Meant => (Val::truth(false), Mode::Certain),
        Supplier::OwnIfAble => {
            let way = ability.way(&mut cx.writer, handle);
            (Val::Bool(cx.writer.bind(quote!(__rt::is_able(#way)))), Mode::Doubtful)
        }
    };
    in_mode(cx, mode, |cx| {
        select(cx, &is_own, span, own, |cx| {
            let inner = take_step(cx, handle, &step, span);
            other(cx, inner)
        })
    })
}

/// The value that one `step` from `handle` leads to.
pub fn take_step(cx: &mut Builder, handle: &Handle, step: &Step, span: Span) -> Val {
    let inside = |cx: &mut Builder, code: Code| match step {
        Step::Deref(_) => cx.writer.bind(quote!(&**#code)),
        Step::Load(_) => cx.writer.keep(quote!(#code.load(::core::sync::atomic::Ordering::Relaxed))),
        Step::Get(_) => cx.writer.keep(quote!(#code.get())),
        Step::Borrow(_) => {
            let guard = cx.attempt(quote!(__rt::borrowed(#code)), span);
            let guard = cx.writer.keep(quote!(#guard));
            cx.writer.bind(quote!(&**#guard))
        }
        Step::Decimal => cx.attempt(quote!(__rt::decimal(#code)), span),
        Step::Date(date) => {
            let (held, home) = (cx.attempt(date.conversion(&code), span), cx.writer.home());
            cx.writer.bind(quote!(__rt::Held::kept(#held, #home)))
        }
    };
    let (Step::Deref(ty) | Step::Load(ty) | Step::Get(ty) | Step::Borrow(ty)) = step else {
        let scalar = if *step == Step::Decimal { Val::Number } else { Val::Dynamic };
        return split(cx, handle, span, |cx, code| scalar(inside(cx, code)), |_, other| Val::Dynamic(other));
    };
    let code = if handle.direct {
        inside(cx, handle.code.clone())
    } else {
        let (outer, local) = (&handle.code, cx.writer.local("v"));
        let (statements, inner) = apart(cx, |cx| inside(cx, local.clone()));
        cx.writer.bind(quote!(match #outer {
            __rt::Ref::To(#local) => { #statements __rt::Ref::To(#inner) }
            __rt::Ref::Other(#local) => __rt::Ref::Other(#local),
        }))
    };
    let inner = Handle { code, shape: handle.shape.unopened_part(), direct: handle.direct };
    cx.types.confirm(&mut cx.writer, &handle.shape.ty(), "*", &inner, ty);
    open(cx, inner, ty)
}

//! Making one value fit one Rust parameter.

use quote::quote;
use twig_core::{Error, Span};
use twig_types::{Family, Kind, Type};

use super::{Abstract, Demand};
use crate::emit::report::Mode;
use crate::emit::value::{
    Ability, Builder, Handle, Meaning, Purpose, Shape, Val, convert_by, materialized, meaning, meant, meant_if,
    own_or_meant, single, to_handle, to_stored, to_text,
};
use crate::emit::writer::Code;

/// A value on its way to a parameter.
pub struct Argument<'a> {
    pub value: Val,
    /// The parameter's type, as far as it was read.
    pub ty: Type,
    pub provenance: Provenance<'a>,
    /// What templates call the function.
    pub callee: &'a str,
}

/// Where an argument comes from.
#[derive(Clone, Copy)]
pub enum Provenance<'a> {
    /// The call, counted from 1.
    Given(usize),
    /// The field of the page that the function `needs`.
    Needed(&'a str),
}

impl Argument<'_> {
    fn misfit(&self, ty: &str) -> Error {
        Error::syntax(match self.provenance {
            Provenance::Given(position) => format!("`{}` cannot take {ty} as its argument {position}", self.callee),
            Provenance::Needed(field) => format!("`{}` cannot take {ty} as the `{field}` that it needs", self.callee),
        })
    }

    /// Why the parameter's traits are sure to refuse it.
    pub fn refusal(&self, cx: &Builder) -> Option<Error> {
        let wanted = Abstract::of(&self.ty).filter(|wanted| !wanted.is_list && wanted.demand() == Demand::Other)?;
        if self.value == Val::NULL && wanted.is_object() {
            let help = format!("that parameter is a `{}`, and only an `Option` takes null", self.ty);
            return (!wanted.is_optional).then(|| self.misfit("null").with_help(help));
        }
        if self.value == Val::NULL {
            let own = wanted.traits.bounds.iter().find(|bound| bound.definition.is_local())?;
            let help = format!("null gives a generic parameter no type: make it an `Option<&dyn {own}>`");
            let takes_values = wanted.is_met(&cx.types, &cx.types.resolve_text("::twig::Value"));
            return (!takes_values).then(|| self.misfit("null").with_help(help));
        }
        let handle = self.value.typed().filter(|handle| wanted.is_borrowed && handle.shape.is_defined())?;
        let ty = handle.shape.ty();
        let unmet = wanted.unmet(&cx.types, &ty).filter(|_| implementor(cx, handle, &wanted).is_none())?;
        Some(self.misfit(&format!("a `{ty}`")).with_help(format!("implement `{unmet}` for it")))
    }

    /// Why the parameter is likely to refuse it: it is text, a number or a list, not seen to have the user's trait.
    pub fn doubt(&self, cx: &Builder) -> Option<Error> {
        let wanted = Abstract::of(&self.ty)?;
        let own = wanted.traits.bounds.iter().find(|bound| bound.definition.is_local())?;
        let may_fit = |handle: &Handle| {
            let mut types = cx.types.written(handle).into_iter().flat_map(|ty| cx.types.deref_chain(&ty));
            handle.shape.may_be_users() || wanted.is_list || types.any(|ty| wanted.is_met(&cx.types, &ty))
        };
        let fits = matches!(&self.value, Val::Rust(handle) if may_fit(handle));
        (!fits).then(|| self.misfit(&format!("a value without `{own}`")))
    }

    /// The value for `parameter`, which is the runtime's `Parameter`.
    pub fn passed(&self, cx: &mut Builder, parameter: &Code, span: Span) -> Code {
        let value = single(cx, self.value.clone(), span);
        let handle = match Abstract::of(&self.ty) {
            Some(wanted) if !wanted.is_object() => for_generic(cx, value, &wanted, parameter, span),
            Some(wanted) if wanted.is_borrowed && !wanted.is_list && !is_display(&wanted) => {
                // Only code that may be meant for other types gets here with a refusal.
                if let Some(refusal) = self.refusal(cx) {
                    cx.error_unless(Mode::Doubtful, refusal, span);
                    return Code::new(quote!(#parameter.placeholder()));
                }
                return as_object(cx, value, &wanted, parameter, span);
            }
            _ => {
                let value = as_wanted(cx, value, &self.ty, span);
                let handle = natural(cx, value, span);
                if self.may_want_layers(&handle) { with_layers(cx, handle, parameter) } else { handle }
            }
        };
        let (reference, home) = (handle.reference(), cx.writer.home());
        let way = cx.writer.way(quote!(passing(&#parameter, #reference)));
        if !handle.shape.is_mixed() {
            let help = match self.ty.is_unknown() {
                true => "compare it with the Rust function's parameters".to_owned(),
                false => format!("that parameter is a `{}`", self.ty),
            };
            cx.require(&way, &reference, self.misfit("a `{T}`").with_help(help), span);
        }
        cx.attempt(quote!(__rt::pass(#way, &#parameter, #reference, #home, __cx)), span)
    }

    /// Whether the parameter may be one of the pointers or `Option`s around `handle`, or what that dereferences to.
    fn may_want_layers(&self, handle: &Handle) -> bool {
        match self.ty.kind() {
            Kind::Unknown => matches!(self.provenance, Provenance::Needed(_)),
            // Text is made by `Display`, which may say less than `Deref` does.
            Kind::Reference { target, .. } => {
                *target.kind() != Kind::Str && *target != handle.shape.ty() && !target.is("twig-rs-core", "Value")
            }
            _ => self.ty.is("std", "Arc") || self.ty.is("std", "Rc"),
        }
    }
}

/// Whether it is a plain `&dyn Display`, which the runtime makes of any value.
fn is_display(wanted: &Abstract) -> bool {
    matches!(&wanted.traits.bounds[..], [only] if only.definition.name() == "Display") && wanted.has_one_use()
}

/// What `value` stands for, if that is the kind of thing that a `ty` holds.
fn as_wanted(cx: &mut Builder, value: Val, ty: &Type, span: Span) -> Val {
    let core = ty.peeled();
    if !value.typed().is_some_and(|handle| {
        let own = handle.shape.ty();
        !mentions(ty, &own) && meaning(&cx.types, &own).is_some()
    }) {
        return value;
    }
    let takes_dates = core.definition().is_some_and(|its| matches!(its.package(), "chrono" | "twig-rs-core"));
    match core.family() {
        Family::Primitive(_) => meant(cx, value, span),
        Family::Text => Val::Dynamic(Code::new(to_text(cx, value, span))),
        _ if takes_dates || core.is("std", "SystemTime") => meant_if(cx, value, span, |it| it == Meaning::Date),
        _ => value,
    }
}

fn mentions(ty: &Type, part: &Type) -> bool {
    ty == part || ty.arguments().iter().any(|argument| mentions(argument, part))
}

/// `value` as a handle on the most natural Rust type.
fn natural(cx: &mut Builder, value: Val, span: Span) -> Handle {
    let direct = |code| Handle { code, shape: Shape::Unknown, direct: true };
    match &value {
        Val::Rust(handle) if handle.shape == Shape::Text => return handle.clone(),
        _ if value == Val::NULL => return to_handle(cx, value, span),
        _ => {}
    }
    if let Some(text) = value.as_str() {
        return direct(Code::new(text));
    }
    if let Some(simple) = value.as_i64().or_else(|| value.as_bool()) {
        return direct(cx.writer.keep(simple));
    }
    match materialized(cx, value, span) {
        Val::Rust(handle) if matches!(&handle.shape, Shape::Listed(item) if !item.is_plain() && !item.is_made()) => {
            handle
        }
        Val::Rust(handle) if !handle.shape.is_made() => handle,
        value => {
            let scalar = to_stored(cx, value, span);
            let kept = cx.writer.keep(quote!(__rt::Scalar::to_value(#scalar)));
            Handle { code: cx.writer.bind(quote!(__rt::unless_null(#kept))), shape: Shape::Unknown, direct: false }
        }
    }
}

/// `handle`, with as many of its layers as `parameter` has.
fn with_layers(cx: &mut Builder, handle: Handle, parameter: &Code) -> Handle {
    let core = handle.reference();
    let whole = cx.types.whole(&handle).map_or_else(|| quote!(&()), |(whole, _)| quote!(#whole));
    let way = cx.writer.way(quote!(needing(&#parameter, #whole, #core)));
    Handle { code: cx.writer.bind(quote!(__rt::needed(#way, &#parameter, #whole, #core))), direct: false, ..handle }
}

/// What `handle` was opened from, if it is that which has the user's traits, as an `Arc<App>` or a `Vec<Post>` may.
fn implementor(cx: &Builder, handle: &Handle, wanted: &Abstract) -> Option<Handle> {
    let (code, ty) = cx.types.whole(handle)?;
    let is_whole = wanted.is_met(&cx.types, &ty) && !wanted.is_met(&cx.types, &handle.shape.ty());
    is_whole.then_some(Handle { code, shape: Shape::Unknown, direct: true })
}

fn for_generic(cx: &mut Builder, mut value: Val, wanted: &Abstract, parameter: &Code, span: Span) -> Handle {
    let (demand, is_single) = (wanted.demand(), wanted.has_one_use() && !wanted.is_list);
    let handle = if let Val::Rust(handle) = &value { Some(handle.clone()) } else { None };
    let is_pinned = match (demand, &handle) {
        (Demand::OwnedText | Demand::LentText, Some(handle)) if is_single && handle.shape.may_be_users() => {
            value = as_string(cx, handle, demand, span);
            true
        }
        (Demand::OwnedText | Demand::LentText | Demand::Bytes, _) => value.typed().is_none() || value.is_listed(),
        (Demand::Printing, Some(Handle { shape: Shape::Text, .. })) => true,
        (Demand::Printing, Some(handle)) if is_single && !handle.direct && !wanted.is_optional => {
            let reference = handle.reference();
            let shown = cx.attempt(quote!(__rt::Shown::new(#reference, __cx)), span);
            return Handle { code: cx.writer.keep(quote!(#shown)), shape: Shape::Unknown, direct: true };
        }
        (Demand::Printing, _) => value.as_str().is_some() || wanted.is_list && value.typed().is_none(),
        (Demand::Number(_), _) => handle.is_none_or(|handle| !handle.direct),
        (Demand::Other, Some(handle)) if wanted.is_borrowed => match implementor(cx, handle, wanted) {
            Some(whole) => return whole,
            None => false,
        },
        (Demand::Data | Demand::Other, _) => false,
    };
    if is_pinned {
        cx.writer.silent(wanted.pin(parameter));
    }
    natural(cx, value, span)
}

/// The text of one of the user's values, by the trait that the parameter names if the type has that.
fn as_string(cx: &mut Builder, handle: &Handle, demand: Demand, span: Span) -> Val {
    let ladder = if demand == Demand::OwnedText { "for_owned_text" } else { "for_lent_text" };
    let ability = Ability { ladder, ..Purpose::Text.ability() };
    let own = |cx: &mut Builder| {
        let way = ability.checked_way(cx, handle, span);
        Val::Dynamic(Code::new(convert_by(cx, &way, handle, span)))
    };
    let other = |cx: &mut Builder, inner| Val::Dynamic(Code::new(to_text(cx, inner, span)));
    own_or_meant(cx, handle, (Purpose::Text, ability), span, own, other)
}

/// A `&dyn Trait` or an `Option` of one, which only a coercion can make.
fn as_object(cx: &mut Builder, value: Val, wanted: &Abstract, parameter: &Code, span: Span) -> Code {
    if value == Val::NULL && wanted.is_optional {
        return Code::new(quote!(__rt::None));
    }
    let is_text = value.as_str().is_some() || matches!(&value, Val::Rust(handle) if handle.shape == Shape::Text);
    let handle = natural(cx, value, span);
    let is_slice = matches!(handle.shape, Shape::Sequence(_));
    let whole = implementor(cx, &handle, wanted).map(|whole| whole.code);
    let whole = whole.or_else(|| cx.types.whole(&handle).filter(|_| is_slice && handle.direct).map(|(code, _)| code));
    let mut reference = whole.as_ref().map_or_else(|| handle.reference(), |whole| quote!(__rt::Ref::To(#whole)));
    if is_text && whole.is_none() {
        let home = cx.writer.home();
        let string = cx.attempt(quote!(__rt::sized_text(#reference, #home, __cx)), span);
        reference = quote!(#string);
    }
    let object = cx.unwrapped(&quote!(__rt::typed(#reference)), span);
    let coerced = |cx: &mut Builder, argument| cx.bind_traced(quote!(#parameter.coerced(#argument)), span);
    if !wanted.is_optional {
        let object = cx.writer.bind(object);
        return coerced(cx, quote!(#object));
    }
    let object = cx.writer.bind(quote!(if #reference.is_null() { __rt::None } else { __rt::Some(#object) }));
    coerced(cx, quote!(match #object { __rt::Some(__object) => __rt::Some(__object), __rt::None => __rt::None }))
}

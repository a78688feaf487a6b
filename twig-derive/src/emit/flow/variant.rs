//! Trying the pattern of a variant: on an `Option`, on a Rust enum, or on one in serde's form.

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Fields, Pattern, PatternKind};
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};
use twig_types::{Family, Style, Type, Variant};

use super::{expect, fit, fit_values, kept_whole, misfit, present};
use crate::emit::access::{identifier, member_name};
use crate::emit::value::{
    Builder, Handle, Shape, Step, Val, check_json, is_null, meaning, not, open_member, open_reference, split, take_step,
};
use crate::emit::writer::{Code, parse_path};
use twig_core::analyze::ir;

pub(super) fn fit_variant(cx: &mut Builder, pattern: &Pattern, written: &ir::Variant, value: Val, miss: &TokenStream) {
    let span = pattern.span;
    if written.is_of_option() && !is_own_variant(cx, written, &value) {
        return fit_option(cx, pattern, written, value, miss);
    }
    let value = enum_in(cx, value, span);
    let is_json = |handle: &&Handle| handle.shape.ty().family() == Family::Json;
    match &value {
        Val::Rust(handle) if !is_json(&handle) && handle.shape.may_be_users() => {
            // A constant that stands in for the enum may name a variant without data.
            if handle.shape.is_mixed() || matches!(written.fields, Fields::Unit) {
                let typed = |cx: &mut Builder, code| {
                    fit_typed(cx, pattern, written, &Handle { code, direct: true, ..handle.clone() }, miss);
                    Val::NULL
                };
                split(cx, handle, span, typed, |cx, other| {
                    fit_tagged(cx, written, Val::Dynamic(other), miss, span);
                    Val::NULL
                });
            } else {
                let handle = present(&mut cx.writer, handle, miss);
                fit_typed(cx, pattern, written, &handle, miss);
            }
        }
        Val::Rust(Handle { shape: shape @ (Shape::Number | Shape::Bool | Shape::Sequence(_)), .. }) => {
            let what = if matches!(shape, Shape::Sequence(_)) { "a sequence" } else { "a number or a boolean" };
            misfit(cx, pattern, Error::syntax(format!("{what} has no variant `{}`", written.name.text)), span, miss);
        }
        _ => fit_tagged(cx, written, value, miss, span),
    }
}

/// Whether a bare `Some` or `None` means the variant of an enum that is not in an `Option`.
fn is_own_variant(cx: &Builder, written: &ir::Variant, value: &Val) -> bool {
    let variants = value
        .typed()
        .filter(|handle| cx.types.unopened(handle).is_none())
        .and_then(|handle| cx.types.variants(&handle.shape.ty()));
    written.owner.is_empty() && variants.into_iter().flatten().any(|variant| *variant.name == *written.name.text)
}

/// What is behind the cells and the `Deref`s of `value`, if that is an enum.
fn enum_in(cx: &mut Builder, value: Val, span: Span) -> Val {
    let Some(handle) = value.typed() else { return value };
    let (ty, is_enum) = (handle.shape.ty(), |ty: &Type| cx.types.variants(ty).is_some());
    let step = match cx.types.deref_chain(&ty).get(1..) {
        _ if is_enum(&ty) => None,
        Some(targets) if targets.iter().any(is_enum) => Some(Step::Deref(targets[0].clone())),
        _ => meaning(&cx.types, &ty).map(|(_, step)| step),
    };
    let Some(step) = step else { return value };
    let inner = take_step(cx, handle, &step, span);
    enum_in(cx, inner, span)
}

fn fit_option(cx: &mut Builder, pattern: &Pattern, written: &ir::Variant, value: Val, miss: &TokenStream) {
    let is_some = &*written.name.text == "Some";
    let inner = match &written.fields {
        Fields::Unit => None,
        Fields::Tuple(items) if is_some && items.placed(1).is_some() => items.patterns.first(),
        Fields::Tuple(_) | Fields::Named { .. } => {
            return misfit(cx, pattern, Error::syntax("an `Option` is `None` or `Some(value)`"), pattern.span, miss);
        }
    };
    let unopened = if let Val::Rust(handle) = &value { cx.types.unopened(handle) } else { None };
    let Some((option, ty)) = unopened.and_then(|(code, ty)| option_in(quote!(#code), &ty)) else {
        let is_null = is_null(&mut cx.writer, &value);
        let holds = if is_some { not(&mut cx.writer, is_null) } else { is_null };
        expect(&mut cx.writer, &holds, miss);
        return match inner {
            Some(Pattern { kind: PatternKind::Variant(nested), .. })
                if nested.is_of_option() && !is_own_variant(cx, nested, &value) =>
            {
                let error = Error::syntax("here `None` and `Some(None)` are both null");
                misfit(cx, pattern, error.with_help("match on the field or the method itself"), pattern.span, miss);
            }
            inner => inner.into_iter().for_each(|inner| fit(cx, inner, value.clone(), miss)),
        };
    };
    if !is_some {
        return cx.writer.silent(quote!(let __rt::None = #option else { #miss };));
    }
    let content = cx.writer.local("v");
    cx.writer.silent(quote!(let __rt::Some(#content) = #option else { #miss };));
    if let Some(inner) = inner {
        let content = open_reference(cx, content, &ty);
        fit(cx, inner, content, miss);
    }
}

/// A reference to the `Option` behind the pointers of `reference`, and the type in it.
fn option_in(reference: TokenStream, ty: &Type) -> Option<(TokenStream, Type)> {
    match ty.family() {
        Family::Pointer(inner) => option_in(quote!(&**#reference), inner),
        Family::Optional(inner) if ty.is("std", "Option") => Some((reference, inner.clone())),
        _ => None,
    }
}

/// The Rust path of the variant, and the variant if its enum was read.
fn find_variant(cx: &mut Builder, written: &ir::Variant, ty: &Type) -> Result<(TokenStream, Option<Variant>), Error> {
    let (name, owner) =
        (&*written.name.text, written.owner.iter().map(|segment| &*segment.text).collect::<Vec<_>>().join("::"));
    let path = |owner: &str| {
        parse_path(&format!("{owner}::{name}")).ok_or_else(|| Error::syntax(format!("`{name}` cannot be a variant")))
    };
    let (Some(definition), Some(mut variants)) = (ty.definition(), cx.types.variants(ty)) else {
        return match (&*owner, name) {
            _ if !ty.is_unknown() && cx.types.knows_fields(ty) => {
                Err(Error::syntax(format!("`{ty}` is not an enum, so it has no variant `{name}`")))
            }
            ("", "Ok" | "Err") => Ok((path("::core::result::Result")?, None)),
            ("", _) => Err(Error::syntax("the derive cannot read the type of this value").with_help(format!(
                "write the variant with its enum, as in `Kind::{name}`, and import that beside the page"
            ))),
            _ => Ok((path(&owner)?, None)),
        };
    };
    let is_its_enum = || cx.types.resolve_text(&owner).definition() == Some(definition);
    if written.owner.last().is_some_and(|last| *last.text != *definition.name() && !is_its_enum()) {
        return Err(
            Error::syntax(format!("this value is a `{ty}`, not a `{owner}`")).suggesting(&owner, [definition.name()])
        );
    }
    variants.retain(|variant| variant.name != name || cx.types.exists(&variant.conditions) != Some(false));
    let Some(variant) = variants.iter().find(|variant| variant.name == name) else {
        let (error, known) = (Error::syntax(format!("`{ty}` has no variant `{name}`")), || {
            variants.iter().map(|variant| &*variant.name)
        });
        return Err(match twig_core::suggest::nearest(name, known()) {
            Some(_) => error.suggesting(name, known()),
            None => error.with_help(format!("it has `{}`", known().take(12).collect::<Vec<_>>().join("`, `"))),
        });
    };
    let unnameable = || Error::syntax(format!("`{ty}` cannot be named from this page's module")).with_help("export it");
    Ok((path(&cx.types.path_to(definition).ok_or_else(unnameable)?)?, Some(variant.clone())))
}

/// The fields that `written` has a pattern for, by name or position, or else what is wrong with them and where.
fn named_fields<'p>(written: &'p ir::Variant, variant: &Variant) -> Result<Vec<(String, &'p Pattern)>, (Error, Span)> {
    let (name, names) = (&variant.name, || variant.fields.iter().map(|field| &*field.name));
    let wrong = |message: String| {
        let inside = match variant.style {
            Style::Unit => String::new(),
            Style::Tuple => format!("({})", vec!["_"; variant.fields.len()].join(", ")),
            Style::Named => format!(" {{ {} }}", names().collect::<Vec<_>>().join(", ")),
        };
        (Error::syntax(message).with_help(format!("write `{name}{inside}`")), written.name.span)
    };
    match (&written.fields, variant.style) {
        (Fields::Unit, _) => Ok(Vec::new()),
        (Fields::Tuple(items), Style::Tuple) => {
            let (own, given) = (variant.fields.len(), items.patterns.len());
            let placed = items
                .placed(own)
                .ok_or_else(|| wrong(format!("the pattern has {given} fields, but the variant `{name}` has {own}")))?;
            Ok(placed.map(|(position, pattern)| (position.to_string(), pattern)).collect())
        }
        (Fields::Named { fields, .. }, Style::Named) => {
            let found = fields.iter().map(|(field, pattern)| {
                let spellings = [field.text.to_string(), snake_case(&field.text)];
                let error = || {
                    Error::syntax(format!("the variant `{name}` has no field `{}`", field.text))
                        .suggesting(&field.text, names())
                };
                let own = spellings.into_iter().find(|spelling| names().any(|own| own == spelling));
                own.map(|own| (own, pattern)).ok_or_else(|| (error(), field.span))
            });
            found.collect()
        }
        (Fields::Tuple(_) | Fields::Named { .. }, Style::Unit) => {
            Err(wrong(format!("the variant `{name}` holds no data")))
        }
        (Fields::Tuple(_), Style::Named) => Err(wrong(format!("the fields of `{name}` have names"))),
        (Fields::Named { .. }, Style::Tuple) => Err(wrong(format!("the fields of `{name}` go by position"))),
    }
}

/// The same for a variant that was not read, which is left to rustc.
fn unread_fields(written: &ir::Variant) -> Result<Vec<(String, &Pattern)>, (Error, Span)> {
    match &written.fields {
        Fields::Unit => Ok(Vec::new()),
        Fields::Tuple(items) if items.rest.is_some_and(|before| before < items.patterns.len()) => {
            Err((Error::syntax("the derive cannot read this variant, so `..` has to come last"), written.name.span))
        }
        Fields::Tuple(items) => {
            Ok(items.patterns.iter().enumerate().map(|(position, pattern)| (position.to_string(), pattern)).collect())
        }
        Fields::Named { fields, .. } => {
            let named = fields.iter().map(|(field, pattern)| match identifier(&field.text) {
                Some(_) => Ok((field.text.to_string(), pattern)),
                None => Err((Error::syntax(format!("`{}` cannot be a field", field.text)), field.span)),
            });
            named.collect()
        }
    }
}

/// Tries `written` on a `&T`.
fn fit_typed(cx: &mut Builder, pattern: &Pattern, written: &ir::Variant, subject: &Handle, miss: &TokenStream) {
    let ty = subject.shape.ty();
    let found =
        find_variant(cx, written, &ty).map_err(|error| (error, written.name.span)).and_then(|(path, variant)| {
            Ok((
                path,
                variant.as_ref().map_or_else(|| unread_fields(written), |variant| named_fields(written, variant))?,
                variant,
            ))
        });
    let (path, fields, variant) = match found {
        Ok(found) => found,
        Err((error, span)) => return misfit(cx, pattern, error, span, miss),
    };
    let (code, members) = (&subject.code, fields.iter().map(|(name, _)| member_name(name)));
    let locals: Vec<_> = fields.iter().map(|_| cx.writer.local("v")).collect();
    let rust = quote!(#path { #(#members: #locals,)* .. });
    let rust = if variant.is_some() {
        quote!(#rust = #code)
    } else {
        let found = cx
            .bind_traced(quote!(if let #rust = #code { __rt::Some((#(#locals,)*)) } else { __rt::None }), pattern.span);
        quote!(__rt::Some((#(#locals,)*)) = #found)
    };
    cx.writer.silent(quote!(let #rust else { #miss };));
    for ((name, pattern), local) in
        fields.iter().zip(locals).filter(|((_, pattern), _)| !matches!(pattern.kind, PatternKind::Any))
    {
        let field = variant.iter().flat_map(|variant| &variant.fields).find(|field| field.name == *name);
        let (field, member) =
            (field.map_or_else(Type::unknown, |field| field.ty.clone()), format!("{}.{name}", written.name.text));
        let value = if check_json(cx, &field, pattern.span) {
            open_member(cx, local, &field, (&ty, &member))
        } else {
            Val::Faulty
        };
        fit(cx, pattern, value, miss);
    }
}

/// Tries `written` on a dynamic value, as the interpreter does.
fn fit_tagged(cx: &mut Builder, written: &ir::Variant, value: Val, miss: &TokenStream, span: Span) {
    let (value, name, tagged) = (kept_whole(cx, value, span), &*written.name.text, cx.writer.local("v"));
    let found = cx.attempt(quote!(__rt::builtins::variants::variant(__cx, #value, #name)), span);
    cx.writer.silent(quote!(let __rt::Some(#tagged) = #found else { #miss };));
    let fit_part = |cx: &mut Builder, pattern: &Pattern, part: TokenStream| {
        let part = cx.attempt(part, pattern.span);
        fit(cx, pattern, Val::Dynamic(Code::new(quote!(#part.as_scalar()))), miss);
    };
    match &written.fields {
        Fields::Unit => {}
        Fields::Tuple(items) => match (&items.patterns[..], items.rest) {
            ([], _) => {}
            ([only], None) => fit_part(cx, only, quote!(#tagged.content())),
            (all, rest) => {
                let (count, has_rest) = (all.len(), rest.is_some());
                let values = cx.attempt(quote!(#tagged.items_for(#count, #has_rest)), span);
                fit_values(cx, items, &values, miss);
            }
        },
        Fields::Named { fields, .. } => {
            for (field, pattern) in fields {
                let field = &*field.text;
                fit_part(cx, pattern, quote!(#tagged.field(__cx, #field)));
            }
        }
    }
}

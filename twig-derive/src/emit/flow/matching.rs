//! `match`.
//!
//! ```text
//! 'all: {
//!     'arm: { let Entry::Note(text) = entry else { break 'arm }; if !guard { break 'arm } ...; break 'all }
//!     return error;
//! }
//! ```

use proc_macro2::TokenStream;
use quote::quote;
use twig_core::analyze::ir::{Match, Pattern, PatternKind};
use twig_core::{Error, Span};
use twig_types::Type;

use super::{fit, statements, uncovered};
use crate::emit::Emitter;
use crate::emit::expr::{condition, evaluate};
use crate::emit::report::{Mode, in_mode};
use crate::emit::sight::observe;
use crate::emit::value::{Builder, Builds, Val, arm, merge, to_stored};
use crate::emit::writer::{Writes, block};

pub(super) fn matching(page: &mut Emitter, tag: &Match) -> Val {
    let wants_result = tag.arms.iter().any(|arm| is_of_result(&arm.pattern));
    let outer = page.cx.types.keep_result_of(wants_result.then_some(tag.value.span));
    let value = evaluate(page, &tag.value);
    page.cx.types.keep_result_of(outer);

    let errors = page.cx.diagnostics.error_count();
    let (error, site) = (no_arm(&mut page.cx, &value, tag.span), page.location().site(tag.value.span));
    first_fit(page, &tag.arms, quote!(#error return __rt::fail(__error, #site);), tag.span, |page, arm, miss| {
        let outer = page.cx.variables.scope();
        observe(page, Some(&value), arm.pattern.span);
        fit(&mut page.cx, &arm.pattern, value.clone(), miss);
        if let Some(guard) = &arm.guard {
            let holds = condition(page, guard).to_bool();
            page.cx.writer.silent(quote!(if !#holds { #miss }));
        }
        statements(page, &arm.body);
        arm.pattern.bindings().into_iter().for_each(|(name, _)| page.cx.variables.restore(name, &outer));
    });
    if page.cx.diagnostics.error_count() == errors && !page.cx.diagnostics.is(Mode::Doubtful) {
        check_coverage(&mut page.cx, tag, &value);
    }
    Val::NULL
}

fn is_of_result(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Variant(variant) => matches!(&*variant.name.text, "Ok" | "Err"),
        PatternKind::Alternatives(all) => all.iter().any(is_of_result),
        PatternKind::Any | PatternKind::Binding(_) | PatternKind::Literal(_) | PatternKind::Sequence(_) => false,
    }
}

/// Statements that declare `__error`, for a `value` that no arm fits.
fn no_arm(cx: &mut Builder, value: &Val, span: Span) -> TokenStream {
    if value.holds_types() {
        return quote!(let __error = __rt::no_typed_arm(););
    }
    let (statements, scalar) = block(cx, |cx| in_mode(cx, Mode::Guessed, |cx| to_stored(cx, value.clone(), span)));
    quote!(#statements let __error = __rt::builtins::variants::no_arm(&__rt::Scalar::to_value(#scalar));)
}

/// Runs the first of `all` for which `emit` does not run the statement that it is given, or else `otherwise`, which
/// has to leave.
pub(super) fn first_fit<C: Builds, T>(
    cx: &mut C,
    all: &[T],
    otherwise: TokenStream,
    span: Span,
    mut emit: impl FnMut(&mut C, &T, &TokenStream),
) {
    let [whole, one] = ["all", "arm"]
        .map(|prefix| syn::Lifetime::new(&format!("'{}", cx.writer().fresh(prefix)), proc_macro2::Span::call_site()));
    let miss = quote!(break #one;);
    let mut arms: Vec<_> = all
        .iter()
        .map(|item| {
            arm(cx, |cx| {
                emit(cx, item, &miss);
                Val::NULL
            })
        })
        .collect();
    if !arms.is_empty() {
        merge(cx.builder(), &mut arms, span);
    }
    let bodies = arms.into_iter().map(|arm| arm.statements);
    cx.writer()
        .push(quote!(#[allow(irrefutable_let_patterns)] #whole: { #(#one: { #bodies break #whole; })* #otherwise }));
}

/// Reports a variant that no arm covers.
fn check_coverage(cx: &mut Builder, tag: &Match, value: &Val) {
    let patterns: Vec<_> = tag.arms.iter().filter(|arm| arm.guard.is_none()).map(|arm| &arm.pattern).collect();
    let has_else = patterns.iter().any(|pattern| matches!(pattern.kind, PatternKind::Any | PatternKind::Binding(_)));
    let is_unread = value.typed().is_some_and(|handle| handle.shape.is_unread());
    let is_of_enum =
        |pattern: &&Pattern| matches!(&pattern.kind, PatternKind::Variant(variant) if !variant.is_of_option());
    let error = if is_unread
        && !has_else
        && tag.arms.iter().map(|arm| &arm.pattern).any(|pattern| is_of_enum(&pattern) && !is_of_result(pattern))
    {
        Error::syntax("the derive cannot read this enum, so it cannot tell that each variant has an arm")
            .with_help("add an `else`")
    } else {
        let ty = matched_type(cx, value);
        let Some(missing) = uncovered(&mut cx.types, &patterns, &ty) else { return };
        let has_guards = patterns.len() < tag.arms.len();
        let note = has_guards.then_some("an arm with a guard covers nothing");
        let error = Error::syntax(format!("no arm of this `match` covers `{missing}`"));
        note.into_iter().fold(error, Error::with_note).with_help(format!("add `{{% when {missing} %}}`, or an `else`"))
    };
    cx.error(error, tag.span);
}

/// The type of `value` before it was opened, as far as that is known.
fn matched_type(cx: &Builder, value: &Val) -> Type {
    match value {
        Val::Rust(handle) => cx.types.unopened(handle).map_or_else(|| handle.shape.ty(), |(_, ty)| ty),
        Val::Bool(_) => Type::primitive("bool"),
        Val::Array(entries) => {
            twig_types::Kind::Tuple(entries.iter().map(|(_, item)| matched_type(cx, item)).collect()).into()
        }
        _ => Type::unknown(),
    }
}

//! One print of a value, and what its expression says about how much escaping it still needs.

use super::place::States;
use super::steps;
use crate::analyze::ir::{Callee, Covered, Expr, ExprKind, Literal};
use crate::contextual::{Step, names};
use crate::vocabulary::Builtin;
use crate::{Error, Result, Strategy};

/// The built-in that gives `value`, if one does.
pub(in crate::analyze) fn builtin_of(value: &Expr) -> Option<Builtin> {
    let ExprKind::Call(call) = &value.kind else { return None };
    if let Callee::Builtin(builtin) = call.callee { Some(builtin) } else { None }
}

/// Whether the template has chosen the escaping of `value` itself.
pub(super) fn is_explicit(value: &Expr) -> bool {
    matches!(&value.kind, ExprKind::Escape(escape) if escape.forced) || builtin_of(value) == Some(Builtin::Escape)
}

/// The steps for `value`, which needs no escaping for the strategies that are `covered`.
pub(super) fn steps(value: &Expr, covered: Covered, place: &States) -> Result<Vec<Step>> {
    let wanted = steps::for_place(place);
    let is_html = matches!(wanted.as_deref(), Ok([Step::Html | Step::Inert]));
    if is_explicit(value) {
        // As in any other mode, `html` follows another strategy. It changes only what one of the user's gives.
        let is_done = !is_html || covered.has(Strategy::Html);
        return Ok(if is_done { Vec::new() } else { vec![Step::Html] });
    }
    if is_html && value.is_never_text() {
        return Ok(Vec::new());
    }
    let mut steps = wanted?;
    let builtin = builtin_of(value);
    match steps[..] {
        [Step::Json, ..] if builtin == Some(Builtin::JsonEncode) => steps[0] = Step::JsonText,
        [Step::Escape(Strategy::Url), ..] if builtin == Some(Builtin::UrlEncode) => drop(steps.remove(0)),
        [Step::Escape(strategy), ..] if covered.has(strategy) => drop(steps.remove(0)),
        [Step::Json, ..] if covered.has(Strategy::Js) => drop(steps.remove(0)),
        [Step::Css, ..] if covered.has(Strategy::Css) => drop(steps.remove(0)),
        [Step::Html, ..] if covered.has(Strategy::Html) => drop(steps.remove(0)),
        [Step::Name { .. }, ..] if covered.has(Strategy::HtmlAttr) => steps.clear(),
        [Step::Name { .. }, ..] if builtin == Some(Builtin::HtmlAttr) => {
            let error =
                Error::syntax("`html_attr` escapes for HTML alone, so it would let a script or any address through");
            return Err(
                error.with_help("write the attributes in the template, or add `|raw` if no visitor can choose one")
            );
        }
        [Step::Name { .. }, ..] => check_name(value)?,
        [Step::Json | Step::Css, ..] if builtin == Some(Builtin::Spaceless) => {
            let error =
                Error::syntax(format!("`spaceless` gives markup, which would be a string in {}", place.describe()));
            return Err(error.with_help("put it around the whole element"));
        }
        _ if covered.has(Strategy::Html) => steps.insert(0, Step::Markup),
        _ => {}
    }
    Ok(steps)
}

/// Refuses now what could only be refused while rendering.
fn check_name(value: &Expr) -> Result<()> {
    let ExprKind::Concat(parts) = &value.kind else { return Ok(()) };
    let is_unfit = |part: &Expr| matches!(&part.kind, ExprKind::Literal(Literal::Text(text)) if !text.chars().all(names::is_plain));
    if parts.iter().any(is_unfit) {
        let error = Error::syntax("a value in a tag has to be a plain name, which this one never is");
        return Err(error.with_help("write the attribute in the template: `{% if x %}title=\"{{ x }}\"{% endif %}`"));
    }
    Ok(())
}

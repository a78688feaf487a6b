//! A variable and the attributes after it.

use twig_core::Span;
use twig_core::analyze::ir::{Access, Attribute, Expr, ExprKind};

use super::{evaluate, evaluate_entries, evaluate_kind};
use crate::emit::Emitter;
use crate::emit::access::{Absence, Asking, attribute, call_method};
use crate::emit::sight::observe;
use crate::emit::value::{Val, read_variable};

/// The value of a chain, and whether all of it exists.
pub(super) fn chain(page: &mut Emitter, expression: &Expr, absence: Absence) -> (Val, Val) {
    link(page, expression, absence, false)
}

/// The value of what is looped over, filtered, or has an attribute read. It is never meant to be a getter's yes or no.
pub fn container(page: &mut Emitter, expression: &Expr) -> Val {
    link(page, expression, Absence::Error, true).0
}

fn link(page: &mut Emitter, expression: &Expr, absence: Absence, is_container: bool) -> (Val, Val) {
    let absence =
        if page.templates.config.strict_variables || absence == Absence::Expected { absence } else { Absence::Lenient };
    let (span, mut defined) = (expression.span, Val::Faulty);
    let value = page.step(span, |page| {
        let value;
        (value, defined) = if let ExprKind::Variable(name) = &expression.kind {
            observe(page, None, span);
            let scope = page.cx.variables.scope();
            read_variable(&mut page.cx, &scope, name, absence == Absence::Error, span)
        } else if let ExprKind::Attribute(attribute) = &expression.kind {
            last_link(page, attribute, absence, is_container, span)
        } else {
            (evaluate_kind(page, expression), Val::truth(true))
        };
        value
    });
    (value, defined)
}

fn last_link(page: &mut Emitter, written: &Attribute, absence: Absence, is_container: bool, span: Span) -> (Val, Val) {
    let (object, _) = link(page, &written.object, absence, true);
    observe(page, Some(&object), span);
    if object == Val::NULL && (written.null_safe || absence != Absence::Error) {
        return (Val::NULL, Val::truth(false));
    }
    let key = evaluate(page, &written.key);
    let is_index = matches!(written.access, Access::Index);
    let asking = Asking { is_index, absence, null_safe: written.null_safe, is_container };
    match &written.access {
        Access::Call(arguments) => {
            let arguments = evaluate_entries(page, arguments);
            call_method(&mut page.cx, object, key, arguments, asking, span)
        }
        Access::Any | Access::Index => attribute(&mut page.cx, object, key, asking, span),
    }
}

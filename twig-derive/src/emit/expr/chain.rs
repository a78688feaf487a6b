//! A variable and the attributes after it.

use twig_core::Span;
use twig_core::analyze::ir::{Access, Attribute, Expr, ExprKind, INVOKE};

use super::{evaluate, evaluate_entries, evaluate_kind, invoked};
use crate::emit::Emitter;
use crate::emit::access::{Absence, Asking, attribute, call_method};
use crate::emit::sight::{foresee, observe};
use crate::emit::value::{Val, read_variable, warn_of_near_miss};

/// The value of a chain, and whether all of it exists.
pub(super) fn chain(page: &mut Emitter, expression: &Expr, absence: Absence) -> (Val, Val) {
    link(page, expression, absence, false)
}

/// The value of what is looped over, filtered, or has an attribute read. It is never meant to be a getter's yes or no.
pub fn container(page: &mut Emitter, expression: &Expr) -> Val {
    link(page, expression, Absence::Error, true).0
}

fn link(page: &mut Emitter, expression: &Expr, absence: Absence, is_container: bool) -> (Val, Val) {
    let (span, mut defined) = (expression.span, Val::Faulty);
    let value = page.step(span, |page| {
        let value;
        (value, defined) = if let ExprKind::Variable(name) = &expression.kind {
            observe(page, None, span);
            let scope = page.cx.variables.scope();
            let is_strict = configured(page, absence) == Absence::Error;
            let (value, defined) = read_variable(&mut page.cx, &scope, name, is_strict, span);
            if absence == Absence::Error && !is_strict && defined == Val::truth(false) {
                warn_of_near_miss(&mut page.cx, &scope, name, span);
            }
            (value, defined)
        } else if let ExprKind::Attribute(attribute) = &expression.kind {
            last_link(page, attribute, absence, is_container, span)
        } else {
            (evaluate_kind(page, expression), Val::truth(true))
        };
        value
    });
    (value, defined)
}

/// What `absence` comes to under `strict_variables`.
fn configured(page: &Emitter, absence: Absence) -> Absence {
    if page.templates.config.strict_variables || absence == Absence::Expected { absence } else { Absence::Lenient }
}

fn last_link(page: &mut Emitter, written: &Attribute, absence: Absence, is_container: bool, span: Span) -> (Val, Val) {
    let (object, _) = link(page, &written.object, absence, true);
    let absence = configured(page, absence);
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
            if matches!(object, Val::Arrow(_)) && key.as_literal() == Some(INVOKE) {
                return (invoked(page, &object, arguments, span), Val::truth(true));
            }
            call_method(&mut page.cx, object, key, arguments, asking, span)
        }
        Access::Any | Access::Index => {
            foresee(page, &object, &key, asking, span);
            attribute(&mut page.cx, object, key, asking, span)
        }
    }
}

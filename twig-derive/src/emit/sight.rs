//! Tells an editor what is known at its cursor.

use twig_core::Span;
use twig_core::analyze::ir::Literal;

use super::Emitter;
use super::value::{Val, literal_text};
use crate::inspect::{Known, Sight};

/// Notes the variable at `span`, or the attribute of `object` there, if an editor's cursor is on it.
pub fn observe(page: &mut Emitter, object: Option<&Val>, span: Span) {
    let source = page.cx.diagnostics.location().source();
    let Some(watch) = page.templates.watch.as_mut().filter(|watch| watch.wants(source, span)) else { return };
    let scope = page.cx.variables.scope();
    let value = |name: &str| scope.get(name).map_or(Known::Unknown, |variable| known(&variable.value));
    let variables = scope.names().iter().map(|name| (name.to_string(), value(name))).collect();
    watch.sights.push(Sight { object: object.map(known), variables });
}

fn known(value: &Val) -> Known {
    match value {
        Val::Bool(_) | Val::Const(Literal::Bool(_)) => Known::Kind("boolean"),
        Val::Int(_) | Val::Number(_) | Val::Const(Literal::Int(_) | Literal::Float(_)) => Known::Kind("number"),
        Val::Text(..) | Val::Const(Literal::Text(_)) => Known::Kind("string"),
        Val::Loop(_) => Known::Kind("loop"),
        Val::Array(entries) => {
            Known::Keys(entries.iter().filter_map(|(key, item)| Some((literal_text(key)?, known(item)))).collect())
        }
        _ => Known::Unknown,
    }
}

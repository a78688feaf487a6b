//! Tells an editor what is known at its cursor, and what rustc is going to say.

use twig_core::Span;
use twig_core::analyze::ir::Literal;
use twig_types::{Access, Family};

use super::Emitter;
use super::access::Asking;
use super::report::Mode;
use super::value::{Handle, Shape, Shared, Types, Val, literal_text};
use crate::inspect::{Known, Sight};

/// Notes the variable at `span`, or the attribute of `object` there, if an editor's cursor is on it.
pub fn observe(page: &mut Emitter, object: Option<&Val>, span: Span) {
    let source = page.cx.diagnostics.location().source();
    let Some(watch) = page.templates.watch.as_mut().filter(|watch| watch.wants(source, span)) else { return };
    let (scopes, types) = ([page.cx.variables.scope(), page.cx.variables.global_fields()], &page.cx.types);
    let value = |name: &str| {
        let mut layers = scopes
            .iter()
            .flat_map(|scope| std::iter::once(scope).chain(scope.underlays().map(|underlay| &underlay.below)));
        layers.find_map(|scope| scope.get(name)).map_or(Known::Unknown, |variable| known(types, &variable.value))
    };
    let [own, global] = scopes.each_ref().map(|scope| scope.names());
    let names = own.iter().chain(global.iter().filter(|name| !own.contains(name)));
    let variables = names.map(|name| (name.to_string(), value(name))).collect();
    watch.sights.push(Sight { object: object.map(|object| known(types, object)), variables });
}

/// Notes the page's global fields, which the linter has to know in macros.
pub fn note_globals(page: &mut Emitter) {
    if let Some(watch) = &mut page.templates.watch {
        watch.globals = page.cx.variables.global_fields().names().iter().map(|name| name.to_string()).collect();
    }
}

/// Only rustc knows all the methods of the standard library, and an editor has no rustc. It is told of two slips that
/// are surely none of them: an item's field on its sequence, and `length` as an attribute.
pub fn foresee(page: &mut Emitter, object: &Val, key: &Val, asking: Asking, span: Span) {
    let (Some(_), Val::Rust(Handle { shape, .. }), Some(name)) = (&page.templates.watch, object, key.as_literal())
    else {
        return;
    };
    let (cx, ty) = (&mut page.cx, shape.ty());
    let is_field = |item| matches!(cx.types.access(item, name, None), Access::Field { .. });
    let is_slip = match (shape, ty.family()) {
        (Shape::Text | Shape::Sequence(_), _) if matches!(name, "length" | "size" | "count") => true,
        (Shape::Sequence(item), _) => is_field(item.peeled()),
        (Shape::Read(_), Family::Sequence(item) | Family::Set(item)) => is_field(item.peeled()),
        _ => false,
    };
    if is_slip
        && asking.is_strict()
        && !asking.is_index
        && !cx.diagnostics.is(Mode::Doubtful)
        && let Access::Open(open) = cx.types.access(&ty, name, None)
    {
        cx.diagnostics.error(open.error, span);
    }
}

fn known(types: &Types, value: &Val) -> Known {
    match value {
        Val::Bool(_) | Val::Const(Literal::Bool(_)) => Known::Kind("boolean"),
        Val::Int(_) | Val::Number(_) | Val::Const(Literal::Int(_) | Literal::Float(_)) => Known::Kind("number"),
        Val::Text(..) | Val::Const(Literal::Text(_)) => Known::Kind("string"),
        Val::Const(Literal::Null) => Known::Kind("null"),
        Val::Loop(_) => Known::Loop,
        Val::Array(entries) if entries.iter().all(|(key, _)| matches!(key, Literal::Int(_))) => Known::Kind("sequence"),
        Val::Array(entries) => {
            let entry = |(key, item): &(Literal, Val)| Some((literal_text(key)?, known(types, item)));
            Known::Keys(entries.iter().filter_map(entry).collect())
        }
        Val::Field(_, Shared(written)) => Known::Rust(types.resolve(written)),
        Val::Rust(handle @ Handle { shape, .. }) => types.written(handle).map_or_else(|| of_shape(shape), Known::Rust),
        Val::Either(_, shapes) => Known::Either(shapes.iter().map(of_shape).collect()),
        Val::Owned(_, _, Some(_)) => Known::Kind("sequence"),
        Val::Enum(path) => types.type_named(path).found().map_or(Known::Unknown, Known::Variants),
        Val::Faulty | Val::Dynamic(_) | Val::Arrow(_) | Val::Context(_) | Val::Loaded(_) | Val::Owned(..) => {
            Known::Unknown
        }
    }
}

fn of_shape(shape: &Shape) -> Known {
    match shape {
        Shape::Number => Known::Kind("number"),
        Shape::Listed(_) => Known::Kind("sequence"),
        Shape::Record(fields) => {
            Known::Keys(fields.iter().map(|(key, field)| (key.to_string(), of_shape(field))).collect())
        }
        shape if shape.ty().is_unknown() => Known::Unknown,
        shape => Known::Rust(shape.ty()),
    }
}

//! Importing and calling macros.

use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::ir::{ExprKind, ImportId, Literal, Macro, MacroCall, Name};
use twig_core::analyze::link::{self, Linked};
use twig_core::analyze::scope::VARARGS;
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::{address, enter, with_parent, with_template};
use crate::emit::Emitter;
use crate::emit::access::{Asking, attribute};
use crate::emit::builtins::apply;
use crate::emit::expr::{evaluate, evaluate_entries};
use crate::emit::flow::last_statements;
use crate::emit::report::{Chain, Location, Mode, at_location};
use crate::emit::value::{Builder, Part, Val, Variable, array, assign, hidden, known_entries, read_variable, select};
use twig_core::analyze::bind::{MacroArguments, macro_arguments};

/// What to do with a template, and the macro if it has it.
type OnMacro<'f> = &'f dyn Fn(&mut Emitter, &Arc<Linked>, Option<&Macro>) -> Val;

/// The arguments of one call.
struct Bound {
    /// The value of each parameter, and whether it is given.
    given: Vec<(Val, Val)>,
    varargs: Val,
}

/// The variable that holds the name of a computed import.
fn import_variable(template: &Arc<Linked>, id: ImportId) -> Name {
    hidden(format_args!("import {} {}", address(template), id.0))
}

pub fn import(page: &mut Emitter, id: ImportId) {
    let template = Arc::clone(&page.location().template);
    let name = &template.module.imports[id.0];
    let value = evaluate(page, name);
    if matches!(name.kind, ExprKind::Literal(_)) {
        with_template(page, value, name.span, &|_, _| Val::NULL);
    } else {
        assign(&mut page.cx, &import_variable(&template, id), value);
    }
}

/// Runs `emit` on the template that defines the macro of `call`, or on the first that was searched for it.
fn with_macro(page: &mut Emitter, call: &MacroCall, span: Span, emit: OnMacro) -> Val {
    let (Location { template, chain, .. }, scope) = (page.location().clone(), page.cx.variables.scope());
    let Some(id) = call.import else { return search_macro(page, &template, &chain, &template, call, emit) };
    // An import whose tag never ran, as in a file of macros, runs now.
    let (held, is_held) = read_variable(&mut page.cx, &scope, &import_variable(&template, id), false, span);
    let name = &template.module.imports[id.0];
    let value = if is_held == Val::truth(false) { evaluate(page, name) } else { held };
    with_template(page, value, name.span, &|page, source| {
        search_macro(page, source, &Chain::from([]), source, call, emit)
    })
}

fn search_macro(
    page: &mut Emitter,
    template: &Arc<Linked>,
    chain: &Chain,
    first: &Arc<Linked>,
    call: &MacroCall,
    emit: OnMacro,
) -> Val {
    match template.module.macro_named(&call.name) {
        None if template.module.parent.is_some() => with_parent(page, template, chain, &|page, parent, chain| {
            search_macro(page, parent, chain, first, call, emit)
        }),
        None => emit(page, first, None),
        found => emit(page, template, found),
    }
}

pub fn is_macro_defined(page: &mut Emitter, call: &MacroCall, span: Span) -> Val {
    with_macro(page, call, span, &|_, _, definition| Val::truth(definition.is_some()))
}

pub fn call_macro(page: &mut Emitter, call: &MacroCall, span: Span) {
    let parts = evaluate_entries(page, &call.arguments);
    with_macro(page, call, span, &|page, template, definition| {
        let Some(definition) = definition else {
            let error =
                link::no_macro(template.module.source.name(), &call.name, template.module.macro_indices.names());
            return page.cx.error_unless(Mode::Guessed, error, span);
        };
        match bound(&mut page.cx, definition, &parts, span) {
            Ok(arguments) => run_macro(page, template, definition, arguments, span),
            Err(error) => page.cx.error_unless(Mode::Guessed, error, span),
        }
    });
}

fn bound(cx: &mut Builder, definition: &Macro, parts: &[Part], span: Span) -> Result<Bound, Error> {
    let Some(entries) = known_entries(parts) else { return Ok(bound_at_run_time(cx, definition, parts, span)) };
    let named = entries
        .iter()
        .map(|(key, value)| (if let Literal::Text(name) = key { Some(name.clone()) } else { None }, value.clone()));
    let MacroArguments { parameters, varargs } = macro_arguments(definition, named)?;
    let given = parameters.into_iter().map(|value| (value.clone().unwrap_or(Val::NULL), Val::truth(value.is_some())));
    let varargs = varargs.into_iter().map(|(name, value)| match name {
        Some(name) => Part::Pair(Val::text(&name), value),
        None => Part::Item(value),
    });
    Ok(Bound { given: given.collect(), varargs: array(cx, varargs.collect(), span) })
}

/// As [`bound`], where a spread list is only known at run time. Its items go by position.
fn bound_at_run_time(cx: &mut Builder, definition: &Macro, parts: &[Part], span: Span) -> Bound {
    let all = array(cx, parts.to_vec(), span);
    let given = definition.parameters.iter().zip(0..).map(|((name, _), position)| {
        let (by_name, is_named) = attribute(cx, all.clone(), Val::text(name), Asking::OPTIONAL_KEY, span);
        let (by_position, is_placed) = attribute(cx, all.clone(), Val::int(position), Asking::OPTIONAL_KEY, span);
        let value = select(cx, &is_placed, span, |_| by_position, |_| by_name);
        (value, select(cx, &is_placed, span, |_| Val::truth(true), |_| is_named))
    });
    let given: Vec<_> = given.collect();
    let rest = vec![all, Val::int(given.len() as i64), Val::NULL, Val::truth(false)];
    Bound { given, varargs: apply(cx, Builtin::Slice, rest, &[], span) }
}

fn run_macro(page: &mut Emitter, template: &Arc<Linked>, definition: &Macro, arguments: Bound, span: Span) -> Val {
    let how = format!("in the macro `{}`, called at", definition.name);
    let location = Location { in_macro: true, ..page.location().reaching(template, Rc::new([]), Some(&how), span) };
    let mut scope = page.cx.variables.scope().hidden_only();
    at_location(page, location.clone(), |page| {
        for ((name, default), (value, is_given)) in definition.parameters.iter().zip(arguments.given) {
            let value = select(page, &is_given, default.span, |_| value, |page| evaluate(page, default));
            scope.set(name, Variable::new(value));
        }
    });
    scope.set(&VARARGS.into(), Variable::new(arguments.varargs));
    let address = std::ptr::from_ref(definition).addr();
    enter(page, address, location, scope, span, &|page| last_statements(page, &definition.body));
    Val::NULL
}

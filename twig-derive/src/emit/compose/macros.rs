//! Importing and calling macros.

use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::contextual;
use twig_core::analyze::ir::{ExprKind, ImportId, Literal, Macro, MacroCall, Name};
use twig_core::analyze::link::{self, Linked};
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::{Missing, OnChain, OnNames, address, choose_by_name, enter, is_among, planned, with_parent, with_template};
use crate::emit::Emitter;
use crate::emit::access::{Asking, attribute};
use crate::emit::builtins::apply;
use crate::emit::expr::{evaluate, evaluate_entries};
use crate::emit::flow::last_statements;
use crate::emit::report::{Chain, Location, Mode, at_location};
use crate::emit::value::{Builder, Part, Val, Variable, array, assign, hidden, known_entries, read_variable, select};
use twig_core::analyze::bind::{MacroArguments, macro_arguments};

/// What to do with a template, and its macro or the error for one that it lacks.
type OnMacro<'f> = &'f dyn Fn(&mut Emitter, &Arc<Linked>, Result<&Macro, Missing>) -> Val;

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

/// Runs `emit` on the template in which a call through `import` looks first, and on its chain.
fn with_source(page: &mut Emitter, import: Option<ImportId>, span: Span, emit: OnChain) -> Val {
    let (Location { template, chain, .. }, scope) = (page.location().clone(), page.cx.variables.scope());
    let Some(id) = import else { return emit(page, &template, &chain) };
    // An import whose tag never ran, as in a file of macros, runs now.
    let (held, is_held) = read_variable(&mut page.cx, &scope, &import_variable(&template, id), false, span);
    let name = &template.module.imports[id.0];
    let value = if is_held == Val::truth(false) { evaluate(page, name) } else { held };
    with_template(page, value, name.span, &|page, source| emit(page, source, &Chain::from([])))
}

/// Runs `emit` on the macro `name` of `first` or of its nearest ancestor that has it.
fn with_macro(page: &mut Emitter, first: &Arc<Linked>, chain: &Chain, name: &str, emit: OnMacro) -> Val {
    fn search(page: &mut Emitter, template: &Arc<Linked>, chain: &Chain, name: &str, emit: OnChain) -> Val {
        if template.module.macro_named(name).is_some() || template.module.parent.is_none() {
            return emit(page, template, chain);
        }
        with_parent(page, template, chain, &|page, parent, chain| search(page, parent, chain, name, emit))
    }
    let missing = || Missing::Now(link::no_macro(first.module.source.name(), name, first.module.macro_indices.names()));
    search(page, first, chain, name, &|page, template, _| {
        emit(page, template, template.module.macro_named(name).ok_or_else(missing))
    })
}

/// Runs `emit` on the names of the macros of `template` and of its ancestors, after those that are `known`.
fn with_all_macros(page: &mut Emitter, template: &Arc<Linked>, chain: &Chain, known: &[Name], emit: OnNames) -> Val {
    let own = template.module.macros.iter().map(|definition| definition.name.clone());
    let names: Vec<_> = known.iter().cloned().chain(own.filter(|name| !known.contains(name))).collect();
    if template.module.parent.is_none() {
        return emit(page, names);
    }
    with_parent(page, template, chain, &|page, parent, chain| with_all_macros(page, parent, chain, &names, emit))
}

pub fn is_macro_defined(page: &mut Emitter, call: &MacroCall, span: Span) -> Val {
    let name = evaluate(page, &call.name);
    with_source(page, call.import, span, &|page, source, chain| match name.as_literal() {
        Some(name) => with_macro(page, source, chain, name, &|_, _, definition| Val::truth(definition.is_ok())),
        None => with_all_macros(page, source, chain, &[], &|page, all| is_among(&mut page.cx, &name, &all, span)),
    })
}

pub fn call_macro(page: &mut Emitter, call: &MacroCall, span: Span) {
    let (name, parts) = (evaluate(page, &call.name), evaluate_entries(page, &call.arguments));
    let run: OnMacro = &|page, template, definition| {
        let definition = match definition {
            Ok(definition) => definition,
            Err(missing) => return missing.report(&mut page.cx, span),
        };
        match bound(&mut page.cx, definition, &parts, span) {
            Ok(arguments) => run_macro(page, template, definition, arguments, span),
            Err(error) => page.cx.error_unless(Mode::Guessed, error, span),
        }
    };
    with_source(page, call.import, span, &|page, source, chain| {
        let by_name = |page: &mut Emitter, name: &str| with_macro(page, source, chain, name, run);
        match (&name, name.as_literal()) {
            (Val::Faulty, _) => Val::Faulty,
            (_, Some(name)) => by_name(page, name),
            _ => with_all_macros(page, source, chain, &[], &|page, all| {
                choose_by_name(page, "macro", &name, all, span, &by_name)
            }),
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
    scope.set(&definition.rest, Variable::new(arguments.varargs));
    let address = std::ptr::from_ref(definition).addr();
    let index = template.module.macros.iter().position(|known| std::ptr::eq(known, definition));
    let part = contextual::Part::Macro(index.expect("the macro is one of this template's"));
    enter(page, address, location, scope, span, &|page| planned(page, part, last_statements));
    Val::NULL
}

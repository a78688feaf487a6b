//! Importing and calling macros.

use std::rc::Rc;
use std::sync::Arc;

use twig_core::analyze::bind::{self, MacroArguments};
use twig_core::analyze::ir::{ExprKind, ImportId, Literal, Macro, MacroCall, Name};
use twig_core::analyze::link::Linked;
use twig_core::vocabulary::Builtin;
use twig_core::{Error, Span};

use super::array::{self, Part};
use super::attribute::Asking;
use super::inherit::{self, Chain, Place};
use super::scope::{self, Variable};
use super::{Emitter, Val};

/// What to do with a template, and the macro if it has it.
type OnMacro<'f, E> = &'f dyn Fn(&mut E, &Arc<Linked>, Option<&Macro>) -> Val;

impl Emitter<'_> {
    /// The variable that holds the name of a computed import.
    fn import_variable(&self, import: ImportId) -> Name {
        scope::hidden(format_args!("import {} {}", inherit::address(&self.place.template), import.0))
    }

    pub(super) fn import(&mut self, import: ImportId) {
        let template = Arc::clone(&self.place.template);
        let name = &template.module.imports[import.0];
        let value = self.expression(name);
        if matches!(name.kind, ExprKind::Literal(_)) {
            self.with_template(value, name.span, &|_, _| Val::NULL);
        } else {
            self.assign(&self.import_variable(import), value);
        }
    }

    /// Runs `emit` on the template that defines the macro of `call`, or on the last that was searched for it.
    fn with_macro(&mut self, call: &MacroCall, span: Span, emit: OnMacro<Self>) -> Val {
        let template = Arc::clone(&self.place.template);
        let Some(import) = call.import else {
            return self.search_macro(&template, &self.place.chain.clone(), &template, call, emit);
        };
        // An import whose tag never ran, as in a file of macros, runs now.
        let (held, is_held) = self.variable(&self.scope.clone(), &self.import_variable(import), false, span);
        let name = &template.module.imports[import.0];
        let value = if is_held == Val::truth(false) { self.expression(name) } else { held };
        self.with_template(value, name.span, &|this, source| {
            this.search_macro(source, &Chain::from([]), source, call, emit)
        })
    }

    fn search_macro(
        &mut self,
        template: &Arc<Linked>,
        chain: &Chain,
        first: &Arc<Linked>,
        call: &MacroCall,
        emit: OnMacro<Self>,
    ) -> Val {
        match template.module.macros.iter().find(|definition| definition.name == call.name) {
            None if template.module.parent.is_some() => self.with_parent(template, chain, &|this, parent, chain| {
                this.search_macro(parent, &chain, first, call, emit)
            }),
            None => emit(self, first, None),
            found => emit(self, template, found),
        }
    }

    pub(super) fn is_macro_defined(&mut self, call: &MacroCall, span: Span) -> Val {
        self.with_macro(call, span, &|_, _, definition| Val::truth(definition.is_some()))
    }

    pub(super) fn call_macro(&mut self, call: &MacroCall, span: Span) {
        let parts = self.parts(&call.arguments);
        self.with_macro(call, span, &|this, template, definition| {
            let Some(definition) = definition else {
                let error = Error::runtime(format!("`{}` has no macro `{}`", template.module.source.name(), call.name));
                let known = template.module.macros.iter().map(|known| &*known.name);
                return this.error_if_reached(error.suggesting(&call.name, known), span);
            };
            match this.bound(definition, &parts, span) {
                Ok(arguments) => this.run_macro(template, definition, arguments, span),
                Err(error) => this.error_if_reached(error, span),
            }
        });
    }

    /// The value of each parameter with whether it is given, and `varargs`.
    fn bound(&mut self, definition: &Macro, parts: &[Part], span: Span) -> Result<(Vec<(Val, Val)>, Val), Error> {
        let Some(entries) = array::known(parts) else { return Ok(self.bound_at_run_time(definition, parts, span)) };
        let named = entries
            .iter()
            .map(|(key, value)| (if let Literal::Text(name) = key { Some(name.clone()) } else { None }, value.clone()));
        let MacroArguments { parameters, varargs } = bind::macro_arguments(definition, named)?;
        let given =
            parameters.into_iter().map(|value| (value.clone().unwrap_or(Val::NULL), Val::truth(value.is_some())));
        let varargs = varargs.into_iter().map(|(name, value)| match name {
            Some(name) => Part::Pair(Val::text(&name), value),
            None => Part::Item(value),
        });
        Ok((given.collect(), self.array(varargs.collect(), span)))
    }

    /// As [`Self::bound`], where a spread list is only known at run time. Its items go by position.
    fn bound_at_run_time(&mut self, definition: &Macro, parts: &[Part], span: Span) -> (Vec<(Val, Val)>, Val) {
        let all = self.array(parts.to_vec(), span);
        let given = definition.parameters.iter().zip(0..).map(|((name, _), position)| {
            let (by_name, is_named) = self.attribute(all.clone(), Val::text(name), Asking::OPTIONAL_KEY, span);
            let (by_position, is_placed) = self.attribute(all.clone(), Val::int(position), Asking::OPTIONAL_KEY, span);
            let value = self.select(&is_placed, span, |_| by_position, |_| by_name);
            (value, self.select(&is_placed, span, |_| Val::truth(true), |_| is_named))
        });
        let given: Vec<_> = given.collect();
        let rest = vec![all, Val::int(given.len() as i64), Val::NULL, Val::truth(false)];
        (given, self.applied(Builtin::Slice, rest, Vec::new(), span))
    }

    fn run_macro(
        &mut self,
        template: &Arc<Linked>,
        definition: &Macro,
        (given, varargs): (Vec<(Val, Val)>, Val),
        span: Span,
    ) -> Val {
        let how = format!("in the macro `{}`, called at", definition.name);
        let place = Place { in_macro: true, ..self.reached(template, Rc::new([]), Some(&how), span) };
        let mut scope = self.scope.hidden_only();
        let outer = std::mem::replace(&mut self.place, place.clone());
        for ((name, default), (value, is_given)) in definition.parameters.iter().zip(given) {
            let value = self.select(&is_given, default.span, |_| value, |this| this.expression(default));
            scope.set(name, Variable::new(value));
        }
        self.place = outer;
        scope.set(&"varargs".into(), Variable::new(varargs));
        self.enter(std::ptr::from_ref(definition).addr(), place, scope, span, &|this| {
            this.last_statements(&definition.body)
        });
        Val::NULL
    }
}

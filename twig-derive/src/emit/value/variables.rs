//! Reading and assigning variables.

use std::collections::BTreeSet;
use std::rc::Rc;
use twig_core::analyze::scope::{LOOP, THIS};

use quote::quote;
use twig_core::analyze::ir::{Literal, Name};
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};

use super::{Builder, Builds, Doubt, Scope, Shared, Val, Variable, check_json, is_hidden, opened};
use crate::emit::report::Mode;
use crate::emit::writer::self_contained;

/// Writes the code that reads a global.
pub type ReadGlobal = Rc<dyn Fn(&mut Builder, Span) -> Val>;

/// One use of a variable or of its value.
pub enum Usage {
    /// A lookup, with what it found.
    Read(Name, Option<Variable>),
    LoopedOver(Val),
}

/// The current scope, and what has been done with variables so far.
pub struct Variables {
    scope: Scope,
    /// Names the current scope, since only the scope that owns a local may change it in place.
    generation: usize,
    this: Val,
    globals: Vec<(Name, ReadGlobal)>,
    usages: Vec<Usage>,
    /// The loops, by number, that have to carry a variable which they create.
    stale_reads: BTreeSet<(usize, Name)>,
    /// The variables that have ended with the loop that created them.
    ended: BTreeSet<Name>,
}

impl Variables {
    pub fn new(this: Val, globals: Vec<(Name, ReadGlobal)>) -> Self {
        let (stale_reads, ended) = (BTreeSet::new(), BTreeSet::new());
        Self { scope: Scope::default(), generation: 0, this, globals, usages: Vec::new(), stale_reads, ended }
    }

    pub fn scope(&self) -> Scope {
        self.scope.clone()
    }

    pub fn replace_scope(&mut self, scope: Scope) -> Scope {
        std::mem::replace(&mut self.scope, scope)
    }

    pub fn get(&self, name: &str) -> Option<Variable> {
        self.scope.get(name).cloned()
    }

    /// Makes `name` mean `variable`. A template's own assignment goes through [`assign`].
    pub fn set(&mut self, name: &Name, variable: Variable) {
        self.scope.set(name, variable);
    }

    /// Makes `name` what it is in `other`.
    pub fn restore(&mut self, name: &Name, other: &Scope) {
        self.scope.restore(name, other);
    }

    /// As [`Self::restore`], for a variable that a loop created.
    pub fn end_with_loop(&mut self, name: &Name, outer: &Scope) {
        self.ended.insert(Name::clone(name));
        self.restore(name, outer);
    }

    pub fn generation(&self) -> usize {
        self.generation
    }

    pub fn this(&self) -> &Val {
        &self.this
    }

    pub fn usages(&self) -> &[Usage] {
        &self.usages
    }

    pub fn note(&mut self, usage: Usage) {
        self.usages.push(usage);
    }

    /// Notes that `name` was read where it may hold what an earlier turn of these loops assigned.
    pub fn note_stale_read(&mut self, name: &Name, loops: &[usize]) {
        self.stale_reads.extend(loops.iter().map(|id| (*id, Name::clone(name))));
    }

    /// Whether there was such a read in the loop `id` since this was last asked.
    pub fn take_stale_read(&mut self, name: &Name, id: usize) -> bool {
        self.stale_reads.remove(&(id, Name::clone(name)))
    }
}

pub fn assign(cx: &mut Builder, name: &Name, value: Val) {
    cx.writer.pin();
    cx.variables.set(name, Variable::new(value));
}

/// Runs `emit` with the variables of `scope`.
pub fn in_scope<C: Builds, T>(cx: &mut C, scope: Scope, emit: impl FnOnce(&mut C) -> T) -> T {
    let outer = cx.builder().variables.replace_scope(scope);
    let result = emit(cx);
    cx.builder().variables.replace_scope(outer);
    result
}

/// Runs `emit` with variables of its own, which end with it.
pub fn enclosed<C: Builds>(cx: &mut C, emit: impl FnOnce(&mut C)) {
    let Builder { writer, variables, .. } = cx.builder();
    let (scope, generation) = (variables.scope(), std::mem::replace(&mut variables.generation, writer.new_id()));
    in_scope(cx, scope, |cx| self_contained(cx, emit));
    cx.builder().variables.generation = generation;
}

/// The variable `name` of `scope`, as far as the macro can be sure that there may be one.
pub fn find_in_scope(cx: &mut Builder, scope: &Scope, name: &Name, span: Span) -> Option<Variable> {
    let found = scope.get(name).cloned();
    cx.variables.note(Usage::Read(Name::clone(name), found.clone()));
    if found.is_some() || is_hidden(name) {
        return found;
    }
    let underlay = scope.underlays().next()?;
    underlay.provider.find(cx, name, &underlay.below, span)
}

/// What a template means by `name`: a variable, a field in snake case, a global, or `this`.
pub fn find_variable(cx: &mut Builder, scope: &Scope, name: &Name, span: Span) -> Option<Variable> {
    if let Some(variable) = find_in_scope(cx, scope, name, span) {
        return Some(variable);
    }
    if name.starts_with(|c: char| c.is_ascii_lowercase())
        && let Some(field @ Variable { value: Val::Field(..), .. }) = scope.get(&snake_case(name))
    {
        return Some(field.clone());
    }
    if let Some((_, read)) = cx.variables.globals.iter().find(|(global, _)| global == name) {
        return Some(Variable::new(Rc::clone(read)(cx, span)));
    }
    (&**name == THIS).then(|| Variable::new(cx.variables.this.clone()))
}

/// The value of a variable of `scope`, and whether it is set. With `strict`, it is an error if not.
pub fn read_variable(cx: &mut Builder, scope: &Scope, name: &Name, strict: bool, span: Span) -> (Val, Val) {
    let found = find_variable(cx, scope, name, span).or_else(|| assumed_variable(cx, scope, name, strict, span));
    let Variable { value, defined, stale_in } = found.unwrap_or_else(Variable::unset);
    cx.variables.note_stale_read(name, &stale_in);
    match &defined {
        Val::Const(Literal::Bool(false)) if strict && stale_in.is_empty() => {
            return (cx.error_unless(Mode::Guessed, unknown_variable(cx, scope, name), span), defined);
        }
        Val::Bool(flag) if strict => {
            let message = format!("the variable `{name}` is not set");
            cx.fail_if(quote!(!#flag), quote!(__rt::Error::runtime(#message)), span);
        }
        _ => {}
    }
    if let Val::Field(_, Shared(written)) = &value
        && !cx.has_feature("serde_json")
        && !check_json(cx, &cx.types.resolve(written), span)
    {
        return (Val::Faulty, defined);
    }
    (opened(cx, value), defined)
}

/// The variable `name` of the likeliest provider that may have it. A near miss is no getter that a macro wrote.
fn assumed_variable(cx: &mut Builder, scope: &Scope, name: &Name, strict: bool, span: Span) -> Option<Variable> {
    let doubts = scope.underlays().filter_map(|underlay| Some((underlay.provider.doubt(cx, name)?, underlay)));
    let (doubt, underlay) = doubts.min_by_key(|(doubt, _)| *doubt)?;
    let is_near_miss = || twig_core::suggest::nearest(name, scope.names().iter().map(|name| &**name)).is_some();
    (doubt == Doubt::Field || !is_near_miss()).then(|| underlay.provider.assume(cx, name, strict, span))
}

fn unknown_variable(cx: &Builder, scope: &Scope, name: &str) -> Error {
    let names = scope.names();
    let known = || names.iter().chain(cx.variables.globals.iter().map(|(global, _)| global)).map(|name| &**name);
    let error = Error::runtime(format!("unknown variable `{name}`"));
    if name == "self" {
        let field = names.first().map_or_else(String::new, |field| format!(", as in `{field}`"));
        error.with_help(format!("a field is a plain variable{field}, and the methods are under `this`"))
    } else if twig_core::suggest::nearest(name, known()).is_some() {
        error.suggesting(name, known())
    } else if !cx.types.methods_named(&cx.types.page(), name).is_empty() {
        error.with_help(format!("the struct's own methods are under `this`: write `this.{name}`"))
    } else if name == LOOP {
        error.with_help("`loop` exists only inside a `for`")
    } else if cx.variables.ended.contains(name) {
        error.with_help("a variable that a loop creates ends with it: set it before the loop too")
    } else if cx.diagnostics.location().in_macro {
        error.with_help("a macro sees only its arguments: pass this as one")
    } else if names.is_empty() {
        error.with_help("no variables are in reach here")
    } else {
        let shown: Vec<_> = known().take(12).collect();
        error.with_help(format!("the variables here include `{}`", shown.join("`, `")))
    }
}

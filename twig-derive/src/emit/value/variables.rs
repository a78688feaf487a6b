//! Reading and assigning variables.

use std::collections::BTreeSet;
use std::rc::Rc;
use twig_core::analyze::scope::{LOOP, THIS};

use quote::quote;
use twig_core::analyze::ir::{Literal, Name};
use twig_core::spelling::snake_case;
use twig_core::{Error, Span};
use twig_types::Access;

use super::{Builder, Builds, Doubt, Scope, Shared, Val, Variable, check_json, is_hidden, opened, select};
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

/// The variables that the page's fields make, whatever a template assigns.
#[derive(Default)]
pub struct Fields {
    /// What a function may need.
    pub all: Scope,
    /// What is seen everywhere.
    pub global: Scope,
}

/// The current scope, and what has been done with variables so far.
pub struct Variables {
    scope: Scope,
    /// Names the current scope, since only the scope that owns a local may change it in place.
    generation: usize,
    this: Val,
    globals: Vec<(Name, ReadGlobal)>,
    fields: Fields,
    usages: Vec<Usage>,
    /// The loops, by number, that have to carry a variable which they create.
    stale_reads: BTreeSet<(usize, Name)>,
    /// The variables that have ended with the loop that created them.
    ended: BTreeSet<Name>,
}

impl Variables {
    pub fn new(this: Val, globals: Vec<(Name, ReadGlobal)>) -> Self {
        let (stale_reads, ended) = (BTreeSet::new(), BTreeSet::new());
        let (scope, fields) = (Scope::default(), Fields::default());
        Self { scope, generation: 0, this, globals, fields, usages: Vec::new(), stale_reads, ended }
    }

    pub fn set_fields(&mut self, fields: Fields) {
        self.fields = fields;
    }

    pub fn field_names(&self) -> Vec<Name> {
        self.fields.all.names()
    }

    /// The variables of the page's global fields.
    pub fn global_fields(&self) -> Scope {
        self.fields.global.clone()
    }

    /// The names of all globals.
    pub fn global_names(&self) -> Vec<Name> {
        let configured = self.globals.iter().map(|(name, _)| Name::clone(name));
        self.fields.global.names().into_iter().chain(configured).collect()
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

/// A variable of `scope`, or one of its fields in snake case.
fn find_either_spelling(cx: &mut Builder, scope: &Scope, name: &Name, span: Span) -> Option<Variable> {
    find_in_scope(cx, scope, name, span).or_else(|| {
        let field = scope.get(&snake_case(name)).filter(|variable| matches!(variable.value, Val::Field(..)));
        field.filter(|_| name.starts_with(|c: char| c.is_ascii_lowercase())).cloned()
    })
}

/// What a template means by `name`: a variable, a global, or `this`.
pub fn find_variable(cx: &mut Builder, scope: &Scope, name: &Name, span: Span) -> Option<Variable> {
    let Some(own) = find_either_spelling(cx, scope, name, span) else { return find_global(cx, name, span) };
    // What only the data can tell, as after `with`, falls back on a global as it does on a variable below.
    let is_uncertain = matches!(own.defined, Val::Bool(_)) && scope.get(name).is_none() && &**name != THIS;
    let Some(global) = is_uncertain.then(|| find_global(cx, name, span)).flatten() else { return Some(own) };
    let value = select(cx, &own.defined, span, |cx| opened(cx, own.value), |cx| opened(cx, global.value));
    let defined = select(cx, &own.defined, span, |_| Val::truth(true), |_| global.defined);
    Some(Variable { value, defined, stale_in: own.stale_in })
}

fn find_global(cx: &mut Builder, name: &Name, span: Span) -> Option<Variable> {
    let fields = cx.variables.global_fields();
    if !fields.is_empty()
        && let Some(field) = find_either_spelling(cx, &fields, name, span)
    {
        return Some(field);
    }
    configured_global(cx, name, span)
}

/// A global that has a Rust path, or `this`.
fn configured_global(cx: &mut Builder, name: &Name, span: Span) -> Option<Variable> {
    if let Some((_, read)) = cx.variables.globals.iter().find(|(global, _)| global == name) {
        return Some(Variable::new(Rc::clone(read)(cx, span)));
    }
    (&**name == THIS).then(|| Variable::new(cx.variables.this.clone()))
}

/// What a function gets that needs `name`, unless the page lacks that. With `may_assume`, rustc is left to find it in
/// a flattened type that was not read.
pub fn page_field(cx: &mut Builder, name: &str, may_assume: bool, span: Span) -> Option<Val> {
    let (fields, name) = (cx.variables.fields.all.clone(), Name::from(name));
    let found = find_either_spelling(cx, &fields, &name, span).or_else(|| configured_global(cx, &name, span));
    let Variable { value, defined, .. } =
        found.or_else(|| may_assume.then(|| assumed_variable(cx, &fields, &name, true, span)).flatten())?;
    if let Val::Bool(flag) = defined {
        let message = format!("this call needs `{name}`, which the page's data does not have");
        cx.fail_if(quote!(!#flag), quote!(__rt::Error::runtime(#message)), span);
    }
    Some(opened(cx, value))
}

/// The value of a variable of `scope`, and whether it is set. With `strict`, it is an error if not.
pub fn read_variable(cx: &mut Builder, scope: &Scope, name: &Name, strict: bool, span: Span) -> (Val, Val) {
    let found = find_variable(cx, scope, name, span).or_else(|| assumed_variable(cx, scope, name, strict, span));
    let found = found.or_else(|| assumed_variable(cx, &cx.variables.global_fields(), name, strict, span));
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

/// Warns that `name`, which is null as `strict_variables` is off, is nearly a field, a global or a getter of the page.
pub fn warn_of_near_miss(cx: &mut Builder, scope: &Scope, name: &str, span: Span) {
    let (mut known, fields) = (scope.names(), cx.variables.field_names());
    known.retain(|name| fields.contains(name));
    known.extend(cx.variables.global_names());
    let warning = Error::runtime(format!("unknown variable `{name}`, which is null"));
    let is_getter = || matches!(cx.types.access(&cx.types.page(), name, None), Access::Method { .. });
    let warning = match twig_core::suggest::nearest(name, known.iter().map(|name| &**name)) {
        _ if scope.get(name).is_some() => return,
        Some(near) => warning.with_help(format!("did you mean `{near}`?")),
        None if is_getter() => {
            warning.with_help(format!("the struct's own methods are under `this`: write `this.{name}`"))
        }
        None => return,
    };
    cx.diagnostics.warn(warning, span);
}

fn unknown_variable(cx: &Builder, scope: &Scope, name: &str) -> Error {
    let (names, globals) = (scope.names(), cx.variables.global_names());
    let known = || names.iter().chain(globals.iter().filter(|global| !names.contains(global))).map(|name| &**name);
    let error = Error::runtime(format!("unknown variable `{name}`"));
    if name == "self" {
        let field = names.first().map_or_else(String::new, |field| format!(", as in `{field}`"));
        error.with_help(format!("a field is a plain variable{field}, and the methods are under `this`"))
    } else if cx.config.page_globals.iter().any(|global| global == name) {
        error.with_help(format!("each page brings this global: add a field `{name}` with `#[template(global)]`"))
    } else if twig_core::suggest::nearest(name, known()).is_some() {
        error.suggesting(name, known())
    } else if !cx.types.methods_named(&cx.types.page(), name).is_empty() {
        error.with_help(format!("the struct's own methods are under `this`: write `this.{name}`"))
    } else if name == LOOP {
        error.with_help("`loop` exists only inside a `for`")
    } else if cx.variables.ended.contains(name) {
        error.with_help("a variable that a loop creates ends with it: set it before the loop too")
    } else if cx.diagnostics.location().in_macro && cx.variables.fields.all.get(name).is_some() {
        error.with_help("a macro sees only its arguments: pass this as one, or mark the field `#[template(global)]`")
    } else if cx.diagnostics.location().in_macro {
        error.with_help("a macro sees only its arguments: pass this as one")
    } else if names.is_empty() {
        error.with_help("no variables are in reach here")
    } else {
        let shown: Vec<_> = known().take(12).collect();
        error.with_help(format!("the variables here include `{}`", shown.join("`, `")))
    }
}

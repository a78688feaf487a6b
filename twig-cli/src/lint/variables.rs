//! Finds unknown variables where none of the page's data is seen: in macros, and in templates included with `only`.

use std::collections::HashSet;

use twig_core::analyze::ir::{Entry, Expr, ExprKind, Include, Literal, Macro, Module, Stmt, Target};
use twig_core::analyze::scope;
use twig_core::analyze::walk::{Walk, walk_expr, walk_stmt};
use twig_core::config::Config;
use twig_core::{Error, Span};

use super::library::{Library, each_expr};
use super::problem::{Problem, Rule};

/// How many are reported for one macro or include, as each suggestion looks at every name.
const MAX_REPORTED: usize = 100;

pub(super) fn check(library: &Library<'_>, module: &Module, config: &Config) -> Vec<Problem> {
    let mut problems = Vec::new();
    if !config.strict_variables {
        return problems;
    }
    for definition in module.macros.iter() {
        for (error, span) in Names::of(definition).unknown(scope::of_macro(definition), config) {
            let error = error.with_note("a macro sees only its arguments and the globals");
            problems.push(Rule::Variable.problem(error.at(&module.source, span)));
        }
    }
    each_expr(module, |expr| {
        let ExprKind::Include(include) = &expr.kind else { return };
        let Some((name, given)) = closed_include(include) else { return };
        // A parent may set variables, and print any of the blocks or none.
        let Some(included) = library.module(name, module).filter(|included| included.parent.is_none()) else { return };
        let mut names = Names::default();
        names.body(&included.body);
        // What stands behind `is defined` is not compiled for an include that leaves that variable out.
        names.open |= names.tests_defined;
        for (error, span) in names.unknown(given, config) {
            let note = format!("it is included at {}, which passes only what it lists", module.source.place(expr.span));
            problems.push(Rule::Variable.problem(error.with_note(note).at(&included.source, span)));
        }
    });
    problems
}

/// The template and the variables of an include that spells out both.
fn closed_include(include: &Include) -> Option<(&str, Vec<&str>)> {
    let (Target::Named(name), ExprKind::Literal(Literal::Bool(false))) = (&include.target, &include.with_context.kind)
    else {
        return None;
    };
    let entries = match include.variables.as_ref().map(|variables| &variables.kind) {
        None => &[][..],
        Some(ExprKind::Array(entries)) => entries,
        Some(_) => return None,
    };
    let keys = entries.iter().map(|entry| if let Entry::Pair(key, _) = entry { key.as_text() } else { None });
    Some((name.as_text()?, keys.map(|key| key.map(|key| &**key)).collect::<Option<_>>()?))
}

/// Whether further arguments are declared, or may be read.
pub(super) fn takes_further_arguments(definition: &Macro) -> bool {
    let names = Names::of(definition);
    &*definition.rest != scope::VARARGS || names.hands_on || names.read.iter().any(|(name, _)| *name == scope::VARARGS)
}

/// The variables of a body, whatever their order and scope, so that a name that may exist is never reported.
#[derive(Default)]
struct Names<'m> {
    read: Vec<(&'m str, Span)>,
    /// Those that are assigned, or tested for being defined.
    allowed: HashSet<&'m str>,
    /// Whether `with` brings in more.
    open: bool,
    /// Whether all the variables are handed on.
    hands_on: bool,
    tests_defined: bool,
}

impl<'m> Names<'m> {
    fn of(definition: &'m Macro) -> Self {
        let mut names = Self::default();
        names.body(&definition.body);
        names
    }

    /// An error for each variable that is neither `given` nor a global, with the place where it is first read.
    fn unknown(mut self, given: impl IntoIterator<Item = &'m str>, config: &'m Config) -> Vec<(Error, Span)> {
        self.allowed.extend(given.into_iter().chain(scope::everywhere(config)));
        let mut reported = HashSet::new();
        self.read.retain(|(name, _)| !self.open && !self.allowed.contains(name) && reported.insert(*name));
        let error = |name| {
            Error::syntax(format!("unknown variable `{name}`"))
                .suggesting(name, self.allowed.iter().copied().filter(|known| !scope::is_hidden(known)))
        };
        self.read.iter().take(MAX_REPORTED).map(|&(name, span)| (error(name), span)).collect()
    }

    fn allow_root(&mut self, mut expr: &'m Expr) {
        while let ExprKind::Attribute(attribute) = &expr.kind {
            expr = &attribute.object;
        }
        if let ExprKind::Variable(name) = &expr.kind {
            self.allowed.insert(name);
        }
    }
}

impl<'m> Walk<'m> for Names<'m> {
    fn stmt(&mut self, statement: &'m Stmt) {
        self.allowed.extend(statement.variables());
        self.open |= matches!(statement, Stmt::With { variables: Some(_), .. });
        walk_stmt(self, statement);
    }

    fn expr(&mut self, expr: &'m Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => self.read.push((name, expr.span)),
            ExprKind::Arrow(parameters, _) => self.allowed.extend(parameters.iter().map(|name| &**name)),
            ExprKind::Defined(tested) => {
                self.tests_defined = true;
                self.allow_root(tested);
            }
            ExprKind::Fallback(fallback) if fallback.when.allows_undefined() => self.allow_root(&fallback.value),
            ExprKind::Context | ExprKind::Include(_) | ExprKind::Block { .. } => self.hands_on = true,
            ExprKind::Literal(_) | ExprKind::Array(_) | ExprKind::Attribute(_) | ExprKind::Fallback(_) => {}
            ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) | ExprKind::Conditional(..) => {}
            ExprKind::Concat(_) | ExprKind::Call(_) | ExprKind::Escape(_) | ExprKind::Capture(_) => {}
            ExprKind::Parent(_) | ExprKind::Macro(_) => {}
        }
        walk_expr(self, expr);
    }
}

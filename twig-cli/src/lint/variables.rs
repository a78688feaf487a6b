//! Finds unknown variables in macros, which see none of the page's data.

use std::collections::HashSet;

use twig_core::analyze::ir::{Expr, ExprKind, Macro, Module, Stmt, When};
use twig_core::analyze::walk::{Walk, walk_expr, walk_stmt};
use twig_core::config::Config;
use twig_core::{Error, Span};

use super::problem::{Problem, Rule};

pub(super) fn check(module: &Module, config: &Config) -> Vec<Problem> {
    let mut problems = Vec::new();
    for definition in module.macros.iter().filter(|_| config.strict_variables) {
        let Names { read, mut allowed, open, .. } = Names::of(definition);
        allowed.extend(definition.parameters.iter().map(|(name, _)| &**name).chain(["varargs"]));
        allowed.extend(config.globals.iter().map(|(name, _)| name.as_str()));
        let mut reported = HashSet::new();
        for (name, span) in
            read.into_iter().filter(|(name, _)| !open && !allowed.contains(name) && reported.insert(*name))
        {
            let error = Error::syntax(format!("unknown variable `{name}`"))
                .suggesting(name, allowed.iter().copied())
                .with_note("a macro sees only its arguments and the globals");
            problems.push(Rule::Variable.problem(error.at(&module.source, span)));
        }
    }
    problems
}

pub(super) fn may_read_varargs(definition: &Macro) -> bool {
    let names = Names::of(definition);
    names.hands_on || names.read.iter().any(|(name, _)| *name == "varargs")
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
}

impl<'m> Names<'m> {
    fn of(definition: &'m Macro) -> Self {
        let mut names = Self::default();
        names.body(&definition.body);
        names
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
        match statement {
            Stmt::Set(pairs) => self.allowed.extend(pairs.iter().map(|(name, _)| &**name)),
            Stmt::For(each) => self.allowed.extend(each.key.as_deref().into_iter().chain([&*each.value, "loop"])),
            Stmt::With { variables: Some(_), .. } => self.open = true,
            _ => {}
        }
        walk_stmt(self, statement);
    }

    fn expr(&mut self, expr: &'m Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => self.read.push((name, expr.span)),
            ExprKind::Arrow(parameters, _) => self.allowed.extend(parameters.iter().map(|name| &**name)),
            ExprKind::Defined(tested) => self.allow_root(tested),
            ExprKind::Fallback(fallback) if fallback.when != When::False => self.allow_root(&fallback.value),
            ExprKind::Context | ExprKind::Include(_) | ExprKind::Block { .. } => self.hands_on = true,
            _ => {}
        }
        walk_expr(self, expr);
    }
}

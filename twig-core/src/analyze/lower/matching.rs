//! Lowers `match`, and checks what can be told of its patterns without types.

use std::collections::{BTreeSet, HashSet};

use super::Lowerer;
use crate::analyze::ir::{Arm, ExprKind, Fields, Items, Literal, Match, Name, Pattern, PatternKind, Stmt, Variant};
use crate::syntax::ast::{self, PatternKind as Ast};
use crate::{Error, Span};

/// How many names one pattern may bind.
const MAX_BINDINGS: usize = 100;

impl Lowerer<'_> {
    pub(super) fn matching(&mut self, tag: &ast::Match, span: Span) -> Stmt {
        let value = self.expr(&tag.value);
        let mut arms: Vec<Arm> = Vec::with_capacity(tag.arms.len() + 1);
        for arm in &tag.arms {
            let pattern = self.pattern(&arm.pattern);
            self.check_distinct(&pattern);
            let guard = arm.guard.as_ref().map(|guard| self.guard(guard));
            arms.push(Arm { pattern, guard, body: self.nested_body(&arm.body) });
        }
        if let Some(body) = &tag.otherwise {
            let pattern = Pattern { kind: PatternKind::Any, span };
            arms.push(Arm { pattern, guard: None, body: self.nested_body(body) });
        }
        for arm in arms.iter().rev().skip(1).filter(|arm| arm.guard.is_none()) {
            if let PatternKind::Binding(name) = &arm.pattern.kind {
                let error = Error::syntax(format!("`{name}` binds any value, so the arms after it never run"));
                let help = "a variant starts with a capital, and a string has quotes";
                self.report(error.with_help(help), arm.pattern.span);
            }
        }
        Stmt::Match(Box::new(Match { value, arms, span }))
    }

    fn pattern(&mut self, pattern: &ast::Pattern) -> Pattern {
        let span = pattern.span;
        let kind = match &pattern.kind {
            Ast::Wildcard => PatternKind::Any,
            Ast::Rest => self.faulty(Error::syntax("`..` stands among the items of a tuple or a sequence"), span),
            Ast::Binding(name) => PatternKind::Binding(name.text.clone()),
            Ast::Literal(value) => match self.expr(value).kind {
                ExprKind::Literal(Literal::Null) => PatternKind::Variant(variant(&[], "None", span, Fields::Unit)),
                ExprKind::Literal(literal) => PatternKind::Literal(literal),
                _ => self.faulty(Error::syntax("this is not a number, a string or a boolean"), span),
            },
            Ast::Sequence(items) => PatternKind::Sequence(self.items(items)),
            Ast::Variant(path) => named(path, Fields::Unit),
            Ast::TupleVariant(path, items) => named(path, Fields::Tuple(self.items(items))),
            Ast::StructVariant { path, fields, rest } => named(path, self.fields(fields, *rest)),
            Ast::Alternatives(alternatives) => self.alternatives(alternatives),
        };
        Pattern { kind, span }
    }

    fn faulty(&mut self, error: Error, span: Span) -> PatternKind {
        self.report(error, span);
        PatternKind::Any
    }

    fn items(&mut self, written: &[ast::Pattern]) -> Items {
        let mut items = Items { patterns: Vec::with_capacity(written.len()), rest: None };
        for item in written {
            if !matches!(item.kind, Ast::Rest) {
                items.patterns.push(self.pattern(item));
            } else if items.rest.replace(items.patterns.len()).is_some() {
                self.report(Error::syntax("`..` can stand only once among these items"), item.span);
            }
        }
        items
    }

    fn fields(&mut self, written: &[(ast::Name, ast::Pattern)], rest: bool) -> Fields {
        let mut seen = HashSet::new();
        let fields = written.iter().map(|(name, pattern)| {
            if !seen.insert(&name.text) {
                self.report(Error::syntax(format!("the field `{}` is named twice", name.text)), name.span);
            }
            (name.clone(), self.pattern(pattern))
        });
        Fields::Named { fields: fields.collect(), rest }
    }

    fn alternatives(&mut self, written: &[ast::Pattern]) -> PatternKind {
        let alternatives: Vec<Pattern> = written.iter().map(|pattern| self.pattern(pattern)).collect();
        let names = |pattern: &Pattern| pattern.bindings().into_iter().map(|(name, _)| name.clone()).collect();
        let first: BTreeSet<Name> = alternatives.first().map(names).unwrap_or_default();
        for other in alternatives.iter().skip(1) {
            self.check_distinct(other);
            if let Some(name) = first.symmetric_difference(&names(other)).next() {
                self.report(Error::syntax(format!("`{name}` must be bound on both sides of `|`")), other.span);
            }
        }
        PatternKind::Alternatives(alternatives)
    }

    fn check_distinct(&mut self, pattern: &Pattern) {
        let (bindings, mut seen) = (pattern.bindings(), HashSet::new());
        if bindings.len() > MAX_BINDINGS {
            self.report(Error::syntax(format!("a pattern cannot bind more than {MAX_BINDINGS} names")), pattern.span);
        } else if let Some((name, span)) = bindings.into_iter().find(|(name, _)| !seen.insert(*name)) {
            self.report(Error::syntax(format!("`{name}` is bound twice in this pattern")), span);
        }
    }
}

fn named(path: &[ast::Name], fields: Fields) -> PatternKind {
    let Some((name, owner)) = path.split_last() else { return PatternKind::Any };
    PatternKind::Variant(variant(owner, &name.text, name.span, fields))
}

fn variant(owner: &[ast::Name], name: &str, span: Span, fields: Fields) -> Box<Variant> {
    Box::new(Variant { owner: owner.to_vec(), name: ast::Name::new(name, span), fields })
}

//! Older filters, tests and literals, and the rules of the 0.9 dialect.

use twig_core::Span;
use twig_core::syntax::Dialect;
use twig_core::syntax::ast::{Call, Entry, Expr, ExprKind};
use twig_core::vocabulary::{Builtin, Infix, Kind, Meaning, Prefix, current_spelling};

use super::{Finder, grouped, insert, parentheses, replace};
use crate::parsed::Edit;

impl Finder<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Filter(value, filter) => self.filter(Some((value, expr.span)), filter),
            ExprKind::Test { test, .. } => {
                if let Some(current) = self.current(Kind::Test, test).map(|builtin| builtin.spec().name) {
                    let span = test.name.span;
                    self.add(span, format!("the `{}` test", test.name.text), current, vec![replace(span, current)]);
                }
            }
            ExprKind::List(entries) if entries.iter().any(|entry| matches!(entry, Entry::Pair(..))) => {
                let edits = as_mapping(expr.span, entries).unwrap_or_default();
                self.add(expr.span, "a mapping in square brackets", "{'key': value}", edits);
            }
            _ if self.parsed.options.syntax.dialect == Dialect::V09 => self.dialect(expr),
            _ => {}
        }
    }

    /// The built-in behind an older name, unless the user has taken the name.
    fn current(&self, kind: Kind, call: &Call) -> Option<Builtin> {
        current_spelling(kind, &call.name.text)
            .filter(|_| self.parsed.options.vocabulary.custom(kind, &call.name.text).is_none())
    }

    /// Checks a filter. `applied` is its value and the span of both, except in an `apply` tag.
    pub(super) fn filter(&mut self, applied: Option<(&Expr, Span)>, filter: &Call) {
        let (name, span) = (&*filter.name.text, filter.name.span);
        let what = || format!("the `{name}` filter");
        if matches!(self.parsed.options.vocabulary.resolve(Kind::Filter, name), Some(Meaning::Identity)) {
            // Elsewhere it could be what ends the reach of a `raw`.
            let in_loop = applied.filter(|(_, whole)| *whole == self.iterable);
            let edits = in_loop.map(|(value, whole)| replace(Span { start: value.span.end, end: whole.end }, " "));
            return self.add(span, what(), "for key, value in mapping", edits.into_iter().collect());
        }
        let Some(spec) = self.current(Kind::Filter, filter).map(Builtin::spec) else { return };
        let (current, edits) = match (spec.kind, applied) {
            (Kind::Filter, _) => (spec.name.to_owned(), Some(vec![replace(span, spec.name)])),
            (Kind::Function, _) => (format!("{name}(value, ...)"), applied.and_then(|at| self.as_function(at, filter))),
            (Kind::Test, _) => (format!("value is {name}"), applied.and_then(|at| self.as_operator(at, filter, "is "))),
            _ => (format!("value {name} list"), applied.and_then(|at| self.as_operator(at, filter, ""))),
        };
        self.add(span, what(), current, edits.unwrap_or_default());
    }

    /// `a|name(b)` as `name(a, b)`.
    fn as_function(&self, (value, whole): (&Expr, Span), filter: &Call) -> Option<Vec<Edit>> {
        filter.arguments.first()?;
        let between = Span { start: value.span.end, end: self.next(filter.name.span.end, 0).end };
        Some(vec![insert(whole.start, format!(" {}(", filter.name.text)), replace(between, ", ")])
    }

    /// `a|in(b)` as `(a in b)`, and `a|odd` as `(a is odd)`.
    fn as_operator(&self, (value, whole): (&Expr, Span), filter: &Call, prefix: &str) -> Option<Vec<Edit>> {
        let operator = format!(" {prefix}{} ", filter.name.text);
        let mut edits = vec![insert(whole.start, "(")];
        match (filter.arguments.as_slice(), prefix) {
            ([], "is ") => edits.push(replace(Span { start: value.span.end, end: whole.end }, operator + ")")),
            ([Entry::Item(list)], "") => {
                edits.push(replace(Span { start: value.span.end, end: list.span.start }, operator));
                edits.extend(grouped(list));
                edits.push(replace(Span { start: list.span.end, end: whole.end }, ")"));
            }
            _ => return None,
        }
        // After a word such as the name of a test, a parenthesis would start that word's arguments.
        let follows_test =
            matches!(self.parsed.text(self.previous(whole.start, 0)), "as" | "by" | "sameas" | "divisibleby");
        (!follows_test).then_some(edits)
    }

    fn dialect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Unary(not, operand)
                if Prefix::spelt(&not.text) == Some(Prefix::Not)
                    && infix_of(operand) == Some(Infix::Calls(Builtin::In)) =>
            {
                self.add(not.span, "`not` before `in`", "not (a in b)", parentheses(operand.span));
            }
            ExprKind::Attribute(call)
                if call.arguments.is_some() && !self.imports_self && self.parsed.text(call.object.span) == "self" =>
            {
                self.add(call.object.span, "`self`", "_self", vec![replace(call.object.span, "_self")]);
            }
            // The outermost link stands for the whole chain.
            ExprKind::Binary(left, operator, _) if is_comparison(expr) && is_comparison(left) && !self.is_compared => {
                self.add(operator.span, "a chain of comparisons", "a < b and b < c", self.unchained(expr, left));
            }
            _ => {}
        }
    }

    /// `a < b < c` as `a < b and b < c`.
    fn unchained(&self, chain: &Expr, mut link: &Expr) -> Vec<Edit> {
        let mut edits = if self.binds_tightly { parentheses(chain.span) } else { Vec::new() };
        while let ExprKind::Binary(left, _, middle) = &link.kind
            && is_comparison(link)
        {
            let copy = self.parsed.text(middle.span);
            // A chain inside the copied operand would be copied with it, doubling at each level.
            if copy.contains(['<', '>', '=', '\n']) {
                return Vec::new();
            }
            edits.push(insert(middle.span.end, format!(" and {copy}")));
            link = left;
        }
        edits
    }
}

pub(super) fn is_comparison(expr: &Expr) -> bool {
    infix_of(expr).is_some_and(Infix::chains)
}

pub(super) fn infix_of(expr: &Expr) -> Option<Infix> {
    if let ExprKind::Binary(_, operator, _) = &expr.kind { Infix::spelt(&operator.text) } else { None }
}

/// `['a': 1, 2]` as `{'a': 1, 0: 2}`. An item's number is known only while no key before it could be a number.
fn as_mapping(span: Span, entries: &[Entry]) -> Option<Vec<Edit>> {
    let mut edits = vec![replace(Span { start: span.start, end: span.start + 1 }, " {")];
    let mut next_number = Some(0);
    for entry in entries {
        match entry {
            Entry::Item(value) => {
                edits.push(insert(value.span.start, format!("{}: ", next_number?)));
                next_number = next_number.map(|number| number + 1);
            }
            Entry::Pair(Expr { kind: ExprKind::Text(key), .. }, _) if key.parse::<i64>().is_err() => {}
            Entry::Pair(key, _) => {
                if !matches!(key.kind, ExprKind::Text(_) | ExprKind::Int(_) | ExprKind::Group(_)) {
                    edits.extend(parentheses(key.span));
                }
                next_number = None;
            }
            _ => next_number = None,
        }
    }
    edits.push(replace(Span { start: span.end - 1, end: span.end }, "}"));
    Some(edits)
}

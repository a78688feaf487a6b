//! The older forms of `for`.

use std::collections::HashSet;

use twig_core::Span;
use twig_core::analyze::scope::{CONTEXT, LOOP};
use twig_core::syntax::ast::{Expr, ExprKind, For, Node};
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::vocabulary::{Builtin, Infix, Kind};

use super::expressions::infix_of;
use super::{Finder, grouped, insert, replace};
use crate::parsed::Edit;

impl Finder<'_> {
    pub(super) fn each(&mut self, node: &Node, each: &For) {
        self.iterable = each.iterable.span;
        let last = each.condition.as_ref().unwrap_or(&each.iterable).span;
        let word = self.next(last.end, 0);
        if self.parsed.text(word) == "without" {
            let second = self.next(last.end, 1);
            self.add(
                word.to(second),
                "`without loop`",
                "for item in items",
                vec![replace(word, ""), replace(second, "")],
            );
        }
        if let Some(condition) = &each.condition {
            let word = self.next(each.iterable.span.end, 0);
            let edits = self.without_condition(node, each, word, condition);
            self.add(word, "`if` in `for`", "for item in items|filter(item => condition)", edits);
        }
    }

    fn without_condition(&self, node: &Node, each: &For, word: Span, condition: &Expr) -> Vec<Edit> {
        let (mut test, mut body, mut otherwise) = <(Usage, Usage, Usage)>::default();
        otherwise.body(&each.otherwise);
        test.expr(condition);
        body.body(&each.body);
        let last_tag = self.previous(node.span.end, 1);
        let before_last_tag = self.previous(node.span.end, 3);
        let has_else =
            !each.otherwise.is_empty() || self.parsed.text(self.previous(before_last_tag.start, 0)) == "else";
        // The `else` of an older loop sees the last item that was passed over.
        let sees_item = each.key.iter().chain([&each.value]).any(|name| otherwise.read.contains(&*name.text));
        if test.sees_loop() || sees_item || otherwise.read.contains(CONTEXT) {
            Vec::new()
        } else if !body.sees_loop() && !has_else {
            let tag_break = self.tag_break();
            vec![insert(word.start, format!("{tag_break} ")), insert(last_tag.start, format!("endif {tag_break} "))]
        } else if test.read.is_disjoint(&body.assigned) {
            as_filter(each, word, condition)
        } else {
            // `filter` would test every item before the body has changed anything.
            Vec::new()
        }
    }
}

fn as_filter(each: &For, word: Span, condition: &Expr) -> Vec<Edit> {
    let items = &each.iterable;
    let is_list =
        matches!(items.kind, ExprKind::List(_) | ExprKind::Mapping(_)) || infix_of(items) == Some(Infix::Range);
    let mut edits = grouped(items);
    // A loop takes null as an empty list, and `filter` does not.
    if !is_list {
        edits.insert(0, insert(items.span.start, "("));
        edits.push(insert(items.span.end, " ?: [])"));
    }
    let parameters = match &each.key {
        Some(key) => format!("({}, {})", each.value.text, key.text),
        None => each.value.text.to_string(),
    };
    edits.extend([replace(word, format!("|filter({parameters} => ")), insert(condition.span.end, ")")]);
    edits
}

/// The variables that a piece of a template reads and assigns.
#[derive(Default)]
struct Usage<'t> {
    read: HashSet<&'t str>,
    assigned: HashSet<&'t str>,
    /// Whether it hands all its variables to a block or another template.
    hands_on: bool,
}

impl Usage<'_> {
    fn sees_loop(&self) -> bool {
        self.hands_on || self.read.contains(LOOP) || self.read.contains(CONTEXT)
    }
}

impl<'t> Visit<'t> for Usage<'t> {
    fn node(&mut self, node: &'t Node) {
        self.assigned.extend(node.kind.assigned().into_iter().map(|name| &*name.text));
        self.hands_on |= node.kind.passes_variables();
        walk_node(self, node);
    }

    fn expr(&mut self, expr: &'t Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => drop(self.read.insert(name)),
            ExprKind::Assign(assignment) => {
                self.assigned.extend(assignment.target.names().into_iter().map(|name| &*name.text));
            }
            ExprKind::Function(call) => {
                self.hands_on |=
                    Builtin::in_language(Kind::Function, &call.name.text).is_some_and(Builtin::passes_variables);
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}

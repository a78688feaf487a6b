//! Warns of `{% if a = b %}`, which assigns where it was probably meant to compare.

use twig_core::Error;
use twig_core::syntax::ast::{ExprKind, Node, NodeKind};
use twig_core::syntax::visit::{Visit, walk_node};

use super::problem::{Problem, Rule};
use crate::parsed::Parsed;

pub(super) fn check(parsed: &Parsed<'_>) -> Vec<Problem> {
    let mut check = Check { parsed, problems: Vec::new() };
    check.body(&parsed.template.body);
    check.problems
}

struct Check<'a> {
    parsed: &'a Parsed<'a>,
    problems: Vec<Problem>,
}

impl Visit<'_> for Check<'_> {
    fn node(&mut self, node: &Node) {
        if let NodeKind::If { branches, .. } = &node.kind {
            for (condition, _) in branches {
                let ExprKind::Assign(assignment) = &condition.kind else { continue };
                let warning = Error::syntax("this condition assigns")
                    .with_help("compare with `==`; if it is meant to assign, put it in parentheses");
                self.problems.push(Rule::Assignment.problem(warning.at(self.parsed.source, assignment.operator)));
            }
        }
        walk_node(self, node);
    }
}

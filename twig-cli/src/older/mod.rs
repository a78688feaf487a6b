//! Finds spellings that Twig 3 has dropped, for `twig lint` to warn about and `twig fmt --upgrade` to rewrite.

mod expressions;
mod loops;
mod tags;

use twig_core::syntax::ast::{Expr, ExprKind, Node, NodeKind};
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::vocabulary::Infix;
use twig_core::{Error, Source, Span};

use crate::parsed::{Edit, Parsed, point};

/// One use of an older spelling.
pub(crate) struct Older {
    pub span: Span,
    /// What it is, as the subject of a sentence.
    what: String,
    /// How Twig 3 spells it.
    current: String,
    /// The rewrite, which is empty if none is sure to render the same.
    pub edits: Vec<Edit>,
}

impl Older {
    pub fn warning(&self, source: &Source) -> Error {
        let how =
            if self.edits.is_empty() { "this one must be rewritten by hand" } else { "`twig fmt --upgrade` does so" };
        let error = Error::syntax(format!("{} is an older spelling", self.what)).at(source, self.span);
        error.with_help(format!("write `{}`; {how}", self.current))
    }
}

/// The older spellings of a template, outer ones first.
pub(crate) fn find(parsed: &Parsed<'_>) -> Vec<Older> {
    let mut finder = Finder {
        parsed,
        found: Vec::new(),
        binds_tightly: false,
        is_compared: false,
        iterable: Span::default(),
        imports_self: false,
    };
    finder.body(&parsed.template.body);
    finder.found
}

struct Finder<'a> {
    parsed: &'a Parsed<'a>,
    found: Vec<Older>,
    /// Whether the expression at hand is an operand of something that binds more tightly than `and`.
    binds_tightly: bool,
    /// Whether it is an operand of a comparison.
    is_compared: bool,
    /// What the latest `for` loops over.
    iterable: Span,
    /// Whether `self` has been made the name of an import.
    imports_self: bool,
}

impl Finder<'_> {
    fn add(&mut self, span: Span, what: impl Into<String>, current: impl Into<String>, edits: Vec<Edit>) {
        self.found.push(Older { span, what: what.into(), current: current.into(), edits });
    }

    /// The span of the token that is `skipped` tokens after the first at or after `offset`.
    fn next(&self, offset: u32, skipped: usize) -> Span {
        self.parsed.after(offset).nth(skipped).map_or(point(offset), |token| token.span)
    }

    /// The span of the token that is `skipped` tokens before the last before `offset`.
    fn previous(&self, offset: u32, skipped: usize) -> Span {
        self.parsed.before(offset).nth(skipped).map_or(point(offset), |token| token.span)
    }

    /// What ends one tag and starts the next.
    fn tag_break(&self) -> String {
        let (open, close) = &self.parsed.options.syntax.delimiters.block;
        format!("{close}{open}")
    }
}

impl Visit<'_> for Finder<'_> {
    fn node(&mut self, node: &Node) {
        self.imports_self |= matches!(&node.kind, NodeKind::Import(_, name) if &*name.text == "self");
        if let Some(tag) = &node.tag {
            self.tag(node, tag);
        }
        walk_node(self, node);
    }

    fn expr(&mut self, expr: &Expr) {
        self.expression(expr);
        let binds_tightly = match &expr.kind {
            ExprKind::Binary(_, operator, _) => {
                !matches!(Infix::spelt(&operator.text), Some(Infix::And | Infix::Or | Infix::Xor | Infix::Elvis))
            }
            other => matches!(other, ExprKind::Unary(..) | ExprKind::Concat(_)),
        };
        let outside = (self.binds_tightly, self.is_compared);
        (self.binds_tightly, self.is_compared) = (binds_tightly, expressions::is_comparison(expr));
        walk_expr(self, expr);
        (self.binds_tightly, self.is_compared) = outside;
    }
}

fn replace(span: Span, text: impl Into<String>) -> Edit {
    (span, text.into())
}

fn insert(offset: u32, text: impl Into<String>) -> Edit {
    replace(point(offset), text)
}

/// Parentheses around `expr`, unless a filter or any operator could take it as it is.
fn grouped(expr: &Expr) -> Vec<Edit> {
    if expr.kind.is_operand() { Vec::new() } else { parentheses(expr.span) }
}

fn parentheses(span: Span) -> Vec<Edit> {
    vec![insert(span.start, "("), insert(span.end, ")")]
}

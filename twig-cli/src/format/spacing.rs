//! Twig's coding standards: how much space stands between two tokens of a tag.

use std::collections::{HashMap, HashSet};

use twig_core::Span;
use twig_core::syntax::ast::{Expr, ExprKind, Node, NodeKind};
use twig_core::syntax::visit::{Visit, walk_expr, walk_node};
use twig_core::syntax::{Token, TokenKind};

use crate::parsed::{Edit, Parsed};

/// The edits that give a template the standard spacing. Line breaks inside a tag stay, with their indentation.
pub(super) fn edits(parsed: &Parsed<'_>) -> Vec<Edit> {
    let mut roles = Roles {
        parsed,
        operands: HashSet::new(),
        signs: HashSet::new(),
        elses: HashSet::new(),
        assignments: HashSet::new(),
        unknown: HashSet::new(),
        patterns: HashMap::new(),
    };
    roles.body(&parsed.template.body);
    let mut edits = Vec::new();
    let mut rest = parsed.tokens.as_slice();
    while let Some(first) = rest.first() {
        let length = match first.kind {
            TokenKind::TagStart | TokenKind::PrintStart => {
                let is_end = |token: &Token| matches!(token.kind, TokenKind::TagEnd | TokenKind::PrintEnd);
                rest.iter().position(is_end).map_or(rest.len(), |last| last + 1)
            }
            _ => 1,
        };
        match &rest[..length] {
            [comment] if comment.kind == TokenKind::Comment => edits.extend(padded_comment(parsed, comment.span)),
            tag => roles.space(tag, &mut edits),
        }
        rest = &rest[length..];
    }
    edits
}

/// What the tree says about tokens that look alike, each set holding their offsets.
struct Roles<'a> {
    parsed: &'a Parsed<'a>,
    /// The first token of each expression. Any other `(` starts arguments, and any other `[` a subscript.
    operands: HashSet<u32>,
    /// Prefix operators that are not words.
    signs: HashSet<u32>,
    /// The `:` of each `a ? b : c`.
    elses: HashSet<u32>,
    /// The `=` of each assignment inside an expression.
    assignments: HashSet<u32>,
    /// The start of each tag whose syntax is not known.
    unknown: HashSet<u32>,
    /// Where each `when` that has a pattern starts, with the pattern's end.
    patterns: HashMap<u32, u32>,
}

impl Visit<'_> for Roles<'_> {
    fn node(&mut self, node: &Node) {
        if matches!(node.kind, NodeKind::Unknown) {
            self.unknown.insert(node.span.start);
        }
        if let NodeKind::Match(tag) = &node.kind {
            let before = |span: Span| self.parsed.before(span.start).nth(1).map(|open| (open.span.start, span.end));
            self.patterns.extend(tag.arms.iter().filter_map(|arm| before(arm.pattern.span)));
        }
        walk_node(self, node);
    }

    fn expr(&mut self, expr: &Expr) {
        self.operands.insert(expr.span.start);
        match &expr.kind {
            ExprKind::Unary(operator, _) if !operator.text.ends_with(char::is_alphanumeric) => {
                self.signs.insert(operator.span.start);
            }
            ExprKind::Conditional(_, then, Some(_)) => {
                self.elses.extend(self.parsed.after(then.span.end).next().map(|colon| colon.span.start));
            }
            ExprKind::Assign(assignment) => drop(self.assignments.insert(assignment.operator.start)),
            _ => {}
        }
        walk_expr(self, expr);
    }
}

impl Roles<'_> {
    /// Adds the edits for one tag, from its opening delimiter to its closing one.
    fn space(&self, tag: &[Token], edits: &mut Vec<Edit>) {
        let is_unknown = self.unknown.contains(&tag[0].span.start);
        let mut brackets = Vec::new();
        for index in 1..tag.len() {
            let (left, right) = (tag[index - 1], tag[index]);
            match self.symbol(left) {
                "(" | "[" | "{" => brackets.push(left),
                ")" | "]" | "}" => drop(brackets.pop()),
                _ => {}
            }
            let gap = Span { start: left.span.end, end: right.span.start };
            let at_edge = index == 1 || index == tag.len() - 1;
            let written = self.parsed.text(gap);
            if written.contains('\n') || right.kind == TokenKind::Comment || is_unknown && !at_edge {
                continue;
            }
            let wanted = if at_edge || self.is_spaced(tag, index, brackets.last()) { " " } else { "" };
            if written != wanted {
                edits.push((gap, wanted.to_owned()));
            }
        }
    }

    /// Whether a space stands before `tag[index]`, which is inside `bracket`.
    fn is_spaced(&self, tag: &[Token], index: usize, bracket: Option<&Token>) -> bool {
        use TokenKind::{InterpolationEnd, InterpolationStart, StringEnd, StringPart, StringStart};
        let (left, right) = (tag[index - 1], tag[index]);
        if self.patterns.get(&tag[0].span.start).is_some_and(|end| right.span.start < *end) {
            return index == 2 || self.is_spaced_in_pattern(&tag[index - 2..=index]);
        }
        let starts_operand = |token: &Token| self.operands.contains(&token.span.start);
        let in_subscript = bracket.is_some_and(|open| self.symbol(*open) == "[" && !starts_operand(open));
        if matches!(left.kind, StringStart | StringPart | InterpolationStart | InterpolationEnd)
            || matches!(right.kind, StringEnd | StringPart | InterpolationEnd)
            || self.signs.contains(&left.span.start)
        {
            return false;
        }
        // `1 .5` reads an attribute, and `1.5` is a number.
        let splits_number = || !self.follows_dot(tag, index - 1) && tag[index + 1].kind == TokenKind::Number;
        match (self.symbol(left), self.symbol(right)) {
            (_, ".") if left.kind == TokenKind::Number => splits_number(),
            ("(" | "[" | "{" | "." | "?." | "|" | ".." | "...", _) => false,
            // An item that `[a, , b] = list` skips.
            (",", ",") => true,
            (_, ")" | "]" | "}" | "," | "." | "?." | "|" | "..") => false,
            (_, ":") => self.elses.contains(&right.span.start),
            (":", _) => self.elses.contains(&left.span.start) || !in_subscript || self.symbol(tag[index - 2]) == "?",
            (_, "?") => tag[0].kind != TokenKind::TagStart || self.parsed.text(tag[1].span) != "types",
            (_, "(" | "[") => starts_operand(&right),
            _ if [left, right].iter().any(|token| self.assignments.contains(&token.span.start)) => true,
            // The standards say nothing on a named argument, so `a=1` and `a = 1` both stay.
            (_, "=") if self.parsed.text(tag[1].span) != "set" || bracket.is_some() => !is_tight(&tag[index - 1..]),
            ("=", _) if self.parsed.text(tag[1].span) != "set" || bracket.is_some() => !is_tight(&tag[index - 2..]),
            _ => true,
        }
    }

    /// Whether a space stands before the last of three tokens. A pattern is spaced as rustfmt does it.
    fn is_spaced_in_pattern(&self, tokens: &[Token]) -> bool {
        match (self.symbol(tokens[0]), self.symbol(tokens[1]), self.symbol(tokens[2])) {
            (_, "(" | "[" | "-", _) | (_, _, ")" | "]" | "," | ":") | (":", ":", _) | (_, "{", "}") => false,
            (_, left, "(") => !left.is_empty(),
            _ => true,
        }
    }

    fn follows_dot(&self, tag: &[Token], index: usize) -> bool {
        matches!(self.symbol(tag[index - 1]), "." | "?.")
    }

    fn symbol(&self, token: Token) -> &str {
        if token.kind == TokenKind::Symbol { self.parsed.text(token.span) } else { "" }
    }
}

/// Whether the first three tokens have nothing between them.
fn is_tight(tokens: &[Token]) -> bool {
    tokens.windows(2).take(2).all(|pair| pair[0].span.end == pair[1].span.start)
}

/// One space inside each delimiter of a one-line comment, unless it is drawn as a rule or a box.
fn padded_comment(parsed: &Parsed<'_>, comment: Span) -> Option<Edit> {
    let (open, close) = &parsed.options.syntax.delimiters.comment;
    let inside = parsed.text(comment).strip_prefix(open.as_str())?.strip_suffix(close.as_str())?;
    let unmarked = inside.strip_prefix(['-', '~']).unwrap_or(inside);
    let start = comment.start + (open.len() + inside.len() - unmarked.len()) as u32;
    let written = unmarked.strip_suffix(['-', '~']).unwrap_or(unmarked);
    let words = written.trim_matches([' ', '\t']);
    let is_drawing = |edge| matches!(edge, '#' | '*' | '-' | '=' | '~');
    if words.is_empty() || words.contains('\n') || written.starts_with(is_drawing) || written.ends_with(is_drawing) {
        return None;
    }
    Some((Span { start, end: start + written.len() as u32 }, format!(" {words} ")))
}

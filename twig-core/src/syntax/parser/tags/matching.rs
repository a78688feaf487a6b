//! The `match` tag.

use crate::syntax::ast::{Arm, Entry, Expr, ExprKind, Match, Name, NodeKind};
use crate::syntax::{Parser, TokenKind};
use crate::{Result, Span};

const PARTS: [&str; 3] = ["when", "else", "endmatch"];

pub(super) fn r#match(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    let value = if at_tuple(parser) { tuple(parser)? } else { parser.expression()? };
    let (before, mut next) = parser.body(&PARTS)?;
    if let Some(stray) =
        before.iter().find(|node| !matches!(&node.kind, NodeKind::Text(text) if text.trim().is_empty()))
    {
        let start = stray.span.end - parser.source.slice(stray.span).trim_start().len() as u32;
        let message = "only white space and comments can stand before the first `when`";
        return Err(parser.error(message, Span { start, end: stray.span.end }));
    }
    let mut arms = Vec::new();
    while &*next.text == "when" {
        let pattern = parser.pattern()?;
        let guard = if parser.eat("if") { Some(parser.expression()?) } else { None };
        let body;
        (body, next) = parser.body(&PARTS)?;
        arms.push(Arm { pattern, guard, body });
    }
    let otherwise = if &*next.text == "else" {
        Some(parser.body_until("endmatch")?)
    } else {
        parser.end_of_tag().map(|()| None)?
    };
    if arms.is_empty() && otherwise.is_none() {
        return Err(parser.error("`match` needs at least one `when`", tag.span));
    }
    Ok(NodeKind::Match(Box::new(Match { value, arms, otherwise })))
}

/// Whether the next token opens parentheses that hold several values.
fn at_tuple(parser: &Parser<'_>) -> bool {
    let (mut depth, mut ahead) = (usize::from(parser.spelling(0) == "("), 1);
    while depth > 0 && parser.peek_at(ahead).kind != TokenKind::End {
        match parser.spelling(ahead) {
            "," if depth == 1 => return true,
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        ahead += 1;
    }
    false
}

/// `(a, b)` is how Rust matches two values at once. Here it is a sequence.
fn tuple(parser: &mut Parser<'_>) -> Result<Expr> {
    let start = parser.advance().span;
    let items = parser.until(")", |parser| parser.expression().map(Entry::Item))?;
    parser.finish(ExprKind::List(items), start)
}

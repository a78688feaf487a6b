//! The tags that change how their body is printed.

use crate::Result;
use crate::syntax::ast::{Call, Name, NodeKind};
use crate::syntax::{Parser, TokenKind};

pub(super) fn apply(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    let mut filters = vec![parser.filter()?];
    while parser.eat("|") {
        filters.push(parser.filter()?);
    }
    // Each filter wraps the body in one more level.
    let outside = parser.nesting;
    (1..filters.len()).try_for_each(|_| parser.descend())?;
    let body = parser.body_until(&format!("end{}", tag.text))?;
    parser.nesting = outside;
    Ok(NodeKind::Apply(filters, body))
}

pub(super) fn spaceless(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    let filter = Call { name: tag.clone(), arguments: Vec::new() };
    Ok(NodeKind::Apply(vec![filter], parser.body_until("endspaceless")?))
}

pub(super) fn autoescape(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    let token = parser.peek();
    let strategy = match (token.kind, parser.spelling(0)) {
        (TokenKind::TagEnd, _) => Some(Name::new("html", tag.span)),
        (TokenKind::String, _) => Some(Name::new(parser.string()?, token.span)),
        (_, "false" | "FALSE" | "off") => {
            parser.advance();
            None
        }
        (_, "true" | "TRUE" | "on") => {
            parser.advance();
            Some(if parser.peek().kind == TokenKind::Name { parser.name()? } else { Name::new("html", token.span) })
        }
        _ => return Err(parser.unexpected("a strategy in quotes, or `false`")),
    };
    Ok(NodeKind::Autoescape(strategy, parser.body_until("endautoescape")?))
}

/// The lexer has already found the end tag, and made all before it one piece of text.
pub(super) fn verbatim(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    let text = parser.body_until(&format!("end{}", tag.text))?.pop();
    Ok(text.map_or_else(|| NodeKind::Text("".into()), |node| node.kind))
}

pub(super) fn flush(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    parser.end_of_tag()?;
    Ok(NodeKind::Flush)
}

//! The tags of another system, which `twig.toml` declares with neither a path nor arguments.

use twig_core::Result;
use twig_core::syntax::ast::{Expr, ExprKind, Name, Node, NodeKind};
use twig_core::syntax::{Parser, TokenKind};
use twig_core::vocabulary::{Kind, Vocabulary};

/// Has each such tag read as loosely as its unknown grammar asks.
pub(crate) fn loosen_tags(vocabulary: &mut Vocabulary) {
    let mut foreign = vocabulary.customs().to_vec();
    foreign.retain(|custom| custom.kind == Kind::Tag && custom.path.is_none() && custom.parameters.is_none());
    for tag in foreign {
        let has_body = tag.body;
        vocabulary.add_tag_parser(&tag.name, move |parser, name| parse(parser, name, has_body));
    }
}

/// Only what is plainly an expression is checked. A bare word may be a keyword, or a variable that the tag sets, so it
/// counts as set.
fn parse(parser: &mut Parser<'_>, name: &Name, has_body: bool) -> Result<NodeKind> {
    let mut nodes = Vec::new();
    while !matches!(parser.peek().kind, TokenKind::TagEnd | TokenKind::End) {
        let (token, after) = (parser.peek(), parser.text(parser.peek_at(1)));
        let is_expression = match token.kind {
            TokenKind::Name => matches!(after, "." | "|"),
            TokenKind::String | TokenKind::StringStart => true,
            _ => matches!(parser.text(token), "[" | "{"),
        };
        if is_expression {
            nodes.push(Node::new(NodeKind::Do(parser.expression()?), token.span));
        } else if parser.advance().kind == TokenKind::Name {
            let (word, null) = (Name::new(parser.text(token), token.span), Expr::new(ExprKind::Null, token.span));
            nodes.push(Node::new(NodeKind::Set(vec![(word, null)]), token.span));
        }
    }
    if has_body {
        nodes.extend(parser.body_until(&format!("end{}", name.text))?);
    } else {
        parser.end_of_tag()?;
    }
    Ok(NodeKind::Group(nodes))
}

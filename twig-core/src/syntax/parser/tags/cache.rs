//! The `cache` tag. In the tree it is a call with a body, as a user's tag is.

use crate::Result;
use crate::syntax::ast::{Call, Entry, Name, NodeKind};
use crate::syntax::{Parser, TokenKind};

const OPTIONS: [&str; 2] = ["ttl", "tags"];

pub(super) fn cache(parser: &mut Parser<'_>, tag: &Name, until: &[&str]) -> Result<NodeKind> {
    let before = (parser.position, parser.nesting);
    match arguments(parser) {
        Ok(arguments) => {
            Ok(NodeKind::Custom(Call { name: tag.clone(), arguments }, Some(parser.body_until("endcache")?)))
        }
        // Other libraries have a tag of this name, with another syntax.
        Err(_) if parser.unknown_tags.is_some() => {
            (parser.position, parser.nesting) = before;
            super::unknown(parser, tag, until)
        }
        Err(error) => Err(error),
    }
}

fn arguments(parser: &mut Parser<'_>) -> Result<Vec<Entry>> {
    let mut arguments = vec![Entry::Item(parser.expression()?)];
    while !parser.at_end_of_tag() {
        if parser.peek().kind != TokenKind::Name || !OPTIONS.contains(&parser.spelling(0)) {
            return Err(parser.unexpected("`ttl(seconds)`, `tags(names)` or the end of the tag"));
        }
        let option = parser.name()?;
        parser.expect("(")?;
        arguments.push(Entry::Named(option, parser.expression()?));
        parser.expect(")")?;
    }
    Ok(arguments)
}

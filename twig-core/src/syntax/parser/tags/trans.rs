//! The `trans` tag.

use std::sync::Arc;

use crate::Result;
use crate::syntax::Parser;
use crate::syntax::ast::{Name, Node, NodeKind, Trans};

const PARTS: [&str; 4] = ["plural", "context", "notes", "endtrans"];

pub(super) fn trans(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let mut trans =
        Box::new(Trans { message: None, body: Vec::new(), plural: None, context: None, notes: None, options: vec![] });
    while at_option(parser) {
        trans.options.push((parser.name()?, parser.expression()?));
    }
    if parser.at_end_of_tag() {
        parts(parser, &mut trans)?;
    } else {
        trans.message = Some(parser.expression()?);
    }
    parser.end_of_tag()?;
    Ok(NodeKind::Trans(trans))
}

/// Whether an option comes next, and not a variable that is named like one.
fn at_option(parser: &Parser<'_>) -> bool {
    matches!(parser.spelling(0), "from" | "with" | "into" | "count")
        && parser.peek_at(1).kind != crate::syntax::TokenKind::TagEnd
        && !matches!(parser.spelling(1), "." | "|" | "~")
}

fn parts(parser: &mut Parser<'_>, trans: &mut Trans) -> Result<()> {
    let mut part;
    (trans.body, part) = parser.body(&PARTS)?;
    while &*part.text != "endtrans" {
        let count = if &*part.text == "plural" { Some(parser.expression()?) } else { None };
        let (body, next) = parser.body(&PARTS)?;
        let repeated = match count {
            Some(count) => trans.plural.replace((count, body)).is_some(),
            None if &*part.text == "context" => trans.context.replace(plain_text(parser, &part, &body)?).is_some(),
            None => trans.notes.replace(plain_text(parser, &part, &body)?).is_some(),
        };
        if repeated {
            return Err(parser.error(format!("`trans` takes one `{}`", part.text), part.span));
        }
        part = next;
    }
    Ok(())
}

fn plain_text(parser: &Parser<'_>, part: &Name, body: &[Node]) -> Result<Arc<str>> {
    let pieces = body.iter().map(|node| match &node.kind {
        NodeKind::Text(text) => Ok(&**text),
        _ => Err(parser.error(format!("only text can follow `{}`", part.text), node.span)),
    });
    Ok(pieces.collect::<Result<String>>()?.trim_ascii().into())
}

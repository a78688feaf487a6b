//! The tags that build a page from blocks and other templates.

use super::named_end;
use crate::Result;
use crate::syntax::ast::{Call, Entry, Expr, ExprKind, Include, Name, Node, NodeKind};
use crate::syntax::{Parser, TokenKind};

pub(super) fn extends(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let parent = parser.expression()?;
    parser.end_of_tag()?;
    Ok(NodeKind::Extends(parent))
}

pub(super) fn block(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let name = parser.word("the name of a block")?;
    if parser.at_end_of_tag() {
        let (body, _) = parser.body(&["endblock"])?;
        named_end(parser, &name)?;
        return Ok(NodeKind::Block(name, body));
    }
    let value = parser.expression()?;
    parser.end_of_tag()?;
    let span = value.span;
    Ok(NodeKind::Block(name, vec![Node::new(NodeKind::Print(value), span)]))
}

pub(super) fn r#use(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let template = parser.expression()?;
    let ExprKind::Text(name) = &template.ungrouped().kind else {
        return Err(parser.error("`use` needs the template's name as a plain string", template.span));
    };
    let mut aliases = Vec::new();
    if parser.eat("with") {
        aliases = parser.separated(|parser| {
            let own = parser.word("the name of a block")?;
            let alias = if parser.eat("as") { parser.name()? } else { own.clone() };
            Ok((own, alias))
        })?;
    }
    parser.end_of_tag()?;
    Ok(NodeKind::Use(Name::new(name.clone(), template.span), aliases))
}

pub(super) fn include(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let include = inclusion(parser)?;
    parser.end_of_tag()?;
    Ok(NodeKind::Include(include))
}

pub(super) fn embed(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    Ok(NodeKind::Embed(inclusion(parser)?, parser.body_until("endembed")?))
}

fn inclusion(parser: &mut Parser<'_>) -> Result<Box<Include>> {
    let template = parser.expression()?;
    let sandboxed = parser.eat("sandboxed");
    let ignore_missing = parser.eat("ignore");
    if ignore_missing {
        parser.expect("missing")?;
    }
    let variables = if parser.eat("with") { Some(parser.variables()?) } else { None };
    let only = parser.eat("only");
    if parser.spelling(0) == "ignore" {
        return Err(parser.error("`ignore missing` goes right after the template's name", parser.peek().span));
    }
    Ok(Box::new(Include { template, variables, only, ignore_missing, sandboxed }))
}

pub(super) fn sandbox(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    parser.body_until("endsandbox").map(NodeKind::Sandbox)
}

/// The older spelling of `{{ parent() }}`.
pub(super) fn parent(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    parser.end_of_tag()?;
    Ok(print_call(tag.clone(), Vec::new()))
}

/// The older spelling of `{{ block('name') }}`.
pub(super) fn display(parser: &mut Parser<'_>, tag: &Name) -> Result<NodeKind> {
    let token = parser.expect_kind(TokenKind::Name, "the name of a block")?;
    parser.end_of_tag()?;
    let block = Expr::new(ExprKind::Text(parser.text(token).into()), token.span);
    Ok(print_call(Name::new("block", tag.span), vec![Entry::Item(block)]))
}

fn print_call(name: Name, arguments: Vec<Entry>) -> NodeKind {
    let span = name.span;
    NodeKind::Print(Expr::new(ExprKind::Function(Box::new(Call { name, arguments })), span))
}

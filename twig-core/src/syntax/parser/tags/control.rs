//! The tags that choose, repeat and assign.

use crate::Result;
use crate::syntax::Parser;
use crate::syntax::ast::{For, Guard, Name, Node, NodeKind};
use crate::vocabulary::Kind;

pub(super) fn r#if(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let mut branches = Vec::new();
    loop {
        let condition = parser.expression()?;
        let (body, next) = parser.body(&["elseif", "else", "endif"])?;
        branches.push((condition, body));
        if &*next.text != "elseif" {
            return Ok(NodeKind::If { branches, otherwise: otherwise(parser, &next, "endif")? });
        }
    }
}

/// Reads the rest of a tag after the name `next`, which is `else` or `end`.
fn otherwise(parser: &mut Parser<'_>, next: &Name, end: &str) -> Result<Vec<Node>> {
    if &*next.text == "else" { parser.body_until(end) } else { parser.end_of_tag().map(|()| Vec::new()) }
}

pub(super) fn r#for(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let first = parser.target()?;
    let (key, value) = if parser.eat(",") { (Some(first), parser.target()?) } else { (None, first) };
    parser.expect("in")?;
    let iterable = parser.expression()?;
    let condition = if parser.eat("if") { Some(parser.expression()?) } else { None };
    // This was only ever a hint for speed.
    if parser.eat("without") {
        parser.expect("loop")?;
    }
    let (body, next) = parser.body(&["else", "endfor"])?;
    let otherwise = otherwise(parser, &next, "endfor")?;
    Ok(NodeKind::For(Box::new(For { key, value, iterable, condition, body, otherwise })))
}

pub(super) fn set(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let mut names = parser.separated(Parser::target)?;
    let all_names = names[0].span.to(parser.previous());
    if parser.at_end_of_tag() {
        if names.len() > 1 {
            return Err(parser.error("`set` with a body takes one variable", all_names));
        }
        return Ok(NodeKind::Capture(names.remove(0), parser.body_until("endset")?));
    }
    if !parser.eat("as") {
        parser.expect("=")?;
    }
    let values = parser.separated(Parser::expression)?;
    parser.end_of_tag()?;
    if names.len() != values.len() {
        let message = format!("`set` needs a value for each variable, but has {} for {}", values.len(), names.len());
        return Err(parser.error(message, all_names));
    }
    Ok(NodeKind::Set(names.into_iter().zip(values).collect()))
}

pub(super) fn with(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let variables = if parser.at_end_of_tag() { None } else { Some(parser.variables()?) };
    let only = parser.eat("only");
    Ok(NodeKind::With { variables, only, body: parser.body_until("endwith")? })
}

pub(super) fn r#do(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let value = parser.expression()?;
    parser.end_of_tag()?;
    Ok(NodeKind::Do(value))
}

pub(super) fn guard(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let kinds = [Kind::Filter, Kind::Function, Kind::Test];
    let Some(kind) = kinds.into_iter().find(|kind| parser.eat(kind.noun())) else {
        return Err(parser.unexpected("`filter`, `function` or `test`"));
    };
    let name = if kind == Kind::Test { parser.test_name()? } else { parser.name()? };
    let (outside, exists) = (parser.guard_applies, parser.vocabulary.resolve(kind, &name.text).is_some());
    parser.guard_applies = Some(outside != Some(false) && exists);
    let (body, next) = parser.body(&["else", "endguard"])?;
    parser.guard_applies = Some(outside != Some(false) && !exists);
    let otherwise = otherwise(parser, &next, "endguard")?;
    parser.guard_applies = outside;
    Ok(NodeKind::Guard(Box::new(Guard { kind, name, body, otherwise })))
}

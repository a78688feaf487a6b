//! The tags that declare something, and print nothing.

use std::collections::HashSet;

use super::named_end;
use crate::Result;
use crate::syntax::ast::{Declaration, Expr, Macro, Name, NodeKind};
use crate::syntax::{Parser, TokenKind};

pub(super) fn r#macro(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let name = parser.word("the name of a macro")?;
    parser.expect("(")?;
    let parameters = parser.until(")", parameter)?;
    let mut seen = HashSet::new();
    for (position, (parameter, _)) in parameters.iter().enumerate() {
        let variable = parameter.text.trim_start_matches('.');
        if !seen.insert(variable) {
            return Err(parser.error(format!("the parameter `{variable}` is declared twice"), parameter.span));
        }
        if parameter.text.starts_with('.') && position + 1 < parameters.len() {
            return Err(parser.error(format!("`{}` must be the last parameter", parameter.text), parameter.span));
        }
    }
    let (body, _) = parser.body(&["endmacro"])?;
    named_end(parser, &name)?;
    Ok(NodeKind::Macro(Box::new(Macro { name, parameters, body })))
}

fn parameter(parser: &mut Parser<'_>) -> Result<(Name, Option<Expr>)> {
    let start = parser.peek().span;
    if parser.eat("...") {
        let name = parser.target()?;
        if parser.spelling(0) == "=" {
            return Err(parser.error("a parameter with `...` cannot have a default", parser.peek().span));
        }
        return Ok((Name::new(format!("...{}", name.text), start.to(name.span)), None));
    }
    let name = parser.target()?;
    if &*name.text == "varargs" {
        return Err(parser.error("`varargs` holds a macro's extra arguments, so it cannot be a parameter", name.span));
    }
    if parser.spelling(0) == ":" {
        return Err(parser.error("a parameter has no type, and its default follows `=`, not `:`", parser.peek().span));
    }
    if !parser.eat("=") {
        return Ok((name, None));
    }
    let default = parser.expression()?;
    if !default.is_constant() {
        let error = parser.error("a parameter's default must be a literal, or a list or mapping of them", default.span);
        return Err(error.with_help("use the `default` filter in the macro's body"));
    }
    Ok((name, Some(default)))
}

pub(super) fn import(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let template = parser.expression()?;
    parser.expect("as")?;
    let name = parser.target()?;
    parser.end_of_tag()?;
    Ok(NodeKind::Import(template, name))
}

pub(super) fn from(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let template = parser.expression()?;
    parser.expect("import")?;
    let names = parser.separated(|parser| {
        let own = parser.word("the name of a macro")?;
        let alias = if parser.eat("as") { parser.target()? } else { own.clone() };
        Ok((own, alias))
    })?;
    parser.end_of_tag()?;
    Ok(NodeKind::From(template, names))
}

pub(super) fn types(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let declaration = |parser: &mut Parser<'_>| {
        let name = parser.word("the name of a variable")?;
        let optional = parser.eat("?");
        parser.expect(":")?;
        Ok(Declaration { name, optional, description: parser.string()? })
    };
    let mut declarations = Vec::new();
    if parser.eat("{") {
        declarations = parser.until("}", declaration)?;
    } else {
        while !parser.at_end_of_tag() {
            declarations.push(declaration(parser)?);
            if !parser.eat(",") {
                break;
            }
        }
    }
    parser.end_of_tag()?;
    Ok(NodeKind::Types(declarations))
}

pub(super) fn deprecated(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    let message = parser.expression()?;
    let mut options = Vec::new();
    while !parser.at_end_of_tag() {
        if !matches!(parser.spelling(0), "package" | "version") {
            return Err(parser.unexpected("`package`, `version` or the end of the tag"));
        }
        let name = parser.name()?;
        parser.expect("=")?;
        options.push((name, parser.expression()?));
    }
    parser.end_of_tag()?;
    Ok(NodeKind::Deprecated(message, options))
}

/// `{% line 10 %}` renumbers lines in PHP Twig. Errors here always name the real line.
pub(super) fn line(parser: &mut Parser<'_>, _: &Name) -> Result<NodeKind> {
    parser.expect_kind(TokenKind::Number, "a line number")?;
    parser.end_of_tag()?;
    Ok(NodeKind::Group(Vec::new()))
}

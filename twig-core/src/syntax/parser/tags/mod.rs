//! A parser for each tag. Each starts after the tag's name, and reads through its last `%}`.

mod cache;
mod composition;
mod control;
mod declarations;
mod matching;
mod output;
mod trans;

use super::{Parser, habits};
use crate::Result;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Call, Name, NodeKind};
use crate::vocabulary::{Custom, Kind};

type TagParser = fn(&mut Parser<'_>, &Name) -> Result<NodeKind>;

/// How many unknown tags of one template are reported, as each suggestion looks at every name.
const MAX_LEFT_OUT: usize = 100;

const TAGS: &[(&str, TagParser)] = &[
    ("if", control::r#if),
    ("match", matching::r#match),
    ("for", control::r#for),
    ("set", control::set),
    ("with", control::with),
    ("do", control::r#do),
    ("guard", control::guard),
    ("block", composition::block),
    ("extends", composition::extends),
    ("use", composition::r#use),
    ("include", composition::include),
    ("embed", composition::embed),
    ("sandbox", composition::sandbox),
    ("parent", composition::parent),
    ("display", composition::display),
    ("macro", declarations::r#macro),
    ("import", declarations::import),
    ("from", declarations::from),
    ("types", declarations::types),
    ("deprecated", declarations::deprecated),
    ("line", declarations::line),
    ("apply", output::apply),
    ("filter", output::apply),
    ("spaceless", output::spaceless),
    ("autoescape", output::autoescape),
    ("verbatim", output::verbatim),
    ("raw", output::verbatim),
    ("flush", output::flush),
    ("trans", trans::trans),
];

/// The tags that continue another, each with the tags that it can belong to.
const INNER_TAGS: &[(&str, &str)] = &[
    ("else", "`if`, `for`, `match` or `guard`"),
    ("elseif", "`if`"),
    ("when", "`match`"),
    ("plural", "`trans`"),
    ("notes", "`trans`"),
    ("context", "`trans`"),
];

/// The tags that `name` can continue, for a message.
pub(super) fn owner(name: &str) -> Option<&'static str> {
    INNER_TAGS.iter().find(|(inner, _)| *inner == name).map(|(_, owner)| *owner)
}

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    TAGS.iter().map(|(name, _)| *name)
}

/// Parses the tag `name`, met while the enclosing tag waits for one of `until`. The user's tags come first.
pub(super) fn parse(parser: &mut Parser<'_>, name: &Name, until: &[&str]) -> Result<NodeKind> {
    let vocabulary = parser.vocabulary;
    if let Some(parse) = vocabulary.tag_parser(&name.text) {
        parser.own_syntax = Some(parser.nesting);
        let parsed = parse(parser, name);
        parser.own_syntax = None;
        return parsed.map_err(|error| error.at(parser.source, name.span));
    }
    if let Some(declaration) = vocabulary.custom(Kind::Tag, &name.text) {
        return custom(parser, name, declaration);
    }
    match TAGS.iter().find(|(tag, _)| **tag == *name.text) {
        Some((_, parse)) => parse(parser, name),
        None if vocabulary.packaged(Kind::Tag, &name.text).is_some() => cache::cache(parser, name, until),
        None => unknown(parser, name, until),
    }
}

/// `{% name a, b, key = c %}`, where the commas are optional.
fn custom(parser: &mut Parser<'_>, name: &Name, declaration: &Custom) -> Result<NodeKind> {
    let mut arguments = Vec::new();
    while !parser.at_end_of_tag() {
        arguments.push(parser.argument()?);
        parser.eat(",");
    }
    parser.check_order(&arguments)?;
    let body = if declaration.body {
        Some(parser.body_until(&format!("end{}", name.text))?)
    } else {
        parser.end_of_tag()?;
        None
    };
    Ok(NodeKind::Custom(Call { name: name.clone(), arguments }, body))
}

/// Nothing says whether an unknown tag has a body, so it and its end tag are taken as two separate tags.
fn unknown(parser: &mut Parser<'_>, name: &Name, until: &[&str]) -> Result<NodeKind> {
    let word = parser.source.slice(name.span);
    // Outside a `match`, `when` may be a library's own tag.
    let is_in_match = || parser.open_tags.iter().any(|open| parser.source.slice(*open) == "match");
    let is_inner = word.starts_with("end") || owner(word).is_some() && (word != "when" || is_in_match());
    let accepted = parser.unknown_tags.as_mut().is_some_and(|seen| {
        if is_inner {
            return word.strip_prefix("end").is_some_and(|opening| seen.contains(opening));
        }
        seen.insert(word);
        // Libraries do define `switch` or `break`, but never another spelling of `elseif`.
        !(word.starts_with("el") && habits::foreign_tag(word).is_some())
    });
    if !accepted {
        return Err(parser.unknown_tag(name, until));
    }
    if !is_inner && parser.left_out.as_ref().is_some_and(|errors| errors.len() < MAX_LEFT_OUT) {
        let error = parser.unknown_tag(name, until);
        parser.left_out.get_or_insert_default().push(error);
    }
    while !matches!(parser.advance().kind, TokenKind::TagEnd | TokenKind::End) {}
    Ok(if parser.left_out.is_some() { NodeKind::Group(Vec::new()) } else { NodeKind::Unknown })
}

/// Reads the name that may follow `endblock` or `endmacro`, and the end of that tag.
fn named_end(parser: &mut Parser<'_>, opened: &Name) -> Result<()> {
    if parser.peek().kind == TokenKind::Name {
        let closed = parser.name()?;
        if closed.text != opened.text {
            let message = format!("this tag closes `{}`, but it says `{}`", opened.text, closed.text);
            return Err(parser.error(message, closed.span));
        }
    }
    parser.end_of_tag()
}

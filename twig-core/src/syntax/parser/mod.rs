//! Builds the syntax tree from tokens.

mod assignments;
mod cursor;
mod habits;
mod hints;
mod literals;
mod operands;
mod operators;
mod patterns;
mod tags;

use std::collections::HashSet;

use super::ast::{Expr, ExprKind, Name, Node, NodeKind, Template};
use super::{Options, Token, TokenKind, lexer};
use crate::vocabulary::Vocabulary;
use crate::{Error, Result, Source, Span};

/// How deep tags and brackets can nest, counted together.
pub const MAX_NESTING: usize = 100;

/// How deep the tree can be. Each link in a chain of operators, filters or attributes adds a level, except `~`.
pub const MAX_DEPTH: usize = 250;

/// Parses a template. Filters, functions and tests are not looked up.
pub fn parse(source: &Source, options: &Options, vocabulary: &Vocabulary) -> Result<Template> {
    Parser::new(source, options, vocabulary, lexer::tokenize(source, options, vocabulary)?).template()
}

/// Parses like [`parse`], but takes a tag that nothing declares as [`NodeKind::Unknown`].
pub fn parse_with_unknown_tags(source: &Source, options: &Options, vocabulary: &Vocabulary) -> Result<Template> {
    let mut parser = Parser::new(source, options, vocabulary, lexer::tokenize(source, options, vocabulary)?);
    parser.unknown_tags = Some(HashSet::new());
    parser.template()
}

/// Parses like [`parse`], but leaves out each tag that nothing declares, and gives their errors with what is left.
///
/// Any other fault ends the parse. After an unknown tag it is not reported, as it may only follow from that.
pub fn parse_past_unknown_tags(
    source: &Source,
    options: &Options,
    vocabulary: &Vocabulary,
) -> (Option<Template>, Vec<Error>) {
    let mut parser = match lexer::tokenize(source, options, vocabulary) {
        Ok(tokens) => Parser::new(source, options, vocabulary, tokens),
        Err(error) => return (None, vec![error]),
    };
    (parser.unknown_tags, parser.left_out) = (Some(HashSet::new()), Some(Vec::new()));
    match (parser.nodes(&[]), parser.left_out.unwrap_or_default()) {
        (Err(error), unknown) if unknown.is_empty() => (None, vec![error]),
        (body, unknown) => (body.ok().map(|body| Template { body }), unknown),
    }
}

/// Parses a source that is one expression, such as a parameter's default.
pub(crate) fn parse_expression(source: &Source) -> Result<Expr> {
    let (options, vocabulary) = (Options::default(), Vocabulary::default());
    let tokens = lexer::tokenize_expression(source, &options, &vocabulary)?;
    let mut parser = Parser::new(source, &options, &vocabulary, tokens);
    let expr = parser.expression()?;
    parser.expect_kind(TokenKind::End, "the end of the expression")?;
    Ok(expr)
}

/// A template being parsed. The parser of a tag gets it just after the tag's name.
pub struct Parser<'a> {
    source: &'a Source,
    options: &'a Options,
    vocabulary: &'a Vocabulary,
    tokens: Vec<Token>,
    position: usize,
    nesting: usize,
    /// The names of the tags being parsed, outermost first.
    open_tags: Vec<Span>,
    /// The unknown tags met so far, if those are let through.
    unknown_tags: Option<HashSet<&'a str>>,
    /// Their errors, if they are left out of the tree.
    left_out: Option<Vec<Error>>,
    /// Inside a `guard`, whether this branch applies.
    guard_applies: Option<bool>,
    /// In a tag that the user parses, its nesting. An `=` outside any brackets there is for that parser to read.
    own_syntax: Option<usize>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, options: &'a Options, vocabulary: &'a Vocabulary, mut tokens: Vec<Token>) -> Self {
        tokens.retain(|token| token.kind != TokenKind::Comment);
        Self {
            source,
            options,
            vocabulary,
            tokens,
            position: 0,
            nesting: 0,
            open_tags: Vec::new(),
            unknown_tags: None,
            left_out: None,
            guard_applies: None,
            own_syntax: None,
        }
    }

    fn template(mut self) -> Result<Template> {
        Ok(Template { body: self.nodes(&[])? })
    }

    /// Reads the end of the current tag, then nodes up to a tag named in `until`, and that tag's name.
    pub fn body(&mut self, until: &[&str]) -> Result<(Vec<Node>, Name)> {
        self.end_of_tag()?;
        self.descend()?;
        let own_syntax = self.own_syntax.take();
        let body = self.nodes(until)?;
        self.own_syntax = own_syntax;
        self.nesting -= 1;
        if self.peek().kind == TokenKind::End {
            return Err(self.unclosed_tag(until));
        }
        self.advance();
        Ok((body, self.name()?))
    }

    /// Reads the end of the current tag, a body, and all of the tag named `end`.
    pub fn body_until(&mut self, end: &str) -> Result<Vec<Node>> {
        let (body, _) = self.body(&[end])?;
        self.end_of_tag()?;
        Ok(body)
    }

    fn nodes(&mut self, until: &[&str]) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        loop {
            let token = self.peek();
            if self.guard_applies == Some(true) {
                self.refuse_look_alikes()?;
            }
            nodes.push(match token.kind {
                TokenKind::Text => {
                    self.advance();
                    Node::new(NodeKind::Text(self.text(token).into()), token.span)
                }
                TokenKind::PrintStart => self.print()?,
                TokenKind::TagStart if !until.contains(&self.text(self.peek_at(1))) => self.tag(until)?,
                _ => return Ok(nodes),
            });
        }
    }

    /// Checks the words of the next tag, which the lexer has let through.
    fn refuse_look_alikes(&self) -> Result<()> {
        let is_inside =
            |token: &&Token| !matches!(token.kind, TokenKind::Text | TokenKind::TagEnd | TokenKind::PrintEnd);
        let words =
            self.tokens[self.position..].iter().take_while(is_inside).filter(|token| token.kind == TokenKind::Name);
        words.filter_map(|word| lexer::look_alike_in(self.source, *word)).next().map_or(Ok(()), Err)
    }

    fn print(&mut self) -> Result<Node> {
        let start = self.advance().span;
        let value = self.expression()?;
        if self.peek().kind != TokenKind::PrintEnd {
            return Err(self.unexpected(&format!("`{}`", self.options.delimiters.variable.1)));
        }
        Ok(Node::new(NodeKind::Print(value), start.to(self.advance().span)))
    }

    fn tag(&mut self, until: &[&str]) -> Result<Node> {
        let start = self.advance().span;
        let name = self.word("the name of a tag")?;
        self.open_tags.push(name.span);
        let kind = tags::parse(self, &name, until)?;
        self.open_tags.pop();
        Ok(Node { kind, span: start.to(self.previous()), tag: Some(name) })
    }

    fn descend(&mut self) -> Result<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            let message = format!("tags and brackets are nested more than {MAX_NESTING} deep");
            return Err(self.error(message, self.peek().span));
        }
        Ok(())
    }

    /// An expression that starts at `start` and ends with the last token read.
    fn finish(&self, kind: ExprKind, start: Span) -> Result<Expr> {
        let expr = Expr::new(kind, start.to(self.previous()));
        if expr.height() + self.nesting > MAX_DEPTH { Err(self.too_deep()) } else { Ok(expr) }
    }

    #[cold]
    fn too_deep(&self) -> Error {
        let message = format!("this expression chains more than {MAX_DEPTH} operators, filters or attributes");
        self.error(message, self.previous()).with_help("compute a part of it with `set`")
    }

    /// A syntax error at a place in this template.
    #[cold]
    pub fn error(&self, message: impl Into<String>, span: Span) -> Error {
        Error::syntax(message).at(self.source, span)
    }
}

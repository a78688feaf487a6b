//! A template as both tokens and a tree, for the subcommands that need its exact spelling.

use twig_core::analyze::Options;
use twig_core::syntax::ast::Template;
use twig_core::syntax::{self, Token, TokenKind};
use twig_core::{Result, Source, Span};

/// A template's text, tokens and tree.
pub(crate) struct Parsed<'a> {
    pub source: &'a Source,
    pub options: &'a Options,
    pub tokens: Vec<Token>,
    pub template: Template,
}

/// New text for a span, which is empty for an insertion.
pub(crate) type Edit = (Span, String);

impl<'a> Parsed<'a> {
    /// Parses `source`, letting unknown tags through.
    pub fn new(source: &'a Source, options: &'a Options) -> Result<Self> {
        let template = syntax::parse_with_unknown_tags(source, &options.syntax, &options.vocabulary)?;
        Ok(Self { source, options, tokens: syntax::tokenize(source, &options.syntax, &options.vocabulary)?, template })
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.source.slice(span)
    }

    /// The tokens from `offset` on, without comments.
    pub fn after(&self, offset: u32) -> impl Iterator<Item = Token> {
        self.tokens[self.index(offset)..].iter().copied().filter(|token| token.kind != TokenKind::Comment)
    }

    /// The tokens before `offset`, nearest first, without comments.
    pub fn before(&self, offset: u32) -> impl Iterator<Item = Token> {
        self.tokens[..self.index(offset)].iter().rev().copied().filter(|token| token.kind != TokenKind::Comment)
    }

    fn index(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }
}

/// The empty span at `offset`.
pub(crate) fn point(offset: u32) -> Span {
    Span { start: offset, end: offset }
}

//! Reads tokens one at a time.

use super::Parser;
use crate::syntax::ast::Name;
use crate::syntax::{Token, TokenKind};
use crate::{Result, Span};

impl<'a> Parser<'a> {
    /// The next token, which stays unread.
    pub fn peek(&self) -> Token {
        self.tokens[self.position]
    }

    #[doc(hidden)]
    pub fn peek_at(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    /// Reads the next token.
    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.position += usize::from(token.kind != TokenKind::End);
        token
    }

    /// Where the last token read stands.
    pub(super) fn previous(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    /// The text of a token of this template.
    pub fn text(&self, token: Token) -> &'a str {
        &self.source.text()[token.span.start as usize..token.span.end as usize]
    }

    /// The text of the token `ahead` of the next if it is a word or symbol, and otherwise nothing.
    pub(super) fn spelling(&self, ahead: usize) -> &'a str {
        let token = self.peek_at(ahead);
        if matches!(token.kind, TokenKind::Name | TokenKind::Symbol) { self.text(token) } else { "" }
    }

    /// Reads the next token if it is this word or symbol.
    pub fn eat(&mut self, spelling: &str) -> bool {
        let found = !spelling.is_empty() && self.spelling(0) == spelling;
        self.position += usize::from(found);
        found
    }

    /// Reads this word or symbol, or fails.
    pub fn expect(&mut self, spelling: &str) -> Result<()> {
        if self.eat(spelling) { Ok(()) } else { Err(self.unexpected(&format!("`{spelling}`"))) }
    }

    pub(super) fn expect_kind(&mut self, kind: TokenKind, expected: &str) -> Result<Token> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    /// Reads a word.
    pub fn name(&mut self) -> Result<Name> {
        self.word("a name")
    }

    pub(super) fn word(&mut self, expected: &str) -> Result<Name> {
        let token = self.expect_kind(TokenKind::Name, expected)?;
        Ok(Name::new(self.text(token), token.span))
    }

    /// Reads the name of a variable that is given a value.
    pub fn target(&mut self) -> Result<Name> {
        let name = self.word("the name of a variable")?;
        if ["true", "false", "null", "none"].iter().any(|literal| name.text.eq_ignore_ascii_case(literal)) {
            return Err(self.error(format!("`{}` is a literal, so it cannot be a name", name.text), name.span));
        }
        Ok(name)
    }

    /// Whether the next token is the `%}` of the current tag.
    pub fn at_end_of_tag(&self) -> bool {
        self.peek().kind == TokenKind::TagEnd
    }

    /// Reads the `%}` of the current tag.
    pub fn end_of_tag(&mut self) -> Result<()> {
        if !self.at_end_of_tag() {
            return Err(self.unexpected(&format!("`{}`", self.options.delimiters.block.1)));
        }
        self.advance();
        Ok(())
    }

    /// Reads one or more items with commas between them.
    pub(super) fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads items with commas between and perhaps after them, then the bracket `close`.
    pub(super) fn until<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && self.spelling(0) != close {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }
}

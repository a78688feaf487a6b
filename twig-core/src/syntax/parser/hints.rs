//! Words the parser's errors.

use super::habits::foreign_tag;
use super::{Parser, tags};
use crate::Error;
use crate::syntax::TokenKind;
use crate::syntax::ast::Name;
use crate::vocabulary::Kind;

impl Parser<'_> {
    /// The error for a next token that is not what the grammar needs, which `expected` describes.
    #[cold]
    pub fn unexpected(&self, expected: &str) -> Error {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::End => "the end of the template".to_owned(),
            TokenKind::Text | TokenKind::StringPart => "text".to_owned(),
            TokenKind::String | TokenKind::StringStart => "a string".to_owned(),
            _ => format!("`{}`", self.text(token)),
        };
        let error = self.error(format!("expected {expected}, found {found}"), token.span);
        match self.habit() {
            Some(help) => error.with_help(help),
            None if token.kind == TokenKind::Name => {
                let words = ["and", "matches", "starts", "ends", "with", "only", "ignore", "missing", "import"];
                error.suggesting(self.text(token), words)
            }
            None => error,
        }
    }

    /// The error for a template that ends while a tag waits for one of `until`.
    #[cold]
    pub(super) fn unclosed_tag(&self, until: &[&str]) -> Error {
        let end = until.last().copied().unwrap_or_default();
        let error = self.error(format!("the template ends where `{end}` is still needed"), self.peek().span);
        self.with_open_tag(error, 0)
    }

    /// Adds where the enclosing tag opens, after skipping that many inner ones.
    fn with_open_tag(&self, error: Error, skipped: usize) -> Error {
        match self.open_tags.iter().rev().nth(skipped) {
            Some(&open) => {
                error.with_note(format!("the `{}` at {} is open", self.source.slice(open), self.source.place(open)))
            }
            None => error,
        }
    }

    /// The error for a tag that has no parser, met while waiting for one of `until`.
    #[cold]
    pub(super) fn unknown_tag(&self, name: &Name, until: &[&str]) -> Error {
        let word = &*name.text;
        let known = || tags::names().chain(self.vocabulary.names(Kind::Tag));
        let owner = match tags::owner(word) {
            Some(owner) => Some(owner.to_owned()),
            None => {
                word.strip_prefix("end").filter(|tag| known().any(|name| name == *tag)).map(|tag| format!("`{tag}`"))
            }
        };
        match (owner, until.last()) {
            (Some(_), Some(end)) => {
                self.with_open_tag(self.error(format!("expected `{end}`, found `{word}`"), name.span), 1)
            }
            (Some(owner), None) => self.error(format!("`{word}` has no {owner} before it"), name.span),
            (None, end) => {
                let error = self.error(format!("unknown tag `{word}`"), name.span);
                let advice = self.vocabulary.package_advice(Kind::Tag, word);
                match (advice.as_deref().or(foreign_tag(word)), end) {
                    (Some(help), _) => error.with_help(help),
                    (None, Some(end)) if word == "end" => error.with_help(format!("did you mean `{end}`?")),
                    _ => error.suggesting(word, known().chain(until.iter().copied())),
                }
            }
        }
    }
}

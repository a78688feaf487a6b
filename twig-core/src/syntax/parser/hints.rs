//! Words the parser's errors, with the Twig spelling for habits from other languages.

use super::{Parser, tags};
use crate::Error;
use crate::syntax::TokenKind;
use crate::syntax::ast::Name;
use crate::vocabulary::Kind;

/// The tags that continue or close another, each with the tags that it can belong to.
const INNER_TAGS: [(&str, &str); 5] = [
    ("else", "`if`, `for` or `guard`"),
    ("elseif", "`if`"),
    ("plural", "`trans`"),
    ("notes", "`trans`"),
    ("context", "`trans`"),
];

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

    fn habit(&self) -> Option<&'static str> {
        let behind = |steps| self.position.checked_sub(steps).map_or("", |at| self.text(self.tokens[at]));
        let is_string = matches!(self.peek().kind, TokenKind::String | TokenKind::StringStart);
        Some(match (behind(1), self.spelling(0), self.spelling(1)) {
            (_, "not", "=" | "==") | ("<", ">", _) | ("~", "=", _) => "Twig spells it `!=`",
            ("else", "if", _) => "Twig spells it `elseif`",
            ("-", ">", _) | (_, ":", ":") => "Twig reads an attribute with a dot: `a.b`",
            (_, "+" | "-" | "*" | "~", "=") => "write the assignment in full: `set a = a + 1`",
            (_, "." | "[", _) if behind(2) == "set" => "`set` assigns whole variables: `set a = a|merge({key: value})`",
            (_, "=", _) if behind(3) == "with" || behind(2) == "with" => "pass a mapping: `with {name: value}`",
            (_, "=", _) => "compare with `==`, or assign with the `set` tag",
            (_, "=>", _) => "a mapping is written `{key: value}`",
            (_, "if", _) => "Twig writes a choice as `condition ? a : b`",
            (_, ":", _) if behind(2) == "|" => "a filter's arguments go in parentheses: `value|name(argument)`",
            ("{", "{", _) | ("{", "%", _) => "delimiters do not nest: inside a tag, write the expression alone",
            (".", _, _) if is_string => "join strings with `~`, or read a key with `a['key']`",
            (_, "contains", _) => "Twig writes `item in list`",
            (_, "AND" | "OR" | "NOT" | "IN" | "IS", _) | ("NOT", _, _) => "operators are written in lower case",
            (_, "startswith", _) => "Twig spells it `starts with`",
            (_, "endswith", _) => "Twig spells it `ends with`",
            (_, "<", _) if self.spelling(1) == "/" => "is a closing delimiter missing before this?",
            _ => return None,
        })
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

    /// Whether `name` only makes sense inside another tag.
    pub(super) fn is_inner_tag(name: &str) -> bool {
        name.starts_with("end") || INNER_TAGS.iter().any(|(inner, _)| *inner == name)
    }

    /// The error for a tag that has no parser, met while waiting for one of `until`.
    #[cold]
    pub(super) fn unknown_tag(&self, name: &Name, until: &[&str]) -> Error {
        let word = &*name.text;
        let known = || tags::names().chain(self.vocabulary.names(Kind::Tag));
        let owner = match INNER_TAGS.iter().find(|(inner, _)| *inner == word) {
            Some((_, owner)) => Some((*owner).to_owned()),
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
                match (foreign_tag(word), end) {
                    (Some(help), _) => error.with_help(help),
                    (None, Some(end)) if word == "end" => error.with_help(format!("did you mean `{end}`?")),
                    _ => error.suggesting(word, known().chain(until.iter().copied())),
                }
            }
        }
    }
}

/// What Twig has in place of a tag from Jinja, Django, Liquid or askama.
pub(super) fn foreign_tag(name: &str) -> Option<&'static str> {
    Some(match name {
        "elif" | "elsif" => "Twig spells it `elseif`",
        "foreach" | "each" => "Twig writes `for item in items`",
        "let" | "assign" | "var" => "Twig spells it `set`",
        "capture" => "write `set name`, the text, and `endset`",
        "unless" => "write `if not`",
        "empty" => "a `for` loop takes `else`",
        "break" | "continue" => "a loop cannot be left early: use the `filter` or `slice` filter on its items",
        "match" | "switch" | "case" | "when" => "write `if` and `elseif`",
        "call" => "call a macro in a print: `{{ forms.input('name') }}`",
        "comment" => "a comment is written `{# ... #}`",
        _ => return None,
    })
}

//! An item's attributes and doc comments.

use super::items::Item;
use super::tokens::{Token, Tokens};

/// One attribute. Those in a `cfg_attr` stand alone, with its condition.
pub struct Attribute<'a> {
    pub path: Vec<&'a str>,
    /// What its parentheses hold, or what follows its `=`.
    pub arguments: Tokens<'a>,
    pub conditions: Vec<Tokens<'a>>,
}

impl<'a> Attribute<'a> {
    pub fn is(&self, name: &str) -> bool {
        self.path == [name]
    }

    pub fn string(&self) -> Option<String> {
        self.arguments.peek()?.string()
    }

    /// Its arguments, each read as an attribute.
    pub fn nested(&self) -> Vec<Self> {
        self.arguments.clone().list().into_iter().map(|tokens| Self::read(tokens, self.conditions.clone())).collect()
    }

    fn read(mut tokens: Tokens<'a>, conditions: Vec<Tokens<'a>>) -> Self {
        let mut path = Vec::new();
        while let Some(token) = tokens.next_if(|token| token.is_word() || token.text == "::") {
            path.extend(token.is_word().then(|| token.name()));
        }
        tokens.eat("=");
        let arguments = tokens.next_if(Token::is_group).map_or(tokens, Token::inside);
        Self { path, arguments, conditions }
    }

    fn add_to(mut self, all: &mut Vec<Self>) {
        if !self.is("cfg_attr") || self.conditions.len() > 8 {
            return all.push(self);
        }
        self.conditions.push(self.arguments.until(","));
        self.nested().into_iter().for_each(|attribute| attribute.add_to(all));
    }
}

impl Item {
    pub fn attributes(&self) -> Vec<Attribute<'_>> {
        let mut all = Vec::new();
        if self.has_attributes {
            for group in self.tokens(self.preamble).filter(|token| token.first == b'[') {
                Attribute::read(group.inside(), Vec::new()).add_to(&mut all);
            }
        }
        all
    }

    /// Its doc comment, as Markdown.
    pub fn doc(&self) -> String {
        let mut lines = Vec::new();
        let mut in_block = false;
        for line in self.tokens(self.preamble).text().lines().map(str::trim) {
            let opened = line.strip_prefix("/**").filter(|rest| !rest.starts_with(['*', '/']));
            if let Some(text) = opened.or(in_block.then_some(line)) {
                in_block = !text.ends_with("*/");
                lines.push(text.trim_end_matches("*/").trim_start_matches('*').trim_end().to_owned());
            } else if let Some(text) = line.strip_prefix("///").filter(|rest| !rest.starts_with('/')) {
                lines.push(text.to_owned());
            } else if let Some(rest) = line.strip_prefix("#[doc") {
                lines.extend(Tokens::of(rest).nth(1).and_then(Token::string));
            }
        }
        let lines: Vec<_> = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        lines.join("\n").trim().to_owned()
    }
}

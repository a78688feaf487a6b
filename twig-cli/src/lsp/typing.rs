//! What is being typed at the cursor, told from the start of its tag alone.

use std::ops::Range;

use twig_core::syntax::Delimiters;
use twig_core::vocabulary::Kind;

use crate::repair::{Tag, is_word_letter};

/// What could stand at the cursor.
#[derive(Debug, PartialEq)]
pub(super) enum Wanted<'a> {
    /// A tag, a filter or a test.
    Name(Kind),
    Template,
    Block,
    /// A macro of this template, where `None` is the template itself.
    Macro(Option<&'a str>),
    /// What follows a dot. It has the name before the dot, if that is a bare one.
    Attribute(Option<&'a str>),
    /// A variable or a function.
    Value,
    /// A variant, or a field of the one that is named.
    Pattern(Option<&'a str>),
}

pub(super) struct Typing<'a> {
    pub wanted: Wanted<'a>,
    /// What a completion replaces.
    pub word: Range<usize>,
    /// What would close the brackets that are open before it.
    pub closers: String,
}

impl<'a> Typing<'a> {
    /// `None` where nothing can be offered, as in a new name or in plain text.
    pub fn at(text: &'a str, tag: &Tag, cursor: usize, marks: &'a Delimiters) -> Option<Self> {
        let Prefix { mut tokens, closers, open_string } = Prefix::read(text.get(tag.inside.start..cursor)?, marks);
        let closers = closers.into_iter().rev().collect();
        if let Some(length) = open_string {
            let rest =
                text[cursor..tag.inside.end].find(|letter: char| !is_word_letter(letter) && !"/.-@".contains(letter));
            let wanted = match tokens[..] {
                ["extends" | "include" | "import" | "from" | "embed" | "use"] | [.., "include" | "source", "("] => {
                    Wanted::Template
                }
                ["extends" | "include" | "embed", .., "[" | "," | "?" | ":"] if !tokens.contains(&"with") => {
                    Wanted::Template
                }
                [.., "block", "("] => Wanted::Block,
                [.., "block", "(", _, ","] => Wanted::Template,
                _ => return None,
            };
            return Some(Self { wanted, word: cursor - length..cursor + rest.unwrap_or(0), closers });
        }
        let typed = if text[tag.inside.start..cursor].ends_with(is_word_letter) { tokens.pop()? } else { "" };
        let rest =
            text[cursor..tag.inside.end].find(|letter| !is_word_letter(letter)).unwrap_or(tag.inside.end - cursor);
        let is_name = |token: &str| token.starts_with(|first: char| is_word_letter(first) && !first.is_ascii_digit());
        let wanted = match (tag.is_print, &tokens[..]) {
            _ if !typed.is_empty() && !is_name(typed) => return None,
            (false, []) => Wanted::Name(Kind::Tag),
            (false, ["block" | "endblock"]) => Wanted::Block,
            (false, ["from", from, "import", ..]) if tokens.last() != Some(&"as") => {
                Wanted::Macro(from.strip_prefix(['"', '\'']).map(|name| name.trim_end_matches(['"', '\''])))
            }
            (false, ["when", ..]) if !tokens.contains(&"if") => {
                let before_brace =
                    tokens.windows(2).rfind(|pair| matches!(pair[1], "{" | "}")).filter(|pair| pair[1] == "{");
                Wanted::Pattern(before_brace.map(|pair| pair[0]).filter(|_| tokens.last() != Some(&":")))
            }
            (false, ["macro" | "import" | "from" | "use", ..]) => return None,
            (false, ["for", ..]) if !tokens.contains(&"in") => return None,
            (false, ["set", ..]) if !tokens.contains(&"=") => return None,
            (false, ["apply"]) | (_, [.., "|"]) => Wanted::Name(Kind::Filter),
            (_, [.., "is"] | [.., "is", "not"]) => Wanted::Name(Kind::Test),
            (_, [.., "." | "|", _, "."]) => Wanted::Attribute(None),
            (_, [.., owner, "."]) => Wanted::Attribute(Some(*owner).filter(|owner| is_name(owner))),
            _ => Wanted::Value,
        };
        Some(Self { wanted, word: cursor - typed.len()..cursor + rest, closers })
    }
}

/// The code before the cursor.
#[derive(Default)]
struct Prefix<'a> {
    tokens: Vec<&'a str>,
    closers: Vec<&'a str>,
    /// How much there is of a string that the cursor is in.
    open_string: Option<usize>,
}

impl<'a> Prefix<'a> {
    fn read(mut rest: &'a str, marks: &'a Delimiters) -> Self {
        let mut prefix = Self::default();
        loop {
            let in_string = prefix.closers.last() == Some(&"\"");
            rest = if in_string { rest } else { rest.trim_start() };
            let length = match rest.chars().next() {
                _ if in_string => prefix.string(rest, 0, "\"", marks),
                None => return prefix,
                Some('"' | '\'') => prefix.string(rest, 1, &rest[..1], marks),
                Some(first) if is_word_letter(first) => {
                    rest.find(|letter| !is_word_letter(letter)).unwrap_or(rest.len())
                }
                Some('.') if rest.starts_with("..") => rest.len() - rest.trim_start_matches('.').len(),
                Some(first) => {
                    match first {
                        '(' => prefix.closers.push(")"),
                        '[' => prefix.closers.push("]"),
                        '{' => prefix.closers.push("}"),
                        ')' | ']' | '}' => drop(prefix.closers.pop()),
                        _ => {}
                    }
                    first.len_utf8()
                }
            };
            if prefix.open_string.is_some() {
                return prefix;
            }
            prefix.tokens.push(&rest[..length]);
            rest = &rest[length..];
        }
    }

    /// The length of a string up to its end or its next interpolation. Its text begins at `start`.
    fn string(&mut self, rest: &str, start: usize, quote: &'a str, marks: &'a Delimiters) -> usize {
        let (mut letters, (open, close)) = (rest.char_indices().skip(start), &marks.interpolation);
        if start > 0 {
            self.closers.push(quote);
        }
        while let Some((at, letter)) = letters.next() {
            if rest[at..].starts_with(quote) {
                self.closers.pop();
                return at + 1;
            } else if quote == "\"" && rest[at..].starts_with(open) {
                self.closers.push(close);
                return at + open.len();
            } else if letter == '\\' {
                letters.next();
            }
        }
        self.open_string = Some(rest.len() - start);
        rest.len()
    }
}

//! Explains characters that do not belong in a tag.

use super::span;
use crate::syntax::{Delimiters, Token, TokenKind};
use crate::{Error, Source};

const STRAIGHT_QUOTES: &str = "write a straight quote, `'` or `\"`";
const RUST_MACRO: &str = "a template calls no Rust macros: write `'%s'|format(a)` for `format!`, `[a, b]` for `vec!`, \
                          and the `match` tag for `matches!`";

/// The name and the cure for a character that word processors and web pages put in place of a plain one.
pub(super) fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{2018}'..='\u{201f}' => ("a curly quote", STRAIGHT_QUOTES),
        '«' | '»' | '´' | '′' | '″' => ("a typographic quote", STRAIGHT_QUOTES),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "replace it with an ordinary space"),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ("a zero-width space", "delete it"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "write `-`"),
        '…' => ("an ellipsis", "write three dots, `...`"),
        _ if !character.is_ascii() && character.is_whitespace() => {
            ("a Unicode space", "replace it with an ordinary space")
        }
        _ => return None,
    })
}

/// The error for the first such character in a word.
pub fn look_alike_in(source: &Source, word: Token) -> Option<Error> {
    let offset = source.slice(word.span).find(|character| look_alike(character).is_some())?;
    Some(stray_character(source, word.span.start as usize + offset))
}

#[cold]
pub(super) fn stray_character(source: &Source, at: usize) -> Error {
    let rest = &source.text()[at..];
    let character = rest.chars().next().unwrap_or_default();
    let code = u32::from(character);
    if let Some((name, help)) = look_alike(character) {
        let error = Error::syntax(format!("{name} (U+{code:04X}) cannot stand inside a tag"));
        return error.at(source, span(at, at + character.len_utf8())).with_help(help);
    }
    let (before, after) = (&source.text()[..at], rest.trim_start_matches(['&', '!']));
    // `&a` borrows, and `a & b` or `a&b` does not.
    let touches_word = before.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | ')' | ']'));
    let borrows = !touches_word && !after.starts_with(char::is_whitespace);
    let calls_macro = touches_word && after.starts_with(['(', '[']);
    let habits = [
        ("&&", "Twig spells it `and`"),
        ("||", "Twig spells it `or`"),
        ("!", if calls_macro { RUST_MACRO } else { "Twig spells it `not`" }),
        ("&", if borrows { "a template never borrows: leave out the `&`" } else { "write `and`, or `b-and` for bits" }),
        ("^", "write `**` for a power, or `b-xor` for bits"),
        ("$", "variables have no `$` in Twig"),
        ("`", STRAIGHT_QUOTES),
        (";", "a tag holds one statement, with no `;`"),
    ];
    if let Some((habit, help)) = habits.into_iter().find(|(habit, _)| rest.starts_with(habit)) {
        return Error::syntax(format!("unexpected `{habit}`")).at(source, span(at, at + habit.len())).with_help(help);
    }
    let shown = if character.is_control() { format!("character U+{code:04X}") } else { format!("`{character}`") };
    Error::syntax(format!("unexpected {shown}")).at(source, span(at, at + character.len_utf8()))
}

#[cold]
pub(super) fn stray_bracket(source: &Source, at: usize, tokens: &[Token], delimiters: &Delimiters) -> Error {
    let bracket = &source.text()[at..=at];
    let error = Error::syntax(format!("unexpected `{bracket}`")).at(source, span(at, at + 1));
    let marks = tokens.iter().rev().find_map(|token| match token.kind {
        TokenKind::TagStart => Some(&delimiters.block),
        TokenKind::PrintStart => Some(&delimiters.variable),
        _ => None,
    });
    match marks {
        Some((open, close)) if bracket == "}" => {
            error.with_help(format!("a tag that starts with `{open}` ends with `{close}`"))
        }
        _ => error.with_help("no bracket is open here"),
    }
}

#[cold]
pub(super) fn unclosed_string(source: &Source, at: usize) -> Error {
    let error = Error::syntax("this string is never closed").at(source, span(at, at + 1));
    let line = source.text()[at..].lines().next().unwrap_or_default();
    match line.chars().find(|character| ('\u{2018}'..='\u{201f}').contains(character)) {
        Some(quote) => error.with_help(format!("the curly quote `{quote}` does not close it: {STRAIGHT_QUOTES}")),
        None => error,
    }
}

//! Applies edits to a template's text, whatever its line ends are.

use std::collections::BTreeMap;

use twig_core::analyze::Options;
use twig_core::syntax::{self, Token, TokenKind};
use twig_core::{Error, Result, Source};

use super::spacing;
use crate::older::{self, Older};
use crate::parsed::{Edit, Parsed};

/// `text` with the standard spacing inside its delimiters. It has the same tokens, so it renders the same.
pub fn formatted(name: &str, text: &str, options: &Options) -> Result<String> {
    let source = Source::new(name, text);
    let parsed = Parsed::new(&source, options)?;
    let new = edited(text, spacing::edits(&parsed));
    if new != text {
        check_tokens(&parsed, &Source::new(name, new.as_str()))?;
    }
    Ok(new)
}

/// With unusual operators or delimiters, two tokens could run together.
fn check_tokens(old: &Parsed<'_>, new: &Source) -> Result<()> {
    let tokens = syntax::tokenize(new, &old.options.syntax, &old.options.vocabulary).unwrap_or_default();
    let is_kept = |(index, token): &(usize, &Token)| {
        tokens.get(*index).is_some_and(|now| {
            now.kind == token.kind && (now.kind == TokenKind::Comment || new.slice(now.span) == old.text(token.span))
        })
    };
    match old.tokens.iter().enumerate().find(|token| !is_kept(token)) {
        Some((_, token)) => Err(Error::syntax("formatting would change what this means").at(old.source, token.span)),
        None => Ok(()),
    }
}

/// `text` with older spellings rewritten, and a warning for each that needs a person.
pub fn upgraded(name: &str, text: &str, options: &Options) -> Result<(String, Vec<Error>)> {
    let (original, mut text) = (text, text.to_owned());
    // Every round removes at least one older spelling and adds none. Those that touch it wait for the next round.
    loop {
        let source = Source::new(name, text.as_str());
        // A rewrite can add a level to a template that is at the limit on nesting.
        let note = (text != original).then_some("that is how the upgrade would read, so the file is left alone");
        let parsed = Parsed::new(&source, options).map_err(|error| note.into_iter().fold(error, Error::with_note))?;
        let found = older::find(&parsed);
        if found.iter().all(|older| older.edits.is_empty()) {
            return Ok((text, found.iter().map(|older| older.warning(&source)).collect()));
        }
        text = edited(&text, compatible(found));
    }
}

/// The edits of each older spelling that touches no earlier one.
fn compatible(found: Vec<Older>) -> Vec<Edit> {
    let mut taken: BTreeMap<u32, u32> = BTreeMap::new();
    let mut edits = Vec::new();
    for older in found {
        let touches =
            |(span, _): &Edit| taken.range(..=span.end).next_back().is_some_and(|(_, &end)| end >= span.start);
        if !older.edits.iter().any(touches) {
            taken.extend(older.edits.iter().map(|(span, _)| (span.start, span.end)));
            edits.extend(older.edits);
        }
    }
    edits
}

/// Applies edits that do not overlap. Their spans count a CRLF as one byte, as a [`Source`] does.
fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    let pairs: Vec<usize> = text.match_indices("\r\n").enumerate().map(|(earlier, (at, _))| at - earlier).collect();
    let in_text = |offset: u32| offset as usize + pairs.partition_point(|&pair| pair < offset as usize);
    edits.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut new, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in &edits {
        new.extend([&text[copied..in_text(span.start)], replacement]);
        copied = in_text(span.end);
    }
    new + &text[copied..]
}

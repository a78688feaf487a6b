//! `nl2br`, `spaceless` and `striptags`.

use super::text::is_blank;
use crate::Result;
use crate::runtime::{Chunks, Context, Scalar, Sink};

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

/// The `nl2br` filter.
pub fn nl2br(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |mut text| {
        while let Some(at) = text.bytes().position(|byte| matches!(byte, b'\r' | b'\n')) {
            let is_pair = matches!(text.as_bytes()[at..], [b'\r', b'\n', ..] | [b'\n', b'\r', ..]);
            let end = at + 1 + usize::from(is_pair);
            [&text[..at], "<br />", &text[at..end]].into_iter().try_for_each(|piece| out.push(piece))?;
            text = &text[end..];
        }
        out.push(text)
    })
}

/// The `spaceless` filter: no white space between tags, or at either end.
pub fn spaceless(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |text| {
        let mut out = Chunks::new(out);
        for (position, piece) in text.trim_matches(is_blank).split_inclusive('>').enumerate() {
            let tight = piece.trim_start_matches(is_space);
            out.push(if tight.starts_with('<') && position > 0 { tight } else { piece })?;
        }
        out.flush()
    })
}

/// The `striptags` filter. `allowed` is a string such as `<b><i>`, or a sequence of names.
pub fn striptags(out: &mut dyn Sink, cx: &Context, value: Scalar, allowed: Scalar) -> Result<()> {
    let allowed = allowed_tags(cx, allowed)?;
    value.read(cx, |text| {
        let mut stripper = Stripper { text, ..Stripper::default() };
        let mut out = Chunks::new(out);
        let mut tag = String::new();
        for (at, c) in text.char_indices().filter(|&(_, c)| c != '\0') {
            match stripper.step(at, c) {
                Step::Text => out.push_char(c)?,
                Step::Tag | Step::TagEnd if allowed.is_empty() => {}
                Step::Tag => tag.push(c),
                Step::TagEnd => {
                    tag.push(c);
                    cx.scan(allowed.len())?;
                    if allowed.contains(&bare_tag(&tag)) {
                        out.push(&tag)?;
                    }
                    tag.clear();
                }
                Step::Skip => {}
                Step::Discard => tag.clear(),
            }
        }
        out.flush()
    })
}

fn allowed_tags(cx: &Context, allowed: Scalar) -> Result<String> {
    let Scalar::Array(names) = allowed else { return allowed.read(cx, |tags| Ok(tags.to_ascii_lowercase())) };
    let mut tags = String::new();
    for name in names.values() {
        name.as_scalar().read(cx, |name| {
            cx.charge(name.len() + 2, 2)?;
            tags.extend(["<", name, ">"]);
            Ok(())
        })?;
    }
    tags.make_ascii_lowercase();
    Ok(tags)
}

/// `<a>` for `<A href="x">`, `</a>` and `<a/>`.
fn bare_tag(tag: &str) -> String {
    let inside = tag.strip_prefix('<').unwrap_or(tag);
    let inside = inside.strip_prefix('/').unwrap_or(inside).trim_start_matches(is_space);
    let end = inside.find(|c| is_space(c) || c == '>').unwrap_or(inside.len());
    let name = if inside[end..].starts_with('>') { inside[..end].strip_suffix('/') } else { None };
    format!("<{}>", name.unwrap_or(&inside[..end]).to_ascii_lowercase())
}

/// What a character turns out to be.
enum Step {
    Text,
    Tag,
    TagEnd,
    Skip,
    /// The end of something that is never kept, such as a comment.
    Discard,
}

#[derive(Clone, Copy, Default)]
enum Inside {
    #[default]
    Text,
    Tag,
    /// `<? ... ?>`.
    Code,
    /// `<! ... >`.
    Declaration,
    Comment,
}

/// Tells tags from text as PHP does, which is not quite as a browser does.
#[derive(Default)]
struct Stripper<'a> {
    text: &'a str,
    inside: Inside,
    quote: Option<char>,
    /// The `<` inside a tag that are still open.
    nesting: usize,
    /// The open parentheses in code.
    parentheses: isize,
    /// The quote of the string that code is in, as far as parentheses are concerned.
    code_quote: Option<char>,
    in_xml: bool,
}

impl Stripper<'_> {
    fn step(&mut self, at: usize, c: char) -> Step {
        let follows = |start: &str| {
            let from = at.checked_sub(start.len());
            from.is_some_and(|from| self.text.as_bytes()[from..at].eq_ignore_ascii_case(start.as_bytes()))
        };
        let opens_tag = c == '<' && !self.text[at + 1..].starts_with(is_space);
        match (self.inside, c) {
            (Inside::Comment, '>') if self.quote.is_none() && follows("--") => self.leave(Step::Discard),
            (Inside::Comment, _) => Step::Skip,
            (_, '>') if self.nesting > 0 => {
                self.nesting -= 1;
                Step::Skip
            }
            (Inside::Text, _) if opens_tag => {
                self.code_quote = None;
                self.enter(Inside::Tag, Step::Tag)
            }
            (Inside::Text, _) => Step::Text,
            (Inside::Tag, '<' | '>') if self.quote.is_some() => Step::Skip,
            (Inside::Tag, _) if opens_tag => {
                self.nesting += 1;
                Step::Skip
            }
            (Inside::Tag, '>') if self.in_xml && follows("-") => Step::Skip,
            (Inside::Tag, '>') => {
                self.in_xml = false;
                self.leave(Step::TagEnd)
            }
            (Inside::Tag, '!') if follows("<") => self.enter(Inside::Declaration, Step::Skip),
            (Inside::Tag, '?') if follows("<") => {
                self.parentheses = 0;
                self.enter(Inside::Code, Step::Skip)
            }
            (Inside::Tag, _) => {
                toggle(&mut self.quote, c);
                Step::Tag
            }
            (Inside::Code, '>') if follows("?") && self.may_end_code() => self.leave(Step::Discard),
            (Inside::Code, 'l' | 'L') if at > 4 && follows("<?xm") => {
                self.in_xml = true;
                self.enter(Inside::Tag, Step::Skip)
            }
            (Inside::Code, '(' | ')') if self.code_quote.is_none() => {
                self.parentheses += if c == '(' { 1 } else { -1 };
                Step::Skip
            }
            (Inside::Declaration, '>') if self.quote.is_none() => self.leave(Step::Discard),
            (Inside::Declaration, '-') if follows("!-") => self.enter(Inside::Comment, Step::Skip),
            (Inside::Declaration, 'e' | 'E') if follows("doctyp") => self.enter(Inside::Tag, Step::Skip),
            (Inside::Code | Inside::Declaration, '"' | '\'') if !follows("\\") => {
                self.code_quote = (self.code_quote != Some(c)).then_some(c);
                toggle(&mut self.quote, c);
                Step::Skip
            }
            (Inside::Code | Inside::Declaration, _) => Step::Skip,
        }
    }

    fn may_end_code(&self) -> bool {
        self.quote.is_none() && self.parentheses == 0 && self.code_quote != Some('"')
    }

    fn enter(&mut self, inside: Inside, step: Step) -> Step {
        self.inside = inside;
        step
    }

    fn leave(&mut self, step: Step) -> Step {
        self.enter(Inside::Text, step)
    }
}

/// Opens or closes a quotation if `c` does.
fn toggle(quote: &mut Option<char>, c: char) {
    match *quote {
        None if matches!(c, '"' | '\'') => *quote = Some(c),
        Some(open) if open == c => *quote = None,
        _ => {}
    }
}

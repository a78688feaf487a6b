//! Cuts a template into tokens. This file reads what is between tags, and `code` what is inside them.

mod code;
mod hints;

pub(super) use self::hints::look_alike_in;
use super::{Dialect, Options, Token, TokenKind};
use crate::vocabulary::{Kind, Vocabulary};
use crate::{Error, ErrorKind, Result, Source, Span};

/// The tokens of a template, comments included. The last is [`TokenKind::End`].
pub fn tokenize(source: &Source, options: &Options, vocabulary: &Vocabulary) -> Result<Vec<Token>> {
    let mut lexer = Lexer::new(source, options, vocabulary)?;
    lexer.template()?;
    lexer.push(TokenKind::End, lexer.at, lexer.at);
    Ok(lexer.tokens)
}

/// The tokens of a source that is one expression, with no delimiters around it.
pub(super) fn tokenize_expression(source: &Source, options: &Options, vocabulary: &Vocabulary) -> Result<Vec<Token>> {
    let mut lexer = Lexer::new(source, options, vocabulary)?;
    lexer.code(None)?;
    lexer.push(TokenKind::End, lexer.at, lexer.at);
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    source: &'a Source,
    text: &'a str,
    bytes: &'a [u8],
    options: &'a Options,
    operators: Vec<&'a str>,
    at: usize,
    tokens: Vec<Token>,
    /// The brackets, quotes and interpolations that are open in the current tag.
    open: Vec<Token>,
    /// How many `guard` tags are open. In one, curly quotes and odd spaces are letters, as they are for PHP Twig, and
    /// the parser refuses them in the branch that applies.
    guards: usize,
}

/// What a `-` or `~` beside a delimiter removes.
#[derive(Clone, Copy, PartialEq)]
enum Trim {
    Nothing,
    Line,
    All,
}

impl Trim {
    fn of(mark: Option<&u8>) -> Self {
        match mark {
            Some(b'-') => Self::All,
            Some(b'~') => Self::Line,
            _ => Self::Nothing,
        }
    }

    fn width(self) -> usize {
        usize::from(self != Self::Nothing)
    }

    // The two sides differ over NUL and form feed, as they do in PHP Twig.
    fn removes_before(self, byte: u8) -> bool {
        match self {
            Self::Nothing => false,
            Self::Line => matches!(byte, b' ' | b'\t' | 0 | 0x0b),
            Self::All => matches!(byte, b' ' | b'\t' | b'\n' | 0 | 0x0b),
        }
    }

    fn removes_after(self, byte: u8) -> bool {
        if self == Self::All { is_space(byte) } else { self.removes_before(byte) }
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn span(start: usize, end: usize) -> Span {
    Span { start: start as u32, end: end as u32 }
}

impl<'a> Lexer<'a> {
    fn new(source: &'a Source, options: &'a Options, vocabulary: &'a Vocabulary) -> Result<Self> {
        let text = source.text();
        if text.len() > i32::MAX as usize {
            return Err(Error::syntax("the template is larger than 2 GiB").at_position(source.name(), 1, 1));
        }
        let marks = &options.delimiters;
        let pairs = [&marks.block, &marks.variable, &marks.comment, &marks.interpolation];
        if pairs.iter().any(|(open, close)| open.is_empty() || close.is_empty()) {
            return Err(Error::new(ErrorKind::Config, "a delimiter cannot be empty"));
        }
        let customs = vocabulary.customs().iter().filter(|custom| custom.kind == Kind::Operator);
        let operators = customs.map(|custom| custom.name.as_str()).collect();
        let tokens = Vec::with_capacity(text.len().min(1 << 20) / 8);
        Ok(Self {
            source,
            text,
            bytes: text.as_bytes(),
            options,
            operators,
            at: 0,
            tokens,
            open: Vec::new(),
            guards: 0,
        })
    }

    fn template(&mut self) -> Result<()> {
        while let Some((start, kind, width)) = self.next_opener() {
            let is_documentation = kind == TokenKind::Comment && self.starts_documentation(start + width);
            let width = width + usize::from(is_documentation);
            let trim = Trim::of(self.bytes.get(start + width));
            self.text_until(start, trim);
            self.at = start + width + trim.width();
            match kind {
                TokenKind::Comment => self.comment(start, is_documentation)?,
                TokenKind::PrintStart => self.print(start)?,
                _ => self.tag(start)?,
            }
        }
        self.text_until(self.bytes.len(), Trim::Nothing);
        Ok(())
    }

    /// The offset, kind and width of the next opening delimiter. Where several match, the longest wins.
    fn next_opener(&self) -> Option<(usize, TokenKind, usize)> {
        let marks = &self.options.delimiters;
        let openers = [
            (marks.variable.0.as_str(), TokenKind::PrintStart),
            (marks.block.0.as_str(), TokenKind::TagStart),
            (marks.comment.0.as_str(), TokenKind::Comment),
        ];
        let firsts = openers.map(|(mark, _)| mark.as_bytes()[0]);
        let shared = firsts[0].is_ascii() && firsts[0] == firsts[1] && firsts[0] == firsts[2];
        let mut at = self.at;
        loop {
            at += if shared {
                self.text[at..].find(char::from(firsts[0]))?
            } else {
                self.bytes[at..].iter().position(|byte| firsts.contains(byte))?
            };
            let mut found = None;
            for (mark, kind) in openers {
                if self.has(at, mark) && found.is_none_or(|(_, _, width)| mark.len() > width) {
                    found = Some((at, kind, mark.len()));
                }
            }
            if found.is_some() {
                return found;
            }
            at += 1;
        }
    }

    fn text_until(&mut self, next: usize, trim: Trim) {
        let mut end = next;
        while end > self.at && trim.removes_before(self.bytes[end - 1]) {
            end -= 1;
        }
        if end > self.at {
            self.push(TokenKind::Text, self.at, end);
        }
        self.at = next;
    }

    /// Whether a `#` at `at` makes a comment `{## ... ##}`. Before 3.30's dialect, that is a comment like any other.
    fn starts_documentation(&self, at: usize) -> bool {
        self.options.dialect == Dialect::V330 && self.has(at, "#") && !self.has(at, &self.options.delimiters.comment.1)
    }

    fn comment(&mut self, start: usize, is_documentation: bool) -> Result<()> {
        let close = self.options.delimiters.comment.1.as_str();
        let Some(length) = self.text[self.at..].find(close) else {
            let error = self.error("this comment is never closed", start, self.at);
            return Err(error.with_help(format!("end it with `{close}`")));
        };
        let inside = &self.bytes[self.at..self.at + length];
        let trim = Trim::of(inside.strip_suffix(b"#").filter(|_| is_documentation).unwrap_or(inside).last());
        self.at += length + close.len();
        self.push(TokenKind::Comment, start, self.at);
        self.skip_after(trim, self.options.trim_blocks);
        Ok(())
    }

    fn print(&mut self, start: usize) -> Result<()> {
        self.push(TokenKind::PrintStart, start, self.at);
        let trim = self.code(Some((&self.options.delimiters.variable.1, TokenKind::PrintEnd)))?;
        self.skip_after(trim, false);
        Ok(())
    }

    fn tag(&mut self, start: usize) -> Result<()> {
        self.push(TokenKind::TagStart, start, self.at);
        let first = self.tokens.len();
        let trim = self.code(Some((&self.options.delimiters.block.1, TokenKind::TagEnd)))?;
        let name = self.tokens[first].span;
        match &self.text[name.start as usize..name.end as usize] {
            word @ ("verbatim" | "raw") if self.tokens.len() == first + 2 => {
                self.skip_after(trim, false);
                self.verbatim(word, name)
            }
            word => {
                self.guards =
                    (self.guards + usize::from(word == "guard")).saturating_sub(usize::from(word == "endguard"));
                self.skip_after(trim, self.options.trim_blocks && word != "line");
                Ok(())
            }
        }
    }

    /// Reads text up to the end tag of `verbatim` or `raw`, and that tag.
    fn verbatim(&mut self, word: &str, opened: Span) -> Result<()> {
        let (open, close) = &self.options.delimiters.block;
        let from = self.at;
        for (offset, _) in self.text[from..].match_indices(open.as_str()) {
            let start = from + offset;
            let before = Trim::of(self.bytes.get(start + open.len()));
            let inside = start + open.len() + before.width();
            let name = self.after_spaces(inside);
            if !self.has(name, "end") || !self.has(name + 3, word) {
                continue;
            }
            let name_end = name + 3 + word.len();
            let closing = self.after_spaces(name_end);
            let Some(after) = self.closer_at(closing, close) else { continue };
            self.text_until(start, before);
            self.at = closing + after.width() + close.len();
            self.push(TokenKind::TagStart, start, inside);
            self.push(TokenKind::Name, name, name_end);
            self.push(TokenKind::TagEnd, closing, self.at);
            self.skip_after(after, false);
            return Ok(());
        }
        let error = Error::syntax(format!("this `{word}` is never closed")).at(self.source, opened);
        Err(error.with_help(format!("end it with `{open} end{word} {close}`")))
    }

    /// How the closing delimiter at `at` trims, if one stands there.
    fn closer_at(&self, at: usize, close: &str) -> Option<Trim> {
        let trim = Trim::of(self.bytes.get(at));
        if trim != Trim::Nothing && self.has(at + 1, close) {
            return Some(trim);
        }
        self.has(at, close).then_some(Trim::Nothing)
    }

    fn skip_after(&mut self, trim: Trim, newline: bool) {
        if trim == Trim::Nothing {
            self.at += usize::from(newline && self.bytes.get(self.at) == Some(&b'\n'));
        }
        while self.at < self.bytes.len() && trim.removes_after(self.bytes[self.at]) {
            self.at += 1;
        }
    }

    fn after_spaces(&self, mut at: usize) -> usize {
        while at < self.bytes.len() && is_space(self.bytes[at]) {
            at += 1;
        }
        at
    }

    fn has(&self, at: usize, mark: &str) -> bool {
        let mark = mark.as_bytes();
        at < self.bytes.len() && self.bytes[at] == mark[0] && self.bytes[at..].starts_with(mark)
    }

    fn push(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.tokens.push(Token { kind, span: span(start, end) });
    }

    #[cold]
    fn error(&self, message: impl Into<String>, start: usize, end: usize) -> Error {
        Error::syntax(message).at(self.source, span(start, end))
    }
}

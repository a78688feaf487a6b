//! A template's text, and places in it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The span from the start of this one to the end of `last`.
    #[must_use]
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }
}

/// A template's name and text. Line ends are `\n`, whatever the file had.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    path: Option<PathBuf>,
    line_starts: OnceLock<Vec<u32>>,
}

/// How many characters an excerpt shows on each side of the fault, so that a minified file does not flood the screen.
const EXCERPT_REACH: usize = 70;

impl Source {
    /// A template from its name and text. CRLF and CR become LF, as in PHP Twig.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text: String = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text, path: None, line_starts: OnceLock::new() }
    }

    /// Records the file that the text came from.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.path = Some(path.into());
        self
    }

    /// The name that errors show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file that the text came from, if any.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The text that `span` covers.
    pub fn slice(&self, span: Span) -> &str {
        let start = self.boundary(span.start);
        &self.text[start..self.boundary(span.end).max(start)]
    }

    /// The line and column of a byte offset, both counted from 1.
    pub fn position(&self, offset: u32) -> (u32, u32) {
        let (line, start) = self.line_of(offset);
        (line, self.text[start..self.boundary(offset)].chars().count() as u32 + 1)
    }

    /// `name:line:column` for the start of `span`.
    #[doc(hidden)]
    pub fn place(&self, span: Span) -> String {
        let (line, column) = self.position(span.start);
        format!("{}:{line}:{column}", self.name)
    }

    /// The first line of `span`, with carets under it.
    #[doc(hidden)]
    pub fn excerpt(&self, span: Span) -> String {
        let (line, line_start) = self.line_of(span.start);
        let start = self.boundary(span.start);
        let line_end = self.text[start..].find('\n').map_or(self.text.len(), |at| start + at);
        let end = self.boundary(span.end).clamp(start, line_end);

        let before = &self.text[line_start..start];
        let before = match before.char_indices().rev().nth(EXCERPT_REACH) {
            Some((cut, _)) => format!("...{}", printable(&before[cut..])),
            None => printable(before),
        };
        let (marked, after) = (shortened(&self.text[start..end]), shortened(&self.text[end..line_end]));
        let gutter = " ".repeat(line.to_string().len());
        let (indent, carets) = (" ".repeat(before.chars().count()), "^".repeat(marked.chars().count().max(1)));
        format!("{gutter} |\n{line} | {before}{marked}{after}\n{gutter} | {indent}{carets}")
    }

    fn line_of(&self, offset: u32) -> (u32, usize) {
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line as u32, starts[line - 1] as usize)
    }

    fn boundary(&self, offset: u32) -> usize {
        (0..=self.text.len().min(offset as usize)).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_REACH) {
        Some((cut, _)) => format!("{}...", printable(&text[..cut])),
        None => printable(text),
    }
}

/// Tabs would misalign the carets, and other control characters would reach the terminal.
fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}

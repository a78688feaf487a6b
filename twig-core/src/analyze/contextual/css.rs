//! Reads enough of CSS to know its strings and comments.

use super::state::Refusal;
use crate::Strategy;
use crate::contextual::Step;

/// Starts a token in which neither a comment nor a string can begin, unless a quote comes first.
const URL: &str = "url(";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Css {
    mode: Mode,
    after_backslash: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Mode {
    /// With so many characters of [`URL`] read.
    Code(usize),
    Slash,
    Url,
    Quoted(char),
    Comment {
        after_star: bool,
    },
}

impl Css {
    pub const START: Self = Self { mode: Mode::Code(0), after_backslash: false };

    pub fn read(&mut self, c: char) {
        if std::mem::take(&mut self.after_backslash) {
            // The line feed of a CRLF is escaped with it.
            self.after_backslash = c == '\r';
            return;
        }
        self.after_backslash = c == '\\' && !matches!(self.mode, Mode::Comment { .. });
        self.mode = match (self.mode, c) {
            (Mode::Comment { after_star: true }, '/') => Mode::Code(0),
            (Mode::Comment { .. }, _) => Mode::Comment { after_star: c == '*' },
            (Mode::Quoted(quote), _) if c == quote || matches!(c, '\n' | '\r' | '\x0c') => Mode::Code(0),
            (Mode::Url, ')') => Mode::Code(0),
            (Mode::Quoted(_) | Mode::Url, _) => self.mode,
            (_, '"' | '\'') => Mode::Quoted(c),
            (Mode::Code(read), _) if read == URL.len() && c.is_ascii_whitespace() => self.mode,
            (Mode::Code(read), _) if read == URL.len() && c != ')' => Mode::Url,
            (Mode::Slash, '*') => Mode::Comment { after_star: false },
            (_, '/') => Mode::Slash,
            (Mode::Code(read), _) if URL[read..].starts_with(c.to_ascii_lowercase()) => Mode::Code(read + 1),
            _ => Mode::Code(c.eq_ignore_ascii_case(&'u').into()),
        };
    }

    pub fn steps(self) -> Result<Vec<Step>, Refusal> {
        match self.mode {
            _ if self.after_backslash => Err(Refusal::AFTER_BACKSLASH),
            Mode::Quoted(_) => Ok(vec![Step::Escape(Strategy::Css)]),
            _ => Ok(vec![Step::Css]),
        }
    }

    pub fn after(self) -> Vec<Self> {
        let mut filled = self;
        filled.read('x');
        vec![filled, Self { after_backslash: false, ..self }]
    }

    pub fn describe(self) -> &'static str {
        match self.mode {
            Mode::Code(_) | Mode::Slash | Mode::Url => "CSS",
            Mode::Quoted('"') => "a CSS string",
            Mode::Quoted(_) => "a single-quoted CSS string",
            Mode::Comment { .. } => "a CSS comment",
        }
    }
}

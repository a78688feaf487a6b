//! Parses numbers and strings.

use std::sync::Arc;

use super::Parser;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Expr, ExprKind};
use crate::{Result, Span};

impl Parser<'_> {
    pub(super) fn number(&mut self) -> Result<ExprKind> {
        let token = self.advance();
        let digits = self.text(token).replace('_', "");
        // An integer that is too large becomes a float, as in PHP.
        let number = digits.parse().map(ExprKind::Int).or_else(|_| digits.parse().map(ExprKind::Float));
        number.map_err(|_| self.error("this is not a number", token.span))
    }

    /// Reads a quoted string with no interpolation, and gives its value.
    pub fn string(&mut self) -> Result<Arc<str>> {
        let token = self.expect_kind(TokenKind::String, "a quoted string")?;
        let quoted = self.text(token);
        self.unescaped(&quoted[1..quoted.len() - 1], token.span)
    }

    pub(super) fn interpolation(&mut self) -> Result<ExprKind> {
        self.advance();
        let mut parts = Vec::new();
        loop {
            let token = self.advance();
            match token.kind {
                TokenKind::StringPart => {
                    parts.push(Expr::new(ExprKind::Text(self.unescaped(self.text(token), token.span)?), token.span));
                }
                TokenKind::InterpolationStart => {
                    parts.push(self.expression()?);
                    self.expect_kind(TokenKind::InterpolationEnd, "the end of the interpolation")?;
                }
                _ => return Ok(ExprKind::Interpolation(parts)),
            }
        }
    }

    fn unescaped(&self, text: &str, span: Span) -> Result<Arc<str>> {
        if !text.contains('\\') {
            return Ok(text.into());
        }
        String::from_utf8(unescape(text.as_bytes())).map(Arc::from).map_err(|_| {
            self.error("the escapes in this string are not valid UTF-8", span)
                .with_help("write the character itself, or `\\\\` for a backslash")
        })
    }
}

/// Resolves backslash escapes. One that means nothing gives the character after the backslash.
fn unescape(mut rest: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        let (byte, width) = match rest {
            [] => return bytes,
            [b'\\', b'x', digit, ..] if digit.is_ascii_hexdigit() => code(rest, 2, 16),
            [b'\\', b'0'..=b'7', ..] => code(rest, 1, 8),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'v', ..] => (0x0b, 2),
            [b'\\', b'f', ..] => (0x0c, 2),
            [b'\\', byte, ..] => (*byte, 2),
            [byte, ..] => (*byte, 1),
        };
        bytes.push(byte);
        rest = &rest[width..];
    }
}

/// The byte and the width of a numeric escape, whose digits start at `start`. It is at most four bytes wide.
fn code(escape: &[u8], start: usize, radix: u32) -> (u8, usize) {
    let digits = escape.iter().take(4).skip(start).map_while(|&byte| char::from(byte).to_digit(radix));
    let (value, width) = digits.fold((0, start), |(value, width), digit| (value * radix + digit, width + 1));
    (value as u8, width)
}

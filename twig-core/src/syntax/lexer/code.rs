//! Reads the inside of a tag.

use super::{Lexer, Trim, hints, is_space, span};
use crate::syntax::{Token, TokenKind};
use crate::{Error, Result};

fn is_word_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

impl Lexer<'_> {
    /// Reads tokens up to and including the closing delimiter, or with none, to the end of the text.
    pub(super) fn code(&mut self, closer: Option<(&str, TokenKind)>) -> Result<Trim> {
        let opener = self.tokens.last().copied();
        loop {
            self.at = self.after_spaces(self.at);
            if self.at == self.bytes.len() {
                return match self.open.last().copied().or(opener) {
                    Some(token) => Err(self.never_closed(token)),
                    None => Ok(Trim::Nothing),
                };
            }
            match (self.open.last(), closer) {
                (None, Some((close, kind))) => {
                    if let Some(trim) = self.closer_at(self.at, close) {
                        self.take(kind, trim.width() + close.len());
                        return Ok(trim);
                    }
                }
                (Some(Token { kind: TokenKind::InterpolationStart, .. }), _) => {
                    let close = &self.options.delimiters.interpolation.1;
                    if self.has(self.at, close) {
                        self.open.pop();
                        self.take(TokenKind::InterpolationEnd, close.len());
                        self.rest_of_interpolated_string()?;
                        continue;
                    }
                }
                _ => {}
            }
            self.token()?;
        }
    }

    fn token(&mut self) -> Result<()> {
        let (kind, width) = match self.bytes[self.at] {
            b'\'' | b'"' => return self.string(),
            b'(' | b'[' | b'{' => {
                self.take_opening(TokenKind::Symbol, 1);
                return Ok(());
            }
            byte @ (b')' | b']' | b'}') => return self.closing_bracket(byte),
            b'0'..=b'9' => (TokenKind::Number, self.number_width()),
            b'#' => (TokenKind::Comment, self.text[self.at..].find('\n').unwrap_or(self.bytes.len() - self.at)),
            b'b' if self.bitwise_width() > 0 => (TokenKind::Symbol, self.bitwise_width()),
            byte if is_word_byte(byte) => (TokenKind::Name, self.word_width()),
            _ => (TokenKind::Symbol, self.symbol_width()),
        };
        let custom = if self.operators.is_empty() { 0 } else { self.custom_operator_width() };
        if custom > width {
            self.take(TokenKind::Symbol, custom);
        } else if width == 0 {
            return Err(hints::stray_character(self.source, self.at));
        } else {
            self.take(kind, width);
        }
        Ok(())
    }

    fn take(&mut self, kind: TokenKind, width: usize) {
        self.push(kind, self.at, self.at + width);
        self.at += width;
    }

    fn take_opening(&mut self, kind: TokenKind, width: usize) {
        self.open.push(Token { kind, span: span(self.at, self.at + width) });
        self.take(kind, width);
    }

    fn closing_bracket(&mut self, byte: u8) -> Result<()> {
        let Some(opening) = self.open.pop() else {
            return Err(hints::stray_bracket(self.source, self.at, &self.tokens, &self.options.delimiters));
        };
        let pair = (self.bytes[opening.span.start as usize], byte);
        if opening.kind != TokenKind::Symbol || !matches!(pair, (b'(', b')') | (b'[', b']') | (b'{', b'}')) {
            return Err(self.never_closed(opening));
        }
        self.take(TokenKind::Symbol, 1);
        Ok(())
    }

    #[cold]
    fn never_closed(&self, opening: Token) -> Error {
        let message = match opening.kind {
            TokenKind::StringStart => "this string is never closed".to_owned(),
            _ => format!("this `{}` is never closed", self.source.slice(opening.span)),
        };
        Error::syntax(message).at(self.source, opening.span)
    }

    fn word_width(&self) -> usize {
        let mut end = self.at;
        while end < self.bytes.len() && is_word_byte(self.bytes[end]) {
            if self.bytes[end].is_ascii() {
                end += 1;
                continue;
            }
            match self.text[end..].chars().next() {
                Some(letter) if self.guards > 0 || hints::look_alike(letter).is_none() => end += letter.len_utf8(),
                _ => break,
            }
        }
        end - self.at
    }

    fn bitwise_width(&self) -> usize {
        if self.bytes.get(self.at + 1) != Some(&b'-') || self.follows(&[".", "?.", "|"]) {
            return 0;
        }
        ["b-and", "b-or", "b-xor"].into_iter().map(|operator| self.operator_width(operator)).max().unwrap_or(0)
    }

    fn custom_operator_width(&self) -> usize {
        if is_word_byte(self.bytes[self.at]) && self.follows(&[".", "?.", "|"]) {
            return 0;
        }
        self.operators.iter().map(|operator| self.operator_width(operator)).max().unwrap_or(0)
    }

    /// How much text `operator` matches here, or 0. Any whitespace may stand between its words.
    fn operator_width(&self, operator: &str) -> usize {
        let mut end = self.at;
        for (index, word) in operator.split_whitespace().enumerate() {
            if index > 0 && !self.bytes.get(end).copied().is_some_and(is_space) {
                return 0;
            }
            end = self.after_spaces(end);
            if !self.has(end, word) {
                return 0;
            }
            end += word.len();
        }
        let splits_word = end > self.at
            && is_word_byte(self.bytes[end - 1])
            && self.bytes.get(end).copied().is_some_and(is_word_byte);
        if splits_word { 0 } else { end - self.at }
    }

    fn follows(&self, symbols: &[&str]) -> bool {
        self.tokens.last().is_some_and(|last| {
            last.kind == TokenKind::Symbol
                && symbols.contains(&&self.text[last.span.start as usize..last.span.end as usize])
        })
    }

    fn symbol_width(&self) -> usize {
        match &self.bytes[self.at..] {
            [b'.', b'.', b'.', ..] | [b'<', b'=', b'>', ..] | [b'=' | b'!', b'=', b'=', ..] => 3,
            [b'=' | b'!' | b'<' | b'>', b'=', ..] | [b'=', b'>', ..] | [b'?', b'?' | b'.', ..] => 2,
            [b'.', b'.', ..] | [b'*', b'*', ..] | [b'/', b'/', ..] => 2,
            [b'|', b'|', ..] => 0,
            [b'+' | b'-' | b'*' | b'/' | b'%' | b'~' | b'<' | b'>' | b'=' | b'?' | b':' | b'.' | b',' | b'|', ..] => 1,
            _ => 0,
        }
    }

    fn number_width(&self) -> usize {
        let mut end = self.after_digits(self.at);
        // In `rows.0.1` the digits are two keys.
        if self.follows(&[".", "?."]) {
            return end - self.at;
        }
        if let [b'.', b'0'..=b'9', ..] = self.bytes[end..] {
            end = self.after_digits(end + 1);
        }
        match self.bytes[end..] {
            [b'e' | b'E', b'0'..=b'9', ..] => end = self.after_digits(end + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end = self.after_digits(end + 2),
            _ => {}
        }
        end - self.at
    }

    fn after_digits(&self, mut at: usize) -> usize {
        while let [b'0'..=b'9', ..] | [b'_', b'0'..=b'9', ..] = self.bytes[at..] {
            at += 1;
        }
        at
    }

    fn string(&mut self) -> Result<()> {
        let quote = self.bytes[self.at];
        match self.string_stop(self.at + 1, quote) {
            Some(stop) if self.bytes[stop] == quote => {
                self.take(TokenKind::String, stop + 1 - self.at);
                Ok(())
            }
            Some(_) => {
                self.take_opening(TokenKind::StringStart, 1);
                self.rest_of_interpolated_string()
            }
            None => Err(hints::unclosed_string(self.source, self.at)),
        }
    }

    /// Reads up to the next interpolation, or through the closing quote.
    fn rest_of_interpolated_string(&mut self) -> Result<()> {
        let Some(stop) = self.string_stop(self.at, b'"') else {
            let start = self.open.last().map_or(self.at, |quote| quote.span.start as usize);
            return Err(hints::unclosed_string(self.source, start));
        };
        if stop > self.at {
            self.take(TokenKind::StringPart, stop - self.at);
        }
        if self.bytes[stop] == b'"' {
            self.open.pop();
            self.take(TokenKind::StringEnd, 1);
        } else {
            self.take_opening(TokenKind::InterpolationStart, self.options.delimiters.interpolation.0.len());
        }
        Ok(())
    }

    /// The offset of the closing quote, or of an interpolation before it.
    fn string_stop(&self, mut at: usize, quote: u8) -> Option<usize> {
        let interpolation = self.options.delimiters.interpolation.0.as_str();
        while at < self.bytes.len() {
            if self.bytes[at] == quote || quote == b'"' && self.has(at, interpolation) {
                return Some(at);
            }
            at += if self.bytes[at] == b'\\' { 2 } else { 1 };
        }
        None
    }
}

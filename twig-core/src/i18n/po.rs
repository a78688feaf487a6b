//! Reads the text catalogs that translators edit.

use std::collections::HashSet;

use super::catalog::{CONTEXT_END, fault};
use super::{Catalog, charset};
use crate::{Error, Result, Source, Span};

/// Reads `text`, which is already decoded. `charset` is that of the bytes that its escapes spell.
pub fn read(name: &str, text: &str, charset: &str) -> Result<Catalog> {
    let source = Source::new(name, text.trim_start_matches('\u{feff}'));
    let mut reader = Reader::new(&source, charset);
    let mut catalog = Catalog::default();
    let (mut seen, mut header) = (HashSet::new(), (String::new(), 0));
    while let Some(Entry { key, forms, is_fuzzy, start }) = reader.entry()? {
        // A header counts even while it is marked fuzzy.
        if key.is_empty() {
            header = (forms.concat(), start);
        } else if !is_fuzzy && forms.first().is_some_and(|form| !form.is_empty()) {
            catalog.insert(&key, &forms.join("\0"));
        }
        if !seen.insert(key) {
            return Err(reader.place(fault("this message is defined twice"), start));
        }
    }
    catalog.read_rule(&header.0).map_err(|error| reader.place(error, header.1))?;
    Ok(catalog)
}

/// The charset that the header of an undecoded file names.
pub fn charset(bytes: &[u8]) -> String {
    let header = |text: &str| {
        let source = Source::new("", text);
        let mut reader = Reader::new(&source, "latin1");
        std::iter::from_fn(|| reader.entry().ok()?).find(|entry| entry.key.is_empty()).map(|entry| entry.forms.concat())
    };
    // In the charsets of East Asia, a character may end in the byte of a backslash.
    let without_those = || {
        let (mut text, mut bytes) = (String::new(), bytes.iter().peekable());
        while let Some(&byte) = bytes.next() {
            bytes.next_if(|&&second| !byte.is_ascii() && (second == b'\\' || !second.is_ascii()));
            text.push(if byte.is_ascii() { byte.into() } else { '?' });
        }
        text
    };
    let header = header(&String::from_utf8_lossy(bytes)).or_else(|| header(&without_those()));
    charset::named_in(&header.unwrap_or_default()).to_owned()
}

struct Entry {
    key: String,
    forms: Vec<String>,
    is_fuzzy: bool,
    start: usize,
}

struct Reader<'a> {
    source: &'a Source,
    charset: &'a str,
    rest: &'a str,
    /// Whether a comment since the last entry marks the next one as fuzzy.
    is_fuzzy: bool,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, charset: &'a str) -> Self {
        Self { source, charset, rest: source.text(), is_fuzzy: false }
    }

    fn entry(&mut self) -> Result<Option<Entry>> {
        self.skip_comments();
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (start, is_fuzzy) = (self.offset(), std::mem::take(&mut self.is_fuzzy));
        let context = self.field("msgctxt")?;
        let message = self.required("msgid")?;
        let mut forms = Vec::new();
        if self.field("msgid_plural")?.is_some() {
            while forms.is_empty() || self.rest.starts_with("msgstr") {
                forms.push(self.required(&format!("msgstr[{}]", forms.len()))?);
            }
        } else {
            forms.push(self.required("msgstr")?);
        }
        let key = match context {
            Some(context) => format!("{context}{CONTEXT_END}{message}"),
            None => message,
        };
        Ok(Some(Entry { key, forms, is_fuzzy, start }))
    }

    fn skip_comments(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            if let Some(flags) = line.strip_prefix("#,") {
                self.is_fuzzy |= flags.split(',').any(|flag| flag.trim() == "fuzzy");
            } else if line.starts_with("#~") {
                // The flags so far were those of this obsolete entry.
                self.is_fuzzy = false;
            }
            self.rest = rest.trim_start();
        }
    }

    fn required(&mut self, keyword: &str) -> Result<String> {
        self.field(keyword)?.ok_or_else(|| self.error(format!("expected `{keyword}`")))
    }

    /// The strings after `keyword`, joined, if that comes next.
    fn field(&mut self, keyword: &str) -> Result<Option<String>> {
        let Some(rest) = self.rest.strip_prefix(keyword).filter(|rest| !rest.starts_with(['_', '['])) else {
            return Ok(None);
        };
        self.rest = rest.trim_start();
        if !self.rest.starts_with('"') {
            return Err(self.error(format!("expected a string after `{keyword}`")));
        }
        let mut text = String::new();
        while self.rest.starts_with('"') {
            self.string(&mut text)?;
            self.skip_comments();
        }
        Ok(Some(text))
    }

    fn string(&mut self, text: &mut String) -> Result<()> {
        let start = self.offset();
        self.rest = &self.rest[1..];
        loop {
            let (plain, rest) = self.rest.split_at(self.rest.find(['"', '\\', '\n']).unwrap_or(self.rest.len()));
            text.push_str(plain);
            self.rest = rest;
            if let Some(rest) = rest.strip_prefix('"') {
                self.rest = rest;
                return Ok(());
            }
            if !rest.starts_with('\\') {
                return Err(self.place(fault("this string has no closing quote"), start));
            }
            // Several escapes may spell one character.
            let (first, mut bytes) = (self.offset(), Vec::new());
            while self.rest.starts_with('\\') {
                bytes.extend(self.escape()?);
            }
            text.push_str(&charset::decode(&bytes, self.charset).map_err(|error| self.place(error, first))?);
        }
    }

    /// The byte that an escape stands for. One that joins two lines has none.
    fn escape(&mut self) -> Result<Option<u8>> {
        let after = &self.rest[1..];
        let number = |text: &str, most, radix| {
            let length = text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
            u8::from_str_radix(&text[..length], radix).ok().filter(|&byte| byte != 0).map(|byte| (Some(byte), length))
        };
        let escape = match after.bytes().next() {
            Some(b'\n') => Some((None, 1)),
            Some(b'x') => number(&after[1..], 2, 16).map(|(byte, length)| (byte, length + 1)),
            Some(b'0'..=b'7') => number(after, 3, 8),
            letter => (b"ntrabfv\\\"".iter().zip(b"\n\t\r\x07\x08\x0c\x0b\\\""))
                .find(|(known, _)| Some(**known) == letter)
                .map(|(_, &byte)| (Some(byte), 1)),
        };
        let (byte, length) = escape.ok_or_else(|| self.error("this escape is not valid".into()))?;
        self.rest = &after[length..];
        Ok(byte)
    }

    fn offset(&self) -> usize {
        self.source.text().len() - self.rest.len()
    }

    fn error(&self, message: String) -> Error {
        self.place(fault(message), self.offset())
    }

    fn place(&self, error: Error, offset: usize) -> Error {
        error.at(self.source, Span { start: offset as u32, end: offset as u32 })
    }
}

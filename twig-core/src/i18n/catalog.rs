//! The messages of one language.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use super::plural::Rule;
use super::{charset, mo, po};
use crate::{Error, ErrorKind, Result};

/// Joins a context to its message, in a key as in a `.mo` file.
pub(super) const CONTEXT_END: char = '\u{4}';

/// The translations of one language, from a gettext `.po` or `.mo` file. The default one is empty.
///
/// Entries that are fuzzy, obsolete or not yet translated are left out, as `msgfmt` leaves them out.
#[derive(Clone, Default)]
pub struct Catalog {
    /// Each message's forms, with a NUL between them.
    messages: HashMap<Box<str>, Box<str>>,
    rule: Rule,
}

impl Catalog {
    /// Reads the text of a `.po` file.
    pub fn from_po(text: &str) -> Result<Self> {
        po::read("catalog.po", text, "UTF-8")
    }

    /// Reads the bytes of a `.mo` file.
    pub fn from_mo(bytes: &[u8]) -> Result<Self> {
        mo::read("catalog.mo", bytes)
    }

    /// Reads a `.po` or `.mo` file, in the charset that its header names.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = std::fs::read(path)
            .map_err(|cause| fault(format!("cannot read the catalog `{name}`: {cause}")).with_cause(cause))?;
        Self::from_bytes(&name, &bytes)
    }

    /// Reads the contents of the file `name`.
    #[doc(hidden)]
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self> {
        if name.ends_with(".mo") || mo::has_signature(bytes) {
            return mo::read(name, bytes);
        }
        let charset = po::charset(bytes);
        let text = charset::decode(bytes, &charset).map_err(|error| {
            let is_bad = |line| charset::decode(line, &charset).is_err();
            let line = bytes.split(|&byte| byte == b'\n').position(is_bad).unwrap_or(0);
            error.at_position(name, line as u32 + 1, 1)
        })?;
        po::read(name, &text, &charset)
    }

    /// The translation of `message`, if there is one.
    pub fn get(&self, context: Option<&str>, message: &str) -> Option<&str> {
        self.form(context, message, 0)
    }

    /// The form for `count` things of the message whose singular is `message`, if there is one.
    pub fn get_plural(&self, context: Option<&str>, message: &str, count: u64) -> Option<&str> {
        self.form(context, message, self.rule.form(count))
    }

    /// How many messages are translated.
    pub fn len(&self) -> usize {
        self.messages.len()
    }

    /// Whether no message is translated.
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    fn form(&self, context: Option<&str>, message: &str, index: usize) -> Option<&str> {
        let forms = match context {
            Some(context) => self.messages.get(format!("{context}{CONTEXT_END}{message}").as_str()),
            None => self.messages.get(message),
        }?;
        // gettext takes the first form when the wanted one is absent.
        let form = |index| forms.split('\0').nth(index);
        form(index).or_else(|| form(0)).filter(|form| !form.is_empty())
    }

    /// Adds an entry. The one with an empty key is the header.
    pub(super) fn insert(&mut self, key: &str, forms: &str) -> Result<()> {
        if !key.is_empty() {
            self.messages.insert(key.into(), forms.into());
        } else if let Some(field) = header_field(forms, "Plural-Forms") {
            self.rule = Rule::parse(field)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalog").field("len", &self.len()).finish_non_exhaustive()
    }
}

pub(super) fn header_field<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut fields = header.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(field, _)| field.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
}

#[cold]
pub(super) fn fault(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Loader, message)
}

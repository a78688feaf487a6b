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
        // A byte-order mark outranks the header, which an editor leaves as it was.
        if let Some(text) = charset::decode_utf16(bytes) {
            return po::read(name, &text.map_err(|error| error.at_position(name, 1, 1))?, "UTF-8");
        }
        let charset = if bytes.starts_with("\u{feff}".as_bytes()) { "UTF-8".to_owned() } else { po::charset(bytes) };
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

    pub(super) fn insert(&mut self, key: &str, forms: &str) {
        self.messages.insert(key.into(), forms.into());
    }

    /// Takes the rule for plurals from `header`, once the messages are in. Where that has a fault, gettext uses the
    /// rule of English. So do we, unless a message has forms that this rule would never choose.
    pub(super) fn read_rule(&mut self, header: &str) -> Result<()> {
        match Rule::parse(header) {
            Ok(rule) => self.rule = rule,
            Err(error) if self.messages.values().any(|forms| forms.split('\0').count() > 2) => return Err(error),
            Err(_) => {}
        }
        Ok(())
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalog").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// The rest of the line after `name=`. As in gettext, it may stand anywhere in the header.
pub(super) fn header_setting<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut values = header.split(name).skip(1).filter_map(|after| after.trim_start_matches(' ').strip_prefix('='));
    values.next()?.split('\n').next().map(str::trim)
}

#[cold]
pub(super) fn fault(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Loader, message)
}

//! An open template, and the protocol's way to name files and places.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use twig_core::config::Config;
use twig_core::{Source, Span};

use super::setup::Setup;
use crate::format::formatted;
use crate::repair::Repaired;

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// One version of an open template.
pub(super) struct Document {
    pub uri: String,
    pub version: Value,
    /// Canonical.
    pub path: PathBuf,
    pub setup: Rc<Setup>,
    /// As the editor has it.
    pub text: String,
    /// With `\n` for every line end, which changes no line or column.
    pub source: Source,
    pub repaired: Repaired,
}

impl Document {
    pub fn new(uri: &str, version: &Value, path: PathBuf, setup: Rc<Setup>, text: String) -> Self {
        let source = Source::new(path.display().to_string(), text.as_str()).with_path(&path);
        let repaired = Repaired::new(&source, &setup.config.options);
        Self { uri: uri.to_owned(), version: version.clone(), path, setup, text, source, repaired }
    }

    pub fn config(&self) -> &Config {
        &self.setup.config
    }

    /// The offset in `source` of a position.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        offset(self.source.text(), position)
    }

    pub fn range(&self, span: Span) -> Value {
        range(self.source.text(), span.start as usize..span.end as usize)
    }

    /// The edits that `twig fmt` makes, or `None` if it cannot.
    pub fn formatting(&self) -> Option<Value> {
        let new = formatted(self.source.name(), &self.text, &self.config().options).ok()?;
        let edit = json!({ "range": range(self.source.text(), 0..self.source.text().len()), "newText": new });
        Some(if new == self.text { json!([]) } else { json!([edit]) })
    }
}

/// The offset of a position, whose column counts UTF-16 units. One past the end of its line or of the text is that end.
pub(super) fn offset(text: &str, position: &Value) -> Option<usize> {
    let (line, mut units) = (position["line"].as_u64()?, position["character"].as_u64()?);
    let mut ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    let start = line.checked_sub(1).map_or(0, |before| ends.nth(before as usize).map_or(text.len(), |(at, _)| at + 1));
    let is_past = |&(_, letter): &(usize, char)| {
        let is_past = matches!(letter, '\n' | '\r') || units < letter.len_utf16() as u64;
        units = units.saturating_sub(letter.len_utf16() as u64);
        is_past
    };
    Some(text[start..].char_indices().find(is_past).map_or(text.len(), |(at, _)| start + at))
}

/// The range of some bytes of a text whose lines end in `\n`.
pub(super) fn range(text: &str, bytes: Range<usize>) -> Value {
    let position = |offset: usize| {
        let before = (0..=offset.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default();
        let column = before.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": column })
    };
    json!({ "start": position(bytes.start), "end": position(bytes.end) })
}

/// The file that `uri` names. For a text that is not a file, a path that leads nowhere.
pub(super) fn path_of(uri: &str) -> PathBuf {
    let Some(path) = uri.strip_prefix("file://") else { return Path::new("\0").join(uri.replace('/', " ")) };
    let path = percent_decode_str(path.strip_prefix("localhost").unwrap_or(path)).decode_utf8_lossy();
    PathBuf::from(path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path))
}

pub(super) fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy();
    let path = if cfg!(windows) {
        format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"))
    } else {
        path.into_owned()
    };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED_IN_PATHS))
}

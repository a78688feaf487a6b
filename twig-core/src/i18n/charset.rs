//! The charsets that catalogs are written in.

use std::borrow::Cow;

use super::catalog::{fault, header_setting};
use crate::{Error, Result};

/// The charset that a catalog's header names. A fresh template has the word `CHARSET` there.
pub fn named_in(header: &str) -> &str {
    let named = header_setting(header, "charset").and_then(|rest| rest.split([' ', '\t', '\r', ';']).next());
    named.filter(|name| !["", "CHARSET"].contains(name)).unwrap_or("UTF-8")
}

/// The text of a file in UTF-16, or `None` if it is in a charset that extends ASCII.
pub fn decode_utf16(bytes: &[u8]) -> Option<Result<String>> {
    let (unit, body): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Some(Err(unsupported("is UTF-32"))),
        [0xff, 0xfe, body @ ..] => (u16::from_le_bytes, body),
        [0xfe, 0xff, body @ ..] => (u16::from_be_bytes, body),
        [0, 1..=255, ..] | [1..=255, 0, ..] => {
            return Some(Err(unsupported("looks like UTF-16 with no byte-order mark")));
        }
        _ => return None,
    };
    let (pairs, odd_byte) = body.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    Some(text.ok().filter(|_| odd_byte.is_empty()).ok_or_else(|| unsupported("is not valid UTF-16")))
}

fn unsupported(what: &str) -> Error {
    fault(format!("the catalog {what}")).with_help("save it as UTF-8")
}

pub fn decode<'a>(bytes: &'a [u8], charset: &str) -> Result<Cow<'a, str>> {
    let is_any = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(charset));
    let text = if is_any(&["UTF-8", "UTF8", "ASCII", "US-ASCII"]) {
        str::from_utf8(bytes).ok().map(Cow::Borrowed)
    } else if is_any(&["ISO-8859-1", "ISO_8859-1", "latin1"]) {
        Some(bytes.iter().copied().map(char::from).collect())
    } else {
        decode_other(bytes, charset)?.map(Cow::Owned)
    };
    text.ok_or_else(|| fault(format!("the catalog's text is not valid {charset}")))
}

#[cfg(feature = "encodings")]
use super::legacy::decode as decode_other;

#[cfg(not(feature = "encodings"))]
fn decode_other(_: &[u8], charset: &str) -> Result<Option<String>> {
    Err(fault(format!("the catalog's charset `{charset}` needs the `encodings` feature"))
        .with_help("turn the feature on, or convert the file with `msgconv --to-code=UTF-8`"))
}

//! The charsets that catalogs are written in.

use std::borrow::Cow;

use super::catalog::{fault, header_field};
use crate::Result;

/// The charset that a catalog's header names. A fresh template has the word `CHARSET` there.
pub fn named_in(header: &str) -> &str {
    let named = header_field(header, "Content-Type").and_then(|field| field.split_once("charset="));
    named
        .map(|(_, name)| name.trim_matches([' ', ';']))
        .filter(|name| !["", "CHARSET"].contains(name))
        .unwrap_or("UTF-8")
}

pub fn decode<'a>(bytes: &'a [u8], charset: &str) -> Result<Cow<'a, str>> {
    let is_any = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(charset));
    let text = if is_any(&["UTF-8", "UTF8", "ASCII", "US-ASCII"]) {
        str::from_utf8(bytes).ok().map(Cow::Borrowed)
    } else if is_any(&["ISO-8859-1", "ISO_8859-1", "latin1"]) {
        Some(bytes.iter().copied().map(char::from).collect())
    } else {
        decode_other(bytes, charset)?
    };
    text.ok_or_else(|| fault(format!("the catalog's text is not valid {charset}")))
}

#[cfg(feature = "encodings")]
fn decode_other<'a>(bytes: &'a [u8], charset: &str) -> Result<Option<Cow<'a, str>>> {
    let encoding = encoding_rs::Encoding::for_label(charset.as_bytes())
        .ok_or_else(|| fault(format!("the catalog's charset `{charset}` is unknown")))?;
    Ok(encoding.decode_without_bom_handling_and_without_replacement(bytes))
}

#[cfg(not(feature = "encodings"))]
fn decode_other<'a>(_: &'a [u8], charset: &str) -> Result<Option<Cow<'a, str>>> {
    Err(fault(format!("the catalog's charset `{charset}` needs the `encodings` feature"))
        .with_help("turn the feature on, or convert the file with `msgconv --to-code=UTF-8`"))
}

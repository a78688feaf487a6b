//! Values as literals that can stand anywhere in a script.

use crate::runtime::builtins::json::json_encode;
use crate::runtime::{Chunks, Context, Scalar, Sink};
use crate::{Error, Result};

/// PHP's `JSON_HEX_TAG`, `JSON_HEX_AMP`, `JSON_HEX_APOS` and `JSON_HEX_QUOT`.
const HEX_FLAGS: i64 = 0b1111;

pub(super) fn literal(cx: &Context, value: Scalar) -> Result<String> {
    let json = json_encode(cx, value, Scalar::Int(HEX_FLAGS), Scalar::Int(i64::MAX))?;
    json.as_str().map(str::to_owned).ok_or_else(no_json)
}

/// The error for the `false` that `json_encode` gives when it fails.
#[cold]
pub(super) fn no_json() -> Error {
    Error::runtime("this value has no JSON, as it is too deep or holds a number that is not finite")
}

/// Writes `json` as [`literal`] would have, whatever flags it was made with.
pub(super) fn harden(out: &mut dyn Sink, json: &str) -> Result<()> {
    let (mut out, mut characters) = (Chunks::new(out), json.chars());
    while let Some(c) = characters.next() {
        match (c, (c == '\\').then(|| characters.next()).flatten()) {
            (_, Some('"')) => out.push("\\u0022")?,
            (_, Some(escaped)) => [c, escaped].into_iter().try_for_each(|c| out.push_char(c))?,
            ('<' | '>' | '&' | '\'' | '\u{2028}' | '\u{2029}', _) => out.push(&format!("\\u{:04X}", u32::from(c)))?,
            _ => out.push_char(c)?,
        }
    }
    out.flush()
}

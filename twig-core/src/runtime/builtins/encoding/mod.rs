//! `convert_encoding`.
//!
//! A string here is always UTF-8, and one in PHP is any bytes. A byte that is not part of valid UTF-8 is therefore
//! carried as a private-use character, which `convert_encoding` and `url_encode` read back as that byte.

#[cfg(feature = "encodings")]
mod charset;

use crate::Result;
use crate::runtime::{Context, Scalar, Sink};

/// The byte `b`, from 0x80 up, is carried as the character `CARRIER + b`.
#[cfg(feature = "encodings")]
const CARRIER: u32 = 0x10_ff00;

/// The bytes that `text` stands for.
pub(super) fn raw_bytes(text: &str) -> impl Iterator<Item = u8> {
    let mut bytes = text.as_bytes();
    std::iter::from_fn(move || {
        let (byte, rest) = match bytes {
            [0xf4, 0x8f, high @ (0xbe | 0xbf), low, rest @ ..] => (high << 6 | low & 0x3f, rest),
            [byte, rest @ ..] => (*byte, rest),
            [] => return None,
        };
        bytes = rest;
        Some(byte)
    })
}

/// The `convert_encoding` filter.
#[cfg(feature = "encodings")]
pub fn convert_encoding(out: &mut dyn Sink, cx: &Context, value: Scalar, to: Scalar, from: Scalar) -> Result<()> {
    let (to, from) = (charset::Charset::named(&to.text(cx)?)?, charset::Charset::named(&from.text(cx)?)?);
    let bytes = value.read(cx, |text| {
        cx.charge(text.len(), 8)?;
        to.encode(&from.decode(&raw_bytes(text).collect::<Vec<_>>(), to.skips_faults())?)
    })?;
    let mut out = crate::runtime::Chunks::new(out);
    for chunk in bytes.utf8_chunks() {
        out.push(chunk.valid())?;
        let mut carriers = chunk.invalid().iter().filter_map(|&byte| char::from_u32(CARRIER + u32::from(byte)));
        carriers.try_for_each(|carrier| out.push_char(carrier))?;
    }
    out.flush()
}

/// The `convert_encoding` filter, which is off.
#[cfg(not(feature = "encodings"))]
pub fn convert_encoding(_: &mut dyn Sink, _: &Context, _: Scalar, _: Scalar, _: Scalar) -> Result<()> {
    Err(super::needs_feature("convert_encoding", "encodings"))
}

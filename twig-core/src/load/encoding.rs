//! From the bytes of a file to its text, for templates, `twig.toml` and data alike.

use crate::{Error, ErrorKind, Result, Source, Span};

/// How a file stores its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Plain UTF-8.
    Utf8,
    /// UTF-8 after a byte-order mark.
    Utf8WithMark,
    /// Little-endian UTF-16 after a byte-order mark.
    Utf16Le,
    /// Big-endian UTF-16 after a byte-order mark.
    Utf16Be,
    /// A legacy code page.
    #[cfg(feature = "encodings")]
    Legacy(&'static encoding_rs::Encoding),
}

/// The text of a file, and how it was stored. A byte-order mark wins over `charset` and is dropped. Line ends are kept.
pub fn decode(bytes: &[u8], charset: &str, name: &str) -> Result<(String, Encoding)> {
    let (encoding, body) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(unsupported("is UTF-32", name)),
        [0xef, 0xbb, 0xbf, body @ ..] => (Encoding::Utf8WithMark, body),
        [0xff, 0xfe, body @ ..] => (Encoding::Utf16Le, body),
        [0xfe, 0xff, body @ ..] => (Encoding::Utf16Be, body),
        _ if looks_like_utf16(bytes) => return Err(unsupported("looks like UTF-16 with no byte-order mark", name)),
        _ => (Encoding::named(charset)?, bytes),
    };
    match encoding.read(body) {
        // A tool that adds a mark without looking for one leaves two.
        Ok(text) if text.starts_with('\u{feff}') => Ok((text.trim_start_matches('\u{feff}').to_owned(), encoding)),
        Ok(text) => Ok((text, encoding)),
        Err(readable) => Err(encoding.malformed(readable, name)),
    }
}

/// The text of a file in a format that is UTF-8 by definition, so that `charset` applies only if it is not.
pub fn decode_data(bytes: &[u8], charset: &str, name: &str) -> Result<String> {
    let charset = if str::from_utf8(bytes).is_ok() { "UTF-8" } else { charset };
    Ok(decode(bytes, charset, name)?.0)
}

impl Encoding {
    /// The encoding of a file with no byte-order mark, given the `charset` setting.
    pub fn named(charset: &str) -> Result<Self> {
        if ["utf-8", "utf8"].iter().any(|name| charset.eq_ignore_ascii_case(name)) {
            return Ok(Self::Utf8);
        }
        legacy::named(charset).map_err(|message| Error::new(ErrorKind::Config, message))
    }

    /// The bytes of a file that holds `text`. A code page must have all its characters.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => format!("\u{feff}{text}").into(),
            Self::Utf16Le => marked().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => marked().flat_map(u16::to_be_bytes).collect(),
            #[cfg(feature = "encodings")]
            Self::Legacy(page) => page.encode(text).0.into_owned(),
        }
    }

    /// The text, or else as much of it as comes before the first fault.
    fn read(self, bytes: &[u8]) -> Result<String, String> {
        match self {
            Self::Utf8 | Self::Utf8WithMark => match str::from_utf8(bytes) {
                Ok(text) => Ok(text.to_owned()),
                Err(error) => Err(String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned()),
            },
            Self::Utf16Le => read_utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => read_utf16(bytes, u16::from_be_bytes),
            #[cfg(feature = "encodings")]
            Self::Legacy(page) => match page.decode_without_bom_handling(bytes) {
                (text, false) => Ok(text.into_owned()),
                (text, true) => Err(text.split('\u{fffd}').next().unwrap_or_default().to_owned()),
            },
        }
    }

    fn malformed(self, readable: String, name: &str) -> Error {
        let (expected, help) = match self {
            Self::Utf8 => {
                ("UTF-8", "save it as UTF-8, or name its code page in twig.toml: `charset = \"windows-1252\"`")
            }
            Self::Utf8WithMark => ("UTF-8", "its byte-order mark says that it is; save it again as UTF-8"),
            Self::Utf16Le | Self::Utf16Be => ("UTF-16", "its byte-order mark says that it is; save it again as UTF-8"),
            #[cfg(feature = "encodings")]
            Self::Legacy(page) => (page.name(), "correct `charset` in twig.toml"),
        };
        let source = Source::new(name, readable + "\u{fffd}");
        let end = source.text().len() as u32;
        let error = Error::new(ErrorKind::Loader, format!("the file is not {expected}"));
        error.at(&source, Span { start: end - '\u{fffd}'.len_utf8() as u32, end }).with_help(help)
    }
}

fn read_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(c) = c else { return Err(text) };
        text.push(c);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(text) }
}

/// Mostly ASCII in UTF-16 is valid UTF-8 too, and would render as text with no tags in it.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let pairs = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(256)];
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len();
    pairs.len() >= 4 && (mostly_zero(0) || mostly_zero(1))
}

fn unsupported(what: &str, name: &str) -> Error {
    Error::new(ErrorKind::Loader, format!("the file {what}")).at_position(name, 1, 1).with_help("save it as UTF-8")
}

#[cfg(feature = "encodings")]
mod legacy {
    use super::Encoding;

    pub fn named(charset: &str) -> Result<Encoding, String> {
        match encoding_rs::Encoding::for_label_no_replacement(charset.as_bytes()) {
            // UTF-16 is recognised by its mark, which leaves UTF-8 for the files that have none.
            Some(page) if page.output_encoding() == encoding_rs::UTF_8 => Ok(Encoding::Utf8),
            Some(page) => Ok(Encoding::Legacy(page)),
            None => Err(format!("unknown charset `{charset}`")),
        }
    }
}

#[cfg(not(feature = "encodings"))]
mod legacy {
    pub fn named(charset: &str) -> Result<super::Encoding, String> {
        Err(format!("the charset `{charset}` needs the `encodings` feature of twig-rs"))
    }
}

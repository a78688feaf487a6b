//! The encodings that `convert_encoding` knows.

use encoding_rs::{EncoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, Result};

/// An encoding, and what to do with a character that it lacks.
pub(super) struct Charset {
    name: String,
    kind: Kind,
    /// What `//IGNORE` or `//TRANSLIT` puts in its place.
    stand_in: Option<&'static str>,
}

#[derive(Clone, Copy)]
enum Kind {
    /// Each byte up to this one is the character of that number. The web's labels for these mean windows-1252.
    Direct(u8),
    Entities,
    Web(&'static Encoding),
}

impl Charset {
    pub fn named(label: &str) -> Result<Self> {
        let label: String = label.chars().take(64).map(|c| c.to_ascii_uppercase()).collect();
        let (name, options) = label.split_once("//").unwrap_or((&label, ""));
        let kind = match name {
            "ASCII" | "US-ASCII" => Kind::Direct(0x7f),
            "ISO-8859-1" | "ISO8859-1" | "ISO_8859-1" | "LATIN1" | "L1" => Kind::Direct(0xff),
            "HTML-ENTITIES" => Kind::Entities,
            _ => Encoding::for_label_no_replacement(name.as_bytes())
                .map(Kind::Web)
                .ok_or_else(|| Error::runtime(format!("unknown encoding `{name}`")))?,
        };
        let stand_in = if options.contains("TRANSLIT") { Some("?") } else { options.contains("IGNORE").then_some("") };
        Ok(Self { name: name.to_owned(), kind, stand_in })
    }

    pub fn skips_faults(&self) -> bool {
        self.stand_in == Some("")
    }

    pub fn decode(&self, bytes: &[u8], skip_faults: bool) -> Result<String> {
        let (text, has_faults) = match self.kind {
            Kind::Direct(last) => (
                bytes.iter().filter(|&&byte| byte <= last).map(|&byte| char::from(byte)).collect(),
                bytes.iter().any(|&byte| byte > last),
            ),
            Kind::Entities => (html_escape::decode_html_entities(&String::from_utf8_lossy(bytes)).into_owned(), false),
            Kind::Web(encoding) => match encoding.decode_without_bom_handling(bytes) {
                (text, true) => (text.replace(char::REPLACEMENT_CHARACTER, ""), true),
                (text, false) => (text.into_owned(), false),
            },
        };
        if has_faults && !skip_faults {
            return Err(Error::runtime(format!("the text is not valid `{}`", self.name)));
        }
        Ok(text)
    }

    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(text.len());
        match self.kind {
            Kind::Web(encoding) if encoding == UTF_8 => bytes.extend(text.bytes()),
            Kind::Web(encoding) if encoding == UTF_16LE => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Kind::Web(encoding) if encoding == UTF_16BE => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Kind::Web(encoding) => self.encode_with(encoding, text, &mut bytes)?,
            Kind::Direct(last) => {
                for c in text.chars() {
                    match u8::try_from(c) {
                        Ok(byte) if byte <= last => bytes.push(byte),
                        _ => bytes.extend(self.stand_in_for(c)?.bytes()),
                    }
                }
            }
            Kind::Entities => text.chars().for_each(|c| match c {
                '\0'..='\x7f' => bytes.push(c as u8),
                _ => bytes.extend(format!("&#{};", u32::from(c)).bytes()),
            }),
        }
        Ok(bytes)
    }

    fn encode_with(&self, encoding: &'static Encoding, mut text: &str, bytes: &mut Vec<u8>) -> Result<()> {
        let mut encoder = encoding.new_encoder();
        let mut buffer = [0; 256];
        loop {
            let (outcome, read, written) = encoder.encode_from_utf8_without_replacement(text, &mut buffer, true);
            bytes.extend(&buffer[..written]);
            text = &text[read..];
            match outcome {
                EncoderResult::InputEmpty => return Ok(()),
                EncoderResult::OutputFull => {}
                EncoderResult::Unmappable(c) => bytes.extend(self.stand_in_for(c)?.bytes()),
            }
        }
    }

    fn stand_in_for(&self, c: char) -> Result<&'static str> {
        self.stand_in.ok_or_else(|| {
            Error::runtime(format!("`{}` has no character U+{:04X}", self.name, u32::from(c)))
                .with_help(format!("convert to `{}//IGNORE` to drop such characters", self.name))
        })
    }
}

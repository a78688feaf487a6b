//! `json_encode`.

use crate::runtime::value::{Number, deeper, exact_float_text, object_text};
use crate::runtime::{Array, Chunks, Collector, Context, Key, Scalar, Sink, Value};
use crate::{Error, Result};

// PHP's `JSON_*` flags.
const HEX_TAG: i64 = 1;
const HEX_AMP: i64 = 2;
const HEX_APOS: i64 = 4;
const HEX_QUOT: i64 = 8;
const FORCE_OBJECT: i64 = 16;
const NUMERIC_CHECK: i64 = 32;
const UNESCAPED_SLASHES: i64 = 64;
const PRETTY_PRINT: i64 = 128;
const UNESCAPED_UNICODE: i64 = 256;
const PARTIAL_OUTPUT_ON_ERROR: i64 = 512;
const PRESERVE_ZERO_FRACTION: i64 = 1024;
const UNESCAPED_LINE_TERMINATORS: i64 = 2048;
const THROW_ON_ERROR: i64 = 1 << 22;

/// The bytes that some flag, or the lack of one, escapes.
static MAY_NEED_ESCAPE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, ..b' ' | b'"' | b'<' | b'>' | b'&' | b'\'' | b'/' | b'\\' | 0x80..);
        byte += 1;
    }
    table
};

/// The `json_encode` filter. As in PHP, it gives false for a value that is not finite or is deeper than `depth`.
pub fn json_encode(cx: &Context, value: Scalar, options: Scalar, depth: Scalar) -> Result<Value> {
    let (flags, max_depth) = (options.int(cx)?, depth.int(cx)?);
    let mut text = Collector::new(cx, String::new());
    let mut encoder = Encoder { out: Chunks::new(&mut text), cx, flags, max_depth, fault: None };
    encoder.value(value, 0)?;
    encoder.out.flush()?;
    match encoder.fault.filter(|_| !encoder.has(PARTIAL_OUTPUT_ON_ERROR)) {
        Some(fault) if encoder.has(THROW_ON_ERROR) => Err(Error::runtime(fault)),
        Some(_) => Ok(false.into()),
        None => Ok(text.finish().into()),
    }
}

struct Encoder<'a> {
    out: Chunks<'a>,
    cx: &'a Context<'a>,
    flags: i64,
    max_depth: i64,
    fault: Option<&'static str>,
}

impl Encoder<'_> {
    fn has(&self, flag: i64) -> bool {
        self.flags & flag != 0
    }

    fn value(&mut self, value: Scalar, depth: usize) -> Result<()> {
        match value {
            Scalar::Null => self.out.push("null"),
            Scalar::Bool(value) => self.out.push(if value { "true" } else { "false" }),
            Scalar::Int(value) => self.out.push_int(value),
            Scalar::UInt(_) => value.write(&mut self.out, self.cx),
            Scalar::Float(value) => self.float(value),
            Scalar::Text(text) | Scalar::Markup(text, _) => {
                self.cx.scan(text.len())?;
                match self.has(NUMERIC_CHECK).then(|| Number::parse(text)).flatten() {
                    Some(Number::Int(value)) => self.out.push_int(value),
                    Some(Number::Float(value)) if value.is_finite() => self.float(value),
                    _ => self.string(text),
                }
            }
            Scalar::Array(array) => self.array(array, depth),
            Scalar::Date(date) => self
                .array(&date.properties().into_iter().map(|(name, value)| (Key::from(name), value)).collect(), depth),
            Scalar::Object(object) => match value.items() {
                Some(items) => self.array(&items, depth),
                None => match object_text(&**object, self.cx)? {
                    Some(text) => self.string(&text),
                    None => self.out.push("{}"),
                },
            },
        }
    }

    fn float(&mut self, value: f64) -> Result<()> {
        if !value.is_finite() {
            self.fault = Some("JSON has no infinity or NAN");
            return self.out.push("0");
        }
        let text = exact_float_text(value);
        match text.split_once('E') {
            Some((mantissa, exponent)) => {
                [mantissa, "e", exponent].into_iter().try_for_each(|part| self.out.push(part))
            }
            None => {
                self.out.push(&text)?;
                self.out.push(if self.has(PRESERVE_ZERO_FRACTION) && !text.contains('.') { ".0" } else { "" })
            }
        }
    }

    fn array(&mut self, array: &Array<Value>, outer: usize) -> Result<()> {
        let as_list = array.is_list() && !self.has(FORCE_OBJECT);
        let depth = deeper(outer)?;
        self.cx.work(array.len())?;
        if depth as i64 > self.max_depth {
            self.fault = Some("the value is deeper than the depth given to `json_encode`");
        }
        self.out.push(if as_list { "[" } else { "{" })?;
        for (position, (key, value)) in array.iter().enumerate() {
            self.out.push(if position > 0 { "," } else { "" })?;
            self.new_line(depth)?;
            if !as_list {
                key.read(self.cx, |key| self.string(key))?;
                self.out.push(if self.has(PRETTY_PRINT) { ": " } else { ":" })?;
            }
            self.value(value.as_scalar(), depth)?;
        }
        if !array.is_empty() {
            self.new_line(outer)?;
        }
        self.out.push(if as_list { "]" } else { "}" })
    }

    fn new_line(&mut self, depth: usize) -> Result<()> {
        if self.has(PRETTY_PRINT) {
            self.out.push("\n")?;
            (0..depth).try_for_each(|_| self.out.push("    "))?;
        }
        Ok(())
    }

    fn string(&mut self, text: &str) -> Result<()> {
        // Any character may become an escape, which costs more than reading it.
        self.cx.work(text.len() / 4)?;
        self.out.push("\"")?;
        let (mut written, mut next) = (0, 0);
        while let Some(skipped) = text.bytes().skip(next).position(|byte| MAY_NEED_ESCAPE[usize::from(byte)]) {
            let at = next + skipped;
            let Some(c) = text[at..].chars().next() else { break };
            next = at + c.len_utf8();
            let short = self.short_escape(c);
            if short.is_none() && !self.needs_code(c) {
                continue;
            }
            self.out.push(&text[written..at])?;
            written = next;
            match short {
                Some(escape) => self.out.push(escape)?,
                None => c.encode_utf16(&mut [0; 2]).iter().try_for_each(|&unit| self.code_unit(unit))?,
            }
        }
        self.out.push(&text[written..])?;
        self.out.push("\"")
    }

    fn short_escape(&self, c: char) -> Option<&'static str> {
        Some(match c {
            '"' if self.has(HEX_QUOT) => "\\u0022",
            '<' if self.has(HEX_TAG) => "\\u003C",
            '>' if self.has(HEX_TAG) => "\\u003E",
            '&' if self.has(HEX_AMP) => "\\u0026",
            '\'' if self.has(HEX_APOS) => "\\u0027",
            '/' if !self.has(UNESCAPED_SLASHES) => "\\/",
            '"' => "\\\"",
            '\\' => "\\\\",
            '\x08' => "\\b",
            '\x0c' => "\\f",
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ => return None,
        })
    }

    fn needs_code(&self, c: char) -> bool {
        match c {
            '\0'..='\x7f' => c < ' ',
            '\u{2028}' | '\u{2029}' if !self.has(UNESCAPED_LINE_TERMINATORS) => true,
            _ => !self.has(UNESCAPED_UNICODE),
        }
    }

    fn code_unit(&mut self, unit: u16) -> Result<()> {
        self.out.push("\\u")?;
        let digit = |shift: u16| &"0123456789abcdef"[usize::from(unit >> shift & 15)..][..1];
        [12, 8, 4, 0].into_iter().try_for_each(|shift| self.out.push(digit(shift)))
    }
}

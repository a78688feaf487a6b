//! `format`, which is PHP's `sprintf`. As there, widths and precisions count bytes.

mod directive;

use std::fmt::{self, Write};

use arrayvec::ArrayString;
use directive::{Arguments, Directive};

use super::numbers;
use crate::runtime::value::{Decimal, int_text, uint_text};
use crate::runtime::{Chunks, Context, Scalar, Sink};
use crate::{Error, Result};

/// The most decimals that PHP prints.
const MAX_PRECISION: usize = 53;

/// Holds the largest float in full, with a sign and every decimal.
type Buffer = ArrayString<384>;

/// The `format` filter.
pub fn format(out: &mut dyn Sink, cx: &Context, template: Scalar, values: &[Scalar]) -> Result<()> {
    template.read(cx, |mut rest| {
        let mut out = Chunks::new(out);
        let mut arguments = Arguments::new(values);
        while let Some(at) = rest.bytes().position(|byte| byte == b'%') {
            out.push(&rest[..at])?;
            rest = &rest[at + 1..];
            if let Some(after) = rest.strip_prefix('%') {
                out.push_char('%')?;
                rest = after;
            } else if let Some(length) = write_usual(&mut out, cx, rest, arguments.peek())? {
                arguments.skip();
                rest = &rest[length..];
            } else {
                let directive = Directive::parse(&mut rest, &mut arguments)?;
                cx.work(1)?;
                cx.charge(directive.width, 1)?;
                directive.value.scan(cx)?;
                directive.write(&mut out, cx)?;
            }
        }
        out.push(rest)?;
        out.flush()
    })
}

/// Writes `%s`, `%d` or the likes of `%.2f`, given a value of just that type. It gives the length of the placeholder.
fn write_usual(out: &mut Chunks, cx: &Context, placeholder: &str, value: Option<Scalar>) -> Result<Option<usize>> {
    let written = match (placeholder.as_bytes(), value) {
        ([b's', ..], Some(Scalar::Text(text))) => Some((cx.scan(text.len()).and_then(|()| out.push(text)), 1)),
        ([b'd', ..], Some(Scalar::Int(number))) => Some((out.push_int(number), 1)),
        // A negative number keeps its sign here even if it rounds to zero.
        (&[b'.', places, b'f', ..], Some(value @ Scalar::Float(0.0..))) if places.is_ascii_digit() => {
            numbers::write_usual(out, value, usize::from(places - b'0'), ".", "").map(|written| (written, 3))
        }
        _ => None,
    };
    written.map(|(written, length)| written.and(cx.work(1)).map(|()| length)).transpose()
}

impl Directive<'_> {
    fn write(mut self, out: &mut Chunks, cx: &Context) -> Result<()> {
        match self.conversion {
            's' => self.value.with_text(cx, |text| self.write_text(out, text)),
            'd' | 'u' => {
                if self.left_aligned && self.padding == '0' {
                    self.padding = ' ';
                }
                match (self.conversion, self.value) {
                    (_, Scalar::UInt(value)) => self.write_number(out, false, &uint_text(value)),
                    ('d', value) => {
                        let text = int_text(value.cast_to_int()?);
                        self.write_number(out, text.starts_with('-'), text.trim_start_matches('-'))
                    }
                    (_, value) => self.write_padded(out, "", &uint_text(value.cast_to_int()? as u64)),
                }
            }
            'b' | 'o' | 'x' | 'X' => self.write_radix(out),
            'e' | 'E' | 'f' | 'F' | 'g' | 'G' | 'h' | 'H' => self.write_float(out, cx),
            'c' => out.push(&String::from_utf8_lossy(&[self.value.cast_to_int()? as u8])),
            '%' => out.push_char('%'),
            other => Err(Error::runtime(format!("`%{}` is not a placeholder of `format`", other.escape_debug()))
                .with_help("write `%%` for a percent sign")),
        }
    }

    fn write_text(mut self, out: &mut Chunks, text: &str) -> Result<()> {
        let end = self.precision.map_or(text.len(), |precision| precision.min(text.len()));
        if let Some(start) = text.get(..end) {
            return self.write_padded(out, "", start);
        }
        // PHP would cut a character in two, and its escaper would then replace the stump.
        let start = String::from_utf8_lossy(&text.as_bytes()[..end]);
        self.width = (self.width + start.len()).saturating_sub(end);
        self.write_padded(out, "", &start)
    }

    fn write_radix(&self, out: &mut Chunks) -> Result<()> {
        let value = if let Scalar::UInt(value) = self.value { value } else { self.value.cast_to_int()? as u64 };
        let digits = buffered(|digits| match self.conversion {
            _ if self.precision.is_some() => Ok(()),
            'b' => write!(digits, "{value:b}"),
            'o' => write!(digits, "{value:o}"),
            'x' => write!(digits, "{value:x}"),
            _ => write!(digits, "{value:X}"),
        })?;
        self.write_padded(out, "", &digits)
    }

    fn write_float(self, out: &mut Chunks, cx: &Context) -> Result<()> {
        let value = self.value.cast_to_float()?;
        let precision = self.precision.unwrap_or(6);
        if precision > MAX_PRECISION {
            return Err(Error::runtime(format!("`format` prints at most {MAX_PRECISION} decimals")));
        }
        if value.is_nan() {
            return out.push("NaN");
        }
        if value.is_infinite() {
            return out.push(if value < 0.0 { "-INF" } else { "INF" });
        }
        let marker = if self.conversion.is_ascii_uppercase() { 'E' } else { 'e' };
        let style = self.conversion.to_ascii_lowercase();
        let digits = buffered(|digits| match style {
            'f' => write!(digits, "{:.precision$}", value.abs()),
            'e' => {
                let decimal = Decimal::new(value, Some(precision + 1));
                let (first, rest) = decimal.digits.split_at(1);
                let point = if precision > 0 { "." } else { "" };
                write!(digits, "{first}{point}{rest:0<precision$}{marker}{:+}", decimal.exponent)
            }
            _ if self.shortest => Decimal::new(value, None).write_general(digits, 17, marker),
            _ => Decimal::new(value, Some(precision.max(1))).write_general(digits, precision.max(1), marker),
        })?;
        // Exact digits take long division, so each is a step.
        cx.work(digits.len())?;
        let negative = if matches!(style, 'e' | 'f') { value < 0.0 } else { value.is_sign_negative() };
        self.write_number(out, negative, &digits)
    }

    fn write_number(&self, out: &mut Chunks, negative: bool, digits: &str) -> Result<()> {
        let positive_sign = if self.signed { "+" } else { "" };
        self.write_padded(out, if negative { "-" } else { positive_sign }, digits)
    }

    fn write_padded(&self, out: &mut Chunks, sign: &str, body: &str) -> Result<()> {
        let missing = self.width.saturating_sub(sign.len() + body.len());
        let (before, between, after) = match (self.left_aligned, self.padding) {
            (true, _) => (0, 0, missing),
            (false, '0') => (0, missing, 0),
            (false, _) => (missing, 0, 0),
        };
        out.repeat(self.padding, before)?;
        out.push(sign)?;
        out.repeat(self.padding, between)?;
        out.push(body)?;
        out.repeat(self.padding, after)
    }
}

fn buffered(write: impl FnOnce(&mut Buffer) -> fmt::Result) -> Result<Buffer> {
    let mut buffer = Buffer::new();
    write(&mut buffer).map_err(|_| Error::runtime("this number is too long for `format`"))?;
    Ok(buffer)
}

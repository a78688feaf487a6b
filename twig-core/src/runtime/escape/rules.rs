//! The strategies that keep letters, digits and a few marks, and spell out every other character.

use crate::Result;
use crate::runtime::Sink;

pub(super) static JS: Rule = Rule::new(b",._", spell_js);
pub(super) static CSS: Rule = Rule::new(b"", spell_css);
pub(super) static URL: Rule = Rule::new(b"-._~", spell_url);
pub(super) static HTML_ATTR: Rule = Rule::new(b",-._", spell_html_attr);
pub(super) static HTML_ATTR_RELAXED: Rule = Rule::new(b",-._:@[]", spell_html_attr);

pub(super) struct Rule {
    /// A bit for each ASCII character that stays as it is.
    kept: u128,
    spell: fn(char, &mut Batch),
}

impl Rule {
    const fn new(marks: &[u8], spell: fn(char, &mut Batch)) -> Self {
        let (digits, letters) = ((1 << 10) - 1, (1 << 26) - 1);
        let mut kept: u128 = digits << b'0' | letters << b'A' | letters << b'a';
        let mut index = 0;
        while index < marks.len() {
            kept |= 1 << marks[index];
            index += 1;
        }
        Self { kept, spell }
    }

    fn keeps(&self, c: char) -> bool {
        c.is_ascii() && self.kept >> c as u32 & 1 == 1
    }

    pub fn write(&self, sink: &mut dyn Sink, text: &str) -> Result<()> {
        if text.bytes().all(|byte| self.keeps(byte.into())) {
            return sink.push(text);
        }
        let mut batch = Batch { bytes: [0; BATCH], length: 0 };
        for c in text.chars() {
            if self.keeps(c) {
                batch.byte(c as u8);
            } else {
                (self.spell)(c, &mut batch);
            }
            if batch.length > BATCH - LONGEST_SPELLING {
                batch.send(sink)?;
            }
        }
        batch.send(sink)
    }
}

const BATCH: usize = 256;
/// A pair of `\uXXXX`, or four `%XX`.
const LONGEST_SPELLING: usize = 12;

/// ASCII that is waiting for the sink, which is too slow to call for each character.
struct Batch {
    bytes: [u8; BATCH],
    length: usize,
}

impl Batch {
    fn byte(&mut self, byte: u8) {
        self.bytes[self.length] = byte;
        self.length += 1;
    }

    fn text(&mut self, text: &str) {
        text.bytes().for_each(|byte| self.byte(byte));
    }

    /// `code` in capitals between two texts, padded with zeros to `width`.
    fn hex(&mut self, before: &str, code: u32, width: u32, after: &str) {
        self.text(before);
        let needed = (u32::BITS - code.leading_zeros()).div_ceil(4);
        for place in (0..needed.max(width)).rev() {
            self.byte(b"0123456789ABCDEF"[(code >> (4 * place) & 15) as usize]);
        }
        self.text(after);
    }

    fn send(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let length = std::mem::take(&mut self.length);
        sink.push(str::from_utf8(&self.bytes[..length]).expect("every spelling is ASCII"))
    }
}

fn spell_js(c: char, out: &mut Batch) {
    match c {
        '\\' => out.text(r"\\"),
        '/' => out.text(r"\/"),
        '\u{8}' => out.text(r"\b"),
        '\u{c}' => out.text(r"\f"),
        '\n' => out.text(r"\n"),
        '\r' => out.text(r"\r"),
        '\t' => out.text(r"\t"),
        _ => c.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| out.hex(r"\u", unit.into(), 4, "")),
    }
}

fn spell_css(c: char, out: &mut Batch) {
    out.hex(r"\", c.into(), 1, " ");
}

fn spell_url(c: char, out: &mut Batch) {
    c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| out.hex("%", byte.into(), 2, ""));
}

fn spell_html_attr(c: char, out: &mut Batch) {
    match c {
        '"' => out.text("&quot;"),
        '&' => out.text("&amp;"),
        '<' => out.text("&lt;"),
        '>' => out.text("&gt;"),
        // HTML has no way to write these.
        _ if c.is_ascii_control() && !matches!(c, '\t' | '\n' | '\r') => out.text("&#xFFFD;"),
        _ => out.hex("&#x", c.into(), if c.is_ascii() { 2 } else { 4 }, ";"),
    }
}

#[cfg(test)]
mod tests {
    use crate::Strategy;
    use crate::runtime::{Context, SafeFor, Scalar, escape};

    fn escaped(text: &str, strategy: Strategy) -> String {
        escape::value(&Context::DEFAULT, Scalar::Text(text), strategy, false).unwrap().unwrap()
    }

    #[test]
    fn each_strategy_gives_twigs_bytes() {
        let text = "aZ9,.-_~ /\\\0\n\u{8}\u{7f}\"'<&é😀";
        let expected = [
            "aZ9,.-_~ /\\\0\n\u{8}\u{7f}&quot;&#039;&lt;&amp;é😀",
            r"aZ9,.\u002D_\u007E\u0020\/\\\u0000\n\b\u007F\u0022\u0027\u003C\u0026\u00E9\uD83D\uDE00",
            r"aZ9\2C \2E \2D \5F \7E \20 \2F \5C \0 \A \8 \7F \22 \27 \3C \26 \E9 \1F600 ",
            "aZ9%2C.-_~%20%2F%5C%00%0A%08%7F%22%27%3C%26%C3%A9%F0%9F%98%80",
            "aZ9,.-_&#x7E;&#x20;&#x2F;&#x5C;&#xFFFD;&#x0A;&#xFFFD;&#xFFFD;&quot;&#x27;&lt;&amp;&#x00E9;&#x1F600;",
        ];
        for (strategy, expected) in Strategy::ALL.into_iter().zip(expected) {
            assert_eq!(escaped(text, strategy), expected);
            assert_eq!(escaped(&text.repeat(300), strategy), expected.repeat(300));
            assert_eq!(escaped("", strategy), "");
        }
    }

    #[test]
    fn numbers_are_left_alone_and_markup_unless_forced() {
        let value = |value, forced| escape::value(&Context::DEFAULT, value, Strategy::Js, forced).unwrap();
        assert_eq!(value(Scalar::Int(-1), true), None);
        let markup = |safe| Scalar::Markup("<", safe);
        assert_eq!(value(markup(SafeFor::All), false), None);
        assert_eq!(value(markup(SafeFor::Only(Strategy::Js)), false), None);
        assert_eq!(value(markup(SafeFor::Only(Strategy::Html)), false).as_deref(), Some(r"\u003C"));
        assert_eq!(value(markup(SafeFor::All), true).as_deref(), Some(r"\u003C"));
    }
}

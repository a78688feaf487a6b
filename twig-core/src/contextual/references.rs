//! Decodes character references as a browser does in an attribute. Of the named ones it knows those that stand for
//! ASCII, since no other can change how a URL, a script or a style is read.

const NAMED: &str = "Tab\t NewLine\n excl! quot\" QUOT\" num# dollar$ percnt% amp& AMP& apos' lpar( rpar) ast* \
    midast* plus+ comma, period. sol/ colon: semi; lt< LT< equals= gt> GT> quest? commat@ lsqb[ lbrack[ bsol\\ rsqb] \
    rbrack] Hat^ lowbar_ UnderBar_ grave` DiacriticalGrave` lcub{ lbrace{ verbar| vert| VerticalLine| rcub} rbrace}";

/// The names that need no semicolon.
const BARE: [&str; 8] = ["amp", "AMP", "lt", "LT", "gt", "GT", "quot", "QUOT"];

/// Longer than any of the names.
const LONGEST: usize = 20;

/// The reference that is being read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decoder(String);

impl Decoder {
    /// Whether a reference has begun and not ended.
    pub fn is_pending(&self) -> bool {
        !self.0.is_empty()
    }

    /// Reads `c`, and hands each character that is now known to `decoded`.
    pub fn read(&mut self, c: char, decoded: &mut dyn FnMut(char)) {
        if self.is_pending() {
            if self.continues_with(c) {
                // A number may have any count of leading zeros.
                if matches!(&*self.0, "&#0" | "&#x0" | "&#X0") {
                    self.0.pop();
                }
                if self.0.len() < LONGEST {
                    return self.0.push(c);
                }
                if self.0.starts_with("&#") {
                    return;
                }
            }
            if self.end(Some(c), decoded) && c == ';' {
                return;
            }
        }
        if c == '&' { self.0.push(c) } else { decoded(c) }
    }

    /// Ends a reference that nothing continues.
    pub fn flush(&mut self, decoded: &mut dyn FnMut(char)) {
        self.end(None, decoded);
    }

    fn continues_with(&self, c: char) -> bool {
        match self.0.as_bytes() {
            b"&" => c == '#' || c.is_ascii_alphanumeric(),
            b"&#" => matches!(c, 'x' | 'X' | '0'..='9'),
            [_, b'#', b'x' | b'X', ..] => c.is_ascii_hexdigit(),
            [_, b'#', ..] => c.is_ascii_digit(),
            _ => c.is_ascii_alphanumeric(),
        }
    }

    /// Tells whether it was a reference.
    fn end(&mut self, next: Option<char>, decoded: &mut dyn FnMut(char)) -> bool {
        let text = std::mem::take(&mut self.0);
        let meant = text.strip_prefix('&').and_then(|name| match name.strip_prefix('#') {
            Some(number) => numbered(number),
            None if next == Some(';') || BARE.contains(&name) && next != Some('=') => named(name),
            None => None,
        });
        match meant {
            Some(c) => decoded(c),
            None => text.chars().for_each(decoded),
        }
        meant.is_some()
    }
}

fn named(name: &str) -> Option<char> {
    NAMED.split(' ').find(|entry| entry[..entry.len() - 1] == *name)?.chars().last()
}

fn numbered(number: &str) -> Option<char> {
    let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
    let code = u32::from_str_radix(digits, radix).ok().filter(|code| *code != 0);
    (!digits.is_empty()).then(|| code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// `text` with its references decoded.
pub fn decode(text: &str) -> String {
    let (mut decoder, mut decoded) = (Decoder::default(), String::with_capacity(text.len()));
    text.chars().for_each(|c| decoder.read(c, &mut |c| decoded.push(c)));
    decoder.flush(&mut |c| decoded.push(c));
    decoded
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn references_are_read_as_in_an_attribute() {
        assert_eq!(decode("&quot;&#39;&#x27&colon;&Tab;&amp;lt;&lt"), "\"'':\t&lt;<");
        assert_eq!(decode(&format!("&#{}106;&#0;&#x110000;", "0".repeat(40))), "j\u{fffd}\u{fffd}");
        for kept in ["a&b", "&&", "&;", "&#;", "&#x;", "&amp=1", "&ampere", "&apos ", "&eacute;"] {
            assert_eq!(decode(kept), kept);
        }
    }
}

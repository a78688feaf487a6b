//! Just enough of a Rust lexer to find a file's types. It works on text, so its results can be cached across
//! expansions, which the compiler's tokens cannot.

/// A word or one mark of punctuation. Comments and literals are dropped.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        is_word_byte(self.text.as_bytes()[0])
    }
}

fn is_word_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

/// The tokens of `source`. A lifetime is the one token `'`.
pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let bytes = source.as_bytes();
    let (mut found, mut at) = (Vec::new(), 0);
    while at < bytes.len() {
        let offset = at;
        match &bytes[at..] {
            [b' ' | b'\n' | b'\t' | b'\r', ..] => at += 1,
            [b'/', b'/', ..] => at = source[at..].find('\n').map_or(bytes.len(), |end| at + end),
            [b'/', b'*', ..] => at = after_comment(bytes, at),
            [b'"', ..] | [b'\'', b'\\', ..] => at = after_quoted(bytes, at),
            [b'\'', ..] => {
                let width = source[at + 1..].chars().next().map_or(0, char::len_utf8);
                if bytes.get(at + 1 + width) == Some(&b'\'') {
                    at += width + 2;
                } else {
                    found.push(Token { text: "'", offset });
                    at = after_word(bytes, at + 1);
                }
            }
            [b'r', b'#', next, ..] if is_word_byte(*next) => at += 2,
            [first, ..] if is_word_byte(*first) => {
                at = after_word(bytes, at);
                let text = &source[offset..at];
                if matches!(text, "r" | "br" | "cr") && matches!(bytes.get(at), Some(b'"' | b'#')) {
                    at = after_raw_string(source, at);
                } else {
                    found.push(Token { text, offset });
                }
            }
            [b':', b':', ..] | [b'-', b'>', ..] => {
                at += 2;
                found.push(Token { text: &source[offset..at], offset });
            }
            _ => {
                at += 1;
                found.push(Token { text: &source[offset..at], offset });
            }
        }
    }
    found
}

fn after_word(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && is_word_byte(bytes[at]) {
        at += 1;
    }
    at
}

fn after_comment(bytes: &[u8], mut at: usize) -> usize {
    let mut depth = 0;
    while at < bytes.len() {
        match &bytes[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] if depth == 1 => return at + 2,
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    bytes.len()
}

fn after_quoted(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while at < bytes.len() && bytes[at] != bytes[start] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

fn after_raw_string(source: &str, at: usize) -> usize {
    let hashes = source[at..].bytes().take_while(|&byte| byte == b'#').count();
    let (start, end) = (at + hashes + 1, format!("\"{}", "#".repeat(hashes)));
    source.get(start..).and_then(|rest| rest.find(&end)).map_or(source.len(), |length| start + length + end.len())
}

/// The position after the group that opens at `start`.
pub fn after_group(tokens: &[Token], start: usize) -> usize {
    let angled = tokens[start].text == "<";
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(start) {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            "<" if angled => depth += 1,
            ">" if angled => depth -= 1,
            _ => {}
        }
        if depth <= 0 {
            return at + 1;
        }
    }
    tokens.len()
}

/// What is inside the group that opens at `start`.
pub fn inside<'t, 'a>(tokens: &'t [Token<'a>], start: usize) -> &'t [Token<'a>] {
    &tokens[start + 1..(after_group(tokens, start) - 1).max(start + 1)]
}

/// The runs between the commas that are outside every group.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    while at < tokens.len() {
        match tokens[at].text {
            "(" | "[" | "{" | "<" => at = after_group(tokens, at),
            "," => {
                parts.push(&tokens[start..at]);
                at += 1;
                start = at;
            }
            _ => at += 1,
        }
    }
    parts.push(&tokens[start..]);
    parts.retain(|part| !part.is_empty());
    parts
}

#[cfg(test)]
mod tests {
    #[test]
    fn drops_comments_and_literals() {
        let source = r###"a /* b /* c */ */ "d\"" r#"e"# 'f' '\'' &'g r#type // h
            ::é"###;
        let texts: Vec<_> = super::tokens(source).iter().map(|token| token.text).collect();
        assert_eq!(texts, ["a", "&", "'", "type", "::", "é"]);
    }
}

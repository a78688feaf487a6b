//! Steps over Rust's tokens. A bracketed group is one token, so a function's body costs one tight loop.

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Extent {
    pub start: usize,
    pub end: usize,
}

impl Extent {
    pub fn contains(self, offset: usize) -> bool {
        self.start <= offset && offset < self.end
    }
}

/// A word, literal, lifetime, mark or whole group.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    source: &'a str,
    pub start: usize,
    pub text: &'a str,
    /// Its first byte.
    pub first: u8,
}

impl<'a> Token<'a> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_word(self) -> bool {
        matches!(self.first, b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80..) && !self.text.contains('"')
    }

    pub fn is_group(self) -> bool {
        matches!(self.first, b'(' | b'[' | b'{')
    }

    /// A word without its `r#`.
    pub fn name(self) -> &'a str {
        if self.first == b'r' { self.text.strip_prefix("r#").unwrap_or(self.text) } else { self.text }
    }

    /// What a group holds.
    pub fn inside(self) -> Tokens<'a> {
        let is_closed = self.text.len() > 1 && matches!(self.text.as_bytes()[self.text.len() - 1], b')' | b']' | b'}');
        Tokens { source: self.source, at: self.start + 1, end: self.end() - usize::from(is_closed) }
    }

    /// The value of a string literal.
    pub fn string(self) -> Option<String> {
        let (open, close) = (self.text.find('"')?, self.text.rfind('"')?);
        let inner = self.text.get(open + 1..close)?;
        match self.first {
            b'"' if inner.contains('\\') => syn::parse_str::<syn::LitStr>(self.text).ok().map(|text| text.value()),
            b'"' | b'r' => Some(inner.to_owned()),
            _ => None,
        }
    }
}

/// The tokens that are left of a stretch of a file.
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    source: &'a str,
    at: usize,
    end: usize,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (bytes, end) = (self.source.as_bytes(), self.end);
        let mut start = self.at;
        let first = loop {
            if start >= end {
                self.at = end;
                return None;
            }
            match bytes[start] {
                b' ' | b'\t'..=b'\r' => start += 1,
                b'/' if start + 1 < end && matches!(bytes[start + 1], b'/' | b'*') => {
                    start = after_comment(bytes, start, end);
                }
                first => break first,
            }
        };
        let after = match first {
            b'(' | b'[' | b'{' => after_group(bytes, start, end),
            b'"' => after_string(bytes, start, end),
            b'\'' => after_apostrophe(bytes, start, end),
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80.. => after_prefixed(bytes, start, end),
            b':' if start + 1 < end && bytes[start + 1] == b':' => start + 2,
            b'-' if start + 1 < end && bytes[start + 1] == b'>' => start + 2,
            _ => start + 1,
        };
        self.at = if after < end { after } else { end };
        Some(Token { source: self.source, start, text: self.source.get(start..self.at)?, first })
    }
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, extent: Extent) -> Self {
        Self { source, at: extent.start, end: extent.end }
    }

    pub fn of(source: &'a str) -> Self {
        Self { source, at: 0, end: source.len() }
    }

    pub fn extent(&self) -> Extent {
        Extent { start: self.at, end: self.end }
    }

    pub fn text(&self) -> &'a str {
        self.source.get(self.at..self.end).unwrap_or("")
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.clone().next()
    }

    /// Takes the next token if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.text == text).is_some()
    }

    pub fn next_if(&mut self, wanted: impl FnOnce(Token<'a>) -> bool) -> Option<Token<'a>> {
        let mut ahead = self.clone();
        let token = ahead.next().filter(|&token| wanted(token))?;
        *self = ahead;
        Some(token)
    }

    /// Takes what stands before the first `mark` outside `<>`, and the mark. Takes all if there is none.
    pub fn until(&mut self, mark: &str) -> Self {
        let (mut before, mut depth) = (self.clone(), 0_usize);
        for token in self.by_ref() {
            if depth == 0 && token.text == mark {
                before.end = token.start;
                break;
            }
            match token.first {
                b'<' => depth += 1,
                b'>' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        before
    }

    /// Takes a leading `<..>`, and gives what it holds.
    pub fn angled(&mut self) -> Self {
        if self.eat("<") { self.until(">") } else { Self { end: self.at, ..self.clone() } }
    }

    /// The parts between commas outside `<>`.
    pub fn list(mut self) -> Vec<Self> {
        let mut parts = Vec::new();
        while self.peek().is_some() {
            parts.push(self.until(","));
        }
        parts
    }

    /// Every token, with each group followed by what it holds, down to a depth that no real code has.
    pub fn flattened(self) -> impl Iterator<Item = Token<'a>> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            loop {
                let Some(token) = stack.last_mut()?.next() else {
                    stack.pop();
                    continue;
                };
                if token.is_group() && stack.len() < 64 {
                    stack.push(token.inside());
                }
                return Some(token);
            }
        })
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.text().contains(name) && self.clone().flattened().any(|token| token.name() == name)
    }
}

// These loops see every byte of a crate, unoptimized, so they call nothing that the compiler would have to inline.

fn after_group(bytes: &[u8], mut at: usize, end: usize) -> usize {
    let mut depth = 0;
    while at < end {
        match bytes[at] {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 1 => return at + 1,
            b')' | b']' | b'}' => depth -= 1,
            b'/' if at + 1 < end && matches!(bytes[at + 1], b'/' | b'*') => at = after_comment(bytes, at, end) - 1,
            b'"' => at = after_string(bytes, at, end) - 1,
            b'\'' => at = after_apostrophe(bytes, at, end) - 1,
            _ => {}
        }
        at += 1;
    }
    end
}

fn after_comment(bytes: &[u8], mut at: usize, end: usize) -> usize {
    if bytes[at + 1] == b'/' {
        while at < end && bytes[at] != b'\n' {
            at += 1;
        }
        return at;
    }
    let mut depth = 0;
    while at + 1 < end {
        match (bytes[at], bytes[at + 1]) {
            (b'/', b'*') => (depth, at) = (depth + 1, at + 2),
            (b'*', b'/') if depth == 1 => return at + 2,
            (b'*', b'/') => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    end
}

/// `quote` is the opening quote. What stands before it says whether the string is raw.
fn after_string(bytes: &[u8], quote: usize, end: usize) -> usize {
    let mut hashes = 0;
    while hashes < quote && bytes[quote - hashes - 1] == b'#' {
        hashes += 1;
    }
    let is_raw = hashes < quote && bytes[quote - hashes - 1] == b'r';
    let mut at = quote + 1;
    while at < end {
        match bytes[at] {
            b'\\' if !is_raw => at += 1,
            b'"' if !is_raw => return at + 1,
            b'"' if bytes[at + 1..end].iter().take(hashes).take_while(|&&byte| byte == b'#').count() == hashes => {
                return at + 1 + hashes;
            }
            _ => {}
        }
        at += 1;
    }
    end
}

/// After a character or a lifetime.
fn after_apostrophe(bytes: &[u8], start: usize, end: usize) -> usize {
    let mut at = start + 2;
    if at < end && bytes[start + 1] == b'\\' {
        at += 1;
        while at < end && bytes[at] != b'\'' {
            at += 1;
        }
        return at + 1;
    }
    while at < end && matches!(bytes[at], 0x80..0xc0) {
        at += 1;
    }
    if at < end && bytes[at] == b'\'' { at + 1 } else { after_word(bytes, start + 1, end) }
}

/// After a word, or the raw name or raw string that it starts.
fn after_prefixed(bytes: &[u8], start: usize, end: usize) -> usize {
    let after = after_word(bytes, start, end);
    if after >= end || bytes[after - 1] != b'r' || after - start > 2 {
        return after;
    }
    let mut at = after;
    while at < end && bytes[at] == b'#' {
        at += 1;
    }
    if at < end && bytes[at] == b'"' { after_string(bytes, at, end) } else { after_word(bytes, at, end) }
}

fn after_word(bytes: &[u8], mut at: usize, end: usize) -> usize {
    while at < end && matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..) {
        at += 1;
    }
    at
}

//! Finds the tags of a template that the lexer may refuse.

use std::ops::Range;

use twig_core::syntax::Delimiters;

/// A `{% %}` or a `{{ }}`.
#[derive(Clone, Debug)]
pub(crate) struct Tag<'a> {
    /// With its delimiters. One that is never closed lasts until the next opens.
    pub whole: Range<usize>,
    /// Without its delimiters and their `-` or `~`.
    pub inside: Range<usize>,
    pub is_print: bool,
    pub is_closed: bool,
    /// Where its first quote is that has no partner on its line.
    pub lone_quote: Option<usize>,
    /// Its first word. A print has none.
    pub name: &'a str,
    /// What follows the name.
    pub rest: &'a str,
}

impl Tag<'_> {
    /// The delimiter or the quote in it that seems never to be closed.
    pub(super) fn left_open(&self) -> Option<Range<usize>> {
        if self.is_closed { self.lone_quote.map(|at| at..at + 1) } else { Some(self.whole.start..self.inside.start) }
    }

    /// The word after its name, or else `_`.
    pub(super) fn second_word(&self) -> &str {
        self.rest
            .trim_start()
            .split(|letter| !is_word_letter(letter))
            .next()
            .filter(|word| !word.is_empty())
            .unwrap_or("_")
    }

    /// Whether it waits for an end tag, if tags of its name have one at all.
    pub(super) fn may_have_body(&self) -> bool {
        match self.name {
            "set" => !self.rest.contains('='),
            "block" => self.rest.trim().chars().all(is_word_letter),
            "trans" => !self.rest.trim_start().starts_with(['"', '\'']),
            _ => true,
        }
    }
}

pub(crate) fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Every tag outside comments and `verbatim`.
pub(crate) fn tags<'a>(text: &'a str, marks: &Delimiters) -> Vec<Tag<'a>> {
    let (mut tags, mut at) = (Vec::<Tag>::new(), 0);
    while at < text.len() {
        let Some(pair @ (open, close)) = opener_at(text, at, marks) else {
            at += 1;
            continue;
        };
        let (start, after) = (at, at + open.len());
        if *pair == marks.comment {
            at = text[after..].find(close).map_or(text.len(), |length| after + length + close.len());
            continue;
        }
        let from = after + usize::from(text[after..].starts_with(['-', '~']));
        let (end, is_closed, lone_quote) = end_of_code(text, from, close, marks);
        let to = end - usize::from(is_closed && text[from..end].ends_with(['-', '~']));
        let (is_print, code) = (*pair == marks.variable, text[from..to].trim_start());
        let (name, rest) =
            code.split_at(if is_print { 0 } else { code.find(|c| !is_word_letter(c)).unwrap_or(code.len()) });
        at = if is_closed { end + close.len() } else { end };
        tags.push(Tag { whole: start..at, inside: from..to, is_print, is_closed, lone_quote, name, rest });
        if matches!(name, "verbatim" | "raw") && is_closed {
            let end_tag = text[at..].find(&format!("end{name}")).and_then(|length| text[at..at + length].rfind(open));
            at += end_tag.unwrap_or(0);
        }
    }
    tags
}

fn has(text: &str, at: usize, mark: &str) -> bool {
    !mark.is_empty() && text.as_bytes()[at..].starts_with(mark.as_bytes())
}

fn opener_at<'m>(text: &str, at: usize, marks: &'m Delimiters) -> Option<&'m (String, String)> {
    let pairs = [&marks.block, &marks.variable, &marks.comment];
    pairs.into_iter().filter(|(open, _)| has(text, at, open)).max_by_key(|(open, _)| open.len())
}

/// Where the code that starts at `at` ends, whether `close` stands there, and its first lone quote.
fn end_of_code(text: &str, mut at: usize, close: &str, marks: &Delimiters) -> (usize, bool, Option<usize>) {
    let (bytes, mut braces, mut lone_quote) = (text.as_bytes(), 0_usize, None);
    while at < bytes.len() {
        if (braces == 0 || !close.starts_with('}')) && has(text, at, close) {
            return (at, true, lone_quote);
        } else if opener_at(text, at, marks).is_some() {
            break;
        }
        match bytes[at] {
            b'{' => braces += 1,
            b'}' => braces = braces.saturating_sub(1),
            quote @ (b'"' | b'\'') => match closing_quote(bytes, at + 1, quote) {
                Some(end) => at = end,
                None => lone_quote = lone_quote.or(Some(at)),
            },
            _ => {}
        }
        at += 1;
    }
    (at, false, lone_quote)
}

/// A quote with no partner on its line is more likely a slip than the start of a long string.
fn closing_quote(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    while *bytes.get(at).filter(|&&byte| byte != b'\n')? != quote {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at)
}

/// How many more tags called `name` are opened than ended.
pub(super) fn excess(tags: &[Tag], name: &str) -> isize {
    let change = |tag: &Tag| {
        isize::from(tag.name == name && tag.may_have_body()) - isize::from(tag.name.strip_prefix("end") == Some(name))
    };
    tags.iter().map(change).sum()
}

/// Those of `tags` that are still open after the last, the innermost first. `has_end` tells the names that have an end.
pub(crate) fn open_tags<'t, 'a>(tags: &'t [Tag<'a>], has_end: impl Fn(&str) -> bool) -> Vec<&'t Tag<'a>> {
    let mut open = Vec::new();
    for tag in tags {
        match tag.name.strip_prefix("end") {
            Some(name) => {
                open.truncate(open.iter().rposition(|opener: &&Tag| opener.name == name).unwrap_or(open.len()))
            }
            None if has_end(tag.name) && tag.may_have_body() => open.push(tag),
            None => {}
        }
    }
    open.reverse();
    open
}

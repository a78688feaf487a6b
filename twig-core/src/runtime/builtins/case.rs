//! Upper, lower and title case, by Unicode's rules and without regard to language.

use crate::Result;
use crate::runtime::{Chunks, Context, Scalar, Sink};

/// How much ASCII is converted at a time.
const PIECE: usize = 128;

/// The `upper` filter.
pub fn upper(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |text| convert(out, cx, text, u8::to_ascii_uppercase, char::to_uppercase))
}

/// The `lower` filter.
pub fn lower(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |text| convert(out, cx, text, u8::to_ascii_lowercase, char::to_lowercase))
}

/// The `capitalize` filter: the first character in upper case, and the rest in lower.
pub fn capitalize(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |text| {
        let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
        convert(out, cx, first, u8::to_ascii_uppercase, char::to_uppercase)?;
        convert(out, cx, rest, u8::to_ascii_lowercase, char::to_lowercase)
    })
}

/// The `title` filter: each word starts in title case, and goes on in lower.
pub fn title(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    value.read(cx, |text| {
        cx.work(text.len() / if text.is_ascii() { 8 } else { 1 })?;
        let mut out = Chunks::new(out);
        let mut in_word = false;
        for c in text.chars() {
            match (c.is_ascii(), in_word) {
                (true, true) => out.push_char(c.to_ascii_lowercase())?,
                (true, false) => out.push_char(c.to_ascii_uppercase())?,
                (false, true) => c.to_lowercase().try_for_each(|c| out.push_char(c))?,
                (false, false) => push_title_case(&mut out, c)?,
            }
            in_word = is_in_word(c, in_word);
        }
        out.flush()
    })
}

#[inline]
fn convert<I: Iterator<Item = char>>(
    out: &mut dyn Sink,
    cx: &Context,
    mut text: &str,
    ascii: impl Fn(&u8) -> u8,
    unicode: impl Fn(char) -> I,
) -> Result<()> {
    let is_ascii = text.is_ascii();
    if !is_ascii {
        // Each character outside ASCII is looked up in Unicode's tables.
        cx.work(text.len() / 4)?;
    }
    let mut out = Chunks::new(out);
    while !text.is_empty() {
        let most = text.len().min(PIECE);
        let run = if is_ascii { most } else { text.bytes().take(most).take_while(u8::is_ascii).count() };
        let (start, rest) = text.split_at(run);
        out.push_ascii_as(start, &ascii)?;
        let mut rest = rest.chars();
        if run < most {
            rest.next().into_iter().flat_map(&unicode).try_for_each(|c| out.push_char(c))?;
        }
        text = rest.as_str();
    }
    out.flush()
}

/// A letter that has case starts a word, an apostrophe or accent changes nothing, and anything else ends it.
fn is_in_word(c: char, was_in_word: bool) -> bool {
    match c {
        '\'' | '.' | ':' | '^' | '`' | '’' | '\u{300}'..='\u{36f}' => was_in_word,
        _ if c.is_ascii() || c.is_whitespace() => c.is_ascii_alphabetic(),
        _ if c.to_lowercase().ne(c.to_uppercase()) => true,
        // The standard library has these properties only inside its rule for a final sigma.
        _ => String::from_iter([if was_in_word { 'A' } else { ' ' }, c, 'Σ']).to_lowercase().ends_with('ς'),
    }
}

/// Title case is upper case, but for digraphs, ligatures, Georgian and the Greek iota subscript.
fn push_title_case(out: &mut Chunks, c: char) -> Result<()> {
    let single = match c {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        'Ǳ'..='ǳ' => 'ǲ',
        '\u{10d0}'..='\u{10ff}' => c,
        '\u{1f80}'..='\u{1faf}' => char::from_u32(u32::from(c) | 8).unwrap_or(c),
        'ᾳ' | 'ᾼ' => 'ᾼ',
        'ῃ' | 'ῌ' => 'ῌ',
        'ῳ' | 'ῼ' => 'ῼ',
        'ŉ' => return out.push("ʼN"),
        _ => {
            let mut upper = c.to_uppercase();
            upper.next().map_or(Ok(()), |first| out.push_char(first))?;
            let mut rest = upper.flat_map(char::to_lowercase);
            return rest.try_for_each(|c| out.push_char(if c == 'ι' { '\u{345}' } else { c }));
        }
    };
    out.push_char(single)
}

//! The delimiters around a pattern, and the flags after it.

use super::invalid;
use crate::Result;

/// The flags that change what a pattern matches.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub ungreedy: bool,
    pub unicode: bool,
    pub anchored: bool,
    pub dollar_end_only: bool,
}

/// The pattern between the delimiters, and its flags.
pub(super) fn split(source: &str) -> Result<(&str, Flags)> {
    let source = source.trim_start_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r']);
    let open = source
        .bytes()
        .next()
        .filter(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"\\\0".contains(byte));
    let open = open.ok_or_else(|| invalid("it has no delimiters").with_help("write it as `/pattern/`"))?;
    let close = match open {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        same => same,
    };
    let mut depth = 1;
    let mut bytes = source.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            _ if byte == close && depth == 1 => return Ok((&source[1..at], flags(&source[at + 1..])?)),
            _ if byte == close => depth -= 1,
            _ if byte == open => depth += 1,
            _ => {}
        }
    }
    Err(invalid(format_args!("it does not end with `{}`", char::from(close))))
}

fn flags(letters: &str) -> Result<Flags> {
    let mut flags = Flags::default();
    for letter in letters.chars() {
        match letter {
            'i' => flags.ignore_case = true,
            'm' => flags.multi_line = true,
            's' => flags.dot_all = true,
            'x' => flags.extended = true,
            'U' => flags.ungreedy = true,
            'u' => flags.unicode = true,
            'A' => flags.anchored = true,
            'D' => flags.dollar_end_only = true,
            'S' | 'X' | 'J' | 'n' | ' ' | '\n' | '\r' => {}
            _ => return Err(invalid(format_args!("`{}` is not a flag", letter.escape_debug()))),
        }
    }
    Ok(flags)
}

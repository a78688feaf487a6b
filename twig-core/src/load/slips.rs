//! The usual causes of a syntax error in `twig.toml` or a data file, which their parsers do not name.

use crate::{Error, Source};

/// Adds help to a syntax error at `offset`, if the text shows signs of having been pasted from elsewhere.
pub fn explain_slip(error: Error, source: &Source, offset: usize) -> Error {
    let text = source.text();
    let line_end = text.bytes().skip(offset).position(|byte| byte == b'\n').map_or(text.len(), |at| offset + at);
    // A parser may notice only on the next line.
    let mut lines = text[..line_end].lines().rev().filter(|line| !line.is_empty()).take(2);
    lines.find_map(slip).into_iter().fold(error, Error::with_help)
}

fn slip(line: &str) -> Option<String> {
    if line.trim_start().starts_with("```") {
        return Some("remove the Markdown fence around the text".to_owned());
    }
    line.chars().find_map(|c| match c {
        '‘' | '’' | '“' | '”' | '„' => {
            Some(format!("there is a curly quote nearby, `{c}`; strings need straight ones"))
        }
        '\u{a0}' | '\u{202f}' => Some("there is a no-break space nearby; type a plain one instead".to_owned()),
        '\u{200b}' | '\u{feff}' => Some(format!("there is an invisible character nearby, U+{:04X}", u32::from(c))),
        _ => None,
    })
}

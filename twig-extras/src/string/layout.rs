//! Shortens, trims, wraps and measures text.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::Graphemes;

/// What is trimmed unless other characters are named.
pub const BLANKS: &str = " \t\n\r\0\u{b}\u{c}\u{a0}\u{feff}";

/// The ends of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    /// The start.
    Start,
    /// The end.
    End,
    /// Both.
    Both,
}

/// `text` without any of `characters` at its `ends`. Among them, `a..z` is a range.
pub fn trim<'a>(text: &'a str, characters: &str, ends: Ends) -> &'a str {
    let characters: Vec<char> = characters.chars().collect();
    let (mut ranges, mut rest) = (Vec::new(), characters.as_slice());
    loop {
        rest = match rest {
            [low, '.', '.', high, rest @ ..] if low <= high => {
                ranges.push(*low..=*high);
                rest
            }
            [single, rest @ ..] => {
                ranges.push(*single..=*single);
                rest
            }
            [] => break,
        };
    }
    let is_trimmed = |c: char| ranges.iter().any(|range| range.contains(&c));
    match ends {
        Ends::Start => text.trim_start_matches(is_trimmed),
        Ends::End => text.trim_end_matches(is_trimmed),
        Ends::Both => text.trim_matches(is_trimmed),
    }
}

/// `text` with one space between its words, and none around them.
pub fn collapse_whitespace(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// `text` cut to `length`, `ellipsis` included. With `whole_words`, it goes on to the end of the word.
pub fn truncate(text: &str, length: usize, ellipsis: &str, whole_words: bool) -> String {
    let (clusters, marks) = (Graphemes::new(text), Graphemes::new(ellipsis).count());
    if clusters.count() <= length {
        return text.to_owned();
    }
    let marks = if marks > length { 0 } else { marks };
    let end = if whole_words {
        let mut later = clusters.iter().enumerate().skip(length.saturating_sub(1));
        let Some((end, _)) = later.find(|(_, cluster)| cluster.starts_with([' ', '\t', '\r', '\n'])) else {
            return text.to_owned();
        };
        end
    } else {
        length - marks
    };
    let kept = clusters.get(0..end);
    if marks == 0 { kept.to_owned() } else { [trim(kept, BLANKS, Ends::End), ellipsis].concat() }
}

/// The lines of `text`, broken at spaces to fit `width`, and wherever it has `newline` already. With `cut`, a word that
/// is too long is broken too.
pub fn wrap(text: &Graphemes, width: usize, newline: &str, cut: bool) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    for paragraph in text.search(false).split(newline, usize::MAX) {
        let (mut start, mut last_space) = (paragraph.start, None);
        for at in paragraph.clone() {
            let is_full = at - start >= width;
            if text.get(at..at + 1) == " " {
                if is_full {
                    lines.push(start..at);
                    start = at + 1;
                }
                last_space = Some(at);
            } else if is_full {
                match last_space.filter(|space| *space > start) {
                    Some(space) => {
                        lines.push(start..space);
                        start = space + 1;
                    }
                    None if cut => {
                        lines.push(start..at);
                        start = at;
                    }
                    None => {}
                }
            }
        }
        lines.push(start..paragraph.end);
    }
    lines
}

/// How many columns the widest line takes in a terminal. With `skip_colors`, ANSI's control sequences take none.
pub fn width(text: &str, skip_colors: bool) -> usize {
    let visible = |line: &str| {
        let mut parts = line.split("\u{1b}[");
        let first = parts.next().unwrap_or_default();
        let rest = parts.flat_map(|part| match part.split_once(|c| ('@'..='~').contains(&c)) {
            Some((_, after)) if skip_colors => ["", after],
            _ => ["[", part],
        });
        [first].into_iter().chain(rest).flat_map(str::chars).filter(|c| !c.is_control()).collect::<String>()
    };
    text.split(['\r', '\n']).map(|line| visible(line).width()).max().unwrap_or(0)
}

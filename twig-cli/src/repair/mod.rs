//! Goes on after a syntax error. The faulty tag is replaced by a sound one and the text is parsed again, so the
//! parser needs no second mode, and what comes out is a template that every other stage can read.

mod tags;

use std::ops::Range;

use twig_core::analyze::Options;
use twig_core::syntax::ast::Template;
use twig_core::{Error, Result, Source, Span, syntax};

pub(crate) use self::tags::{Tag, is_word_letter, open_tags, tags};

/// Each repair parses the whole text again.
const MOST_REPAIRS: usize = 100;

/// What follows the name in a sound form of each tag whose body or place matters to the tags around it.
const STAND_INS: [(&str, &str); 13] = [
    ("apply", "raw"),
    ("block", "_"),
    ("elseif", "true"),
    ("embed", "_"),
    ("extends", "_"),
    ("filter", "raw"),
    ("for", "_ in []"),
    ("guard", "filter raw"),
    ("if", "true"),
    ("macro", "_()"),
    ("match", "null"),
    ("plural", "1"),
    ("when", "_"),
];

/// A template without its syntax errors.
pub(crate) struct Repaired {
    pub source: Source,
    /// Missing only if the repairs did not succeed.
    pub template: Option<Template>,
    /// The errors in order, placed in the text as it was.
    pub errors: Vec<Error>,
    /// What each repair replaced, and the length of what it put there.
    edits: Vec<(Range<usize>, usize)>,
}

impl Repaired {
    pub fn new(original: &Source, options: &Options) -> Self {
        Self::with(original, options, |source| syntax::parse(source, &options.syntax, &options.vocabulary))
    }

    pub fn with(original: &Source, options: &Options, parse: impl Fn(&Source) -> Result<Template>) -> Self {
        let mut repaired = Self { source: original.clone(), template: None, errors: Vec::new(), edits: Vec::new() };
        // The tags that were repaired, by their start in the original, and the names of those that were removed.
        let (mut touched, mut removed) = (Vec::new(), Vec::new());
        while repaired.edits.len() < MOST_REPAIRS {
            let error = match parse(&repaired.source) {
                Ok(template) => {
                    repaired.template = Some(template);
                    break;
                }
                Err(error) => error,
            };
            let Some(span) = error.span() else {
                repaired.errors.push(error);
                break;
            };
            let text = repaired.source.text().to_owned();
            let tags = tags(&text, &options.syntax.delimiters);
            let fault = Fault { error: &error, at: span.start as usize, text: &text, tags: &tags, options };
            let culprit = fault.culprit();
            let (range, new, is_news) = if let Some(tag) = culprit {
                let start = repaired.original_offset(tag.whole.start as u32);
                let attempts = touched.iter().filter(|&&earlier| earlier == start).count();
                let is_orphan =
                    tag.name.strip_prefix("end").is_some_and(|name| removed.iter().any(|gone| gone == name));
                let (range, new) =
                    if is_orphan { (tag.whole.clone(), String::new()) } else { fault.mend(tag, attempts) };
                touched.extend((!range.is_empty()).then_some(start));
                removed.extend(new.is_empty().then(|| tag.name.to_owned()));
                (range, new, attempts == 0 && !is_orphan)
            } else {
                let (range, new) = fault.mend_end();
                (range, new, true)
            };
            let error = match culprit.filter(|tag| !tag.whole.contains(&fault.at)).and_then(Tag::left_open) {
                Some(opener) => {
                    let opener = repaired.original_span(Span { start: opener.start as u32, end: opener.end as u32 });
                    let what = match original.slice(opener) {
                        "'" | "\"" => "string".to_owned(),
                        delimiter => format!("`{delimiter}`"),
                    };
                    Error::syntax(format!("this {what} is never closed")).at(original, opener)
                }
                None => placed(&error, original, repaired.original_span(span)),
            };
            let is_known = |known: &Error| known.span() == error.span() && known.message() == error.message();
            if is_news && !repaired.errors.iter().any(is_known) {
                repaired.errors.push(error);
            }
            repaired.replace(range, new);
        }
        repaired.errors.sort_by_key(|error| error.span().map(|span| span.start));
        repaired
    }

    /// Replaces `range`, keeping its lines and if possible its length, so that later messages give true places.
    fn replace(&mut self, range: Range<usize>, mut new: String) {
        let mut text = self.source.text().to_owned();
        let old = &text[range.clone()];
        new.extend(old.matches('\n'));
        new.extend(std::iter::repeat_n(' ', old.len().saturating_sub(new.len())));
        text.replace_range(range.clone(), &new);
        let source = Source::new(self.source.name(), text);
        self.source = self.source.path().map_or(source.clone(), |path| source.with_path(path));
        self.edits.push((range, new.len()));
    }

    /// Where an offset of the original is now.
    pub fn offset(&self, original: u32) -> u32 {
        let moved =
            |at: usize, (old, length): &(Range<usize>, usize)| if at < old.end { at } else { at + length - old.len() };
        self.edits.iter().fold(original as usize, moved) as u32
    }

    /// Where an offset was in the original.
    pub fn original_offset(&self, offset: u32) -> u32 {
        let moved = |at: usize, (old, length): &(Range<usize>, usize)| {
            if at < old.start + length { at.min(old.end) } else { at - length + old.len() }
        };
        self.edits.iter().rev().fold(offset as usize, moved) as u32
    }

    pub fn original_span(&self, span: Span) -> Span {
        Span { start: self.original_offset(span.start), end: self.original_offset(span.end) }
    }
}

/// `error` at another place.
pub(crate) fn placed(error: &Error, source: &Source, span: Span) -> Error {
    let add = |error: Error, (label, text): (&str, &str)| {
        if label == "help" { error.with_help(text) } else { error.with_note(text) }
    };
    error.remarks().fold(Error::new(error.kind(), error.message()), add).at(source, span)
}

/// The name in an error's "did you mean".
pub(crate) fn suggestion(error: &Error) -> Option<&str> {
    error.remarks().find_map(|(_, text)| text.strip_prefix("did you mean `")?.strip_suffix("`?"))
}

/// One error of the parser, in the text as it is so far.
struct Fault<'a> {
    error: &'a Error,
    at: usize,
    text: &'a str,
    tags: &'a [Tag<'a>],
    options: &'a Options,
}

impl<'a> Fault<'a> {
    /// The tag to blame. The lexer notices a missing delimiter or quote only somewhere after it.
    fn culprit(&self) -> Option<&'a Tag<'a>> {
        let before = || self.tags.iter().filter(|tag| tag.whole.start <= self.at);
        let is_outside = || {
            self.at == self.text.len() || self.text[self.at..].starts_with(&self.options.syntax.delimiters.comment.0)
        };
        before()
            .find(|tag| tag.left_open().is_some() && !self.has_late_end(tag))
            .or_else(|| before().next_back().filter(|_| !is_outside()))
    }

    /// Whether the lexer finds an end for `tag` after what only looks like another tag, as in a string of several lines.
    fn has_late_end(&self, tag: &Tag) -> bool {
        let (rest, Options { syntax, vocabulary, .. }) = (&self.text[tag.whole.start..], self.options);
        let (_, close) = if tag.is_print { &syntax.delimiters.variable } else { &syntax.delimiters.block };
        let is_sound =
            |(at, _)| syntax::tokenize(&Source::new("", &rest[..at + close.len()]), syntax, vocabulary).is_ok();
        rest.match_indices(close).take(8).any(is_sound)
    }

    /// The name of the tag whose end the parser says that it needs.
    fn awaited(&self) -> Option<&'a str> {
        let message = self.error.message();
        let rest =
            message.strip_prefix("expected `end").or_else(|| message.strip_prefix("the template ends where `end"))?;
        rest.split('`').next()
    }

    fn tag(&self, code: &str) -> String {
        let (open, close) = &self.options.syntax.delimiters.block;
        format!("{open} {code} {close}")
    }

    /// For a fault outside every tag: an end tag that is missing, or else a comment that is never closed.
    fn mend_end(&self) -> (Range<usize>, String) {
        (self.at..self.text.len(), self.awaited().map(|name| self.tag(&format!("end{name}"))).unwrap_or_default())
    }

    /// What to replace, and by what. A tag that is still at fault after two `attempts` is removed.
    fn mend(&self, tag: &Tag, attempts: usize) -> (Range<usize>, String) {
        let is_about_name = !tag.is_print && self.at + tag.name.len() + tag.rest.len() == tag.inside.end;
        let missing = self.awaited().filter(|name| tags::excess(self.tags, name) > 0);
        let ends_outer = || tag.name.strip_prefix("end").is_none_or(|name| tags::excess(self.tags, name) >= 0);
        let is_ended = tags::excess(self.tags, tag.name) < isize::from(tag.may_have_body());
        let code = match (missing, suggestion(self.error)) {
            _ if tag.is_print || attempts > 1 => None,
            (Some(name), _) if ends_outer() => {
                return (tag.whole.start..tag.whole.start, self.tag(&format!("end{name}")));
            }
            (Some(name), _) => Some(format!("end{name}")),
            (None, Some(meant)) if is_about_name && tag.is_closed => Some(format!("{meant}{}", tag.rest)),
            _ if matches!(tag.name, "elif" | "elsif") || tag.name == "else" && !tag.rest.trim().is_empty() => {
                Some("elseif true".to_owned())
            }
            _ if is_about_name && tag.is_closed || !tag.may_have_body() && !is_ended => None,
            _ if tag.name == "set" => Some("set _".to_owned()),
            // Its end tag may repeat its name.
            _ if attempts == 0 && tag.name == "macro" => Some(format!("macro {}()", tag.second_word())),
            _ if attempts == 0 && tag.name == "block" => Some(format!("block {}", tag.second_word())),
            _ => Some(
                STAND_INS
                    .iter()
                    .find(|(name, _)| *name == tag.name)
                    .map_or(tag.name.to_owned(), |(name, rest)| format!("{name} {rest}")),
            ),
        };
        (tag.whole.clone(), code.map(|code| self.tag(&code)).unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repaired(text: &str) -> Repaired {
        Repaired::new(&Source::new("a", text), &Options::default())
    }

    #[test]
    fn each_mistake_is_one_error() {
        for (text, lines) in [
            ("{{ a + }}\n{{ b }}\n{{ c d }}", &[1, 3][..]),
            ("{% if a + %}\n{% else %}\n{{ ) }}{% endif %}", &[1, 3]),
            ("{% for %}\n{% else %}\n{% endfor %}\n{% set a = %}", &[1, 4]),
            ("{{ a \n{{ b }}\n{{ 'c }}\n{{ d. }}", &[1, 3, 4]),
            ("{% set a = '\n{{ b }}\n' %}\n{{ + }}", &[4]),
            ("{% block a %}\n{% if b %}\n{% endblock %}\n{{ + }}", &[3, 4]),
            ("{% block a %}\n{% endif %}\n{% endblock %}\n{{ + }}", &[2, 4]),
            ("{% for a in b %}\n{% endif %}\n{{ + }}", &[2, 3]),
            ("{% fro a in b %}\n{% endfor %}\n{% cache %}\n{% endcache %}", &[1, 3]),
            ("{% if a %}\n{% elif b %}\n{% else if c %}\n{% else %}{% endfi %}", &[2, 3, 4]),
            ("{% block a ) %}\n{% endblock a %}\n{% macro m( %}\n{% endmacro m %}", &[1, 3]),
            ("{{ a ' }}\n{{ 'b' }}\n{{ c ~ '&' }}\n{{ + }}", &[1, 4]),
            ("{% block a 'b'\n{% trans 'c' ( %}", &[1, 2]),
            ("{{ + }}\n{% if a %}\n{# b", &[1, 3, 3]),
            ("{% verbatim %}{{ {% endverbatim %}{{ {a: {b: '}}'}} }}\n{{ + }}", &[2]),
        ] {
            let repaired = repaired(text);
            assert!(repaired.template.is_some(), "{text}");
            assert_eq!(
                repaired.errors.iter().filter_map(Error::line).collect::<Vec<_>>(),
                lines,
                "{text}\n{:#?}",
                repaired.errors
            );
        }
    }

    #[test]
    fn errors_show_the_text_as_it_was() {
        let errors = repaired("{%for%}é{%endfor%}{{ a b }}").errors;
        assert_eq!(errors[1].column(), Some(24));
        assert!(errors[1].excerpt().unwrap().contains("{%for%}é"));
    }

    #[test]
    fn any_text_is_repaired() {
        const PIECES: &str = "{{|}}|{%|%}|{#|#}|{% if a %}|{% endif %}|{% for a in b %}|{% endfor %}|{% else %}|{% block a %}|{% endblock %}|\
            {% set a|if|verbatim|endverbatim|match|when|a|é|'|\"|#{|(|)|{|}|-|\\|\n| ";
        let (pieces, mut random): (Vec<_>, _) = (PIECES.split('|').collect(), fastrand::Rng::with_seed(1));
        for _ in 0..2000 {
            let text: String = (0..random.usize(1..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let (repaired, options) = (repaired(&text), Options::default());
            let is_sound = syntax::parse(&Source::new("a", &*text), &options.syntax, &options.vocabulary).is_ok();
            assert_eq!((repaired.template.is_some(), repaired.errors.is_empty()), (true, is_sound), "{text:?}");
        }
    }
}

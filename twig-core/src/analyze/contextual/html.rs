//! Reads a page as the HTML standard's tokenizer does.

use super::content::{Content, Language};
use super::css::Css;
use super::raw::Raw;
use super::state::{Follow, Hazard, Printed, Refusal};
use super::tag::{Part, Tag};
use crate::contextual::Step;
use crate::contextual::names::{self, FOREIGN, RAW_TEXT};

/// How [`Html::describe`] names the places that a lone `<` may turn out to be in.
pub(super) const TEXT: &str = "text";
pub(super) const TAG: &str = "a tag";

/// The elements of SVG and MathML that hold HTML again.
const HOLDING_HTML: [&str; 8] = ["foreignobject", "desc", "title", "mi", "mo", "mn", "ms", "mtext"];

/// The elements that end SVG and MathML wherever they start.
const ONLY_HTML: &str = "b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li \
    listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var";

/// How deep SVG, MathML and the HTML in them are followed.
const MAX_ISLANDS: usize = 8;

/// Every element whose name matters.
pub(super) fn known_elements() -> impl Iterator<Item = &'static str> {
    let listed = RAW_TEXT.into_iter().chain(FOREIGN).chain(HOLDING_HTML);
    listed.chain(ONLY_HTML.split(' ')).chain(names::with_own_attributes())
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Html {
    mode: Mode,
    /// The open elements of [`FOREIGN`] and [`HOLDING_HTML`]. In the former, `title` and its like hold tags.
    islands: Vec<&'static str>,
    /// How many `srcdoc`s it is in.
    depth: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
enum Mode {
    #[default]
    Text,
    /// After `<`.
    Open,
    /// After `</`.
    EndOpen,
    /// After `<!` and this text.
    Declaration(String),
    /// A doctype, or what the standard calls a bogus comment.
    UntilAngle,
    Comment(Ending),
    /// With so many `]` read.
    Cdata(u8),
    Tag(Tag),
    Raw(Raw),
}

/// How near a comment is to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Ending {
    Start,
    StartDash,
    Far,
    Dash,
    Dashes,
    Bang,
}

impl Html {
    pub fn nested(depth: usize) -> Self {
        Self { depth, ..Self::default() }
    }

    pub fn is_text(&self) -> bool {
        self.mode == Mode::Text
    }

    pub fn is_after_angle(&self) -> bool {
        self.mode == Mode::Open
    }

    fn is_foreign(&self) -> bool {
        self.islands.last().is_some_and(|island| FOREIGN.contains(island))
    }

    pub fn read(&mut self, c: char, follows: &mut Vec<Follow>) {
        let is_foreign = self.is_foreign();
        self.mode = match (&mut self.mode, c) {
            (Mode::Text | Mode::Open, '<') => Mode::Open,
            (Mode::Text, _) => return,
            (Mode::Open | Mode::EndOpen, 'a'..='z' | 'A'..='Z') => {
                self.mode = Mode::Tag(Tag::new(self.mode == Mode::EndOpen, self.depth));
                return self.read(c, follows);
            }
            (Mode::Open, '/') => Mode::EndOpen,
            (Mode::Open, '!') => Mode::Declaration(String::new()),
            (Mode::Open, '?') => Mode::UntilAngle,
            (Mode::Open, _) | (Mode::EndOpen | Mode::Declaration(_) | Mode::UntilAngle, '>') => Mode::Text,
            (Mode::EndOpen | Mode::UntilAngle, _) => Mode::UntilAngle,
            (Mode::Declaration(start), _) => match format!("{start}{c}").as_str() {
                "--" => Mode::Comment(Ending::Start),
                "[CDATA[" if is_foreign => Mode::Cdata(0),
                start if start == "-" || is_foreign && "[CDATA[".starts_with(start) => Mode::Declaration(start.into()),
                _ => Mode::UntilAngle,
            },
            (Mode::Comment(Ending::Start | Ending::StartDash | Ending::Dashes | Ending::Bang), '>') => Mode::Text,
            (Mode::Comment(ending), _) => Mode::Comment(match (*ending, c) {
                (Ending::Start, '-') => Ending::StartDash,
                (Ending::Far | Ending::Bang, '-') => Ending::Dash,
                (_, '-') => Ending::Dashes,
                (Ending::Dashes, '!') => Ending::Bang,
                _ => Ending::Far,
            }),
            (Mode::Cdata(2), '>') => Mode::Text,
            (Mode::Cdata(brackets), _) => Mode::Cdata(if c == ']' { (*brackets + 1).min(2) } else { 0 }),
            (Mode::Tag(tag), _) => {
                if !tag.read(c, follows) {
                    return;
                }
                let tag = std::mem::replace(tag, Tag::ending(0));
                self.after_tag(tag)
            }
            (Mode::Raw(raw), _) => {
                if raw.read(c, follows) {
                    self.mode = Mode::Tag(Tag::ending(self.depth));
                    self.read(c, follows);
                }
                return;
            }
        };
    }

    fn after_tag(&mut self, tag: Tag) -> Mode {
        let name = tag.element.as_str();
        let among = |names: &[&'static str]| names.iter().copied().find(|known| *known == name);
        if tag.is_end {
            let open = self.islands.iter().rposition(|island| *island == name);
            self.islands.truncate(open.unwrap_or(self.islands.len()));
            return Mode::Text;
        }
        while self.is_foreign() && ONLY_HTML.split(' ').any(|known| known == name) {
            self.islands.pop();
        }
        let is_foreign = self.is_foreign();
        let island = among(&FOREIGN).or(among(&HOLDING_HTML).filter(|_| is_foreign));
        if tag.part == Part::Slash && (is_foreign || island.is_some()) {
            return Mode::Text;
        }
        self.islands.extend(island.filter(|_| self.islands.len() < MAX_ISLANDS));
        let Some(element) = among(&RAW_TEXT) else { return Mode::Text };
        let language = match element {
            "script" => tag.script.unwrap_or_else(|| Language::of_script(Some(""))),
            "style" => Language::Css(Css::START),
            _ if is_foreign => return Mode::Text,
            _ => Language::Plain,
        };
        Mode::Raw(Raw::new(element, Content::new(language, is_foreign)))
    }

    /// The tag that a value is taken to name, after `<` or `</`.
    fn begun_tag(&self) -> Tag {
        Tag::new(self.mode == Mode::EndOpen, self.depth)
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        match &self.mode {
            Mode::Text => Ok(vec![Step::Html]),
            Mode::Open | Mode::EndOpen => self.begun_tag().steps(),
            Mode::Declaration(_) => {
                Err(Refusal { place: "just after `<!`", help: "write `<!--` or `<!DOCTYPE ` out in the template" })
            }
            Mode::UntilAngle | Mode::Comment(_) | Mode::Cdata(_) => Ok(vec![Step::Inert]),
            Mode::Tag(tag) => tag.steps(),
            Mode::Raw(raw) => raw.steps(),
        }
    }

    pub fn after(&self, printed: Printed, follows: &mut Vec<Follow>) -> Vec<Self> {
        let modes = match &self.mode {
            Mode::Text => vec![Mode::Text],
            Mode::Open | Mode::EndOpen => self.begun_tag().after(printed, follows).into_iter().map(Mode::Tag).collect(),
            Mode::Declaration(_) | Mode::UntilAngle => vec![Mode::UntilAngle],
            Mode::Comment(_) if printed == Printed::Trusted => vec![Mode::Comment(Ending::Far)],
            // `html` leaves dashes and brackets alone.
            Mode::Comment(_) => vec![Mode::Comment(Ending::Far), Mode::Comment(Ending::Dashes)],
            Mode::Cdata(_) => vec![Mode::Cdata(0), Mode::Cdata(2)],
            Mode::Tag(tag) => tag.after(printed, follows).into_iter().map(Mode::Tag).collect(),
            Mode::Raw(raw) => raw.after(printed, follows).into_iter().map(Mode::Raw).collect(),
        };
        modes.into_iter().map(|mode| Self { mode, islands: self.islands.clone(), depth: self.depth }).collect()
    }

    /// Whether what comes next may still decide how the last value has to be escaped.
    pub fn awaits(&self) -> bool {
        matches!(&self.mode, Mode::Tag(tag) if tag.awaits())
    }

    /// The place in words. Branches that end in places with the same words differ harmlessly.
    pub fn describe(&self) -> String {
        match &self.mode {
            Mode::Text => TEXT.to_owned(),
            Mode::Open | Mode::EndOpen => TAG.to_owned(),
            Mode::Declaration(_) | Mode::UntilAngle | Mode::Comment(_) => "a comment".to_owned(),
            Mode::Cdata(_) => "a CDATA section".to_owned(),
            Mode::Tag(tag) => tag.describe(),
            Mode::Raw(raw) => raw.describe(),
        }
    }

    pub fn hazard(&self) -> Option<Hazard> {
        match &self.mode {
            Mode::Raw(raw) => match raw.content.language {
                Language::Js(_) => Some(Hazard::Script),
                Language::Css(_) => Some(Hazard::Style),
                _ => None,
            },
            Mode::Tag(tag) => match &tag.part {
                Part::BeforeValue(_) | Part::Value(_, None) => Some(Hazard::UnquotedValue),
                Part::Value(content, Some(quote)) => match &content.language {
                    Language::Js(_) => Some(Hazard::EventHandler),
                    Language::Url(url) if url.is_script() => Some(Hazard::EventHandler),
                    Language::Url(url) if url.is_at_start() => Some(Hazard::LinkStart(*quote)),
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        }
    }
}

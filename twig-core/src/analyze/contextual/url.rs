//! Reads a URL far enough to know whether its scheme is settled, and whether its query has begun.

use super::js::Js;
use super::state::{Follow, Printed, Refusal};
use crate::Strategy;
use crate::contextual::names::is_in_scheme;
use crate::contextual::{Prior, Step};

/// No more of a scheme is kept, so that a loop cannot add to it without end.
const LONGEST_SCHEME: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Url {
    part: Part,
    is_list: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    /// A colon here would end a scheme. The text is the template's since the last value.
    Scheme(Prior, String),
    Path,
    Query,
    /// After the template's own `javascript:`, with the digits of a `%` escape that is being read.
    Script(Js, Option<String>),
}

impl Part {
    const START: Self = Self::Scheme(Prior::Nothing, String::new());
}

impl Url {
    pub fn new(is_list: bool) -> Self {
        Self { part: Part::START, is_list }
    }

    pub fn read(&mut self, c: char, follows: &mut Vec<Follow>) {
        let separates = c.is_ascii_whitespace() || c == ';' || c == ',' && self.part != Part::Query;
        self.part = match (&mut self.part, c) {
            _ if self.is_list && separates => Part::START,
            (_, '\t' | '\n' | '\r') | (Part::Query, _) => return,
            (Part::Script(js, escape), _) => return read_encoded(js, escape, c),
            (_, '?' | '#') => Part::Query,
            (Part::Scheme(Prior::Nothing, text), ':') if text == "javascript" && !self.is_list => {
                Part::Script(Js::default(), None)
            }
            (Part::Scheme(prior, text), ':') => {
                follows.extend((*prior != Prior::Nothing).then(|| Follow::Colon(text.clone())));
                Part::Path
            }
            // A browser skips white space at the start, which is where this is if the values were empty.
            (Part::Scheme(prior, text), ..=' ') if text.trim().is_empty() => {
                Part::Scheme(*prior, if *prior == Prior::Nothing { "" } else { " " }.to_owned())
            }
            (Part::Scheme(_, text), _) if is_in_scheme(c) => {
                return text.extend((text.len() < LONGEST_SCHEME).then(|| c.to_ascii_lowercase()));
            }
            _ => Part::Path,
        };
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        Ok(match &self.part {
            Part::Query => vec![Step::Escape(Strategy::Url)],
            _ if self.is_list => vec![Step::Links],
            Part::Path => Vec::new(),
            Part::Scheme(prior, text) => {
                vec![Step::Link { prior: *prior, before: text.clone().into(), until_colon: None }]
            }
            Part::Script(_, Some(_)) => {
                return Err(Refusal { place: "after a `%` in a `javascript:` link", help: "write the `%` as `%25`" });
            }
            Part::Script(js, None) => {
                let mut steps = js.steps()?;
                // What `js` leaves has no `%` for the browser to decode.
                steps.extend((steps == [Step::Json]).then_some(Step::Escape(Strategy::Url)));
                steps
            }
        })
    }

    pub fn after(&self, printed: Printed) -> Vec<Self> {
        let open = |prior| Part::Scheme(prior, String::new());
        let parts = match (&self.part, printed) {
            (Part::Script(js, _), _) => js.after(printed).into_iter().map(|js| Part::Script(js, None)).collect(),
            (Part::Scheme(..), Printed::Value) => vec![open(Prior::Value)],
            (Part::Path, Printed::Value) if self.is_list => vec![open(Prior::Value)],
            (Part::Scheme(..), Printed::Trusted) => vec![open(Prior::Unknown)],
            (part, _) => vec![part.clone()],
        };
        // What is trusted may be empty, and then the value before it still meets what follows.
        let waiting = (printed == Printed::Trusted && matches!(self.part, Part::Scheme(Prior::Value, _)))
            .then(|| self.part.clone());
        parts.into_iter().chain(waiting).map(|part| Self { part, is_list: self.is_list }).collect()
    }

    /// Whether a value printed earlier may yet be followed by a colon.
    pub fn awaits(&self) -> bool {
        matches!(self.part, Part::Scheme(Prior::Value, _))
    }

    /// Whether a character could still change the scheme, or is code.
    pub fn is_delicate(&self) -> bool {
        self.is_list || matches!(self.part, Part::Scheme(..) | Part::Script(..))
    }

    pub fn is_at_start(&self) -> bool {
        self.part == Part::START && !self.is_list
    }

    pub fn is_script(&self) -> bool {
        matches!(self.part, Part::Script(..))
    }
}

fn read_encoded(js: &mut Js, escape: &mut Option<String>, c: char) {
    match escape.take() {
        Some(mut digits) if c.is_ascii_hexdigit() => {
            digits.push(c);
            match u8::from_str_radix(&digits, 16) {
                Ok(byte) if digits.len() == 2 => js.read(byte.into()),
                _ => *escape = Some(digits),
            }
        }
        broken => {
            broken.iter().flat_map(|digits| "%".chars().chain(digits.chars())).for_each(|c| js.read(c));
            if c == '%' { *escape = Some(String::new()) } else { js.read(c) }
        }
    }
}

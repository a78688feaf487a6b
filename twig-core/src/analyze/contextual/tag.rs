//! Reads a tag, from its name to its `>`.

use super::content::{Content, Language};
use super::html;
use super::state::{Follow, Printed, Refusal, Spelling};
use crate::Strategy;
use crate::contextual::names::{self, ATTRIBUTES, HANDLER, SHORTEST_HANDLER};
use crate::contextual::{Named, Prior, Step};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tag {
    pub element: Spelling,
    pub is_end: bool,
    /// What the first `type` of a script says that it holds.
    pub script: Option<Language>,
    pub part: Part,
    /// Whether a value is the last thing in the current name, or the only thing in an unquoted attribute.
    after_value: bool,
    /// How many pages down it stands.
    depth: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Element,
    Between,
    /// After a slash between attributes.
    Slash,
    Attribute(Spelling),
    AfterAttribute(Spelling),
    BeforeValue(Content),
    /// With its quote, if it has one.
    Value(Content, Option<char>),
}

impl Tag {
    pub fn new(is_end: bool, depth: usize) -> Self {
        Self { element: Spelling::default(), is_end, script: None, part: Part::Element, after_value: false, depth }
    }

    /// The rest of an end tag whose name says nothing more.
    pub fn ending(depth: usize) -> Self {
        Self { element: Spelling::OTHER, ..Self::new(true, depth) }
    }

    /// Reads `c`, and tells whether it ends the tag.
    pub fn read(&mut self, c: char, follows: &mut Vec<Follow>) -> bool {
        let is_space = c.is_ascii_whitespace();
        if self.after_value {
            follows.extend(self.follow(c));
            self.after_value = is_space && matches!(self.part, Part::Attribute(_) | Part::AfterAttribute(_));
        }
        self.part = match (std::mem::replace(&mut self.part, Part::Between), c) {
            (Part::Value(content, Some(quote)), _) if c == quote => self.end_value(content),
            (Part::Value(content, None), _) if is_space => self.end_value(content),
            (Part::Value(content, None) | Part::BeforeValue(content), '>') => {
                self.end_value(content);
                return true;
            }
            (Part::BeforeValue(content), _) if is_space => Part::BeforeValue(content),
            (Part::BeforeValue(content), '"' | '\'') => Part::Value(content, Some(c)),
            (Part::BeforeValue(mut content), _) => {
                content.read(c, follows);
                Part::Value(content, None)
            }
            (Part::Value(mut content, quote), _) => {
                content.read(c, follows);
                Part::Value(content, quote)
            }
            (Part::Attribute(name) | Part::AfterAttribute(name), '=') => {
                let language = Language::of_attribute(names::holds(self.element.as_str(), name.as_str()), self.depth);
                Part::BeforeValue(Content::new(language, true))
            }
            (Part::Attribute(name) | Part::AfterAttribute(name), _) if is_space => Part::AfterAttribute(name),
            (Part::Attribute(name), _) if !matches!(c, '/' | '>') => Part::Attribute(spelt(name, c)),
            (Part::Element, _) if !is_space && !matches!(c, '/' | '>') => {
                self.element.push(c.to_ascii_lowercase(), html::known_elements());
                Part::Element
            }
            (part, _) => {
                // A `type` without a value is empty, and a later one does not count.
                if matches!(&part, Part::Attribute(name) | Part::AfterAttribute(name) if name.as_str() == "type") {
                    self.set_type(Some(""));
                }
                match c {
                    '>' => {
                        self.part = part;
                        return true;
                    }
                    '/' => Part::Slash,
                    _ if is_space => Part::Between,
                    _ => Part::Attribute(spelt(Spelling::default(), c)),
                }
            }
        };
        false
    }

    /// What `c` means for the value just before it.
    fn follow(&self, c: char) -> Option<Follow> {
        match (&self.part, c) {
            (_, '>') => None,
            (Part::Value(..), '"' | '\'') => Some(Follow::Quote),
            (Part::Value(..), _) => Some(if c.is_ascii_whitespace() { Follow::Space } else { Follow::More }),
            (Part::Attribute(_) | Part::AfterAttribute(_), '=') => Some(Follow::Equals),
            (Part::Element | Part::Attribute(_), _) if !c.is_ascii_whitespace() && c != '/' => Some(Follow::More),
            _ => None,
        }
    }

    fn end_value(&mut self, content: Content) -> Part {
        if let Language::ScriptType(name) = &content.language {
            self.set_type(name.as_deref());
        }
        Part::Between
    }

    fn set_type(&mut self, name: Option<&str>) {
        if self.element.as_str() == "script" {
            self.script.get_or_insert_with(|| Language::of_script(name));
        }
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        let name = |of, before: &str| {
            let required = of == Named::Element && before.is_empty();
            Ok(vec![Step::Name { of, before: before.to_owned().into(), continued: false, required }])
        };
        let is_special = names::with_own_attributes().any(|special| special == self.element.as_str());
        let attribute = if is_special { Named::SpecialAttribute } else { Named::Attribute };
        let (content, quoted) = match &self.part {
            Part::Element => return name(Named::Element, self.element.as_str()),
            Part::Between | Part::Slash | Part::AfterAttribute(_) => return name(attribute, ""),
            Part::Attribute(before) if before.as_str().starts_with(HANDLER) => return Err(Refusal::HANDLER_NAME),
            Part::Attribute(before) => return name(attribute, before.as_str()),
            Part::BeforeValue(content) => (content, false),
            Part::Value(content, quote) => (content, quote.is_some()),
        };
        let mut steps = content.steps()?;
        steps.push(if quoted { Step::Inert } else { Step::Escape(Strategy::HtmlAttr) });
        steps.extend(content.is_after_ampersand().then_some(Step::AfterAmpersand));
        if self.after_value || matches!(self.part, Part::BeforeValue(_)) {
            steps.push(Step::Quotes {
                prior: if self.after_value { Prior::Value } else { Prior::Nothing },
                last: false,
            });
        }
        Ok(steps)
    }

    pub fn after(&self, printed: Printed, follows: &mut Vec<Follow>) -> Vec<Self> {
        let is_value = printed == Printed::Value;
        if self.after_value && (is_value || matches!(self.part, Part::Value(..))) {
            follows.extend(self.follow('x'));
        }
        let mut next = Self { after_value: is_value, ..self.clone() };
        next.part = match &self.part {
            Part::BeforeValue(content) | Part::Value(content, _) => {
                let quote = if let Part::Value(_, quote) = self.part { quote } else { None };
                next.after_value &= self.after_value || matches!(self.part, Part::BeforeValue(_));
                let contents = content.after(printed, follows).into_iter();
                return contents.map(|content| Self { part: Part::Value(content, quote), ..next.clone() }).collect();
            }
            Part::Element if is_value || self.element.as_str().is_empty() => {
                next.element = Spelling::OTHER;
                Part::Element
            }
            _ if is_value => Part::Attribute(Spelling::OTHER),
            Part::Attribute(name) if name.as_str().starts_with(HANDLER) => {
                Part::Attribute((0..SHORTEST_HANDLER).fold(name.clone(), |name, _| spelt(name, 'x')))
            }
            // It may be whole attributes, or a name. So either another name or a `=` may follow.
            _ => Part::AfterAttribute(Spelling::OTHER),
        };
        vec![next]
    }

    pub fn awaits(&self) -> bool {
        self.after_value || matches!(&self.part, Part::Value(content, _) if content.awaits())
    }

    pub fn describe(&self) -> String {
        let Part::Value(content, Some(quote)) = &self.part else { return html::TAG.to_owned() };
        let attribute = if *quote == '"' { "an attribute" } else { "a single-quoted attribute" };
        content.describe().map_or_else(|| attribute.to_owned(), |inside| format!("{inside} in {attribute}"))
    }
}

/// The name of an attribute with one more character. All handlers come to be spelt alike.
fn spelt(mut name: Spelling, c: char) -> Spelling {
    const ANY_HANDLER: &str = "onxxx";
    match name.as_str() {
        ANY_HANDLER => {}
        start if start.starts_with(HANDLER) => name.push('x', [ANY_HANDLER].into_iter()),
        _ => name.push(c.to_ascii_lowercase(), ATTRIBUTES.iter().map(|(name, ..)| *name).chain([ANY_HANDLER])),
    }
    name
}

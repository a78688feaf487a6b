//! Follows HTML far enough to say what kind of place a print stands in.

/// The places that HTML escaping does not protect.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Hazard {
    Script,
    Style,
    EventHandler(String),
    UnquotedValue(String),
    /// The start of a quoted `href`, with its quote.
    LinkStart(char),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Text,
    Comment,
    ElementName,
    BeforeAttribute,
    AttributeName,
    AfterAttributeName,
    BeforeValue,
    Quoted(char),
    Unquoted,
    /// Inside an element whose content has no tags.
    RawText,
}

/// What has been read of a page.
#[derive(Clone, Default)]
pub(super) struct Scanner {
    state: State,
    element: String,
    attribute: String,
    value: String,
    /// Whether the `type` of the current element says that it holds markup, as a client-side template does.
    holds_markup: bool,
}

/// No name or value that matters here is longer.
const KEPT: usize = 64;

impl Scanner {
    pub fn place(&self) -> Option<Hazard> {
        let attribute = || self.attribute.clone();
        match self.state {
            State::RawText if self.element == "script" && !self.holds_markup => Some(Hazard::Script),
            State::RawText if self.element == "style" => Some(Hazard::Style),
            State::BeforeValue | State::Unquoted => Some(Hazard::UnquotedValue(attribute())),
            State::Quoted(_) if self.attribute.len() > 4 && self.attribute.starts_with("on") => {
                Some(Hazard::EventHandler(attribute()))
            }
            State::Quoted(quote) if self.value.is_empty() && matches!(&*self.attribute, "href" | "xlink:href") => {
                Some(Hazard::LinkStart(quote))
            }
            _ => None,
        }
    }

    /// Reads a printed value, of which nothing is known.
    pub fn value(&mut self) {
        self.text("x");
    }

    pub fn text(&mut self, text: &str) {
        for (at, character) in text.char_indices() {
            self.state = self.step(character, &text[at..]);
        }
    }

    /// The state after `character`, which is the first of `rest`.
    fn step(&mut self, character: char, rest: &str) -> State {
        let is_space = character.is_ascii_whitespace();
        match (self.state, character) {
            (State::Text, '<') if rest.starts_with("<!--") => State::Comment,
            // A `<` at the end of a piece of text is followed by a printed name.
            (State::Text, '<') if rest[1..].chars().next().is_none_or(|next| next.is_ascii_alphabetic()) => {
                (self.element, self.holds_markup) = (String::new(), false);
                State::ElementName
            }
            (State::Comment, _) if rest.starts_with("-->") => State::Text,
            (State::RawText, '<') if self.closes_element(rest) => State::Text,
            (State::Text | State::Comment | State::RawText, _) => self.state,
            (State::Quoted(quote), _) if character == quote => self.end_value(),
            (State::Quoted(_), _) if is_space && self.value.is_empty() => self.state,
            (State::Quoted(_), _) => add(&mut self.value, character, self.state),
            (_, '>') => {
                self.end_value();
                let is_raw = matches!(&*self.element, "script" | "style" | "textarea" | "title");
                if is_raw { State::RawText } else { State::Text }
            }
            (State::Unquoted, _) if is_space => self.end_value(),
            (State::BeforeValue, '"' | '\'') => State::Quoted(character),
            (State::BeforeValue, _) if is_space => self.state,
            (State::BeforeValue | State::Unquoted, _) => add(&mut self.value, character, State::Unquoted),
            (State::AttributeName | State::AfterAttributeName, '=') => State::BeforeValue,
            (State::AttributeName | State::AfterAttributeName, _) if is_space => State::AfterAttributeName,
            _ if is_space || character == '/' => State::BeforeAttribute,
            (State::ElementName, _) => add(&mut self.element, character, self.state),
            (State::AttributeName, _) => add(&mut self.attribute, character, self.state),
            (State::BeforeAttribute | State::AfterAttributeName, _) => {
                self.attribute.clear();
                add(&mut self.attribute, character, State::AttributeName)
            }
        }
    }

    fn closes_element(&self, rest: &str) -> bool {
        let name = rest.strip_prefix("</").and_then(|rest| rest.get(..self.element.len()));
        name.is_some_and(|name| name.eq_ignore_ascii_case(&self.element))
    }

    fn end_value(&mut self) -> State {
        let value = std::mem::take(&mut self.value);
        self.holds_markup |=
            self.attribute == "type" && ["template", "html", "tmpl"].iter().any(|word| value.contains(word));
        State::BeforeAttribute
    }
}

fn add(text: &mut String, character: char, next: State) -> State {
    if text.len() < KEPT {
        text.push(character.to_ascii_lowercase());
    }
    next
}

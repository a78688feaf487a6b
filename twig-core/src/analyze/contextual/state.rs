//! What the readers of each language have in common. Each of them can `read` a character of the template, give the
//! `steps` for a value that is printed next, and give the states that may hold `after` it.

/// What is printed, as far as a reader cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Printed {
    /// Something that has been through the steps for its place.
    Value,
    /// Something that the template vouches for, which is taken to stay in its place.
    Trusted,
}

/// What comes after a value, where that changes what the value may be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Follow {
    /// More of the name or of the unquoted attribute.
    More,
    /// The `=` after an attribute's name.
    Equals,
    /// The white space that ends an unquoted attribute.
    Space,
    /// A quote in an unquoted attribute, which would open it if the value were empty.
    Quote,
    /// This text, and then the colon that would end a scheme.
    Colon(String),
}

/// Why no value can be printed in a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Refusal {
    pub place: &'static str,
    pub help: &'static str,
}

impl Refusal {
    pub const AFTER_BACKSLASH: Self =
        Self { place: "just after a backslash", help: "double the backslash, or make it part of the value" };
    pub const HANDLER_NAME: Self = Self {
        place: "in the name of an event handler",
        help: "write the name out, and choose between handlers with `if`",
    };
}

/// The places that escaping for HTML does not protect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hazard {
    /// A `script` element that holds code.
    Script,
    /// A `style` element.
    Style,
    /// An event handler, or a `javascript:` link.
    EventHandler,
    /// An attribute without quotes.
    UnquotedValue,
    /// The start of a URL, with the quote of its attribute.
    LinkStart(char),
}

/// A word, kept only while it may become one that matters. So a loop cannot make endless different ones.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Spelling(&'static str);

impl Spelling {
    pub const OTHER: Self = Self("?");

    pub fn as_str(&self) -> &str {
        self.0
    }

    pub fn push(&mut self, c: char, mut known: impl Iterator<Item = &'static str>) {
        if *self != Self::OTHER {
            let found = known.find(|word| word.strip_prefix(self.as_str()).is_some_and(|rest| rest.starts_with(c)));
            *self = found.map_or(Self::OTHER, |word| Self(&word[..=self.0.len()]));
        }
    }
}

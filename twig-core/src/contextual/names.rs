//! The elements and attributes that change how what follows them is read.

use super::Named;

/// What an attribute's value is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    /// One URL.
    Url,
    /// Several.
    Urls,
    /// A delay, and perhaps a URL.
    Refresh,
    /// JavaScript.
    Script,
    /// CSS.
    Style,
    /// A whole page.
    Page,
    /// The language of a `script`.
    ScriptType,
}

/// The elements whose content has no tags.
pub const RAW_TEXT: [&str; 9] =
    ["script", "style", "title", "textarea", "iframe", "noembed", "noframes", "xmp", "plaintext"];

/// The elements whose content is not HTML.
pub const FOREIGN: [&str; 2] = ["svg", "math"];

/// Each attribute, with the elements on which it has that meaning. None stands for all.
pub const ATTRIBUTES: [(&str, Holds, &[&str]); 33] = [
    ("action", Holds::Url, &[]),
    ("archive", Holds::Urls, &["applet", "object"]),
    ("attributionsrc", Holds::Urls, &[]),
    ("background", Holds::Url, &[]),
    ("by", Holds::Urls, &["animate"]),
    ("cite", Holds::Url, &[]),
    ("classid", Holds::Url, &[]),
    ("code", Holds::Url, &["applet", "embed", "object"]),
    ("codebase", Holds::Url, &[]),
    ("content", Holds::Refresh, &["meta"]),
    ("data", Holds::Url, &["object"]),
    ("dynsrc", Holds::Url, &[]),
    ("formaction", Holds::Url, &[]),
    ("from", Holds::Urls, &["animate"]),
    ("href", Holds::Url, &[]),
    ("icon", Holds::Url, &["command", "menuitem"]),
    ("imagesrcset", Holds::Urls, &[]),
    ("longdesc", Holds::Url, &[]),
    ("lowsrc", Holds::Url, &[]),
    ("manifest", Holds::Url, &[]),
    ("ping", Holds::Urls, &[]),
    ("poster", Holds::Url, &[]),
    ("profile", Holds::Url, &["head"]),
    ("src", Holds::Url, &[]),
    ("srcdoc", Holds::Page, &[]),
    ("srcset", Holds::Urls, &[]),
    ("style", Holds::Style, &[]),
    ("to", Holds::Urls, &["animate", "set"]),
    ("type", Holds::ScriptType, &["script"]),
    ("usemap", Holds::Url, &[]),
    ("values", Holds::Urls, &["animate"]),
    ("xlink:href", Holds::Url, &[]),
    ("xml:base", Holds::Url, &[]),
];

/// How the name of every event handler starts.
pub const HANDLER: &str = "on";

/// The length of the shortest handler's name, `oncut`.
pub const SHORTEST_HANDLER: usize = 5;

/// What `attribute` holds on `element`, unless that is plain text. Both are in lower case.
pub fn holds(element: &str, attribute: &str) -> Option<Holds> {
    if attribute.starts_with(HANDLER) && attribute.len() >= SHORTEST_HANDLER {
        return Some(Holds::Script);
    }
    let (_, holds, elements) = ATTRIBUTES.iter().find(|(name, ..)| *name == attribute)?;
    (elements.is_empty() || elements.contains(&element)).then_some(*holds)
}

/// The elements that give an attribute a meaning of their own.
pub fn with_own_attributes() -> impl Iterator<Item = &'static str> {
    ATTRIBUTES.iter().flat_map(|(.., elements)| *elements).copied()
}

impl Named {
    /// Whether `test` holds for one of the names that a value must not spell. Handlers are not among them.
    pub fn any_special(self, test: impl FnMut(&str) -> bool) -> bool {
        if self == Self::Element {
            return RAW_TEXT.into_iter().chain(FOREIGN).chain(with_own_attributes()).any(test);
        }
        let applying = ATTRIBUTES.iter().filter(|(.., on)| on.is_empty() || self == Self::SpecialAttribute);
        applying.map(|(name, ..)| *name).any(test)
    }
}

/// Whether a plain name may hold `c`.
pub fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ':' | '.')
}

/// Whether a URL's scheme may hold `c`, past its first letter.
pub fn is_in_scheme(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.')
}

//! What the analysis of `autoescape = "contextual"` and the runtime share: the steps that fit a value for its place,
//! and the facts of HTML that both need.

pub mod names;
pub mod references;

use std::borrow::Cow;

use crate::Strategy;

/// The schemes that a value may give a URL, unless `url_schemes` names others.
pub const URL_SCHEMES: [&str; 4] = ["http", "https", "mailto", "tel"];

/// One thing that is done to a printed value. The innermost language of its place comes first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Takes the value for markup, since it was declared safe for HTML.
    Markup,
    /// `html`, which markup passes.
    Html,
    /// `html`, after which markup keeps only its character references.
    Inert,
    /// A strategy that markup does not pass.
    Escape(Strategy),
    /// A JavaScript literal.
    Json,
    /// The same, from what `json_encode` gave.
    JsonText,
    /// Fills an empty pattern, which would start a comment.
    Pattern,
    /// `css`, unless the value is plain.
    Css,
    /// Blocks a scheme that is not allowed.
    Link {
        /// What came before `before`.
        prior: Prior,
        /// The template's text just ahead of the value.
        before: Cow<'static, str>,
        /// The template's text between the value and a colon, if one follows.
        until_colon: Option<Cow<'static, str>>,
    },
    /// The same for each URL of a list.
    Links,
    /// Refuses all but a plain name.
    Name {
        /// What it names.
        of: Named,
        /// The part of the name that the template spells.
        before: Cow<'static, str>,
        /// Whether more of the name may follow.
        continued: bool,
        /// Whether it must not be empty.
        required: bool,
    },
    /// Keeps an unquoted attribute that is left empty from taking the next one as its value.
    Quotes {
        /// What came before in the attribute.
        prior: Prior,
        /// Whether the attribute ends here.
        last: bool,
    },
    /// Keeps the value from completing a character reference that the template's `&` began.
    AfterAmpersand,
}

/// What may have been printed earlier in an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prior {
    /// No value.
    Nothing,
    /// A value, whose own step noted what it left.
    Value,
    /// Anything.
    Unknown,
}

/// What a computed name is the name of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    /// A tag.
    Element,
    /// An attribute of an element that gives none a meaning of its own.
    Attribute,
    /// An attribute of one that does, as `script` does with `type`.
    SpecialAttribute,
}

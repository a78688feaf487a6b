//! The settings that change what a template means.

use super::ir::Escaper;
use crate::syntax;
use crate::vocabulary::Vocabulary;

/// Everything that analysis depends on besides the template's text.
#[derive(Clone, Debug)]
pub struct Options {
    /// How printed values are escaped unless the template says otherwise.
    pub autoescape: Autoescape,
    /// How the text is read.
    pub syntax: syntax::Options,
    /// Whether `dump` exists.
    pub debug: bool,
    /// The value of `_charset`.
    pub charset: String,
    /// The user's own names.
    pub vocabulary: Vocabulary,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            autoescape: Autoescape::default(),
            syntax: syntax::Options::default(),
            debug: false,
            charset: "UTF-8".to_owned(),
            vocabulary: Vocabulary::default(),
        }
    }
}

/// How a template's default escaping is chosen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Autoescape {
    /// Nothing is escaped.
    Off,
    /// By the extension before `.twig`: `js` and `json`, `css`, `txt` (nothing), and otherwise HTML.
    #[default]
    ByName,
    /// The same for every template.
    Always(Escaper),
}

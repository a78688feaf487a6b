//! The settings that change what a template means.

use super::ir::Escaper;
use crate::vocabulary::Vocabulary;
use crate::{Strategy, syntax};

/// Everything that analysis depends on besides the template's text.
#[derive(Clone, Debug)]
pub struct Options {
    /// How printed values are escaped unless the template says otherwise.
    pub autoescape: Autoescape,
    /// How the text is read.
    pub syntax: syntax::Options,
    /// Whether `dump` shows anything.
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

impl Autoescape {
    /// How the template called `name` escapes by default.
    pub fn escaper_for(&self, name: &str) -> Option<Escaper> {
        match self {
            Self::Off => None,
            Self::Always(escaper) => Some(escaper.clone()),
            Self::ByName => match name.strip_suffix(".twig").unwrap_or(name).rsplit_once('.') {
                Some((_, "js" | "json")) => Some(Escaper::Builtin(Strategy::Js)),
                Some((_, "css")) => Some(Escaper::Builtin(Strategy::Css)),
                Some((_, "txt")) => None,
                _ => Some(Escaper::Builtin(Strategy::Html)),
            },
        }
    }
}

//! The settings that change what a template means.

use super::contextual;
use super::ir::{Covered, Escaper};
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
    /// As [`ByName`](Self::ByName), but an HTML template escapes each value for where it lands.
    Contextual,
}

/// The extensions that are escaped for HTML without being HTML.
const OTHER_MARKUP: [&str; 7] = ["atom", "csv", "ics", "md", "mjs", "rss", "xml"];

impl Options {
    /// How the template called `name` escapes by default.
    pub fn escaper_for(&self, name: &str) -> Option<Escaper> {
        let extension = name.strip_suffix(".twig").unwrap_or(name).rsplit_once('.').map_or("", |(_, last)| last);
        match (&self.autoescape, extension) {
            (Autoescape::Off, _) => None,
            (Autoescape::Always(Escaper::Builtin(strategy)), _)
                if self.vocabulary.strategy(strategy.name()).is_none() =>
            {
                Some(Escaper::Custom(strategy.name().into()))
            }
            (Autoescape::Always(escaper), _) => Some(escaper.clone()),
            (Autoescape::Contextual, _) if self.vocabulary.escapers().any(|own| own == contextual::NAME) => {
                Some(Escaper::Custom(contextual::NAME.into()))
            }
            (_, "js" | "json") => Some(Escaper::Builtin(Strategy::Js)),
            (_, "css") => Some(Escaper::Builtin(Strategy::Css)),
            (_, "txt") => None,
            (Autoescape::Contextual, _) if !OTHER_MARKUP.contains(&extension) => {
                Some(Escaper::Contextual(Covered::default()))
            }
            _ => Some(Escaper::Builtin(Strategy::Html)),
        }
    }
}

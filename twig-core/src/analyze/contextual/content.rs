//! What an attribute or an element without tags holds, in whichever language that is.

use super::css::Css;
use super::html::Html;
use super::js::Js;
use super::state::{Follow, Printed, Refusal};
use super::url::Url;
use crate::contextual::Step;
use crate::contextual::names::Holds;
use crate::contextual::references::Decoder;

/// What comes before the URL in `<meta http-equiv="refresh">`.
const REFRESH_URL: &str = ";url=";

/// Longer than any type of script.
const LONGEST_TYPE: usize = 64;

/// How deep pages may nest through `srcdoc`.
const MAX_PAGES: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Language {
    Plain,
    Url(Url),
    Js(Js),
    Css(Css),
    Page(Box<Html>),
    /// With so many characters of [`REFRESH_URL`] read.
    Refresh(usize),
    /// The `type` of a script, unless a value is part of it.
    ScriptType(Option<String>),
    /// One that cannot be known, with the reason.
    Unknown(Refusal),
}

impl Language {
    /// That of an attribute in a page that is `depth` pages down.
    pub fn of_attribute(holds: Option<Holds>, depth: usize) -> Self {
        match holds {
            None => Self::Plain,
            Some(Holds::Url) => Self::Url(Url::new(false)),
            Some(Holds::Urls) => Self::Url(Url::new(true)),
            Some(Holds::Refresh) => Self::Refresh(0),
            Some(Holds::Script) => Self::Js(Js::default()),
            Some(Holds::Style) => Self::Css(Css::START),
            Some(Holds::ScriptType) => Self::ScriptType(Some(String::new())),
            Some(Holds::Page) if depth < MAX_PAGES => Self::Page(Box::new(Html::nested(depth + 1))),
            Some(Holds::Page) => {
                Self::Unknown(Refusal { place: "in so many `srcdoc`s", help: "give the inner page a URL of its own" })
            }
        }
    }

    /// That of a script with this `type`.
    pub fn of_script(name: Option<&str>) -> Self {
        let Some(name) = name else {
            return Self::Unknown(Refusal {
                place: "in a script whose `type` is computed",
                help: "write the type out, or choose between whole `script` elements with `if`",
            });
        };
        let name = name.split(';').next().unwrap_or_default().trim();
        let subtype = name.rsplit(['/', '+']).next().unwrap_or_default();
        let is_code = matches!(subtype, "" | "module" | "importmap" | "speculationrules" | "json" | "babel" | "jsx")
            || ["javascript", "ecmascript", "jscript", "livescript", "typescript"]
                .iter()
                .any(|language| subtype.trim_start_matches("x-").starts_with(language));
        if is_code { Self::Js(Js::default()) } else { Self::Plain }
    }

    fn read(&mut self, c: char, follows: &mut Vec<Follow>) {
        match self {
            Self::Plain | Self::Unknown(_) | Self::ScriptType(None) => {}
            Self::Url(url) => url.read(c, follows),
            Self::Js(js) => js.read(c),
            Self::Css(css) => css.read(c),
            Self::Page(page) => page.read(c, follows),
            Self::ScriptType(Some(name)) => {
                name.extend((name.len() < LONGEST_TYPE && !c.is_ascii_whitespace()).then(|| c.to_ascii_lowercase()));
            }
            Self::Refresh(read) if *read == REFRESH_URL.len() => {
                *self = Self::Url(Url::new(false));
                if !matches!(c, '"' | '\'') {
                    self.read(c, follows);
                }
            }
            Self::Refresh(_) if c.is_ascii_whitespace() => {}
            Self::Refresh(read) if REFRESH_URL[*read..].starts_with(c.to_ascii_lowercase()) => *read += 1,
            Self::Refresh(read) => *read = matches!(c, ';' | ',').into(),
        }
    }
}

/// Text in a [`Language`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Content {
    pub language: Language,
    /// None where the browser decodes no character references.
    decoder: Option<Decoder>,
}

impl Content {
    pub fn new(language: Language, is_decoded: bool) -> Self {
        Self { decoder: (is_decoded && language != Language::Plain).then(Decoder::default), language }
    }

    pub fn read(&mut self, c: char, follows: &mut Vec<Follow>) {
        match &mut self.decoder {
            Some(decoder) => decoder.read(c, &mut |c| self.language.read(c, follows)),
            None => self.language.read(c, follows),
        }
    }

    /// What is read by the time that a value comes.
    fn flushed(&self, follows: &mut Vec<Follow>) -> Self {
        let mut flushed = self.clone();
        if let Some(decoder) = &mut flushed.decoder {
            decoder.flush(&mut |c| flushed.language.read(c, follows));
        }
        if flushed.language == Language::Refresh(REFRESH_URL.len()) {
            flushed.language = Language::Url(Url::new(false));
        }
        flushed
    }

    /// Whether a value could complete a reference, and so write a character that its escaping would not let through.
    pub fn is_after_ampersand(&self) -> bool {
        self.decoder.as_ref().is_some_and(Decoder::is_pending)
            && match &self.language {
                Language::Url(url) => url.is_delicate(),
                language => matches!(language, Language::Js(_) | Language::Css(_) | Language::Page(_)),
            }
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        match self.flushed(&mut Vec::new()).language {
            Language::Plain | Language::Refresh(_) | Language::ScriptType(_) => Ok(Vec::new()),
            Language::Url(url) => url.steps(),
            Language::Js(js) => js.steps(),
            Language::Css(css) => css.steps(),
            Language::Page(page) => page.steps(),
            Language::Unknown(refusal) => Err(refusal),
        }
    }

    pub fn after(&self, printed: Printed, follows: &mut Vec<Follow>) -> Vec<Self> {
        let Self { language, decoder } = self.flushed(follows);
        let languages = match language {
            Language::Url(url) => url.after(printed).into_iter().map(Language::Url).collect(),
            Language::Js(js) => js.after(printed).into_iter().map(Language::Js).collect(),
            Language::Css(css) => css.after().into_iter().map(Language::Css).collect(),
            Language::Page(page) => {
                page.after(printed, follows).into_iter().map(|page| Language::Page(Box::new(page))).collect()
            }
            Language::ScriptType(_) => vec![Language::ScriptType(None)],
            Language::Refresh(_) => vec![Language::Refresh(0)],
            Language::Plain | Language::Unknown(_) => vec![language],
        };
        // After an empty value, the template's own text goes on with the reference.
        let unchanged = self.is_after_ampersand().then(|| self.clone());
        languages.into_iter().map(|language| Self { language, decoder: decoder.clone() }).chain(unchanged).collect()
    }

    pub fn awaits(&self) -> bool {
        match &self.language {
            Language::Url(url) => url.awaits(),
            Language::Page(page) => page.awaits(),
            _ => false,
        }
    }

    pub fn describe(&self) -> Option<String> {
        match &self.flushed(&mut Vec::new()).language {
            Language::Url(_) => Some("a URL".to_owned()),
            Language::Js(js) => Some(js.describe().to_owned()),
            Language::Css(css) => Some(css.describe().to_owned()),
            Language::Page(page) => Some(format!("{} of the page", page.describe())),
            Language::Plain | Language::Refresh(_) | Language::ScriptType(_) | Language::Unknown(_) => None,
        }
    }
}

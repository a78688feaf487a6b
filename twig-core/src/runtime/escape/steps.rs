//! Fits a value for its place in a page, by the steps that the analysis chose.

use std::borrow::Cow;

use super::scheme::{self, Scheme};
use super::script;
use crate::contextual::{Named, Prior, Step, names, references};

use crate::runtime::{Collector, Context, Scalar, Sink};
use crate::{Error, Result, Strategy};

/// What the values so far have left in the current attribute. The default assumes the worst.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attribute {
    scheme: Scheme,
    is_empty: bool,
}

/// A value between two steps.
struct Piece<'a> {
    text: Cow<'a, str>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    /// HTML, as opposed to the text that it shows.
    Markup,
    /// A number, a boolean or null, which no strategy changes.
    Number,
}

/// The text that stands for `value` in the page. `schemes` are those that it may give a URL.
pub fn fitted<'a>(
    cx: &Context,
    value: Scalar<'a>,
    steps: &[Step],
    schemes: &[impl AsRef<str>],
    attribute: &mut Attribute,
) -> Result<Cow<'a, str>> {
    let kind = match value {
        Scalar::Markup(_, safe) if safe.covers(Strategy::Html) => Kind::Markup,
        _ if value.needs_escaping(None, true) => Kind::Text,
        _ => Kind::Number,
    };
    let text = match steps {
        [Step::Json, ..] | [Step::Markup, Step::Json, ..] => script::literal(cx, value)?.into(),
        [Step::JsonText, ..] if matches!(value, Scalar::Bool(false)) => return Err(script::no_json()),
        _ => value.text(cx)?,
    };
    let mut piece = Piece { text, kind };
    for step in steps {
        cx.scan(piece.text.len())?;
        piece.take(cx, step, schemes, attribute)?;
    }
    Ok(piece.text)
}

impl<'a> Piece<'a> {
    fn take(
        &mut self,
        cx: &Context,
        step: &Step,
        schemes: &[impl AsRef<str>],
        attribute: &mut Attribute,
    ) -> Result<()> {
        match step {
            Step::Markup => self.kind = Kind::Markup,
            Step::Html | Step::Inert if self.kind != Kind::Markup => self.escape(cx, Strategy::Html)?,
            Step::Html | Step::Json => self.kind = Kind::Text,
            Step::Inert => self.rewrite(cx, inert)?,
            Step::Escape(strategy) => {
                // A script or a style is given the markup itself, but an attribute what it says.
                if matches!(strategy, Strategy::Url | Strategy::HtmlAttr) {
                    self.decode();
                }
                self.escape(cx, *strategy)?;
            }
            Step::JsonText => self.rewrite(cx, script::harden)?,
            Step::Pattern if self.text.is_empty() => self.text = "(?:)".into(),
            Step::Pattern => {}
            Step::Css if self.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" #%.,-+".contains(&byte)) => {}
            Step::Css => self.escape(cx, Strategy::Css)?,
            Step::Link { prior, before, until_colon } => {
                self.decode();
                attribute.scheme = attribute.scheme.known(*prior);
                if !attribute.scheme.allows([before, &self.text], until_colon.as_deref(), schemes) {
                    self.text = scheme::BLOCKED.into();
                }
            }
            Step::Links => {
                self.decode();
                if !scheme::allows_all(&self.text, schemes) {
                    self.text = scheme::BLOCKED.into();
                }
            }
            Step::Name { of, before, continued, required } => {
                check_name(&self.text, *of, before, *continued, *required)?;
            }
            Step::Quotes { prior, last } => {
                attribute.is_empty = self.text.is_empty() && (*prior == Prior::Nothing || attribute.is_empty);
                if *last && attribute.is_empty {
                    self.text = "\"\"".into();
                }
            }
            Step::AfterAmpersand => {
                let first =
                    self.text.bytes().next().filter(|byte| byte.is_ascii_alphanumeric() || b"#;".contains(byte));
                if let Some(first) = first {
                    self.text = format!("&#{first};{}", &self.text[1..]).into();
                }
            }
        }
        Ok(())
    }

    fn escape(&mut self, cx: &Context, strategy: Strategy) -> Result<()> {
        if self.kind == Kind::Number {
            return Ok(());
        }
        self.rewrite(cx, |sink, text| super::write(sink, text, strategy))
    }

    fn rewrite(&mut self, cx: &Context, write: impl FnOnce(&mut dyn Sink, &str) -> Result<()>) -> Result<()> {
        self.kind = Kind::Text;
        // No step changes these, and they are the most common values.
        if !self.text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            let mut text = Collector::new(cx, String::new());
            write(&mut text, &self.text)?;
            self.text = text.finish().into();
        }
        Ok(())
    }

    /// Makes markup the text that it would be in an attribute.
    fn decode(&mut self) {
        if self.kind == Kind::Markup {
            *self = Self { text: references::decode(&self.text).into(), kind: Kind::Text };
        }
    }
}

/// Writes markup so that it can neither end an attribute nor start a tag. Its character references stay as they are.
pub fn inert(sink: &mut dyn Sink, markup: &str) -> Result<()> {
    for (position, piece) in markup.split('&').enumerate() {
        sink.push(if position > 0 { "&" } else { "" })?;
        super::write(sink, piece, Strategy::Html)?;
    }
    Ok(())
}

fn check_name(value: &str, of: Named, before: &str, continued: bool, required: bool) -> Result<()> {
    let noun = if of == Named::Element { "a tag" } else { "an attribute" };
    let shown = || value.chars().take(40).collect::<String>().escape_debug().to_string();
    let starts_well = |first: char| !before.is_empty() || first.is_ascii_alphabetic() || of != Named::Element;
    if !value.chars().all(names::is_plain) || !value.chars().next().map_or(!required, starts_well) {
        let error = Error::runtime(format!("`{}` is printed as the name of {noun}, but is not a plain name", shown()));
        return Err(error.with_help("write tags and attributes in the template, or add `|raw` if the value is trusted"));
    }
    let name = [before, value].concat().to_ascii_lowercase();
    let is_or_starts = |special: &str| special == name || continued && special.starts_with(&name);
    let is_handler = of != Named::Element && (name.starts_with(names::HANDLER) || is_or_starts(names::HANDLER));
    if is_handler || of.any_special(is_or_starts) {
        let message = format!("`{}` is printed as the name of {noun}, and could change how the rest is read", shown());
        return Err(Error::runtime(message).with_help("write this name out in the template, under an `if`"));
    }
    Ok(())
}

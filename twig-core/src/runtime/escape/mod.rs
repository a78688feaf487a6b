//! The escaping strategies, with Twig's exact bytes.

#[allow(unsafe_code)]
pub(super) mod html;
mod rules;
mod scheme;
mod script;
mod steps;

pub use steps::{Attribute, fitted, inert};

use super::{Collector, Context, Scalar, Sink};
use crate::{Result, Strategy};

/// Writes `text` to `sink`, escaped.
pub fn write(sink: &mut dyn Sink, text: &str, strategy: Strategy) -> Result<()> {
    match strategy {
        Strategy::Html => html::write(sink, text),
        Strategy::Js => rules::JS.write(sink, text),
        Strategy::Css => rules::CSS.write(sink, text),
        Strategy::Url => rules::URL.write(sink, text),
        Strategy::HtmlAttr => rules::HTML_ATTR.write(sink, text),
        Strategy::HtmlAttrRelaxed => rules::HTML_ATTR_RELAXED.write(sink, text),
    }
}

/// The escaped text of `value`, or `None` where Twig leaves the value as it is: for null, booleans, numbers and
/// arrays, and for markup that is safe for `strategy`, unless the template `forced` it by calling the filter itself.
pub fn value(cx: &Context<'_>, value: Scalar<'_>, strategy: Strategy, forced: bool) -> Result<Option<String>> {
    if !value.needs_escaping(Some(strategy), forced) {
        return Ok(None);
    }
    let mut escaped = Collector::new(cx, String::new());
    write(&mut escaped, &value.text(cx)?, strategy)?;
    Ok(Some(escaped.finish()))
}

/// A sink that escapes what it is given, and passes it on.
pub struct Escaping<'a>(pub &'a mut dyn Sink, pub Strategy);

impl Sink for Escaping<'_> {
    fn push(&mut self, text: &str) -> Result<()> {
        write(self.0, text, self.1)
    }
}

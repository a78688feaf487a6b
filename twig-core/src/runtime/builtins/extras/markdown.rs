//! `markdown_to_html` and `html_to_markdown`.

use std::fmt;

use twig_extras::markdown::{self, Style};

use super::arguments::{choose, optional_items};
use crate::runtime::{Context, Scalar, Sink};
use crate::{Error, Result};

/// What the sandbox charges for each byte that is parsed: steps of work, and bytes of memory.
const PARSING_COST: (usize, usize) = (2, 64);

fn charge_for_parsing(cx: &Context, text: &str) -> Result<()> {
    cx.work(text.len().saturating_mul(PARSING_COST.0))?;
    cx.guard.map_or(Ok(()), |guard| guard.charge(text.len().saturating_mul(PARSING_COST.1)))
}

/// Lends a sink as a `fmt::Write`, and keeps its error.
struct Adapter<'a>(&'a mut dyn Sink, Option<Error>);

impl fmt::Write for Adapter<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push(text).map_err(|error| self.1 = Some(error)).map_err(|()| fmt::Error)
    }
}

/// The `markdown_to_html` filter.
pub fn to_html(out: &mut dyn Sink, cx: &Context, value: Scalar, untrusted: Scalar) -> Result<()> {
    // A sandboxed template cannot undo the application's choice.
    let untrusted = match untrusted {
        Scalar::Null => cx.settings.untrusted_markdown,
        _ => untrusted.flag()? || (cx.settings.untrusted_markdown && cx.guard.is_some()),
    };
    value.with_text(cx, |text| {
        charge_for_parsing(cx, text)?;
        let mut adapter = Adapter(out, None);
        let written = markdown::to_html(&mut adapter, text, untrusted);
        written.map_err(|fmt::Error| adapter.1.unwrap_or_else(|| Error::runtime("cannot write the HTML")))
    })
}

type Setter = fn(&mut Style, &Context, Scalar) -> Result<()>;

const OPTIONS: &[(&str, Setter)] = &[
    ("hard_break", |style, _, value| value.flag().map(|on| style.bare_breaks = on)),
    ("header_style", |style, cx, value| {
        choose(cx, value, "style", &[("setext", true), ("atx", false)]).map(|on| style.underlined_headings = on)
    }),
    ("list_item_style", |style, cx, value| {
        choose(cx, value, "style", &[("-", false), ("*", true)]).map(|on| style.starred_items = on)
    }),
    ("remove_nodes", |style, cx, value| value.text(cx).map(|names| style.removed = names.into_owned())),
    ("strip_tags", |style, _, value| value.flag().map(|on| style.strip_tags = on)),
    ("use_autolinks", |style, _, value| value.flag().map(|on| style.autolinks = on)),
];

/// The `html_to_markdown` filter.
pub fn from_html(out: &mut dyn Sink, cx: &Context, value: Scalar, options: Scalar) -> Result<()> {
    let mut style = Style::default();
    for (name, value) in optional_items(options, "html_to_markdown")?.iter().flat_map(|options| options.iter()) {
        choose(cx, name, "option", OPTIONS)?(&mut style, cx, value.as_scalar())?;
    }
    value.with_text(cx, |html| {
        charge_for_parsing(cx, html)?;
        cx.work(style.removed.len())?;
        // At each tag, the parser may look through all that are open.
        cx.work(html.matches('<').count().saturating_pow(2) / 16)?;
        out.push(&markdown::from_html(html, &style)?)
    })
}

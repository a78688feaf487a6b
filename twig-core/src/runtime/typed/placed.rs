//! Printing a value with the steps that its place in the page asks for.

use super::{Held, Keep};
pub use crate::contextual::{Named, Prior, Step};
use crate::runtime::escape::{self, Attribute};
use crate::runtime::output::Cursor;
use crate::runtime::{Context, Scalar};
use crate::{Result, Strategy};

/// Prints `value` after `steps`. `schemes` are those that it may give a URL.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn print_fitted(cx: &Context, value: Scalar, steps: &[Step], schemes: &[&str], w: &mut Cursor) -> Result<()> {
    // Text can be escaped on its way out, so that a link needs no string of its own.
    let (steps, last) = match (steps, value) {
        ([Step::Link { .. }, Step::Inert], Scalar::Text(_)) => (&steps[..1], Some(Strategy::Html)),
        _ => (steps, None),
    };
    let text = escape::fitted(cx, value, steps, schemes, w.nested().attribute())?;
    w.resume();
    match last {
        Some(strategy) => w.escaped(&text, strategy),
        None => w.text(&text),
    }
    Ok(())
}

/// `value` after `steps`, for further use.
pub fn fitted<'a>(
    cx: &Context,
    value: Scalar,
    steps: &[Step],
    schemes: &[&str],
    home: &'a impl Keep<Held>,
) -> Result<Scalar<'a>> {
    Ok(Held::Text(escape::fitted(cx, value, steps, schemes, &mut Attribute::default())?.into_owned()).kept(home))
}

/// Prints markup so that it can neither end an attribute nor start a tag.
pub(super) fn print_inert(w: &mut Cursor, before: &str, markup: &str, after: &str) -> Result<()> {
    w.text(before);
    w.write_with(None, |sink| escape::inert(sink, markup))?;
    w.text(after);
    Ok(())
}

//! The intl package.

mod dates;
mod names;
mod numbers;

use std::borrow::Cow;

pub use dates::*;
pub use names::*;
pub use numbers::*;
use twig_extras::intl::{self, Conjunction, Locale, Width};

use super::arguments::choose;
use crate::runtime::{Context, Scalar, Sink};
use crate::{Error, Result};

/// What the sandbox charges for loading a locale's data.
const LOAD_COST: usize = 100;

/// The locale that an argument names, if it names one: `Some(None)` is an unknown one.
fn named_locale(cx: &Context, name: Scalar) -> Result<Option<Option<Locale>>> {
    cx.work(LOAD_COST)?;
    name.with_text(cx, |name| Ok((!name.is_empty()).then(|| Locale::find(name))))
}

/// The render's locale if it is known, or else the configured one.
fn default_locale(cx: &Context) -> Result<Locale> {
    let configured = &*cx.settings.locale;
    let known = cx.locale.into_iter().chain([configured]).find_map(Locale::find);
    known.ok_or_else(|| Error::runtime(format!("the configured locale `{configured}` is unknown")))
}

/// The locale for a `locale` argument. It often comes from a visitor, so an unknown one is no error.
fn locale_for(cx: &Context, name: Scalar) -> Result<Locale> {
    named_locale(cx, name)?.flatten().map_or_else(|| default_locale(cx), Ok)
}

/// The `format_list` filter.
pub fn list(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    kind: Scalar,
    width: Scalar,
    locale: Scalar,
) -> Result<()> {
    let kinds = [("and", Conjunction::And), ("or", Conjunction::Or), ("units", Conjunction::Units)];
    let widths = [("wide", Width::Wide), ("short", Width::Short), ("narrow", Width::Narrow)];
    let (kind, width) = (choose(cx, kind, "type of list", &kinds)?, choose(cx, width, "width", &widths)?);
    let items = value.items_for("format_list")?;
    cx.work(items.len())?;
    let texts = items.values().iter().map(|item| {
        let text = item.as_scalar().text(cx)?;
        cx.charge(text.len() + size_of::<Cow<str>>(), 2).map(|()| text)
    });
    let texts = texts.collect::<Result<Vec<_>>>()?;
    let texts: Vec<&str> = texts.iter().map(|text| &**text).collect();
    out.push(&intl::list(&texts, kind, width, &locale_for(cx, locale)?)?)
}

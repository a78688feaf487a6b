//! The `trans` filter and tag.

use crate::runtime::{Context, Scalar, Sink};
use crate::{Error, Result};

/// The `trans` filter.
pub fn trans(out: &mut dyn Sink, cx: &Context, value: Scalar) -> Result<()> {
    let message = value.text(cx)?;
    out.push(look_up(cx, None, &message, None)?.unwrap_or(&message))
}

/// The `trans` tag. `placeholders` alternate a `%name%` and its value, which is already escaped.
pub fn translate(
    out: &mut dyn Sink,
    cx: &Context,
    message: Scalar,
    plural: Scalar,
    count: Scalar,
    context: Scalar,
    placeholders: &[Scalar],
) -> Result<()> {
    let message = message.text(cx)?;
    let context = if context.is_null() { None } else { Some(context.text(cx)?) };
    let count = if plural.is_null() { None } else { Some(magnitude(cx, count)?) };
    let plural = plural.text(cx)?;
    let whole = count.map(|(whole, _)| whole);
    let source = if whole.is_none_or(|whole| whole == 1) { &message } else { &plural };
    let text = look_up(cx, context.as_deref(), &message, whole)?.unwrap_or(source);
    cx.work(text.len())?;

    let given = placeholders.chunks_exact(2).filter_map(|pair| match pair[0] {
        Scalar::Text(name) | Scalar::Markup(name, _) if !name.is_empty() => Some((name, pair[1])),
        _ => None,
    });
    fill(out, cx, text, count.map(|(_, shown)| ("%count%", shown)).into_iter().chain(given))
}

/// Prints `text` with its placeholders replaced. What is put in is not searched again.
fn fill<'a>(
    out: &mut dyn Sink,
    cx: &Context,
    text: &str,
    placeholders: impl Iterator<Item = (&'a str, Scalar<'a>)> + Clone,
) -> Result<()> {
    let mut printed = 0;
    for (at, _) in text.match_indices('%') {
        if at >= printed
            && let Some((name, value)) = placeholders.clone().find(|(name, _)| text[at..].starts_with(name))
        {
            out.push(&text[printed..at])?;
            value.write(out, cx)?;
            printed = at + name.len();
        }
    }
    out.push(&text[printed..])
}

/// A count without its sign: the whole number that picks the form, and the number that `%count%` shows.
fn magnitude(cx: &Context, count: Scalar) -> Result<(u64, Scalar<'static>)> {
    let whole = |number: u64| (number, i64::try_from(number).map_or(Scalar::UInt(number), Scalar::Int));
    match count {
        Scalar::UInt(number) => Ok(whole(number)),
        Scalar::Float(number) => Ok((number.abs() as u64, Scalar::Float(number.abs()))),
        Scalar::Text(text) | Scalar::Markup(text, _) => match (text.trim().parse(), text.trim().parse::<f64>()) {
            (Ok(number), _) => magnitude(cx, Scalar::Int(number)),
            (_, Ok(number)) if number.is_finite() => magnitude(cx, Scalar::Float(number)),
            _ => Err(Error::runtime("the count of `plural` must be a number, and this string is not one")),
        },
        Scalar::Null | Scalar::Bool(_) | Scalar::Int(_) => Ok(whole(count.int(cx)?.unsigned_abs())),
        _ => Err(Error::runtime("the count of `plural` must be a number").with_help("`|length` counts a list")),
    }
}

#[cfg(feature = "i18n")]
fn look_up<'a>(cx: &Context<'a>, context: Option<&str>, message: &str, count: Option<u64>) -> Result<Option<&'a str>> {
    Ok(cx.catalog.and_then(|catalog| match count {
        Some(count) => catalog.get_plural(context, message, count),
        None => catalog.get(context, message),
    }))
}

#[cfg(not(feature = "i18n"))]
fn look_up<'a>(_: &Context<'a>, _: Option<&str>, _: &str, _: Option<u64>) -> Result<Option<&'a str>> {
    Err(Error::runtime("`trans` needs the `i18n` feature of twig-rs"))
}

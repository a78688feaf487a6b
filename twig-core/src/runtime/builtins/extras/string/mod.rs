//! The string package.

mod methods;
mod patterns;
mod searching;

use twig_extras::string::{self, Form, Number};

use crate::runtime::{Collector, Context, Object, Scalar, Sink, Value};
use crate::{Error, Result, unicode_methods};

/// What the sandbox charges for each byte that is transliterated, and for setting that up.
const TRANSLITERATION_COST: (usize, usize) = (100, 5_000);

/// What `u` and `slug` give: text in its composed form, with Symfony's methods.
#[derive(Debug)]
struct UnicodeString {
    text: String,
    ignores_case: bool,
}

impl UnicodeString {
    fn value(cx: &Context, text: &str, ignores_case: bool) -> Result<Value> {
        cx.charge(text.len() + size_of::<Self>(), 1)?;
        cx.scan(text.len())?;
        Ok(Value::from_object(Self { text: string::normalize(text, Form::Nfc).into_owned(), ignores_case }))
    }
}

impl Object for UnicodeString {
    fn is_built_in(&self) -> bool {
        true
    }

    fn has_method(&self, name: &str) -> bool {
        unicode_methods::find(name).is_some()
    }

    fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        self.call_within(&Context::DEFAULT, name, arguments)
    }

    fn call_within(&self, cx: &Context, name: &str, arguments: &[Value]) -> Result<Value> {
        let method =
            unicode_methods::find(name).ok_or_else(|| Error::runtime(format!("`u` has no method `{name}`")))?;
        methods::call(cx, self, method, arguments)
    }

    fn text(&self) -> Option<String> {
        Some(self.text.clone())
    }
}

/// The `u` filter.
pub fn unicode(cx: &Context, value: Scalar) -> Result<Value> {
    value.with_text(cx, |text| UnicodeString::value(cx, text, false))
}

fn charge_for_ascii(cx: &Context, text: &str) -> Result<()> {
    let (each, first) = if text.is_ascii() { (1, 0) } else { TRANSLITERATION_COST };
    cx.work(text.len().saturating_mul(each).saturating_add(first))?;
    cx.charge(text.len(), 16)
}

/// The `slug` filter.
pub fn slug(cx: &Context, value: Scalar, separator: Scalar, locale: Scalar) -> Result<Value> {
    let (text, separator) = (value.text(cx)?, separator.text(cx)?);
    charge_for_ascii(cx, &text)?;
    let words = string::slug_words(&text, &locale.text(cx)?);
    UnicodeString::value(cx, &joined(cx, &words, &separator)?, false)
}

/// `parts` with `glue` between them, if the limits allow.
fn joined(cx: &Context, parts: impl IntoIterator<Item = impl AsRef<str>>, glue: &str) -> Result<String> {
    let mut out = Collector::new(cx, String::new());
    for (index, part) in parts.into_iter().enumerate() {
        cx.work(1)?;
        out.push(if index == 0 { "" } else { glue })?;
        out.push(part.as_ref())?;
    }
    Ok(out.finish())
}

/// The `plural` filter.
pub fn plural(cx: &Context, value: Scalar, locale: Scalar, all: Scalar) -> Result<Value> {
    inflected(cx, value, locale, all, Number::Plural)
}

/// The `singular` filter.
pub fn singular(cx: &Context, value: Scalar, locale: Scalar, all: Scalar) -> Result<Value> {
    inflected(cx, value, locale, all, Number::Singular)
}

fn inflected(cx: &Context, value: Scalar, locale: Scalar, all: Scalar, number: Number) -> Result<Value> {
    let noun = value.text(cx)?;
    cx.work(noun.len() + 200)?;
    cx.charge(noun.len(), 4)?;
    let forms = string::inflect(&noun, &locale.text(cx)?, number)?;
    Ok(if all.flag()? { forms.into() } else { forms.into_iter().next().into() })
}

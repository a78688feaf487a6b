//! `a.b`, `a[b]` and `a.b(c)` on values.

use super::{Array, Object, Scalar, Value};
use crate::runtime::Context;
use crate::{Error, Result};

/// How an access is written.
#[derive(Clone, Copy, Debug)]
pub enum How<'a> {
    /// `a.b`: a key, attribute or method.
    Any,
    /// `a[b]`: a key.
    Index,
    /// `a.b(c)`: a method, with its arguments.
    Call(&'a [Value]),
}

/// The value of `key` in `array`.
#[inline]
pub fn item<'a, T>(array: &'a Array<T>, key: Scalar) -> Result<Option<&'a T>> {
    Ok(match key {
        Scalar::Int(number) => array.get_int(number),
        Scalar::Text(text) | Scalar::Markup(text, _) => array.get_str(text),
        _ => array.get(&key.key()?),
    })
}

/// Carries out an access. `None` means that there is no such key, attribute or method.
pub fn attribute(cx: &Context, object: Scalar, key: Scalar, how: How) -> Result<Option<Value>> {
    key.scan(cx)?;
    let arguments = if let How::Call(arguments) = how { arguments } else { &[] };
    match (object, how) {
        (Scalar::Array(array), How::Any | How::Index) => Ok(item(array, key)?.cloned()),
        (Scalar::Date(date), How::Any | How::Call(_)) => date.attribute(cx, &key.text(cx)?, arguments),
        (Scalar::Object(object), _) => match member(cx, object, key, how)? {
            Some(Member::Value(value)) => Ok(Some(value)),
            Some(Member::Method(name)) => object.call_within(cx, &name, arguments).map(Some),
            Some(Member::Refused(refusal)) => Err(refusal),
            None => Ok(None),
        },
        _ => Ok(None),
    }
}

/// Whether [`attribute`] would find something. No method of an object is called, and what the sandbox refuses
/// does not exist.
pub fn exists(cx: &Context, object: Scalar, key: Scalar, how: How) -> Result<bool> {
    match object {
        Scalar::Object(object) => {
            Ok(matches!(member(cx, object, key, how)?, Some(Member::Value(_) | Member::Method(_))))
        }
        _ => Ok(attribute(cx, object, key, how)?.is_some()),
    }
}

/// An object's attribute, if the sandbox allows it. Methods are not tried.
pub(crate) fn property(cx: &Context, object: &dyn Object, name: &str) -> Result<Option<Value>> {
    allow_property(cx, object, name)?;
    object.attribute(name)
}

fn allow_property(cx: &Context, object: &dyn Object, name: &str) -> Result<()> {
    cx.guard.map_or(Ok(()), |guard| guard.allow_property(object, name))
}

enum Member {
    Value(Value),
    Method(String),
    Refused(Error),
}

fn member(cx: &Context, object: &std::sync::Arc<dyn Object>, key: Scalar, how: How) -> Result<Option<Member>> {
    let in_items = || match Scalar::Object(object).items() {
        Some(items) => Ok(item(&items, key)?.cloned().map(Member::Value)),
        None => Ok(None),
    };
    if let How::Index = how {
        return in_items();
    }
    let written = key.text(cx)?;
    let snake = written.contains(|c: char| c.is_ascii_uppercase()).then(|| crate::spelling::snake_case(&written));
    let names = || std::iter::once(&*written).chain(snake.as_deref());
    // Only running a getter would tell whether it exists, so one that is not listed is refused either way.
    let (mut refusal, mut is_listed) = (None, false);
    for name in names().filter(|_| matches!(how, How::Any)) {
        match allow_property(cx, &**object, name) {
            Ok(()) => match object.attribute(name)? {
                Some(value) => return Ok(Some(Member::Value(value))),
                None => is_listed = true,
            },
            Err(error) => refusal = Some(error),
        }
    }
    let mut methods = crate::spelling::GETTER_PREFIXES
        .into_iter()
        .flat_map(|prefix| names().map(|name| [prefix, name].concat()).collect::<Vec<_>>());
    match methods.find(|name| object.has_method(name)) {
        Some(name) => {
            let allowed = cx.guard.map_or(Ok(()), |guard| guard.allow_method(&**object, &name));
            Ok(Some(allowed.map_or_else(Member::Refused, |()| Member::Method(name))))
        }
        None if matches!(how, How::Any) => Ok(in_items()?.or(refusal.filter(|_| !is_listed).map(Member::Refused))),
        None => Ok(None),
    }
}

/// The error for an access that found nothing.
#[cold]
pub fn missing(object: Scalar, key: Scalar, how: How) -> Error {
    let name: String = match key {
        Scalar::Object(_) => key.described(),
        _ => key.text(&Context::DEFAULT).map_or_else(|_| key.described(), |text| text.chars().take(80).collect()),
    };
    let owner = object.described();
    match (object, how) {
        (Scalar::Null, How::Call(_)) => Error::runtime(format!("cannot call `{name}` on null")),
        (Scalar::Null, _) => Error::runtime(format!("cannot read `{name}` of null"))
            .with_help("use `?.`, `??` or `default` where a value may be null"),
        (_, How::Call(_)) => Error::runtime(format!("{owner} has no method `{name}`")),
        (Scalar::Array(array), _) if array.is_empty() => {
            Error::runtime(format!("an empty sequence or mapping has no key `{name}`"))
        }
        (Scalar::Array(array), _) if array.is_list() => {
            let error = Error::runtime(format!("a sequence of length {} has no key `{name}`", array.len()));
            if name == "length" { error.with_help("use the `length` filter") } else { error }
        }
        (Scalar::Array(array), _) => {
            let keys = array.iter().filter_map(|(key, _)| if let Scalar::Text(key) = key { Some(key) } else { None });
            Error::runtime(format!("the mapping has no key `{name}`")).suggesting(&name, keys.take(1000))
        }
        (_, How::Index) => Error::runtime(format!("{owner} has no key `{name}`")),
        (_, How::Any) => Error::runtime(format!("{owner} has no attribute `{name}`")),
    }
}

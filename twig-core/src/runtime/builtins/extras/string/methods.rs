//! Carries out the methods in `unicode_methods`.

use std::borrow::Cow;

use twig_extras::string::{self, BLANKS, Ends, Form, Graphemes, case};

use super::{UnicodeString, charge_for_ascii, joined};
use crate::runtime::{Context, Scalar, Value};
use crate::unicode_methods::Method;
use crate::{Error, Result};

/// One call, whose arguments fit the method.
pub(super) struct Call<'a> {
    pub cx: &'a Context<'a>,
    pub text: &'a str,
    pub ignores_case: bool,
    pub method: &'static Method,
    arguments: &'a [Value],
}

pub(super) fn call(cx: &Context, on: &UnicodeString, method: &'static Method, arguments: &[Value]) -> Result<Value> {
    if let Some((parameter, None)) = method.parameters.get(arguments.len()) {
        return Err(Error::runtime(format!("the method `{}` needs the argument `{parameter}`", method.name)));
    }
    if arguments.len() > method.parameters.len() && !method.variadic {
        return Err(Error::runtime(format!("the method `{}` is given too many arguments", method.name)));
    }
    cx.work(on.text.len() / 2)?;
    // Most methods find the bounds of each character first.
    cx.charge(on.text.len(), size_of::<usize>())?;
    let call = Call { cx, text: &on.text, ignores_case: on.ignores_case, method, arguments };
    match method.name {
        "normalize" => Ok(Value::from_object(UnicodeString { text: call.normalized()?, ignores_case: false })),
        name if method.chains => UnicodeString::value(cx, &call.changed()?, name == "ignoreCase"),
        _ => call.answer(),
    }
}

impl<'a> Call<'a> {
    /// An argument, or its default.
    pub fn argument(&self, index: usize) -> Scalar<'a> {
        self.arguments.get(index).map(Value::as_scalar).unwrap_or_else(|| match self.method.parameters[index].1 {
            None | Some("null") => Scalar::Null,
            Some(flag @ ("true" | "false")) => Scalar::Bool(flag == "true"),
            Some(other) => other.parse().map_or(Scalar::Text(other.trim_matches('\'')), Scalar::Int),
        })
    }

    pub fn string(&self, index: usize) -> Result<Cow<'a, str>> {
        self.composed(self.argument(index))
    }

    fn composed<'v>(&self, value: Scalar<'v>) -> Result<Cow<'v, str>> {
        let text = value.text(self.cx)?;
        self.cx.work(1 + text.len() / 2)?;
        if text.is_ascii() {
            return Ok(text);
        }
        self.cx.charge(text.len(), 1)?;
        Ok(string::normalize(&text, Form::Nfc).into_owned().into())
    }

    fn string_or(&self, index: usize, default: &'static str) -> Result<Cow<'a, str>> {
        if self.argument(index).is_null() { Ok(default.into()) } else { self.string(index) }
    }

    /// An argument that is one string or a list of them.
    pub fn strings(&self, index: usize) -> Result<Vec<Cow<'a, str>>> {
        match self.argument(index) {
            Scalar::Array(list) => list.values().iter().map(|item| self.composed(item.as_scalar())).collect(),
            single => Ok(vec![self.composed(single)?]),
        }
    }

    pub fn int(&self, index: usize) -> Result<i64> {
        self.argument(index).int(self.cx)
    }

    pub fn optional_int(&self, index: usize) -> Result<Option<i64>> {
        (!self.argument(index).is_null()).then(|| self.int(index)).transpose()
    }

    /// An argument that counts something, and is `least` or more.
    pub fn count(&self, index: usize, least: usize) -> Result<usize> {
        usize::try_from(self.int(index)?)
            .ok()
            .filter(|count| *count >= least)
            .ok_or_else(|| self.invalid(index, &format!("at least {least}")))
    }

    pub fn flag(&self, index: usize) -> Result<bool> {
        self.argument(index).flag()
    }

    pub fn invalid(&self, index: usize, expected: &str) -> Error {
        Error::runtime(format!(
            "the `{}` of `{}` must be {expected}",
            self.method.parameters[index].0, self.method.name
        ))
    }

    /// A list of strings that have these methods too.
    pub fn list<'t>(&self, parts: impl Iterator<Item = &'t str>) -> Result<Value> {
        let parts = parts.map(|part| {
            self.cx.charge(3, size_of::<Value>()).and_then(|()| UnicodeString::value(self.cx, part, false))
        });
        parts.collect()
    }

    /// The text that a method which chains gives.
    fn changed(&self) -> Result<Cow<'a, str>> {
        let (cx, text, clusters) = (self.cx, self.text, || Graphemes::new(self.text));
        let further = || {
            joined(
                cx,
                self.arguments.iter().map(|part| self.composed(part.as_scalar())).collect::<Result<Vec<_>>>()?,
                "",
            )
        };
        let trimmed = |ends| {
            let characters = self.string_or(0, BLANKS)?;
            cx.scan(text.len().saturating_mul(characters.len()))?;
            Ok(string::trim(text, &characters, ends).into())
        };
        Ok(Cow::Owned(match self.method.name {
            "ignoreCase" | "toUnicodeString" => return Ok(text.into()),
            "trim" => return trimmed(Ends::Both),
            "trimStart" => return trimmed(Ends::Start),
            "trimEnd" => return trimmed(Ends::End),
            "append" => [text, &further()?].concat(),
            "prepend" => further()? + text,
            "ascii" => charge_for_ascii(cx, text).map(|()| string::ascii(text, ""))?,
            "camel" => case::camel(text),
            "pascal" => case::title(&case::camel(text), false),
            "snake" => case::separated(text, '_'),
            "kebab" => case::separated(text, '-'),
            "lower" => text.to_lowercase(),
            "upper" => text.to_uppercase(),
            "title" => case::title(text, self.flag(0)?),
            "folded" => case::folded(text, self.flag(0)?),
            "localeLower" => case::lower_in(text, &self.string(0)?),
            "localeUpper" => case::upper_in(text, &self.string(0)?),
            "localeTitle" => case::title_in(text, &self.string(0)?),
            "collapseWhitespace" => string::collapse_whitespace(text),
            "reverse" => clusters().iter().rev().collect(),
            "padStart" => self.padded(|missing| missing)?,
            "padEnd" => self.padded(|_| 0)?,
            "padBoth" => self.padded(|missing| missing / 2)?,
            "repeat" => self.count(0, 0).and_then(|times| cx.charge(times, text.len()).map(|()| text.repeat(times)))?,
            "truncate" => string::truncate(text, self.count(0, 0)?, &self.string(1)?, !self.flag(2)?),
            "slice" => {
                let clusters = clusters();
                clusters.get(clusters.window(self.int(0)?, self.optional_int(1)?)).to_owned()
            }
            "splice" => {
                let clusters = clusters();
                let cut = clusters.window(self.int(1)?, self.optional_int(2)?);
                [clusters.get(0..cut.start), &self.string(0)?, clusters.from(cut.end)].concat()
            }
            "wordwrap" => {
                let (clusters, newline, cut) = (clusters(), self.string_or(1, "\n")?, self.flag(2)?);
                let lines = string::wrap(&clusters, self.count(0, cut.into())?, &newline, cut);
                joined(cx, lines.into_iter().map(|line| clusters.get(line)), &newline)?
            }
            "join" => match (&*self.strings(0)?, self.argument(1).is_null()) {
                ([first @ .., last], false) if !first.is_empty() => joined(cx, first, text)? + &self.string(1)? + last,
                (all, _) => joined(cx, all, text)?,
            },
            "replaceMatches" => self.replace_matches()?,
            _ => self.changed_by_search()?,
        }))
    }

    /// What a method which does not chain gives.
    fn answer(&self) -> Result<Value> {
        let clusters = Graphemes::new(self.text);
        let one = || Ok::<_, Error>(clusters.get(clusters.window(self.int(0)?, Some(1))));
        Ok(match self.method.name {
            "bytesAt" => one()?.bytes().collect(),
            "codePointsAt" => one()?.chars().map(u32::from).collect(),
            "isEmpty" => self.text.is_empty().into(),
            "length" => clusters.count().into(),
            "toString" => self.text.into(),
            "width" => string::width(self.text, self.flag(0)?).into(),
            "chunk" => {
                let size = self.count(0, 1)?;
                self.list((0..clusters.count()).step_by(size).map(|at| clusters.get(at..at.saturating_add(size))))?
            }
            "match" => self.matches()?,
            "split" if !self.argument(2).is_null() => self.split_at_matches()?,
            _ => self.answer_by_search(&clusters)?,
        })
    }

    /// The forms have the values of PHP's `Normalizer` constants.
    fn normalized(&self) -> Result<String> {
        let form = match self.int(0)? {
            4 => Form::Nfd,
            8 => Form::Nfkd,
            16 => Form::Nfc,
            32 => Form::Nfkc,
            _ => return Err(self.invalid(0, "4 (NFD), 8 (NFKD), 16 (NFC) or 32 (NFKC)")),
        };
        Ok(string::normalize(self.text, form).into_owned())
    }

    /// `before` says how much of what is missing goes before the text.
    fn padded(&self, before: fn(usize) -> usize) -> Result<String> {
        let length = usize::try_from(self.int(0)?).unwrap_or(0);
        let (missing, filler) = (length.saturating_sub(Graphemes::new(self.text).count()), self.string(1)?);
        let clusters = Graphemes::new(&filler);
        let size = Some(clusters.count()).filter(|size| *size > 0).ok_or_else(|| self.invalid(1, "some text"))?;
        self.cx.charge(missing / size + 2, filler.len())?;
        let fill = |count: usize| filler.repeat(count / size) + clusters.get(0..count % size);
        Ok(fill(before(missing)) + self.text + &fill(missing - before(missing)))
    }
}

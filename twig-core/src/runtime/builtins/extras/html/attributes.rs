//! `html_attr`, `html_attr_merge` and `html_attr_type`.

use std::borrow::Cow;

use super::super::arguments::choose;
use super::check_shallow;
use crate::runtime::builtins::json::json_encode;
use crate::runtime::value::Number;
use crate::runtime::{Array, Collector, Context, Key, Object, Scalar, Sink, Value, escape};
use crate::{Error, Result, Strategy};

/// How the items of an attribute are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Joining {
    Spaces,
    Commas,
    Style,
}

/// What `html_attr_type` gives.
#[derive(Debug)]
struct AttributeList {
    joining: Joining,
    items: Value,
}

impl Object for AttributeList {}

impl AttributeList {
    fn value(cx: &Context, joining: Joining, items: Value) -> Result<Value> {
        check_shallow(cx, &items, 2)?;
        Ok(Value::from_object(Self { joining, items }))
    }
}

/// The `html_attr_type` filter.
pub fn attr_type(cx: &Context, value: Scalar, kind: Scalar) -> Result<Value> {
    let kinds = [("sst", Joining::Spaces), ("cst", Joining::Commas), ("style", Joining::Style)];
    let joining = choose(cx, kind, "type of attribute", &kinds)?;
    let is_single = joining != Joining::Style && !value.is_null() && value.items().is_none();
    let items =
        if is_single { vec![value.kept(cx)?].into() } else { value.items_for("html_attr_type")?.into_owned().into() };
    AttributeList::value(cx, joining, items)
}

/// The `html_attr_merge` filter.
pub fn attr_merge(cx: &Context, value: Scalar, others: &[Scalar]) -> Result<Value> {
    merged(cx, "html_attr_merge", [&value].into_iter().chain(others)).map(Value::from)
}

fn merged<'a>(cx: &Context, name: &str, mappings: impl Iterator<Item = &'a Scalar<'a>>) -> Result<Array<Value>> {
    let mut all = Array::<Value>::new();
    // `condition ? {..}` gives an empty string.
    for mapping in mappings.filter(|mapping| mapping.is_true()) {
        let mapping = mapping.items_for(name)?;
        cx.work(mapping.len() + mapping.key_bytes() / 16)?;
        cx.charge(mapping.len(), size_of::<Value>() + size_of::<Key>())?;
        for (position, new) in mapping.values().iter().enumerate() {
            let key = mapping.owned_key_at(position);
            let value = match all.get(&key).filter(|old| !old.is_null()) {
                Some(old) => combined(cx, old, new)?.ok_or_else(|| cannot_merge(key.as_scalar(), old, new))?,
                None => new.clone(),
            };
            all.insert(key, value);
        }
    }
    Ok(all)
}

/// Two values of one attribute as one, if they go together: lists are joined, and a single value replaces another.
fn combined(cx: &Context, old: &Value, new: &Value) -> Result<Option<Value>> {
    let parts = |value: &Value| match value.as_object::<AttributeList>() {
        Some(list) => (Some(list.joining), Some(list.items.clone())),
        None => (None, value.as_scalar().items().map(|items| items.into_owned().into())),
    };
    Ok(match (parts(old), parts(new)) {
        ((_, None), (_, None)) => (!new.is_null()).then(|| new.clone()),
        ((first, Some(mut items)), (second, Some(more))) if first.is_none() || second.is_none() || first == second => {
            cx.work(items.values().len() + more.values().len())?;
            items.merge(more.as_scalar(), cx)?;
            Some(match first.or(second) {
                Some(joining) => AttributeList::value(cx, joining, items)?,
                None => items,
            })
        }
        _ => None,
    })
}

#[cold]
fn cannot_merge(name: Scalar, old: &Value, new: &Value) -> Error {
    let name: String = name.text(&Context::DEFAULT).unwrap_or_default().chars().take(40).collect();
    let (old, new) = (old.as_scalar().described(), new.as_scalar().described());
    Error::runtime(format!("cannot merge {old} and {new} for the attribute `{name}`"))
        .with_help("give both as lists of one type, or both as single values")
}

/// The `html_attr` function.
pub fn attr(out: &mut dyn Sink, cx: &Context, mappings: &[Scalar]) -> Result<()> {
    let mut separator = "";
    for (name, value) in merged(cx, "html_attr", mappings.iter())?.iter() {
        let name = name.text(cx)?;
        let Some(text) = attribute_text(cx, &name, value)? else { continue };
        if name.is_empty() {
            // A browser would take the value for further attributes.
            return Err(Error::runtime("the name of an attribute is empty"));
        }
        out.push(std::mem::replace(&mut separator, " "))?;
        for part in name.split_inclusive(RELAXED) {
            let plain = part.trim_end_matches(RELAXED);
            escape::write(out, plain, Strategy::HtmlAttr)?;
            out.push(&part[plain.len()..])?;
        }
        out.push("=\"")?;
        cx.scan(text.len())?;
        escape::write(out, &text, Strategy::Html)?;
        out.push("\"")?;
    }
    Ok(())
}

const RELAXED: [char; 4] = ['@', ':', '[', ']'];

/// The value of an attribute, unless it is left out.
fn attribute_text<'a>(cx: &Context, name: &str, value: &'a Value) -> Result<Option<Cow<'a, str>>> {
    if let Some(list) = value.as_object::<AttributeList>() {
        return joined(cx, list.joining, &*list.items.as_scalar().items_for("html_attr")?);
    }
    let (scalar, is_data) = (value.as_scalar(), name.starts_with("data-"));
    Ok(Some(match (scalar, scalar.items()) {
        (Scalar::Bool(on), _) if name.starts_with("aria-") || (on && is_data) => on.to_string().into(),
        (Scalar::Null | Scalar::Bool(false), _) => return Ok(None),
        (Scalar::Bool(true), _) => "".into(),
        (Scalar::Date(_), _) | (_, Some(_)) if is_data => {
            let json = json_encode(cx, scalar, Scalar::Int(0), Scalar::Int(512))?;
            json.as_str()
                .ok_or_else(|| Error::runtime("this `data-` attribute cannot be written as JSON"))?
                .to_owned()
                .into()
        }
        (_, Some(items)) => return joined(cx, if name == "style" { Joining::Style } else { Joining::Spaces }, &items),
        (_, None) => scalar.text(cx)?,
    }))
}

fn joined(cx: &Context, joining: Joining, items: &Array<Value>) -> Result<Option<Cow<'static, str>>> {
    cx.work(items.len())?;
    let (mut out, mut is_present, mut separator) = (Collector::new(cx, String::new()), false, "");
    for (key, item) in items.iter().map(|(key, item)| (key, item.as_scalar())) {
        match (joining, item) {
            (_, Scalar::Null | Scalar::Bool(false)) | (Joining::Style, Scalar::Bool(true) | Scalar::Text("")) => {
                continue;
            }
            (Joining::Style, Scalar::Array(inner)) if inner.is_empty() => continue,
            (_, Scalar::Bool(true)) => {}
            _ => {
                out.push(std::mem::replace(&mut separator, if joining == Joining::Commas { ", " } else { " " }))?;
                let text = item.text(cx)?;
                match (joining, key) {
                    (Joining::Style, Scalar::Text(property)) if Number::parse(property).is_none() => {
                        [property, ": ", &text, ";"].into_iter().try_for_each(|part| out.push(part))?;
                    }
                    (Joining::Style, _) => out.push(text.trim_matches([';', ' '])).and_then(|()| out.push(";"))?,
                    _ => out.push(&text)?,
                }
            }
        }
        is_present = true;
    }
    Ok(is_present.then(|| out.finish().trim_ascii().to_owned().into()))
}

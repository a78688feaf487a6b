//! Reads a dynamic value as an enum in serde's externally tagged form, for `match`.

use crate::runtime::value::{Repr, Text};
use crate::runtime::{Array, Context, Key, Scalar, Value};
use crate::{Error, Result};

/// A value that has the form of a variant: a string, or a mapping with one key.
#[derive(Clone, Copy)]
pub struct Tagged<'v> {
    name: &'v str,
    content: Option<&'v Value>,
    is_declared: bool,
}

impl<'v> Tagged<'v> {
    /// `value` as a variant, if it has that form.
    pub fn of(value: &'v Value) -> Option<Self> {
        let is_declared = |text: &Text| matches!(text, Text::Variant(_));
        let Some(array) = value.as_array() else {
            let is_declared = matches!(&value.0, Repr::Text(text) if is_declared(text));
            return Some(Self { name: value.as_str()?, content: None, is_declared });
        };
        let [content] = array.values() else { return None };
        let Scalar::Text(name) = array.key_at(0) else { return None };
        let is_declared = matches!(&array.owned_key_at(0), Key::Text(text) if is_declared(text));
        Some(Self { name, content: Some(content), is_declared })
    }

    /// Its name in the data.
    pub fn name(self) -> &'v str {
        self.name
    }

    /// Whether serde gave it as a variant. Otherwise it only looks like one, as all JSON does.
    pub fn is_declared(self) -> bool {
        self.is_declared
    }

    /// Whether it is the variant that Rust calls `name`.
    pub fn is(self, name: &str) -> bool {
        is_renaming(self.name, name)
    }

    /// What it holds: the one field of a newtype, or else a sequence or a mapping of the fields.
    pub fn content(self) -> Result<&'v Value> {
        self.content.ok_or_else(|| Error::runtime(format!("the variant `{}` holds no data", self.name)))
    }

    /// The fields of a tuple variant.
    pub fn items(self) -> Result<&'v [Value]> {
        let content = self.content()?;
        Ok(items(content).unwrap_or(std::slice::from_ref(content)))
    }

    /// [`Self::items`], for a pattern with `count` of them, and with `has_rest` a `..`.
    pub fn items_for(self, count: usize, has_rest: bool) -> Result<&'v [Value]> {
        let (values, name) = (self.items()?, self.name);
        match values.len() {
            own if own == count || own > count && has_rest => Ok(values),
            own => Err(Error::runtime(format!("the pattern has {count} fields, but the variant `{name}` has {own}"))),
        }
    }

    /// The field that Rust calls `name`.
    pub fn field(self, cx: &Context, name: &str) -> Result<&'v Value> {
        let fields = self.content()?.as_array();
        if let Some(value) = fields.and_then(|fields| fields.get_str(name)) {
            return Ok(value);
        }
        cx.work(fields.map_or(0, |fields| fields.len() + fields.key_bytes() / 16))?;
        let named = || {
            let entries = fields.into_iter().flat_map(|fields| fields.iter());
            entries.filter_map(|(key, value)| if let Scalar::Text(key) = key { Some((key, value)) } else { None })
        };
        named().find(|(key, _)| is_renaming(key, name)).map(|(_, value)| value).ok_or_else(|| {
            let error = Error::runtime(format!("the variant `{}` has no field `{name}`", self.name));
            error.suggesting(name, named().map(|(key, _)| key).take(1000))
        })
    }
}

/// `value`, if it is the variant that Rust calls `name`.
pub fn variant<'v>(cx: &Context, value: &'v Value, name: &str) -> Result<Option<Tagged<'v>>> {
    match Tagged::of(value).filter(|tagged| tagged.is(name)) {
        None => check_tagging(cx, value, name).map(|()| None),
        found => Ok(found),
    }
}

/// Whether serde made `array` of a variant with data that it or Rust calls `name`.
pub fn is_variant_called(array: &Array<Value>, name: &str) -> bool {
    let is_it = |own: &str| own == name || name.starts_with(char::is_uppercase) && is_renaming(own, name);
    array.len() == 1 && matches!(array.owned_key_at(0), Key::Text(Text::Variant(own)) if is_it(own))
}

/// Whether serde's `rename_all` could have made `written` of `name`.
fn is_renaming(written: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes().filter(|byte| !matches!(byte, b'_' | b'-')).map(|byte| byte.to_ascii_lowercase())
    }
    written.len() <= 2 * name.len() && letters(written).eq(letters(name))
}

/// The items of a tuple or a sequence. One that `filter` has left with gaps counts too.
pub fn items(value: &Value) -> Option<&[Value]> {
    value.as_array().filter(|array| array.key_bytes() == 0).map(|array| array.values())
}

/// Whether `value` fits the pattern `literal`. Unlike `==`, this never takes a string for a number.
pub fn is_literal(value: &Value, literal: Scalar) -> bool {
    match (value.as_scalar(), literal) {
        (Scalar::Bool(own), Scalar::Bool(wanted)) => own == wanted,
        (Scalar::Int(own), Scalar::Int(wanted)) => own == wanted,
        (_, Scalar::Int(wanted)) => value.as_f64() == Some(wanted as f64),
        (_, Scalar::Float(wanted)) => value.as_f64() == Some(wanted),
        (_, Scalar::Text(wanted)) => {
            Tagged::of(value).is_some_and(|own| own.name == wanted && (own.is_declared || own.content.is_none()))
        }
        _ => false,
    }
}

/// Refuses a mapping that names the variant in one of its values, which no pattern would ever fit.
fn check_tagging(cx: &Context, value: &Value, name: &str) -> Result<()> {
    let Some(mapping) = value.as_array().filter(|array| !array.is_list()) else { return Ok(()) };
    // `{"Pinned": "Draft"}` is one variant inside another, but `{"type": "Draft"}` is not.
    let is_tag_field = |key: &str| matches!(key, "type" | "kind" | "tag" | "t");
    if Tagged::of(value).is_some_and(|own| own.is_declared || !is_tag_field(own.name)) {
        return Ok(());
    }
    cx.work(mapping.len() * (1 + name.len() / 16))?;
    let names_it = |field: &Value| field.as_str().is_some_and(|text| is_renaming(text, name));
    if mapping.values().iter().any(names_it) { Err(not_tagged(value, name)) } else { Ok(()) }
}

/// The error for a value that may be the variant `name`, in a form that does not show it.
#[cold]
pub fn not_tagged(value: &Value, name: &str) -> Error {
    let found = value.as_scalar().described();
    Error::runtime(format!("cannot tell whether {found} is the variant `{name}`")).with_note(
        "`match` reads serde's default form of an enum, not that of `tag` or `untagged`, nor the text of `Display`",
    )
}

/// The error for a value that no arm fits.
#[cold]
pub fn no_arm(value: &Value) -> Error {
    let found = match (Tagged::of(value), value.as_scalar()) {
        (Some(tagged), _) => format!("`{}`", tagged.name.chars().take(60).collect::<String>()),
        (_, Scalar::Int(number)) => format!("`{number}`"),
        (_, Scalar::Bool(truth)) => format!("`{truth}`"),
        (_, other) => other.described().to_string(),
    };
    Error::runtime(format!("no arm of this `match` fits {found}")).with_help("add a `when` for it, or an `else`")
}

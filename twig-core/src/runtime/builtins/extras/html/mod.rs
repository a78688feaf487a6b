//! The html package.

mod attributes;
mod classes;

pub use attributes::{attr, attr_merge, attr_type};
pub use classes::{classes, cva};

use super::arguments::optional_items;
use crate::runtime::{Context, Scalar, Sink, Value, escape};
use crate::{Error, Result, Strategy};

/// The `data_uri` filter.
pub fn data_uri(out: &mut dyn Sink, cx: &Context, value: Scalar, mime: Scalar, parameters: Scalar) -> Result<()> {
    value.read(cx, |data| {
        let mime = if mime.is_null() { twig_extras::html::media_type(data).into() } else { mime.text(cx)? };
        out.push("data:")?;
        out.push(&mime)?;
        for (name, value) in optional_items(parameters, "data_uri")?.iter().flat_map(|all| all.iter()) {
            cx.work(1)?;
            out.push(";")?;
            name.write(out, cx)?;
            out.push("=")?;
            value.as_scalar().read(cx, |value| escape::write(out, value, Strategy::Url))?;
        }
        if mime.starts_with("text/") {
            out.push(",")?;
            return escape::write(out, data, Strategy::Url);
        }
        cx.charge(data.len(), 2)?;
        out.push(";base64,")?;
        out.push(&twig_extras::html::base64(data))
    })
}

/// Checks what one of this package's objects is about to keep: `levels` of arrays at most, and no object that keeps
/// more. A template could otherwise build a chain of them that overflows the stack when it is dropped.
fn check_shallow(cx: &Context, value: &Value, levels: usize) -> Result<()> {
    cx.work(1)?;
    match value.as_scalar() {
        Scalar::Array(items) if levels > 0 => {
            items.values().iter().try_for_each(|item| check_shallow(cx, item, levels - 1))
        }
        Scalar::Object(object) if object.text().is_some() => Ok(()),
        other @ (Scalar::Array(_) | Scalar::Object(_)) => {
            Err(Error::runtime(format!("cannot use {} as a class or as part of an attribute", other.described())))
        }
        _ => Ok(()),
    }
}

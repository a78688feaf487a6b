//! Reads arguments that several packages have.

use std::sync::Arc;

use crate::runtime::{Array, Context, Scalar, Value};
use crate::{Error, Result};

/// The one of `choices` that `value` names. A message calls them each a `noun`.
pub(super) fn choose<T: Copy>(cx: &Context, value: Scalar, noun: &str, choices: &[(&str, T)]) -> Result<T> {
    value.with_text(cx, |name| {
        choices.iter().find(|(other, _)| *other == name).map(|(_, choice)| *choice).ok_or_else(|| {
            let (shown, names): (String, Vec<_>) =
                (name.chars().take(40).collect(), choices.iter().map(|choice| choice.0).collect());
            let error = Error::runtime(format!("unknown {noun} `{shown}`")).suggesting(&shown, names.iter().copied());
            error.with_note(format!("it can be `{}`", names.join("`, `")))
        })
    })
}

/// The items of an argument of `name` that may be null, which has none.
pub(super) fn optional_items(value: Scalar, name: &str) -> Result<Option<Arc<Array<Value>>>> {
    if value.is_null() { Ok(None) } else { Ok(Some(value.items_for(name)?.into_owned())) }
}

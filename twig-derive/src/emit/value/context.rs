//! All the variables as one dynamic mapping, for `_context` and for the interpreter.

use quote::quote;
use twig_core::Span;

use super::{Builder, Scope, read_variable, to_stored};
use crate::emit::report::{Mode, in_mode};
use crate::emit::writer::{Code, block};

/// An `Array<Value>` of the variables. With `tolerant`, one that cannot be converted is an error only if it is used.
pub fn all_variables(cx: &mut Builder, scope: &Scope, tolerant: bool, span: Span) -> Code {
    let array = cx.writer.bind_mut(quote!(__rt::Array::<__rt::Value>::new()));
    add_variables(cx, &array, scope, scope, tolerant, span);
    array
}

/// Adds the variables of `layer`, one of those of `scope`, after the layers below it.
fn add_variables(cx: &mut Builder, array: &Code, scope: &Scope, layer: &Scope, tolerant: bool, span: Span) {
    let mut names = layer.names();
    if let Some((unlisted, below)) =
        layer.underlays().find_map(|underlay| Some((underlay.provider.names().err()?, &underlay.below)))
    {
        add_variables(cx, array, scope, below, tolerant, span);
        let mapping = in_mode(cx, Mode::Doubtful, |cx| to_stored(cx, unlisted.clone(), span));
        cx.attempt(quote!(__rt::add_variables(&mut #array, #mapping)), span);
        let below = below.names();
        names.retain(|name| !below.contains(name) || layer.get(name).is_some());
    }
    let mode = if tolerant { Mode::Doubtful } else { Mode::Certain };
    for name in names {
        let (statements, (scalar, defined)) = block(cx, |cx| {
            let (value, defined) = read_variable(cx, scope, &name, false, span);
            (in_mode(cx, mode, |cx| to_stored(cx, value, span)), defined.to_bool())
        });
        let name = &*name;
        let value = quote!((|| -> __rt::Result<_> {
            #statements
            let __value = #defined.then(|| __rt::Scalar::to_value(#scalar));
            __rt::Ok(__value)
        })());
        cx.attempt(quote!(__rt::add_variable(&mut #array, #name, #value, #tolerant)), span);
    }
}

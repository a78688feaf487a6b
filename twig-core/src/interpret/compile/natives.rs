//! Pointers to the built-ins' implementations, made from the table that declares them.

use crate::Result;
use crate::runtime::{Context, Scalar, Sink, Value, builtins};
use crate::vocabulary::{Builtin, with_builtins};

pub(crate) type ValueNative = fn(&Context, &[Scalar]) -> Result<Value>;
pub(crate) type TextNative = fn(&mut dyn Sink, &Context, &[Scalar]) -> Result<()>;

/// A built-in that takes all its arguments as one slice.
#[derive(Clone, Copy)]
pub(crate) enum Native {
    Value(ValueNative),
    Text(TextNative),
}

macro_rules! adapt {
    (Text, $function:path, ($($parameter:ident)*), ($($rest:ident)?)) => {
        Native::Text(|sink, cx, arguments| {
            let [$($parameter,)* $($rest @ ..)?] = arguments else { unreachable!("the analysis binds every parameter") };
            $function(sink, cx, $(*$parameter,)* $($rest)?)
        })
    };
    ($returns:ident, $function:path, ($($parameter:ident)*), ($($rest:ident)?)) => {
        Native::Value(|cx, arguments| {
            let [$($parameter,)* $($rest @ ..)?] = arguments else { unreachable!("the analysis binds every parameter") };
            $function(cx, $(*$parameter,)* $($rest)?).map(into_value!($returns))
        })
    };
}

macro_rules! into_value {
    (Number) => {
        Scalar::to_value
    };
    ($other:ident) => {
        Value::from
    };
}

macro_rules! native {
    (Special, $($ignored:tt)*) => {
        None
    };
    ($returns:ident, $parameters:tt, $rest:tt, ($module:ident::$function:ident), ()) => {
        Some(adapt!($returns, builtins::$module::$function, $parameters, $rest))
    };
    ($returns:ident, $parameters:tt, $rest:tt, $implementation:tt, ($feature:literal)) => {{
        #[cfg(feature = $feature)]
        let native = native!($returns, $parameters, $rest, $implementation, ());
        #[cfg(not(feature = $feature))]
        let native = None;
        native
    }};
}

macro_rules! natives {
    ($(
        $id:ident: $kind:ident $name:literal ($($parameter:ident $(= $default:literal)?),*) $([$rest:ident])?
        -> $returns:ident $(= $module:ident::$function:ident)?
        $(, safe [$($safe:literal),*])? $(, pre_escape $pre_escape:literal)? $(, feature $feature:literal)?;
    )*) => {
        /// The implementation of `builtin`, unless the interpreter carries it out itself or its feature is off.
        #[allow(irrefutable_let_patterns)]
        pub(crate) fn native(builtin: Builtin) -> Option<Native> {
            match builtin {
                $(Builtin::$id => native!($returns, ($($parameter)*), ($($rest)?), ($($module::$function)?), ($($feature)?)),)*
            }
        }
    };
}

with_builtins!(natives);

/// The operator `+`. The table's version gives a number, so it cannot give the union of two arrays.
pub(crate) fn plus(cx: &Context, operands: &[Scalar]) -> Result<Value> {
    match (operands[0], operands[1]) {
        (Scalar::Array(left), Scalar::Array(right)) => builtins::arithmetic::union(cx, left, right),
        (left, right) => builtins::arithmetic::add(cx, left, right).map(Scalar::to_value),
    }
}

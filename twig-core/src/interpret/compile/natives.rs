//! Pointers to the built-ins' implementations, made from the table that declares them.

use crate::Result;
use crate::runtime::{Context, Scalar, Sink, Value, builtins};
use crate::vocabulary::{Builtin, with_builtins};

pub(crate) type ValueNative = fn(&Context, &[Scalar]) -> Result<Value>;
pub(crate) type BoolNative = fn(&Context, &[Scalar]) -> Result<bool>;
pub(crate) type TextNative = fn(&mut dyn Sink, &Context, &[Scalar]) -> Result<()>;

/// A built-in that takes all its arguments as one slice.
#[derive(Clone, Copy)]
pub(crate) enum Native {
    Value(ValueNative),
    Bool(BoolNative),
    Text(TextNative),
}

/// Gives each parameter a variable of its own, as its name may be a keyword such as `type`.
macro_rules! call {
    ($function:path, $first:tt, $arguments:ident, ($next:ident $($others:ident)*), $rest:tt $($bound:ident)*) => {
        call!($function, $first, $arguments, ($($others)*), $rest $($bound)* argument)
    };
    ($function:path, ($($first:ident)*), $arguments:ident, (), ($($rest:ident)?) $($bound:ident)*) => {{
        let [$($bound,)* $($rest @ ..)?] = $arguments else { unreachable!("the analysis binds every parameter") };
        $function($($first,)* $(*$bound,)* $($rest)?)
    }};
}

macro_rules! adapt {
    (Text, $function:path, $parameters:tt, $rest:tt) => {
        Native::Text(|sink, cx, arguments| call!($function, (sink cx), arguments, $parameters, $rest))
    };
    (Bool, $function:path, $parameters:tt, $rest:tt) => {
        Native::Bool(|cx, arguments| call!($function, (cx), arguments, $parameters, $rest))
    };
    (Value, $function:path, $parameters:tt, $rest:tt) => {
        Native::Value(|cx, arguments| call!($function, (cx), arguments, $parameters, $rest))
    };
    ($number:ident, $function:path, $parameters:tt, $rest:tt) => {
        Native::Value(|cx, arguments| call!($function, (cx), arguments, $parameters, $rest).map(Value::from))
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
        // A built-in may have no parameter but its rest.
        #[allow(irrefutable_let_patterns, clippy::redundant_at_rest_pattern)]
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

//! Calling the user's own functions from the interpreter, whose arguments are all dynamic.

use std::borrow::Borrow;

use super::{ByDynDisplay, ByLeaf, ByStr, Dynamic, FromScalar, Lent, Made, Optional, Parameter, Slot};
use crate::runtime::typed::{Keep, Unable};
use crate::runtime::{Context, Value};
use crate::{Error, Result};

/// The type of a parameter beyond a function's last.
pub struct Absent;

/// A function with up to six parameters. `All` is their types, filled up with [`Absent`].
pub trait Signature<Marker, All> {
    /// What it returns.
    type Output;
    /// How many parameters it has.
    const ARITY: usize;

    /// Calls it.
    fn invoke(&self, arguments: All) -> Self::Output;
}

macro_rules! signatures {
    ($($arity:literal: ($($t:ident $argument:ident),*) [$($absent:ty),*];)+) => {$(
        impl<Function: Fn($($t),*) -> R, R, $($t),*> Signature<[R; $arity], ($($t,)* $($absent,)*)> for Function {
            type Output = R;
            const ARITY: usize = $arity;

            fn invoke(&self, ($($argument,)* ..): ($($t,)* $($absent,)*)) -> R {
                self($($argument),*)
            }
        }
    )+};
}

signatures! {
    0: () [Absent, Absent, Absent, Absent, Absent, Absent];
    1: (A a) [Absent, Absent, Absent, Absent, Absent];
    2: (A a, B b) [Absent, Absent, Absent, Absent];
    3: (A a, B b, C c) [Absent, Absent, Absent];
    4: (A a, B b, C c, D d) [Absent, Absent];
    5: (A a, B b, C c, D d, E e) [Absent];
    6: (A a, B b, C c, D d, E e, F f) [];
}

type Parameters<A, B, C, D, E, F> =
    (Parameter<A>, Parameter<B>, Parameter<C>, Parameter<D>, Parameter<E>, Parameter<F>);

/// The parameters of `function`, if it has as many as there are `arguments`.
pub fn parameters<Function: Signature<Marker, (A, B, C, D, E, F)>, Marker, A, B, C, D, E, F>(
    _function: &Function,
    arguments: &[Value],
) -> Result<Parameters<A, B, C, D, E, F>> {
    let (wanted, given) = (Function::ARITY, arguments.len());
    if wanted != given {
        return Err(Error::runtime(format!("this function takes {wanted} arguments, but is given {given}")));
    }
    Ok((Parameter::NEW, Parameter::NEW, Parameter::NEW, Parameter::NEW, Parameter::NEW, Parameter::NEW))
}

/// Makes a `P` of a dynamic value.
pub trait Receive<'a, P: ?Sized> {
    /// What has to be stored to have a `P`.
    type Stored;

    /// The argument.
    fn receive(self, value: &'a Value, home: &'a Slot<Self::Stored>) -> Result<P>
    where
        P: Sized;
}

macro_rules! receptions {
    ($(
        [$($generics:tt)*] $way:ty => $parameter:ty, $stored:ty, |$value:pat_param, $home:pat_param| $body:expr;
    )+) => {$(
        impl<'a, $($generics)*> Receive<'a, $parameter> for $way {
            type Stored = $stored;

            fn receive(self, $value: &'a Value, $home: &'a Slot<$stored>) -> Result<$parameter> {
                $body
            }
        }
    )+};
}

fn made<P: FromScalar<Dynamic>>(value: &Value) -> Result<P> {
    P::from_scalar(value.as_scalar(), &Context::DEFAULT)
}

receptions! {
    [] ByStr => &'a str, String, |value, home| Ok(home.keep(made(value)?));
    [] super::ByDefault => Absent, (), |_, _| Ok(Absent);
    [P: FromScalar<Dynamic>] Made<ByLeaf> => P, (), |value, _| made(value);
    [P: ToOwned<Owned: FromScalar<Dynamic>> + ?Sized] Lent<Made<ByLeaf>> => &'a P, P::Owned, |value, home| {
        Ok(Borrow::<P>::borrow(home.keep(made(value)?)))
    };
    [] Optional<ByStr> => Option<&'a str>, Option<String>, |value, home| Ok(home.keep(made(value)?).as_deref());
    [] ByDynDisplay => &'a (dyn std::fmt::Display + 'a), String, |value, home| Ok(home.keep(made(value)?));
    [P] Unable => P, (), |_, _| {
        let message = format!("the interpreter cannot make a `{}` for this function", std::any::type_name::<P>());
        Err(Error::runtime(message).with_help("only a compiled template can call it: after an edit, rebuild"))
    };
}

ladder! {
    /// How a dynamic value reaches a parameter. A generic parameter is still open here, and becomes a `&str`.
    receiving<P>(&Parameter<P>): Receive<'p, P> =
        ByStr, super::ByDefault, Made<ByLeaf>, Lent<Made<ByLeaf>>, Optional<ByStr>, ByDynDisplay, Unable
}

/// A `fn(&[Value]) -> Result<Value>` that calls the function at `$path`.
#[doc(hidden)]
#[macro_export]
macro_rules! __twig_implementation {
    ($path:expr) => {
        $crate::__twig_implementation!($path, 0 1 2 3 4 5)
    };
    ($path:expr, $($n:tt)+) => {
        |arguments: &[$crate::runtime::Value]| -> $crate::Result<$crate::runtime::Value> {
            use $crate::runtime::typed as rt;
            let (function, null) = ($path, $crate::runtime::Value::NULL);
            let homes = ($({ let _ = $n; rt::Slot::NEW },)+);
            let parameters = rt::parameters(&function, arguments)?;
            let received = ($(
                rt::Receive::receive(
                    rt::receiving(&parameters.$n).twig_way(),
                    arguments.get($n).unwrap_or(&null),
                    &homes.$n,
                )?,
            )+);
            // This ties each argument's type to its parameter's.
            let received = if false { ($(parameters.$n.placeholder(),)+) } else { received };
            $crate::__twig_value!(rt::Signature::invoke(&function, received))
        }
    };
}

/// What a call returned, as a `Result<Value>`.
#[doc(hidden)]
#[macro_export]
macro_rules! __twig_value {
    ($returned:expr) => {{
        use $crate::runtime::typed as rt;
        let returned = $returned;
        let way = rt::settling(&returned).twig_way();
        let settled = rt::Settle::settle(way, returned)?;
        let core = rt::Peel::peel(rt::peeling(rt::Ref::To(&settled)).twig_way(), rt::Ref::To(&settled));
        let (home, cx) = (rt::Slot::NEW, $crate::runtime::Context::DEFAULT);
        let value = rt::Convert::to_scalar(rt::storing(core).twig_way(), core, &home, &cx)?.to_value();
        $crate::Result::Ok(value)
    }};
}

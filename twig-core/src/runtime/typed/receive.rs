//! Calling the user's own functions from the interpreter, whose arguments are all dynamic.

use std::fmt::Display;

use super::argument::{passes, short_name};
use super::{ByDefault, ByLeaf, Dynamic, Keep, Made, Optional, Parameter, Pass, Ref, owned};
use crate::runtime::{Context, Value};
use crate::{Error, Result};

/// The type of a parameter beyond a function's last.
pub struct Absent;

/// A function with up to eight parameters. `All` is their types, filled up with [`Absent`].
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
    0: () [Absent, Absent, Absent, Absent, Absent, Absent, Absent, Absent];
    1: (A a) [Absent, Absent, Absent, Absent, Absent, Absent, Absent];
    2: (A a, B b) [Absent, Absent, Absent, Absent, Absent, Absent];
    3: (A a, B b, C c) [Absent, Absent, Absent, Absent, Absent];
    4: (A a, B b, C c, D d) [Absent, Absent, Absent, Absent];
    5: (A a, B b, C c, D d, E e) [Absent, Absent, Absent];
    6: (A a, B b, C c, D d, E e, F f) [Absent, Absent];
    7: (A a, B b, C c, D d, E e, F f, G g) [Absent];
    8: (A a, B b, C c, D d, E e, F f, G g, H h) [];
}

type Parameters<A, B, C, D, E, F, G, H> =
    (Parameter<A>, Parameter<B>, Parameter<C>, Parameter<D>, Parameter<E>, Parameter<F>, Parameter<G>, Parameter<H>);

/// The parameters of `function`, unless it has fewer than the `given` arguments.
#[allow(clippy::type_complexity)]
pub fn parameters<Function: Signature<Marker, (A, B, C, D, E, F, G, H)>, Marker, A, B, C, D, E, F, G, H>(
    _function: &Function,
    given: usize,
) -> Result<Parameters<A, B, C, D, E, F, G, H>> {
    if given > Function::ARITY {
        return Err(Error::runtime("this call has too many arguments"));
    }
    use Parameter as P;
    Ok((P::NEW, P::NEW, P::NEW, P::NEW, P::NEW, P::NEW, P::NEW, P::NEW))
}

ways! {
    /// The parameter is a `&str`.
    ByText;
    /// The parameter is a `&dyn Display`.
    ByPrinting;
    /// The parameter is beyond the last.
    ByAbsence;
    /// The parameter is an `Option`.
    ByOmission;
    /// Only a compiled template has a value for the parameter.
    Uncallable;
}

passes! {
    [] ByText: Value => &'a str, String, |_, value, home, cx| Ok(home.keep(owned::<ByLeaf, _, Dynamic, _>(value, cx)?));
    [] ByPrinting: Value => &'a (dyn Display + 'a), String, |_, value, home, cx| {
        Ok(home.keep(owned::<ByLeaf, _, Dynamic, _>(value, cx)?))
    };
    [] ByAbsence: Value => Absent, (), |_, _, _, _| Ok(Absent);
    [P] Uncallable: Value => P, (), |_, _, _, _| Err(uncallable(&short_name::<P>()));
}

/// The error for a function that has a parameter of the type `parameter`, which no dynamic value can be.
#[cold]
pub fn uncallable(parameter: &str) -> Error {
    Error::runtime(format!("the interpreter cannot make a `{parameter}` for this function"))
        .with_help("only a compiled template can call it: after an edit, rebuild")
}

ladder! {
    /// How a dynamic value reaches a parameter. A generic parameter is still open here, and becomes a `&str`.
    receiving<P>(&Parameter<P>): Pass<'p, P, Value> =
        ByText, ByAbsence, Optional<ByText>, Made<ByLeaf>, ByPrinting, Optional<ByPrinting>, Optional<Uncallable>,
        Uncallable
}

/// Whether a call may end before a parameter of the type `P`.
pub trait Omit<P: ?Sized> {
    /// Whether it may.
    const IS_OPTIONAL: bool;
}

impl<P> Omit<Option<P>> for ByOmission {
    const IS_OPTIONAL: bool = true;
}

impl Omit<Absent> for ByAbsence {
    const IS_OPTIONAL: bool = true;
}

impl<P: ?Sized> Omit<P> for ByDefault {
    const IS_OPTIONAL: bool = false;
}

ladder! {
    /// Whether a parameter needs an argument. It is asked after `receiving`, when none is open.
    omitting<P>(&Parameter<P>): Omit<P> = ByAbsence, ByOmission, ByDefault
}

/// The argument for `parameter`, which is null if it is left out.
pub fn received<'a, Way: Omit<P>, P>(
    _way: Way,
    _parameter: &Parameter<P>,
    argument: Option<&'a Value>,
) -> Result<Ref<'a, Value>> {
    match argument {
        Some(argument) => Ok(Ref::Other(argument.as_scalar())),
        None if Way::IS_OPTIONAL => Ok(Ref::NULL),
        None => Err(Error::runtime("this call has too few arguments")),
    }
}

//! Printing dates and numbers in formats that are known while compiling.
//!
//! A format is a type, so its code is made once for all the pages of a crate. Nothing here is escaped: the derive
//! takes this way only where the format has nothing to escape.

use std::marker::PhantomData;

use super::{Convert, Held, Ref, Slot};
use crate::Result;
use crate::runtime::builtins::{dates, numbers};
use crate::runtime::date::Clock;
use crate::runtime::output::{Cursor, Room};
use crate::runtime::{Context, Scalar, Sink};

/// A format of the `date` filter.
pub trait DateFormat {
    /// Prints `clock`, unless the format needs more than that.
    fn write(clock: &Clock, room: &mut Room) -> Option<()>;
}

/// One character of a [`DateFormat`], and the rest: `Y-m` is `Letter<'Y', Letter<'-', Letter<'m'>>>`.
pub struct Letter<const LETTER: char, Rest = ()>(PhantomData<Rest>);

impl DateFormat for () {
    #[inline(always)]
    fn write(_: &Clock, _: &mut Room) -> Option<()> {
        Some(())
    }
}

impl<const LETTER: char, Rest: DateFormat> DateFormat for Letter<LETTER, Rest> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(clock: &Clock, room: &mut Room) -> Option<()> {
        clock.print(LETTER, room)?;
        Rest::write(clock, room)
    }
}

/// The `date` filter in the default zone. `F` spells `format`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn print_date<F: DateFormat, Way: Convert<T>, T: ?Sized>(
    way: Way,
    w: &mut Cursor,
    cx: &Context,
    value: Ref<'_, T>,
    format: &Scalar,
) -> Result<()> {
    if let Ref::To(value) = value
        && let Some(clock) = Way::clock(value, cx)
        && w.compose(move |room| F::write(&clock, room)).is_some()
    {
        return Ok(());
    }
    w.write_with(None, |out| any_date(way, out, cx, value, format))
}

#[cold]
#[inline(never)]
fn any_date<T: ?Sized>(
    way: impl Convert<T>,
    out: &mut dyn Sink,
    cx: &Context,
    value: Ref<T>,
    format: &Scalar,
) -> Result<()> {
    let home = Slot::<Held>::NEW;
    dates::format(out, cx, way.to_scalar(value, &home, cx)?, *format, Scalar::Null)
}

/// The `number_format` filter, with up to three decimals. A mark of `\0` stands for none.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn print_decimal<const DECIMALS: usize, const POINT: char, const SEPARATOR: char>(
    w: &mut Cursor,
    cx: &Context,
    value: Scalar,
) -> Result<()> {
    let usual = move |room: &mut Room| {
        numbers::compose::<DECIMALS>(room, value, mark(POINT, &mut [0; 4]), mark(SEPARATOR, &mut [0; 4]))
    };
    match w.compose(usual) {
        Some(()) => Ok(()),
        None => w.write_with(None, |out| any_decimal(out, cx, value, DECIMALS, POINT, SEPARATOR)),
    }
}

#[inline(always)]
fn mark(mark: char, bytes: &mut [u8; 4]) -> &str {
    if mark == '\0' { "" } else { mark.encode_utf8(bytes) }
}

#[cold]
fn any_decimal(
    out: &mut dyn Sink,
    cx: &Context,
    value: Scalar,
    decimals: usize,
    point: char,
    separator: char,
) -> Result<()> {
    let [first, second] = &mut [[0; 4]; 2];
    let (point, separator) = (Scalar::Text(mark(point, first)), Scalar::Text(mark(separator, second)));
    numbers::number_format(out, cx, value, Scalar::Int(decimals as i64), point, separator)
}

//! Printing a value between two runs of template text.

use std::fmt::Display;
use std::ops::Deref;

use super::{
    Behind, ByAsRef, ByDisplay, ByLeaf, ByTarget, ByTemplate, Held, Leaf, Ref, Slot, Template, Unable, display_failed,
    lacks,
};
use crate::runtime::output::Cursor;
use crate::runtime::{Context, SafeFor, Scalar, Value, escape};
use crate::{Result, Strategy};

/// How a printed value is escaped.
#[derive(Clone, Copy)]
pub enum Escaping {
    /// Not at all.
    Raw,
    /// Unless it is markup that is safe for the strategy.
    Auto(Strategy),
    /// Even if it is markup.
    Forced(Strategy),
    /// For HTML, and markup keeps only its character references.
    Inert,
}

impl Escaping {
    #[inline]
    fn of_text(self) -> Option<Strategy> {
        match self {
            Self::Raw => None,
            Self::Auto(strategy) | Self::Forced(strategy) => Some(strategy),
            Self::Inert => Some(Strategy::Html),
        }
    }

    #[inline]
    fn of_markup(self, safe: SafeFor) -> Option<Strategy> {
        match self {
            Self::Auto(strategy) if safe.covers(strategy) => None,
            _ => self.of_text(),
        }
    }
}

/// Prints a string.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn print_text(w: &mut Cursor, before: &str, text: &str, after: &str, strategy: Option<Strategy>) {
    if let Some(Strategy::Html) = strategy {
        return w.html_between(before, text, after);
    }
    w.text(before);
    match strategy {
        Some(strategy) => w.escaped(text, strategy),
        None => w.text(text),
    }
    w.text(after);
}

/// Prints a number or a boolean, which no strategy changes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn print_number(w: &mut Cursor, before: &str, number: Scalar, after: &str) {
    if let Scalar::Int(number) = number {
        return w.int_between(before, number, after);
    }
    w.text(before);
    match number {
        Scalar::UInt(number) => w.uint(number),
        Scalar::Float(number) => w.float(number),
        Scalar::Bool(true) => w.text("1"),
        _ => {}
    }
    w.text(after);
}

/// Prints any dynamic value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn print_scalar(w: &mut Cursor, before: &str, value: Scalar, after: &str, escaping: Escaping) -> Result<()> {
    match value {
        Scalar::Text(text) => print_text(w, before, text, after, escaping.of_text()),
        Scalar::Markup(text, safe) if matches!(escaping, Escaping::Inert) && safe.covers(Strategy::Html) => {
            return super::print_inert(w, before, text, after);
        }
        Scalar::Markup(text, safe) => print_text(w, before, text, after, escaping.of_markup(safe)),
        Scalar::Null | Scalar::Bool(_) | Scalar::Int(_) | Scalar::UInt(_) | Scalar::Float(_) => {
            print_number(w, before, value, after);
        }
        Scalar::Array(_) | Scalar::Date(_) | Scalar::Object(_) => {
            w.text(before);
            value.write(&mut w.sink(escaping.of_text()), &Context::DEFAULT)?;
            w.resume();
            w.text(after);
        }
    }
    Ok(())
}

/// Prints a `T`.
pub trait Print<T: ?Sized>: Sized {
    /// Prints a value.
    fn write(w: &mut Cursor, before: &str, value: &T, after: &str, escaping: Escaping) -> Result<()>;

    /// Prints a handle.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn print(self, w: &mut Cursor, before: &str, value: Ref<'_, T>, after: &str, escaping: Escaping) -> Result<()> {
        match value {
            Ref::To(value) => Self::write(w, before, value, after, escaping),
            Ref::Other(other) => print_scalar(w, before, other, after, escaping),
        }
    }
}

impl<T: Leaf + ?Sized> Print<T> for ByLeaf {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(w: &mut Cursor, before: &str, value: &T, after: &str, escaping: Escaping) -> Result<()> {
        let home = Slot::<Held>::NEW;
        print_scalar(w, before, value.scalar(&home), after, escaping)
    }
}

impl<T: Template + ?Sized> Print<T> for ByTemplate {
    #[inline]
    fn write(w: &mut Cursor, before: &str, value: &T, after: &str, escaping: Escaping) -> Result<()> {
        // A plain-text template has escaped nothing, so in an HTML page its output is text like any other.
        let own = value.twig_about().strategy;
        let strategy = own.map_or(escaping.of_text(), |own| escaping.of_markup(SafeFor::Only(own)));
        if strategy.is_some() {
            let output = value.render()?;
            let output = own.map_or(Scalar::Text(&output), |own| Scalar::Markup(&output, SafeFor::Only(own)));
            print_scalar(w, before, output, after, escaping)?;
        } else {
            w.text(before);
            super::template::enter(value, &mut w.nested(), None)?;
            w.resume();
            w.text(after);
        }
        Ok(())
    }
}

impl<T: Display + ?Sized> Print<T> for ByDisplay {
    #[inline]
    fn write(w: &mut Cursor, before: &str, value: &T, after: &str, escaping: Escaping) -> Result<()> {
        w.text(before);
        w.display(&value, escaping.of_text()).map_err(|_| display_failed())?;
        w.text(after);
        Ok(())
    }
}

impl<T: AsRef<str> + ?Sized> Print<T> for ByAsRef {
    #[inline]
    fn write(w: &mut Cursor, before: &str, value: &T, after: &str, escaping: Escaping) -> Result<()> {
        print_text(w, before, value.as_ref(), after, escaping.of_text());
        Ok(())
    }
}

impl<T: Deref + ?Sized, Way: Print<T::Target>> Print<T> for Behind<Way> {
    #[inline]
    fn write(w: &mut Cursor, before: &str, value: &T, after: &str, escaping: Escaping) -> Result<()> {
        Way::write(w, before, value, after, escaping)
    }
}

impl<T: ?Sized> Print<T> for Unable {
    fn write(_: &mut Cursor, _: &str, _: &T, _: &str, _: Escaping) -> Result<()> {
        Err(lacks::<T>("`Display`"))
    }
}

ladder! {
    /// How a value is printed.
    printing<T>(Ref<'_, T>): Print<T> = ByLeaf, ByTemplate, ByDisplay, ByAsRef, super::ByCollection,
        ByTarget, Behind<ByTarget>, Unable
}

/// Captured output as a value: markup, or the empty string, which unlike markup is false.
pub fn markup(output: String) -> Value {
    Value::printed(output, SafeFor::All)
}

/// [`markup`], borrowed.
#[inline]
pub fn captured(output: &str) -> Scalar<'_> {
    if output.is_empty() { Scalar::Text("") } else { Scalar::Markup(output, SafeFor::All) }
}

/// A value escaped for further use rather than for printing.
pub fn escaped<'a>(
    cx: &Context,
    value: Scalar<'a>,
    strategy: Strategy,
    forced: bool,
    home: &'a impl super::Keep<Held>,
) -> Result<Scalar<'a>> {
    Ok(escape::value(cx, value, strategy, forced)?.map_or(value, |text| Held::Text(text).kept(home)))
}

/// The text that a user's escaper is to be given, or `None` if `value` passes unchanged.
pub fn escapable<'a>(cx: &Context, value: Scalar<'a>, forced: bool) -> Result<Option<std::borrow::Cow<'a, str>>> {
    value.needs_escaping(None, forced).then(|| value.text(cx)).transpose()
}

//! The four ways to run a template: to a new string, onto a string, into a writer, and through a formatter.

use std::cell::Cell;
use std::{fmt, io, mem};

use super::buffer::SLACK;
use super::hint::ORDINARY;
use super::{Buffer, Output, SizeHint};
use crate::Result;

thread_local! {
    /// The string that `display` last used. It is taken while in use, so a nested render gets one of its own.
    static SPARE: Cell<String> = const { Cell::new(String::new()) };
}

/// Renders to a new string, with one allocation once `hint` has learnt the size.
#[inline]
pub fn render(hint: &SizeHint, template: impl FnOnce(&mut Output<'_>) -> Result<()>) -> Result<String> {
    let expected = hint.expected();
    // A large guess is left to the buffer's own growth, where a failed allocation is an error.
    let room = if expected <= ORDINARY { expected + SLACK } else { 0 };
    let mut buffer = Buffer::new(String::with_capacity(room), expected);
    run(hint, &mut buffer, template)?;
    buffer.trim();
    Ok(buffer.take_string())
}

/// Renders onto the end of `text`, allocating only if the page does not fit. An error or a panic leaves the text as
/// it was.
#[inline]
pub fn render_into(
    hint: &SizeHint,
    text: &mut String,
    template: impl FnOnce(&mut Output<'_>) -> Result<()>,
) -> Result<()> {
    let mut loan = Loan { buffer: Buffer::new(mem::take(text), hint.expected()), owner: text, keep: false };
    run(hint, &mut loan.buffer, template)?;
    loan.keep = true;
    Ok(())
}

/// Renders into `writer` in bounded memory. After an error, the writer may have had the first part of the page.
#[inline]
pub fn write_into(writer: &mut dyn io::Write, template: impl FnOnce(&mut Output<'_>) -> Result<()>) -> Result<()> {
    let mut template = Some(template);
    Buffer::streaming(writer, &mut |buffer| template.take().map_or(Ok(()), |run| run(&mut Output::borrowing(buffer))))
}

/// Renders the whole page and hands it to `formatter` at once. The outer error is the template's.
#[inline]
pub fn display(
    hint: &SizeHint,
    formatter: &mut fmt::Formatter<'_>,
    template: impl FnOnce(&mut Output<'_>) -> Result<()>,
) -> Result<fmt::Result> {
    let mut buffer = Buffer::new(take_spare(), hint.expected());
    run(hint, &mut buffer, template)?;
    Ok(hand_over(buffer.take_string(), formatter))
}

#[inline(always)]
fn run(hint: &SizeHint, buffer: &mut Buffer, template: impl FnOnce(&mut Output<'_>) -> Result<()>) -> Result<()> {
    let result = template(&mut Output::borrowing(buffer));
    buffer.outcome(result)?;
    hint.learn(buffer.written());
    Ok(())
}

#[inline]
fn take_spare() -> String {
    SPARE.try_with(Cell::take).unwrap_or_default()
}

#[inline]
fn hand_over(mut text: String, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let result = formatter.pad(&text);
    if text.capacity() <= ORDINARY {
        text.clear();
        // This fails only while the thread ends, when there is nothing to keep it for.
        let _ = SPARE.try_with(|spare| spare.set(text));
    }
    result
}

/// A caller's string while a render has it.
struct Loan<'a> {
    buffer: Buffer,
    owner: &'a mut String,
    keep: bool,
}

impl Drop for Loan<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.keep {
            self.buffer.roll_back();
        }
        *self.owner = self.buffer.take_string();
    }
}

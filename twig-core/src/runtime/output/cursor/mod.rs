//! The fast path: writes that compare two pointers and copy.
//!
//! The pointers stay in registers only while nothing takes the cursor's address. So every method is inlined, and what
//! is not inlined takes the window by value and returns the new one.

mod once;

use std::hint::select_unpredictable;
use std::{fmt, mem, ptr};

use super::buffer::{Buffer, Window};
use super::{Output, Room, Writer, digits, room};
use crate::runtime::escape::{self, html};
use crate::runtime::{Sink, value};
use crate::{Result, Strategy};

/// A run of writes to an [`Output`].
pub struct Cursor<'a> {
    /// Closed, or the buffer's latest window, moved on over what has been written.
    window: Window,
    buffer: &'a mut Buffer,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn new(buffer: &'a mut Buffer) -> Self {
        Self { window: buffer.open(), buffer }
    }

    /// Writes `text` as it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&mut self, text: &str) {
        // SAFETY: the first branch has room for the text, and the second hands over this cursor's own window.
        unsafe {
            if text.len() <= self.window.room() {
                self.window.next = put(self.window.next, text);
            } else {
                let next = self.leave().next;
                self.window = text_without_room(self.buffer, next, text);
            }
        }
    }

    /// As [`text`](Self::text), where the length is no constant. A short text costs no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn string(&mut self, text: &str) {
        if text.len() > self.window.room() {
            return self.text(text);
        }
        // SAFETY: there is room for the text.
        self.window.next = unsafe { html::copy(text, self.window.next) };
    }

    /// Writes the first or the second of two short constants between two texts. Both are stored, the other beyond the
    /// end, so that there is no branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn either_between(&mut self, before: &str, is_first: bool, [first, second]: [&str; 2], after: &str) {
        let longest = first.len().max(second.len());
        let needed = (2 * longest).saturating_add(before.len() + after.len());
        // SAFETY: the first branch has room for the longer text twice, and the second hands over this cursor's window.
        unsafe {
            if needed <= self.window.room() {
                let next = put(self.window.next, before);
                put(select_unpredictable(is_first, next, next.add(longest)), first);
                put(select_unpredictable(is_first, next.add(longest), next), second);
                self.window.next = put(next.add(select_unpredictable(is_first, first.len(), second.len())), after);
            } else {
                let next = self.leave().next;
                self.window =
                    texts_without_room(self.buffer, next, before, if is_first { first } else { second }, after);
            }
        }
    }

    /// Writes `text`, escaped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn escaped(&mut self, text: &str, strategy: Strategy) {
        if let Strategy::Html = strategy {
            return self.html_between("", text, "");
        }
        let next = self.leave().next;
        // SAFETY: this is the cursor's own window.
        self.window = unsafe { escape_other(self.buffer, next, text, strategy) };
    }

    /// Writes `text` escaped for HTML between two texts, with one check for room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn html_between(&mut self, before: &str, text: &str, after: &str) {
        let needed = html::room_for(text.len()).saturating_add(before.len().saturating_add(after.len()));
        // SAFETY: the first branch has room for all three, and the second hands over this cursor's own window.
        unsafe {
            if needed <= self.window.room() {
                self.window.next = put(html::escape(text, put(self.window.next, before)), after);
            } else {
                let next = self.leave().next;
                self.window = html_without_room(self.buffer, next, before, text, after);
            }
        }
    }

    /// Lets `write` put a short text together in place. Nothing is written if it gives up or there is no room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compose(&mut self, write: impl FnOnce(&mut Room<'_>) -> Option<()>) -> Option<()> {
        if self.window.room() < room::SIZE {
            return None;
        }
        // SAFETY: the window has the room, of which `fill` uses no more than its size, for whole characters.
        self.window.next = unsafe { self.window.next.add(Room::fill(self.window.next, write)?) };
        Some(())
    }

    /// Writes an integer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int(&mut self, value: i64) {
        self.int_between("", value, "");
    }

    /// Writes an integer between two texts, with one check for room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int_between(&mut self, before: &str, value: i64, after: &str) {
        // SAFETY: the first branch has room for all three, and the second hands over this cursor's own window.
        unsafe {
            if before.len().saturating_add(after.len()).saturating_add(digits::ROOM) <= self.window.room() {
                self.window.next = put(digits::signed(put(self.window.next, before), value), after);
            } else {
                let next = self.leave().next;
                self.window = int_without_room(self.buffer, next, before, value, after);
            }
        }
    }

    /// Writes an unsigned integer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn uint(&mut self, value: u64) {
        self.uint_between("", value, "");
    }

    /// Writes an unsigned integer between two texts, with one check for room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn uint_between(&mut self, before: &str, value: u64, after: &str) {
        // SAFETY: the first branch has room for all three, and the second hands over this cursor's own window.
        unsafe {
            if before.len().saturating_add(after.len()).saturating_add(digits::ROOM) <= self.window.room() {
                self.window.next = put(digits::unsigned(put(self.window.next, before), value), after);
            } else {
                let next = self.leave().next;
                self.window = uint_without_room(self.buffer, next, before, value, after);
            }
        }
    }

    /// Writes a float as PHP prints it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(&mut self, value: f64) {
        append_float(self.pause(), value);
        self.resume();
    }

    /// Writes what `value` displays, escaped if there is a strategy.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn display(&mut self, value: &dyn fmt::Display, strategy: Option<Strategy>) -> fmt::Result {
        let result = self.sink(strategy).display(value);
        self.resume();
        result
    }

    /// Lets `write` print through a sink that escapes if there is a strategy.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_with<T>(
        &mut self,
        strategy: Option<Strategy>,
        write: impl FnOnce(&mut dyn Sink) -> Result<T>,
    ) -> Result<T> {
        let result = write(&mut self.sink(strategy));
        self.resume();
        result
    }

    /// A sink that escapes if there is a strategy. Follow it with [`resume`](Self::resume).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sink(&mut self, strategy: Option<Strategy>) -> Writer<'_> {
        Writer::new(self.pause(), strategy)
    }

    /// The output, for another template to write to. Follow it with [`resume`](Self::resume).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nested(&mut self) -> Output<'_> {
        Output::borrowing(self.pause())
    }

    /// Picks up after [`sink`](Self::sink) or [`nested`](Self::nested). Without it the next write is slower, but
    /// still right. A guard that did this on drop would hold the cursor's address.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resume(&mut self) {
        self.window = self.pause().open();
    }

    /// Sends on what a stream holds, and flushes its writer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn flush(&mut self) {
        self.pause().flush();
        self.resume();
    }

    /// Whether the writer broke or the output grew too large. Rendering may as well stop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn failed(&self) -> bool {
        self.buffer.failed()
    }

    /// Gives up the window, so that a panic while the buffer is in other hands cannot close a stale one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave(&mut self) -> Window {
        mem::replace(&mut self.window, Window::CLOSED)
    }

    /// Brings the buffer up to date and gives up the window, so that the buffer can be used directly.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pause(&mut self) -> &mut Buffer {
        let window = self.leave();
        // SAFETY: this is what the `window` field promises.
        unsafe { self.buffer.close(window.next) };
        self.buffer
    }
}

impl Drop for Cursor<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        self.pause();
    }
}

/// # Safety
/// There is room for `text` at `next`.
#[inline(always)]
unsafe fn put(next: *mut u8, text: &str) -> *mut u8 {
    // SAFETY: the caller has checked the room, and no string can borrow a buffer's free part.
    unsafe {
        ptr::copy_nonoverlapping(text.as_ptr(), next, text.len());
        next.add(text.len())
    }
}

/// Lets `write` use the buffer directly, and returns the window after it.
///
/// # Safety
/// As for [`Buffer::close`]. The same goes for each function below that takes `next` or a window.
#[inline(always)]
unsafe fn detour(buffer: &mut Buffer, next: *mut u8, write: impl FnOnce(&mut Buffer)) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { buffer.close(next) };
    write(buffer);
    buffer.open()
}

#[cold]
#[inline(never)]
unsafe fn text_without_room(buffer: &mut Buffer, next: *mut u8, text: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { detour(buffer, next, |buffer| buffer.append(text)) }
}

#[cold]
#[inline(never)]
unsafe fn texts_without_room(buffer: &mut Buffer, next: *mut u8, before: &str, text: &str, after: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { detour(buffer, next, |buffer| [before, text, after].iter().for_each(|text| buffer.append(text))) }
}

#[cold]
#[inline(never)]
unsafe fn int_without_room(buffer: &mut Buffer, next: *mut u8, before: &str, value: i64, after: &str) -> Window {
    let sign = if value < 0 { "-" } else { "" };
    // SAFETY: passed on from the caller.
    unsafe { detour(buffer, next, |buffer| append_number(buffer, [before, sign], value.unsigned_abs(), after)) }
}

#[cold]
#[inline(never)]
unsafe fn uint_without_room(buffer: &mut Buffer, next: *mut u8, before: &str, value: u64, after: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { detour(buffer, next, |buffer| append_number(buffer, [before, ""], value, after)) }
}

fn append_number(buffer: &mut Buffer, before: [&str; 2], value: u64, after: &str) {
    let mut space = [0; digits::ROOM];
    for text in [before[0], before[1], digits::text(&mut space, value), after] {
        buffer.append(text);
    }
}

#[inline(never)]
fn append_float(buffer: &mut Buffer, value: f64) {
    buffer.append(&value::float_text(value));
}

#[cold]
#[inline(never)]
unsafe fn html_without_room(buffer: &mut Buffer, next: *mut u8, before: &str, text: &str, after: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe {
        detour(buffer, next, |buffer| {
            buffer.append(before);
            append_html_in_parts(buffer, text);
            buffer.append(after);
        })
    }
}

/// The worst case does not fit, but it is rare: escape as much as surely fits, and grow only for what is written.
fn append_html_in_parts(buffer: &mut Buffer, mut text: &str) {
    while !text.is_empty() && !buffer.failed() {
        let window = buffer.open();
        let fitting = html::fitting(window.room());
        let (part, rest) = html::split(text, fitting.max(html::PART));
        if part.len() <= fitting {
            // SAFETY: the window is new, and has room for the worst case of `part`.
            unsafe { buffer.close(html::escape(part, window.next)) };
        } else {
            buffer.append(html::Scratch::new().escape(part));
        }
        text = rest;
    }
}

#[inline(never)]
unsafe fn escape_other(buffer: &mut Buffer, next: *mut u8, text: &str, strategy: Strategy) -> Window {
    // A failure stays in the buffer, for the driver to report.
    // SAFETY: passed on from the caller.
    unsafe { detour(buffer, next, |buffer| drop(escape::write(&mut Writer::new(buffer, None), text, strategy))) }
}

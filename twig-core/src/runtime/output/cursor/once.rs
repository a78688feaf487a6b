//! Writes that are not in a loop. Each is one call, for a value and the text after it, so a page's code stays small.

use super::super::buffer::{Buffer, Window};
use super::{Cursor, detour};
use crate::Strategy;
use crate::runtime::Scalar;
use crate::runtime::escape::html;
use crate::runtime::typed::print_number;

impl Cursor<'_> {
    /// Writes `text` as it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text_once(&mut self, text: &str) {
        let next = self.leave().next;
        // SAFETY: this is the cursor's own window.
        self.window = unsafe { write_text(self.buffer, next, text) };
    }

    /// Writes `text` escaped for HTML, and then `after`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn html_once(&mut self, text: &str, after: &str) {
        let next = self.leave().next;
        // SAFETY: this is the cursor's own window.
        self.window = unsafe { write_html(self.buffer, next, text, after) };
    }

    /// Writes `text`, escaped if there is a strategy, and then `after`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn string_once(&mut self, text: &str, strategy: Option<Strategy>, after: &str) {
        match strategy {
            Some(strategy) => self.escaped(text, strategy),
            None => self.text_once(text),
        }
        if !after.is_empty() {
            self.text_once(after);
        }
    }

    /// Writes a number or a boolean, and then `after`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number_once(&mut self, number: Scalar, after: &str) {
        let next = self.leave().next;
        // SAFETY: this is the cursor's own window.
        self.window = unsafe { write_number(self.buffer, next, &number, after) };
    }
}

/// Lets `write` go on from `next`, and then writes `after`.
///
/// # Safety
/// As for [`Buffer::close`]. The same goes for each function below.
#[inline(always)]
unsafe fn write_before(buffer: &mut Buffer, next: *mut u8, after: &str, write: impl FnOnce(&mut Cursor)) -> Window {
    // SAFETY: the first is passed on from the caller. Then there is room for `after`, or the window is handed over.
    unsafe {
        let mut cursor = Cursor { window: detour(buffer, next, |_| ()), buffer };
        write(&mut cursor);
        let window = cursor.leave();
        if after.len() <= window.room() {
            Window { next: html::copy(after, window.next), ..window }
        } else {
            super::text_without_room(cursor.buffer, window.next, after)
        }
    }
}

#[inline(never)]
unsafe fn write_text(buffer: &mut Buffer, next: *mut u8, text: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { write_before(buffer, next, text, |_| ()) }
}

#[inline(never)]
unsafe fn write_html(buffer: &mut Buffer, next: *mut u8, text: &str, after: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { write_before(buffer, next, after, |cursor| cursor.html_between("", text, "")) }
}

#[inline(never)]
unsafe fn write_number(buffer: &mut Buffer, next: *mut u8, number: &Scalar, after: &str) -> Window {
    // SAFETY: passed on from the caller.
    unsafe { write_before(buffer, next, after, |cursor| print_number(cursor, "", *number, "")) }
}

//! A few bytes of room that a date or a number is put together in, straight in the page or on the stack.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::slice;

use super::digits;
use crate::runtime::escape::html;

/// How many bytes a [`Room`] has.
pub(super) const SIZE: usize = 64;

/// A short text in the making. A write gives `None` if it does not fit or its number is out of range, and the caller
/// then takes a general path. With a constant format those checks fold away.
pub struct Room<'a> {
    /// [`SIZE`] bytes that may be written, of which the first `length` are whole characters.
    start: *mut u8,
    length: usize,
    /// Invariant, so that two rooms cannot change places.
    bytes: PhantomData<*mut &'a ()>,
}

impl Room<'_> {
    /// Lets `write` fill the room at `start`, and gives the length of what it wrote.
    ///
    /// # Safety
    /// There are [`SIZE`] bytes at `start` that nothing else uses.
    #[inline]
    pub(super) unsafe fn fill(start: *mut u8, write: impl FnOnce(&mut Room<'_>) -> Option<()>) -> Option<usize> {
        let mut room = Room { start, length: 0, bytes: PhantomData };
        write(&mut room).map(|()| room.length)
    }

    /// Lends `read` the text that `write` makes.
    #[inline(always)]
    pub(crate) fn on_stack<T>(
        write: impl FnOnce(&mut Room<'_>) -> Option<()>,
        read: impl FnOnce(&str) -> T,
    ) -> Option<T> {
        let mut bytes = MaybeUninit::<[u8; SIZE]>::uninit();
        let start = bytes.as_mut_ptr().cast();
        // SAFETY: the array has the size, and a room's length covers only whole characters that were written.
        Some(read(unsafe { str::from_utf8_unchecked(slice::from_raw_parts(start, Room::fill(start, write)?)) }))
    }

    /// Writes `text` as it is.
    #[inline(always)]
    pub(crate) fn text(&mut self, text: &str) -> Option<()> {
        let end = self.length + text.len();
        // SAFETY: the text ends within the room.
        (end <= SIZE).then(|| unsafe { html::copy(text, self.start.add(self.length)) })?;
        self.length = end;
        Some(())
    }

    #[inline(always)]
    pub(crate) fn character(&mut self, character: char) -> Option<()> {
        let mut bytes = [0; 4];
        let length = character.encode_utf8(&mut bytes).len();
        self.word(bytes, length)
    }

    /// Writes a number below 1,000.
    #[inline(always)]
    pub(crate) fn small(&mut self, number: u32) -> Option<()> {
        let (digits, count) = (number < 1000).then(|| digits::small(number as usize))?;
        self.word(digits, count)
    }

    /// Writes the last `count` of the three digits of a number below 1,000.
    #[inline(always)]
    pub(crate) fn padded(&mut self, number: u32, count: usize) -> Option<()> {
        let digits = (number < 1000 && count <= 3).then(|| digits::padded(number as usize))?;
        self.word((digits >> (8 * (3 - count))).to_le_bytes(), count)
    }

    /// `bytes` starts with `count` bytes of whole characters.
    #[inline(always)]
    fn word(&mut self, bytes: [u8; 4], count: usize) -> Option<()> {
        // SAFETY: the four bytes end within the room.
        (self.length + 4 <= SIZE).then(|| unsafe { self.start.add(self.length).cast::<[u8; 4]>().write(bytes) })?;
        self.length += count;
        Some(())
    }
}

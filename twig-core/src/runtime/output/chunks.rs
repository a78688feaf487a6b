//! Gathers a built-in's small pieces on the stack, so that the sink behind it gets few, large ones.

use std::mem::{self, MaybeUninit};
use std::slice;

use super::digits;
use crate::Result;
use crate::runtime::Sink;
use crate::runtime::escape::html;

const CAPACITY: usize = 256;

pub(crate) struct Chunks<'a> {
    /// The first `length` are whole characters.
    bytes: [MaybeUninit<u8>; CAPACITY],
    length: usize,
    out: &'a mut dyn Sink,
}

impl<'a> Chunks<'a> {
    #[inline]
    pub fn new(out: &'a mut dyn Sink) -> Self {
        Self { bytes: [MaybeUninit::uninit(); CAPACITY], length: 0, out }
    }

    /// The next `size` bytes, of at most the capacity.
    #[inline(always)]
    fn room(&mut self, size: usize) -> Result<&mut [MaybeUninit<u8>]> {
        if self.length + size > CAPACITY {
            self.flush()?;
        }
        Ok(&mut self.bytes[self.length..][..size])
    }

    #[inline]
    pub fn push_char(&mut self, c: char) -> Result<()> {
        let mut bytes = [0; 4];
        let length = c.encode_utf8(&mut bytes).len();
        self.room(4)?.copy_from_slice(&bytes.map(MaybeUninit::new));
        self.length += length;
        Ok(())
    }

    #[inline]
    pub fn push_ascii(&mut self, byte: u8) -> Result<()> {
        // The mask keeps the text UTF-8, whatever the caller gives.
        self.room(1)?[0].write(byte & 0x7f);
        self.length += 1;
        Ok(())
    }

    /// Pushes what `change` makes of each byte of a short ASCII text.
    #[inline]
    pub fn push_ascii_as(&mut self, text: &str, change: impl Fn(&u8) -> u8) -> Result<()> {
        for (place, byte) in self.room(text.len())?.iter_mut().zip(text.as_bytes()) {
            place.write(change(byte) & 0x7f);
        }
        self.length += text.len();
        Ok(())
    }

    /// Pushes the spelling of each byte, without a branch on it. An entry is up to three ASCII bytes, and their count.
    #[inline]
    pub fn push_spelled(&mut self, bytes: &[u8], spellings: &[[u8; 4]; 256]) -> Result<()> {
        for part in bytes.chunks(CAPACITY / 4) {
            let (room, mut written) = (self.room(4 * part.len())?.as_mut_ptr(), 0);
            for &byte in part {
                let entry = u32::from_le_bytes(spellings[usize::from(byte)]) & 0x037f_7f7f;
                // SAFETY: there are four bytes of room for each of the part's, and each moves on by at most three.
                unsafe { room.add(written).cast::<[u8; 4]>().write(entry.to_le_bytes()) };
                written += (entry >> 24) as usize;
            }
            self.length += written;
        }
        Ok(())
    }

    #[inline]
    pub fn push_int(&mut self, value: i64) -> Result<()> {
        let start = self.room(digits::ROOM)?.as_mut_ptr().cast();
        // SAFETY: that is the room that any integer needs.
        self.length += unsafe { digits::signed(start, value) }.addr() - start.addr();
        Ok(())
    }

    pub fn repeat(&mut self, c: char, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.push_char(c))
    }

    /// Hands on what is gathered. It must be called last.
    #[inline]
    pub fn flush(&mut self) -> Result<()> {
        let length = mem::take(&mut self.length);
        // SAFETY: `length` only grows over whole characters that have been written.
        self.out.push(unsafe { str::from_utf8_unchecked(slice::from_raw_parts(self.bytes.as_ptr().cast(), length)) })
    }
}

impl Sink for Chunks<'_> {
    #[inline]
    fn push(&mut self, text: &str) -> Result<()> {
        if text.len() > CAPACITY - self.length {
            self.flush()?;
            return self.out.push(text);
        }
        // SAFETY: the text fits.
        unsafe { html::copy(text, self.bytes.as_mut_ptr().add(self.length).cast()) };
        self.length += text.len();
        Ok(())
    }
}

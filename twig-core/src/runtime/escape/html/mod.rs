//! The HTML escaper: copy a block of bytes, then patch in an entity for each special one.
//!
//! It writes past the end of its result, within [`room_for`], but never reads past the end of its input.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod long;
#[cfg(test)]
mod tests;
mod word;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::mem::MaybeUninit;
use std::{ptr, slice};

#[cfg(not(target_arch = "x86_64"))]
use word::escape as escape_natively;
#[cfg(target_arch = "x86_64")]
use x86::escape as escape_natively;

use crate::Result;
use crate::runtime::Sink;

/// The longest entity has six bytes. The rest lets a long text be written in whole strides.
const ROOM_PER_BYTE: usize = 8;
const WIDEST_BLOCK: usize = 32;

/// The longest text that a [`Scratch`] takes.
pub const PART: usize = 256;

/// The entities by the low four bits of their character, which differ. The last byte is the length.
static ENTITIES: [[u8; 8]; 16] = {
    let mut table = [[0; 8]; 16];
    table[b'"' as usize % 16] = *b"&quot;\0\x06";
    table[b'&' as usize % 16] = *b"&amp;\0\0\x05";
    table[b'\'' as usize % 16] = *b"&#039;\0\x06";
    table[b'<' as usize % 16] = *b"&lt;\0\0\0\x04";
    table[b'>' as usize % 16] = *b"&gt;\0\0\0\x04";
    table
};

/// The room that [`escape`] needs for `length` bytes.
#[inline(always)]
pub const fn room_for(length: usize) -> usize {
    // No string is long enough to overflow a 64-bit product.
    if usize::BITS < 64 && length > usize::MAX / 16 { usize::MAX } else { length * ROOM_PER_BYTE + WIDEST_BLOCK }
}

/// The most bytes that can be escaped into `room`, if any.
pub const fn fitting(room: usize) -> usize {
    room.saturating_sub(WIDEST_BLOCK) / ROOM_PER_BYTE
}

/// The whole characters in the first `length` bytes of `text`, and the rest.
pub fn split(text: &str, length: usize) -> (&str, &str) {
    (0..=length).rev().take(4).find_map(|at| text.split_at_checked(at.min(text.len()))).unwrap_or((text, ""))
}

/// Writes `text` escaped at `out`, and returns the end.
///
/// # Safety
/// There are `room_for(text.len())` bytes at `out`.
#[inline(always)]
pub unsafe fn escape(text: &str, out: *mut u8) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe { escape_natively(text.as_bytes(), out) }
}

/// Writes `text` escaped to any sink.
pub fn write(sink: &mut dyn Sink, mut text: &str) -> Result<()> {
    let mut scratch = Scratch::new();
    while !text.is_empty() {
        let (part, rest) = split(text, PART);
        sink.push(scratch.escape(part))?;
        text = rest;
    }
    Ok(())
}

/// Room on the stack for one escaped [`PART`].
pub struct Scratch([MaybeUninit<u8>; room_for(PART)]);

impl Scratch {
    #[inline]
    pub fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; room_for(PART)])
    }

    pub fn escape(&mut self, part: &str) -> &str {
        assert!(part.len() <= PART);
        let start = self.0.as_mut_ptr().cast::<u8>();
        // SAFETY: the array has room for a part. Replacing ASCII with ASCII keeps text UTF-8.
        unsafe {
            let length = escape(part, start).addr() - start.addr();
            str::from_utf8_unchecked(slice::from_raw_parts(start, length))
        }
    }
}

/// Bytes that are examined and copied together. Every bit pattern is valid.
trait Block: Copy {
    /// How far apart neighbouring bytes are in the result of `specials`.
    const BITS_PER_BYTE: u32;

    /// One bit set for each byte that needs an entity, with the first byte lowest.
    ///
    /// # Safety
    /// The processor has the block's instructions.
    unsafe fn specials(self) -> u64;
}

/// The whole escaper, for one kind of block.
///
/// # Safety
/// As for [`escape`] and [`Block::specials`].
#[inline(always)]
unsafe fn escape_blocks<B: Block>(mut text: &[u8], mut out: *mut u8) -> *mut u8 {
    let width = size_of::<B>();
    // SAFETY: each `escape_block` has two blocks to read. Everything written starts within the worst case of the
    // bytes so far, and is at most one block long.
    unsafe {
        while text.len() >= 2 * width {
            out = escape_block::<B>(text.as_ptr(), out);
            text = &text[width..];
        }
        if text.len() >= width
            && let Some(end) = copy_if_plain::<B>(text, out)
        {
            return end;
        }
        // The last bytes move to where reading on is safe. The padding is not special, so it is simply cut off again.
        let mut padded = [0; 3 * WIDEST_BLOCK];
        ptr::copy_nonoverlapping(text.as_ptr(), padded.as_mut_ptr(), text.len());
        out = escape_block::<B>(padded.as_ptr(), out);
        if text.len() <= width {
            return out.sub(width - text.len());
        }
        escape_block::<B>(padded.as_ptr().add(width), out).sub(2 * width - text.len())
    }
}

/// Escapes the block at `input`, and returns the end of what it wrote.
///
/// # Safety
/// Two blocks can be read at `input`. At `out` there is room for the entities, and for a block after the last.
#[inline(always)]
unsafe fn escape_block<B: Block>(input: *const u8, mut out: *mut u8) -> *mut u8 {
    // SAFETY: `at` is within the first block, so the block after it ends within the second.
    unsafe {
        let block = input.cast::<B>().read_unaligned();
        out.cast::<B>().write_unaligned(block);
        let mut specials = block.specials();
        while specials != 0 {
            let at = (specials.trailing_zeros() / B::BITS_PER_BYTE) as usize;
            specials &= specials - 1;
            // From here on, `out` is where the block would have started had the entity been one byte long.
            out = put_entity(input.add(at).read(), out.add(at)).sub(at + 1);
            out.add(at + 1).cast::<B>().write_unaligned(input.add(at + 1).cast::<B>().read_unaligned());
        }
        out.add(size_of::<B>())
    }
}

/// Writes the entity for `special`, and returns its end.
///
/// # Safety
/// There are eight bytes of room at `out`.
#[inline(always)]
unsafe fn put_entity(special: u8, out: *mut u8) -> *mut u8 {
    let entity = u64::from_le_bytes(ENTITIES[usize::from(special % 16)]);
    // SAFETY: passed on from the caller.
    unsafe {
        out.cast::<u64>().write_unaligned(entity.to_le());
        out.add((entity >> 56) as usize)
    }
}

/// Copies `text` to `out` and returns the end. A short text costs no call.
///
/// # Safety
/// There is room for `text` at `out`.
#[inline(always)]
pub unsafe fn copy(text: &str, out: *mut u8) -> *mut u8 {
    let text = text.as_bytes();
    // SAFETY: the room is passed on from the caller, and each copy gets a length that it takes.
    unsafe {
        match text.len() {
            0..=16 => _ = copy_short(text, out),
            17..=32 => _ = copy_ends::<[u64; 2]>(text, out),
            33..=64 => _ = copy_ends::<[u64; 4]>(text, out),
            _ => ptr::copy_nonoverlapping(text.as_ptr(), out, text.len()),
        }
        out.add(text.len())
    }
}

/// Copies `text` as two overlapping blocks, unless it needs an entity.
///
/// # Safety
/// `text` is one to two blocks long, there is room for it at `out`, and the processor has the block's instructions.
#[inline(always)]
unsafe fn copy_if_plain<B: Block>(text: &[u8], out: *mut u8) -> Option<*mut u8> {
    // SAFETY: passed on from the caller.
    unsafe {
        let [first, last] = copy_ends::<B>(text, out);
        (first.specials() | last.specials() == 0).then(|| out.add(text.len()))
    }
}

/// Copies the first and the last `T` of `text`, and returns them.
///
/// # Safety
/// `text` is at least one `T` long, there is room for it at `out`, and any bytes are a valid `T`.
#[inline(always)]
unsafe fn copy_ends<T: Copy>(text: &[u8], out: *mut u8) -> [T; 2] {
    let offset = text.len() - size_of::<T>();
    // SAFETY: both lie within the text's length.
    unsafe {
        let ends = [text.as_ptr().cast::<T>().read_unaligned(), text.as_ptr().add(offset).cast::<T>().read_unaligned()];
        out.cast::<T>().write_unaligned(ends[0]);
        out.add(offset).cast::<T>().write_unaligned(ends[1]);
        ends
    }
}

/// Copies a text of at most 16 bytes, and returns two words that hold all its bytes, and otherwise zeros.
///
/// # Safety
/// There is room for `text` at `out`.
#[inline(always)]
unsafe fn copy_short(text: &[u8], out: *mut u8) -> [u64; 2] {
    // SAFETY: each arm reads no more than the length that it has matched.
    unsafe {
        match text.len() {
            8.. => copy_ends::<u64>(text, out),
            4.. => copy_ends::<u32>(text, out).map(u64::from),
            2.. => copy_ends::<u16>(text, out).map(u64::from),
            1 => copy_ends::<u8>(text, out).map(u64::from),
            0 => [0; 2],
        }
    }
}

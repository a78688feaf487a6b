//! Eight bytes at a time, for any processor.
#![cfg(any(test, not(target_arch = "x86_64")))]

use super::{Block, copy_short, escape_blocks};

const ONES: u64 = u64::MAX / 0xff;
const LOW_BITS: u64 = ONES * 0x7f;

impl Block for u64 {
    const BITS_PER_BYTE: u32 = 8;

    #[inline(always)]
    unsafe fn specials(self) -> u64 {
        let word = u64::from_le(self);
        // `&` and `'` differ in one bit, and so do `<` and `>`.
        equal_bytes(word, b'"') | equal_bytes(word | ONES, b'\'') | equal_bytes(word | ONES << 1, b'>')
    }
}

/// The top bit of each byte that equals `byte`. No carry crosses into a neighbour.
#[inline(always)]
fn equal_bytes(word: u64, byte: u8) -> u64 {
    let difference = word ^ (ONES * u64::from(byte));
    !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS)
}

/// # Safety
/// As for [`super::escape`].
#[inline]
pub unsafe fn escape(text: &[u8], out: *mut u8) -> *mut u8 {
    // SAFETY: the room is passed on from the caller, and words need no special instructions.
    unsafe {
        if text.len() <= 16 && copy_short(text, out).iter().all(|word| word.specials() == 0) {
            return out.add(text.len());
        }
        escape_blocks::<u64>(text, out)
    }
}

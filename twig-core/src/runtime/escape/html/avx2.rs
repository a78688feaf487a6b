//! The escaper for processors with AVX2. On real text a branch costs more than a few spare instructions, since no
//! processor can predict a string's length or where its special characters are.

use std::arch::x86_64::*;
use std::slice;

use super::{Block, copy_ends, escape_block, long, put_entity};

impl Block for __m256i {
    const BITS_PER_BYTE: u32 = 1;

    #[inline(always)]
    unsafe fn specials(self) -> u64 {
        /// The special character with each value of the low four bits, or else one that cannot match.
        const CANDIDATES: [u8; 16] = *b"\x01\0\"\0\0\0&'\0\0\0\0<\0>\0";
        // SAFETY: the caller has checked for AVX2, and the table is 16 bytes long.
        unsafe {
            let candidates = _mm256_broadcastsi128_si256(_mm_loadu_si128(CANDIDATES.as_ptr().cast()));
            u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_shuffle_epi8(candidates, self), self)) as u32)
        }
    }
}

/// Most strings are short and plain, and one path takes all such up to a block.
///
/// # Safety
/// As for [`super::escape`], with `length` bytes of text at `input`, and the processor has AVX2, BMI1 and POPCNT.
#[target_feature(enable = "avx2,bmi1")]
pub unsafe extern "C" fn escape(input: *const u8, length: usize, out: *mut u8) -> *mut u8 {
    // SAFETY: passed on from the caller, and `copy_masked` gets a length that it takes.
    unsafe {
        if (1..=32).contains(&length) && copy_masked(input, length, out).is_plain() {
            return out.add(length);
        }
        escape_rest(input, length, out)
    }
}

/// # Safety
/// As for [`escape`].
#[inline(never)]
#[target_feature(enable = "avx2,bmi1")]
unsafe extern "C" fn escape_rest(mut input: *const u8, mut length: usize, mut out: *mut u8) -> *mut u8 {
    // SAFETY: each read is within the `length` bytes that are left. Everything written starts within the worst case
    // of the bytes so far, and is at most one block long.
    unsafe {
        if length > long::STRIDE {
            return long::escape(input, length, out);
        }
        while length > 64 {
            out = escape_block::<__m256i>(input, out);
            (input, length) = (input.add(32), length - 32);
        }
        while length > 0 {
            let specials = if length > 32 {
                let [first, last] = copy_ends::<__m256i>(slice::from_raw_parts(input, length), out);
                first.specials() | last.specials() << (length - 32)
            } else {
                copy_masked(input, length, out).specials()
            };
            if specials == 0 {
                break;
            }
            let at = specials.trailing_zeros() as usize;
            out = put_entity(input.add(at).read(), out.add(at));
            (input, length) = (input.add(at + 1), length - at - 1);
        }
        out.add(length)
    }
}

/// What [`copy_masked`] found.
struct Copied {
    /// A bit for each special byte in the whole words.
    in_words: u64,
    /// Three places that cover the other bytes, each with whether it is special.
    others: [(usize, u8); 3],
}

impl Copied {
    #[inline(always)]
    fn is_plain(&self) -> bool {
        let [(_, first), (_, second), (_, third)] = self.others;
        self.in_words as u32 | u32::from(first | second | third) == 0
    }

    #[inline(always)]
    fn specials(&self) -> u64 {
        self.others.iter().fold(self.in_words, |all, &(at, is_special)| all | u64::from(is_special) << at)
    }
}

/// Copies a short text without a branch: its whole four-byte words by a masked load, which reads no others, and then
/// its last bytes singly.
///
/// # Safety
/// There are `length` bytes at `input`, from 1 to 32, there is room for a block at `out`, and the processor has AVX2.
#[inline(always)]
unsafe fn copy_masked(input: *const u8, length: usize, out: *mut u8) -> Copied {
    /// For each count of words, a mask of that many.
    static MASKS: [[i32; 8]; 9] = {
        let (mut masks, mut at) = ([[0; 8]; 9], 0);
        while at < 72 {
            masks[at / 8][at % 8] = -((at % 8 < at / 8) as i32);
            at += 1;
        }
        masks
    };
    static IS_SPECIAL: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            table[byte] = matches!(byte as u8, b'"' | b'&' | b'\'' | b'<' | b'>') as u8;
            byte += 1;
        }
        table
    };
    let last_word = (length - 1) & !3;
    // SAFETY: the mask covers no more than `length` bytes, and the three places are below `length`.
    unsafe {
        let words = _mm256_maskload_epi32(input.cast(), _mm256_loadu_si256(MASKS.as_ptr().add(length / 4).cast()));
        out.cast::<__m256i>().write_unaligned(words);
        let copy = |at: usize| {
            let byte = input.add(at).read();
            out.add(at).write(byte);
            (at, IS_SPECIAL[usize::from(byte)])
        };
        Copied {
            in_words: words.specials(),
            others: [copy(last_word), copy((last_word + length) / 2), copy(length - 1)],
        }
    }
}

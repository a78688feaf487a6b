//! The escaper for processors with AVX2. On real text a branch costs more than a few spare instructions, since no
//! processor can predict a string's length or where its special characters are.

use std::arch::x86_64::*;
use std::hint::select_unpredictable;
use std::slice;

use super::{Block, ENTITIES, copy_ends, escape_block, put_entity};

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
/// As for [`super::escape`], with `length` bytes of text at `input`, and the processor has AVX2 and BMI1.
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
        if length > 2 * CHUNK {
            return escape_long(input, length, out);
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

const CHUNK: usize = size_of::<Chunk>();
type Chunk = [__m256i; 2];

/// # Safety
/// As for [`escape`], and the text is longer than two chunks.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1")]
unsafe extern "C" fn escape_long(mut input: *const u8, mut length: usize, mut out: *mut u8) -> *mut u8 {
    // SAFETY: each chunk has more than another after it, in the text or in `padded`. What is left for `padded` is
    // more than a chunk, so its room of eight times that holds its entities, the padding, a chunk and a byte.
    unsafe {
        while length > 2 * CHUNK && copy_chunk(input, out) == 0 {
            (input, length, out) = (input.add(CHUNK), length - CHUNK, out.add(CHUNK));
        }
        while length > 2 * CHUNK {
            out = escape_chunk(input, out);
            (input, length) = (input.add(CHUNK), length - CHUNK);
        }
        // The last bytes move to where reading on is safe. The padding is not special, so it is simply cut off again.
        let padding = 2 * CHUNK - length;
        let mut padded = [[_mm256_setzero_si256(); 2]; 4];
        padded.as_mut_ptr().cast::<[Chunk; 2]>().write(input.sub(padding).cast::<[Chunk; 2]>().read_unaligned());
        let rest = padded.as_ptr().cast::<u8>().add(padding);
        escape_chunk(rest.add(CHUNK), escape_chunk(rest, out)).sub(padding)
    }
}

/// Gives a bit for each special byte.
///
/// # Safety
/// There is a chunk at `input` and room for it at `out`, and the processor has AVX2.
#[inline(always)]
unsafe fn copy_chunk(input: *const u8, out: *mut u8) -> u64 {
    // SAFETY: passed on from the caller.
    unsafe {
        let chunk = input.cast::<Chunk>().read_unaligned();
        out.cast::<Chunk>().write_unaligned(chunk);
        chunk[0].specials() | chunk[1].specials() << 32
    }
}

/// As [`escape_block`], but it patches twice without asking. A patch that is not needed lands beyond the chunk.
///
/// # Safety
/// Two chunks and a byte can be read at `input`. At `out` there is room for the escaped chunk, another and a byte.
#[inline(always)]
unsafe fn escape_chunk(input: *const u8, mut out: *mut u8) -> *mut u8 {
    // SAFETY: `at` is at most one chunk in, so the chunk after it can be read.
    unsafe {
        let mut specials = copy_chunk(input, out);
        let mut patch = |specials: &mut u64| {
            let at = specials.trailing_zeros() as usize;
            let entity = &ENTITIES[usize::from(input.add(at).read() % 16)];
            out.add(at).cast::<[u8; 8]>().write(*entity);
            out = out.add(select_unpredictable(*specials == 0, 1, usize::from(entity[7])) - 1);
            out.add(at + 1).cast::<Chunk>().write_unaligned(input.add(at + 1).cast::<Chunk>().read_unaligned());
            *specials &= specials.wrapping_sub(1);
        };
        patch(&mut specials);
        patch(&mut specials);
        while specials != 0 {
            patch(&mut specials);
        }
        out.add(CHUNK)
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

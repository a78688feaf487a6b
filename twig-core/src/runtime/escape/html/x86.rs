//! AVX2 where the processor has it, and otherwise SSE2, which every x86-64 has.

use std::arch::x86_64::*;

use super::{Block, copy_if_plain, copy_short, escape_blocks};

impl Block for __m128i {
    const BITS_PER_BYTE: u32 = 1;

    #[inline(always)]
    unsafe fn specials(self) -> u64 {
        // SAFETY: these are all SSE2.
        unsafe {
            // `&` and `'` differ in one bit, and so do `<` and `>`.
            let quotes = _mm_cmpeq_epi8(self, _mm_set1_epi8(b'"' as i8));
            let marks = _mm_cmpeq_epi8(_mm_or_si128(self, _mm_set1_epi8(1)), _mm_set1_epi8(b'\'' as i8));
            let angles = _mm_cmpeq_epi8(_mm_or_si128(self, _mm_set1_epi8(2)), _mm_set1_epi8(b'>' as i8));
            u64::from(_mm_movemask_epi8(_mm_or_si128(_mm_or_si128(quotes, marks), angles)) as u32)
        }
    }
}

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

/// Most strings are short and plain, and are done before the choice of instructions.
///
/// # Safety
/// As for [`super::escape`].
#[inline(always)]
pub unsafe fn escape(text: &[u8], out: *mut u8) -> *mut u8 {
    // SAFETY: the room is passed on from the caller, each copy gets a length that it takes, and AVX2 is checked for.
    unsafe {
        if text.len() <= 16 {
            let [first, last] = copy_short(text, out);
            if _mm_set_epi64x(last as i64, first as i64).specials() == 0 {
                return out.add(text.len());
            }
        } else if text.len() <= 32
            && let Some(end) = copy_if_plain::<__m128i>(text, out)
        {
            return end;
        }
        escape_widest(text, out)
    }
}

#[inline(never)]
unsafe fn escape_widest(text: &[u8], out: *mut u8) -> *mut u8 {
    // SAFETY: the room is passed on from the caller, and the instructions are checked for.
    unsafe { if has_avx2() { escape_avx2(text, out) } else { escape_sse2(text, out) } }
}

#[inline(always)]
pub fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1")
}

/// # Safety
/// As for [`super::escape`], and [`has_avx2`] is true.
#[target_feature(enable = "avx2,bmi1")]
pub unsafe fn escape_avx2(text: &[u8], out: *mut u8) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe { escape_blocks::<__m256i>(text, out) }
}

/// # Safety
/// As for [`super::escape`].
#[inline(never)]
pub unsafe fn escape_sse2(text: &[u8], out: *mut u8) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe { escape_blocks::<__m128i>(text, out) }
}

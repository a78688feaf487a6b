//! AVX2 where the processor has it, and otherwise SSE2, which every x86-64 has.

use std::arch::x86_64::*;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;
use std::{mem, slice};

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

/// An escaper, given a text's start and length. C's convention tells the caller that it cannot unwind.
type Escaper = unsafe extern "C" fn(*const u8, usize, *mut u8) -> *mut u8;

/// The best [`Escaper`] for this processor, once the first call has chosen it.
static CHOSEN: AtomicPtr<()> = AtomicPtr::new(choose as *mut ());

/// # Safety
/// As for [`super::escape`].
#[inline(always)]
pub unsafe fn escape(text: &[u8], out: *mut u8) -> *mut u8 {
    // SAFETY: `CHOSEN` only ever holds an `Escaper` that the processor can run. The room is the caller's promise.
    unsafe { mem::transmute::<*mut (), Escaper>(CHOSEN.load(Relaxed))(text.as_ptr(), text.len(), out) }
}

unsafe extern "C" fn choose(input: *const u8, length: usize, out: *mut u8) -> *mut u8 {
    let escaper: Escaper = if has_avx2() { super::avx2::escape } else { escape_sse2 };
    CHOSEN.store(escaper as *mut (), Relaxed);
    // SAFETY: passed on from the caller.
    unsafe { escaper(input, length, out) }
}

pub fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt")
}

/// # Safety
/// As for [`super::escape`], with `length` bytes of text at `input`.
pub unsafe extern "C" fn escape_sse2(input: *const u8, length: usize, out: *mut u8) -> *mut u8 {
    // SAFETY: the text and the room are the caller's promise, and each copy gets a length that it takes.
    unsafe {
        let text = slice::from_raw_parts(input, length);
        if length <= 16 {
            let [first, last] = copy_short(text, out);
            if _mm_set_epi64x(last as i64, first as i64).specials() == 0 {
                return out.add(length);
            }
        } else if length <= 32
            && let Some(end) = copy_if_plain::<__m128i>(text, out)
        {
            return end;
        }
        escape_blocks::<__m128i>(text, out)
    }
}

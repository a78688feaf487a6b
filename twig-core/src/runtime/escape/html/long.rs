//! Long texts, with AVX2, in two passes: list the special characters, then copy the runs between them. Neither asks
//! of each block whether it has one, which on prose would be mispredicted for nearly every entity.

use std::arch::x86_64::*;
use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

use super::{Block, put_entity};

/// How much is copied at a time. Most runs are shorter.
pub const STRIDE: usize = 128;
/// The most that is searched at a time.
const PART: usize = 1024;
/// How far ahead the cache is asked to load. That is only a hint, and reads nothing.
const AHEAD: usize = 768;

/// # Safety
/// As for [`super::avx2::escape`], and the text is longer than a stride.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1,popcnt")]
pub unsafe extern "C" fn escape(mut input: *const u8, mut length: usize, mut out: *mut u8) -> *mut u8 {
    let mut places = MaybeUninit::<[u16; PART + 4]>::uninit();
    let places = places.as_mut_ptr().cast::<u16>();
    while length > 0 {
        let part = if length > PART { PART / 2 } else { length };
        // SAFETY: each part is longer than a stride, so its share of the room holds its entities and a stride more.
        unsafe {
            let count = list_specials(input, part, places);
            out = copy_runs(input, part, (places, count), out);
            (input, length) = (input.add(part), length - part);
        }
    }
    out
}

/// Writes the place of each special byte, and gives their count.
///
/// # Safety
/// There are `length` bytes at `input`, at least 64, and room for four more than that at `places`.
#[inline]
#[target_feature(enable = "avx2,bmi1,popcnt")]
unsafe fn list_specials(input: *const u8, length: usize, places: *mut u16) -> usize {
    let mut count = 0;
    let mut note = |at: usize, mut specials: u64| {
        let mut next = count;
        count += specials.count_ones() as usize;
        loop {
            // Four are written whether they are there or not. The spare ones are overwritten, or never read.
            for _ in 0..4 {
                // SAFETY: this is at most four past the count.
                unsafe { places.add(next).write((at + specials.trailing_zeros() as usize) as u16) };
                (next, specials) = (next + 1, specials & specials.wrapping_sub(1));
            }
            if specials == 0 {
                break;
            }
        }
    };
    // SAFETY: each call below leaves 64 bytes to read.
    let specials = |at: usize| unsafe {
        let first = input.add(at).cast::<__m256i>();
        _mm256_loadu_si256(first).specials() | _mm256_loadu_si256(first.add(1)).specials() << 32
    };
    let mut at = 0;
    while at + 64 < length {
        _mm_prefetch::<_MM_HINT_T0>(input.wrapping_add(at + AHEAD).cast());
        note(at, specials(at));
        at += 64;
    }
    note(at, specials(length - 64) >> (at + 64 - length));
    count
}

/// Copies the text, with an entity at each of the places.
///
/// # Safety
/// There are `length` bytes at `input`, at least a stride, and the places are those of [`list_specials`]. At `out`
/// there is room for the result and a stride more.
#[inline]
#[target_feature(enable = "avx2,bmi1,popcnt")]
unsafe fn copy_runs(input: *const u8, length: usize, (places, count): (*mut u16, usize), mut out: *mut u8) -> *mut u8 {
    // SAFETY: a stride that would pass the end of the text is read from `last`, which holds that end and padding.
    unsafe {
        let copy = |from: *const u8, to: *mut u8| {
            let block = |number| _mm256_loadu_si256(from.cast::<__m256i>().add(number));
            for (number, block) in [block(0), block(1), block(2), block(3)].into_iter().enumerate() {
                _mm256_storeu_si256(to.cast::<__m256i>().add(number), block);
            }
        };
        let (mut last, last_at) = ([0; 2 * STRIDE], length - STRIDE);
        copy(input.add(last_at), last.as_mut_ptr());
        places.add(count).write(length as u16);

        let (mut from, mut next) = (0, places);
        loop {
            let (mut at, to) = (from, usize::from(next.read()));
            loop {
                let source = select_unpredictable(at > last_at, last.as_ptr().wrapping_sub(last_at), input);
                copy(source.wrapping_add(at), out.add(at - from));
                at += STRIDE;
                if at >= to {
                    break;
                }
            }
            out = out.add(to - from);
            if to == length {
                return out;
            }
            (out, from, next) = (put_entity(input.add(to).read(), out), to + 1, next.add(1));
        }
    }
}

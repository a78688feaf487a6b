//! Integers to decimal, three digits at a time.

use std::hint::select_unpredictable;

/// The room that any integer needs: 20 characters, and what the last store may write beyond them.
pub(super) const ROOM: usize = 24;

const BILLION: u64 = 1_000_000_000;

/// For each number below 1,000: its digits from the lowest byte up, and their count in the highest.
static SMALL: [u32; 1000] = {
    let mut table = [0; 1000];
    let mut n = 0;
    while n < 1000 {
        let count = 1 + (n >= 10) as u32 + (n >= 100) as u32;
        table[n] = three_digits(n) >> (8 * (3 - count)) | count << 24;
        n += 1;
    }
    table
};

const fn three_digits(n: usize) -> u32 {
    u32::from_le_bytes([b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, 0])
}

/// Writes `value` at `next` and returns the end.
///
/// # Safety
/// There are [`ROOM`] bytes at `next`.
#[inline(always)]
pub(super) unsafe fn signed(next: *mut u8, value: i64) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe { if (0..1000).contains(&value) { leading(next, value as usize) } else { large_signed(next, value) } }
}

/// Writes `value` at `next` and returns the end.
///
/// # Safety
/// There are [`ROOM`] bytes at `next`.
#[inline(always)]
pub(super) unsafe fn unsigned(next: *mut u8, value: u64) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe { if value < 1000 { leading(next, value as usize) } else { large(next, value) } }
}

/// The digits of `value`, in `space`.
pub(super) fn text(space: &mut [u8; ROOM], value: u64) -> &str {
    let start = space.as_mut_ptr();
    // SAFETY: `space` has the room, and digits are UTF-8.
    unsafe {
        let length = unsigned(start, value).addr() - start.addr();
        str::from_utf8_unchecked(&space[..length])
    }
}

// C's convention tells a caller that these cannot unwind, so it needs no code for that.
#[inline(never)]
unsafe extern "C" fn large_signed(next: *mut u8, value: i64) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe { if (1000..BILLION as i64).contains(&value) { groups(next, value as u32) } else { rare(next, value) } }
}

#[inline(never)]
unsafe extern "C" fn rare(next: *mut u8, value: i64) -> *mut u8 {
    // SAFETY: a sign and 19 digits fit in the caller's room. The digits overwrite a sign that is not wanted.
    unsafe {
        next.write(b'-');
        unsigned(next.add(usize::from(value < 0)), value.unsigned_abs())
    }
}

#[inline(never)]
unsafe extern "C" fn large(next: *mut u8, value: u64) -> *mut u8 {
    // SAFETY: the last store starts at most 17 digits in.
    unsafe { if value < BILLION { groups(next, value as u32) } else { group(large(next, value / 1000), value % 1000) } }
}

/// Writes a number of four to nine digits. No branch depends on their count, and the end waits for no table.
#[inline(always)]
unsafe fn groups(next: *mut u8, value: u32) -> *mut u8 {
    let (millions, thousands, has_millions) = (value / 1_000_000, value / 1000, value >= 1_000_000);
    let reaches = |power: u32| usize::from(value >= 10u32.pow(power));
    let count = 4 + reaches(4) + reaches(5) + reaches(6) + reaches(7) + reaches(8);
    // SAFETY: the last store starts at most six digits in. It overwrites a middle group that is not wanted.
    unsafe {
        leading(next, select_unpredictable(has_millions, millions, thousands) as usize);
        group(next.add(count - select_unpredictable(has_millions, 6, 3)), (thousands % 1000).into());
        group(next.add(count - 3), (value % 1000).into())
    }
}

/// Writes the three digits of a number below 1,000.
#[inline(always)]
unsafe fn group(next: *mut u8, value: u64) -> *mut u8 {
    // SAFETY: four bytes are within the caller's room.
    unsafe {
        next.cast::<u32>().write_unaligned(padded(value as usize).to_le());
        next.add(3)
    }
}

/// The digits of a number below 1,000 from the lowest byte up, and their count.
#[inline(always)]
pub(super) fn small(value: usize) -> ([u8; 4], usize) {
    (SMALL[value].to_le_bytes(), (SMALL[value] >> 24) as usize & 3)
}

/// The three digits of a number below 1,000, from the lowest byte up.
#[inline(always)]
pub(super) fn padded(value: usize) -> u32 {
    static PADDED: [u32; 1000] = {
        let (mut table, mut n) = ([0; 1000], 0);
        while n < 1000 {
            table[n] = three_digits(n);
            n += 1;
        }
        table
    };
    PADDED[value]
}

#[inline(always)]
unsafe fn leading(next: *mut u8, value: usize) -> *mut u8 {
    let entry = SMALL[value];
    // SAFETY: four bytes are within the caller's room.
    unsafe {
        next.cast::<u32>().write_unaligned(entry.to_le());
        next.add((entry >> 24) as usize)
    }
}

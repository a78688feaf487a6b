//! Integers to decimal, three digits at a time.

/// The room that any integer needs: 20 characters, and one more as each store is four bytes wide.
pub(super) const ROOM: usize = 24;

/// For each number below 1,000: its digits from the lowest byte up, and their count in the highest.
static SMALL: [u32; 1000] = {
    let mut table = [0; 1000];
    let mut n = 0;
    while n < 1000 {
        let padded = u32::from_le_bytes([(n / 100) as u8, (n / 10 % 10) as u8, (n % 10) as u8, 0]) | ZEROS;
        let count = 1 + (n >= 10) as u32 + (n >= 100) as u32;
        table[n] = padded >> (8 * (3 - count)) | count << 24;
        n += 1;
    }
    table
};

const ZEROS: u32 = u32::from_le_bytes(*b"000\0");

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

#[inline(never)]
unsafe fn large_signed(next: *mut u8, value: i64) -> *mut u8 {
    // SAFETY: a sign and 19 digits fit in the caller's room. The digits overwrite a sign that is not wanted.
    unsafe {
        next.write(b'-');
        unsigned(next.add(usize::from(value < 0)), value.unsigned_abs())
    }
}

#[inline(never)]
unsafe fn large(next: *mut u8, value: u64) -> *mut u8 {
    let entry = SMALL[(value % 1000) as usize];
    let padded = entry << (8 * (3 - (entry >> 24))) | ZEROS;
    // SAFETY: the last store starts at most 17 digits in.
    unsafe {
        let next = unsigned(next, value / 1000);
        next.cast::<u32>().write_unaligned(padded.to_le());
        next.add(3)
    }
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

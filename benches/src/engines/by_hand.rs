//! The forum page as a function, to show what is possible. It allocates once, checks no capacity, and reads past the
//! end of a string within its memory page. A library could do neither of the last two.

use std::arch::asm;
use std::arch::x86_64::*;

use chrono::{Datelike, Timelike};

use crate::data::{Forum, Topic};

/// More than the longest page that `data::forum` can make, were every character an entity.
const CAPACITY: usize = 64 * 1024;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>"#;
const BODY: &str = r#" - Village Hall</title>
  <link rel="stylesheet" href="/static/forum.css">
</head>
<body>
  <header><a href="/">Village Hall</a></header>
  <main><table>
"#;
const FOOT: &str = r#"</table></main>
  <footer><p>Be kind. Posts belong to their authors.</p></footer>
</body>
</html>"#;

/// # Safety
/// The page fits in [`CAPACITY`], as all of `data::forum`'s do.
pub unsafe fn forum(data: &Forum) -> String {
    let mut bytes = Vec::<u8>::with_capacity(CAPACITY);
    let mut out = Out(bytes.as_mut_ptr());
    // SAFETY: the caller vouches for the room, and only whole characters are kept.
    unsafe {
        out.text(HEAD);
        out.escaped(&data.title);
        out.text(BODY);
        for (index, topic) in data.topics.iter().enumerate() {
            out.row(index, topic);
        }
        out.text(FOOT);
        bytes.set_len(out.0.offset_from_unsigned(bytes.as_ptr()));
        String::from_utf8_unchecked(bytes)
    }
}

/// Where the next byte goes. Each method needs room for what it writes, and 16 bytes more.
struct Out(*mut u8);

#[allow(unsafe_op_in_unsafe_fn)]
impl Out {
    #[inline(always)]
    unsafe fn row(&mut self, index: usize, t: &Topic) {
        if index.is_multiple_of(2) {
            self.text("<tr class=\"odd")
        } else {
            self.text("<tr class=\"even")
        }
        if t.pinned {
            self.text(" pinned");
        }
        self.text("\"><td><a href=\"/t/");
        self.number(t.id);
        self.text("/");
        self.escaped(&t.slug);
        self.text("\">");
        self.escaped(&t.title);
        self.text("</a>");
        for tag in &t.tags {
            self.text("<span class=\"tag\">");
            self.escaped(tag);
            self.text("</span>");
        }
        self.text("</td><td><a href=\"/u/");
        self.number(t.author.id);
        self.text("\">");
        self.escaped(t.author.nick.as_ref().unwrap_or(&t.author.name));
        self.text("</a></td><td>");
        self.number(t.replies.into());
        if t.replies == 1 {
            self.text(" reply</td><td>")
        } else {
            self.text(" replies</td><td>")
        }
        if t.views < 1000 {
            self.number(t.views.into());
        } else {
            self.number((t.views / 1000).into());
            self.bytes([b',', b'0' + (t.views / 100 % 10) as u8]);
            self.pair(t.views % 100);
        }
        self.text("</td><td>");
        let tenths = (t.score * 10.0 + 0.5) as u32;
        self.number((tenths / 10).into());
        self.bytes([b'.', b'0' + (tenths % 10) as u8]);
        self.text("</td><td><time>");
        self.pair(t.at.year() as u32 / 100);
        self.pair(t.at.year() as u32 % 100);
        for (mark, part) in [(b'-', t.at.month()), (b'-', t.at.day()), (b' ', t.at.hour()), (b':', t.at.minute())] {
            self.bytes([mark]);
            self.pair(part);
        }
        self.text("</time></td></tr>\n");
    }

    #[inline(always)]
    unsafe fn text(&mut self, text: &str) {
        self.0.copy_from_nonoverlapping(text.as_ptr(), text.len());
        self.0 = self.0.add(text.len());
    }

    #[inline(always)]
    unsafe fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        self.0.cast::<[u8; N]>().write(bytes);
        self.0 = self.0.add(N);
    }

    /// A number below 100, as two digits.
    #[inline(always)]
    unsafe fn pair(&mut self, number: u32) {
        static PAIRS: [[u8; 2]; 100] = {
            let (mut table, mut n) = ([[0; 2]; 100], 0);
            while n < 100 {
                table[n as usize] = [b'0' + n / 10, b'0' + n % 10];
                n += 1;
            }
            table
        };
        self.bytes(*PAIRS.get_unchecked(number as usize));
    }

    /// Up to eight digits, without a branch: the number is halved three times, in the lanes of one word.
    #[inline(always)]
    unsafe fn number(&mut self, number: u64) {
        let fours = (number / 10_000) | ((number % 10_000) << 32);
        let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
        let twos = high | ((fours - 100 * high) << 16);
        let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
        let ones = high | ((twos - 10 * high) << 8);
        let zeros = (ones | (1 << 56)).trailing_zeros() / 8;
        self.0.cast::<u64>().write_unaligned((ones | 0x3030_3030_3030_3030) >> (8 * zeros));
        self.0 = self.0.add(8 - zeros as usize);
    }

    #[inline(always)]
    unsafe fn escaped(&mut self, text: &str) {
        let (mut input, mut left) = (text.as_ptr(), text.len());
        while left > 0 {
            let block = load(input, left);
            _mm_storeu_si128(self.0.cast(), block);
            let equal = |bits: i8, byte: u8| {
                _mm_cmpeq_epi8(_mm_or_si128(block, _mm_set1_epi8(bits)), _mm_set1_epi8(byte as i8))
            };
            let specials =
                _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(equal(0, b'"'), equal(1, b'\'')), equal(2, b'>')));
            let (mut taken, first) = (left.min(16), (specials | (1 << 16)).trailing_zeros() as usize);
            if first < taken {
                static ENTITIES: [[u8; 8]; 16] = {
                    let mut table = [[0; 8]; 16];
                    table[b'"' as usize % 16] = *b"&quot;\0\x06";
                    table[b'&' as usize % 16] = *b"&amp;\0\0\x05";
                    table[b'\'' as usize % 16] = *b"&#039;\0\x06";
                    table[b'<' as usize % 16] = *b"&lt;\0\0\0\x04";
                    table[b'>' as usize % 16] = *b"&gt;\0\0\0\x04";
                    table
                };
                let entity = &ENTITIES[usize::from(input.add(first).read() % 16)];
                self.0.add(first).cast::<[u8; 8]>().write(*entity);
                (self.0, taken) = (self.0.add(first + usize::from(entity[7])), first + 1);
            } else {
                self.0 = self.0.add(taken);
            }
            (input, left) = (input.add(taken), left - taken);
        }
    }
}

/// Sixteen bytes, of which the first `length` are those at `input`.
#[inline(always)]
unsafe fn load(input: *const u8, length: usize) -> __m128i {
    let mut block;
    // SAFETY: the first branch stays in the memory page of a byte that can be read.
    unsafe {
        if input.addr() % 4096 <= 4096 - 16 {
            asm!("movdqu {}, [{}]", out(xmm_reg) block, in(reg) input, options(pure, readonly, nostack, preserves_flags));
        } else {
            block = _mm_setzero_si128();
            (&raw mut block).cast::<u8>().copy_from_nonoverlapping(input, length.min(16));
        }
    }
    block
}

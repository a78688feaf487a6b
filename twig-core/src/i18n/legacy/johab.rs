//! JOHAB, which spells a Korean syllable by its three letters, and has the other characters of EUC-KR in a new order.

const INITIALS: &str = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
const FINALS: &str = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ";

pub fn decode(bytes: &[u8]) -> Option<String> {
    let (mut bytes, mut text) = (bytes.iter().copied(), String::new());
    while let Some(first) = bytes.next() {
        text.push(match first {
            ..0x80 => first.into(),
            0x84..=0xd3 => syllable(u16::from_be_bytes([first, bytes.next()?]).into())?,
            0xd9..=0xde => other(0xa1 + 2 * (first - 0xd9), bytes.next()?)?,
            0xe0..=0xf9 => other(0xca + 2 * (first - 0xe0), bytes.next()?)?,
            _ => return None,
        });
    }
    Some(text)
}

/// Each letter has five bits. Counted without their gaps, they give 0 for one that is absent.
fn syllable(code: u32) -> Option<char> {
    let letter = |shift: u32, used: u32| {
        let bit = 1 << (code >> shift & 31);
        (used & bit != 0).then(|| (used & (bit - 1)).count_ones())
    };
    match (letter(10, 0x001f_fffe)?, letter(5, 0x3cfc_fcfc)?, letter(0, 0x3ffb_fffe)?) {
        (initial @ 1.., vowel @ 1.., last) => {
            char::from_u32('가' as u32 + ((initial - 1) * 21 + vowel - 1) * 28 + last)
        }
        (initial @ 1.., 0, 0) => INITIALS.chars().nth(initial as usize - 1),
        (0, vowel @ 1.., 0) => char::from_u32('ㅏ' as u32 + vowel - 1),
        (0, 0, last @ 1..) => FINALS.chars().nth(last as usize - 1),
        _ => None,
    }
}

/// A character in `row` of EUC-KR, or in the next.
fn other(row: u8, second: u8) -> Option<char> {
    let index = match second {
        0x31..=0x7e => second - 0x31,
        0x91..=0xfe => second - 0x43,
        _ => return None,
    };
    super::character(encoding_rs::EUC_KR, [row + index / 94, 0xa1 + index % 94])
}

//! Charsets of one byte for each character. Each table starts at 0x80, and has NUL where there is no character.

pub const CP850: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒ\
    áíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀\
    ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";

pub const GEORGIAN_PS: &str = "\
    \u{80}\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}\u{8e}\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}\u{9e}Ÿ\
    \u{a0}¡¢£¤¥¦§¨©ª«¬\u{ad}®¯°±²³´µ¶·¸¹º»¼½¾¿\
    აბგდევზჱთიკლმნჲოპჟრსტჳუფქღყშჩცძწ\
    ჭხჴჯჰჵæçèéêëìíîïðñòóôõö÷øùúûüýþÿ";

pub const KOI8_T: &str = "\
    қғ‚Ғ„…†‡\0‰ҳ‹ҲҷҶ\0Қ‘’“”•–—\0™\0›\0\0\0\0\
    \0ӯӮё¤ӣ¦§\0\0\0«¬\u{ad}®\0°±²Ё\0Ӣ¶·\0№\0»\0\0\0©\
    юабцдефгхийклмнопярстужвьызшэщчъ\
    ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪ";

const VISCII: &str = "\
    ẠẮẰẶẤẦẨẬẼẸẾỀỂỄỆỐỒỔỖỘỢỚỜỞỊỎỌỈỦŨỤỲ\
    ÕắằặấầẩậẽẹếềểễệốồổỗỠƠộờởịỰỨỪỬơớƯ\
    ÀÁÂÃẢĂẳẵÈÉÊẺÌÍĨỳĐứÒÓÔạỷừửÙÚỹỵÝỡư\
    àáâãảăữẫèéêẻìíĩỉđựòóôõỏọụùúũủýợỮ";

pub fn decode(bytes: &[u8], table: &str) -> Option<String> {
    let character = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(index) => table.chars().nth(index.into()).filter(|&found| found != '\0'),
        None => Some(char::from(byte)),
    };
    bytes.iter().map(character).collect()
}

/// Vietnamese has more letters than the table has room, so six take the place of control characters.
pub fn viscii(bytes: &[u8]) -> Option<String> {
    decode(bytes, VISCII).map(|text| super::swapped(&text, "\x02\x05\x06\x14\x19\x1e", "ẲẴẪỶỸỴ"))
}

//! EUC-TW. Its first two planes hold the characters of Big5 in nearly the same order, so Big5's table serves.

/// Stretches of places: where one starts in the two planes, where it starts in Big5, and its length.
#[rustfmt::skip]
const IN_BIG5: &[(u16, u16, u16)] = &[
    (0, 0, 5), (6, 6, 15), (21, 23, 2), (24, 22, 1), (29, 29, 44), (73, 74, 1), (74, 73, 1), (75, 75, 21),
    (98, 98, 1), (100, 100, 27), (127, 128, 1), (128, 127, 1), (130, 130, 14), (146, 146, 2), (148, 149, 1),
    (149, 148, 1), (150, 150, 4), (155, 21, 1), (156, 156, 78), (282, 234, 29), (312, 264, 1), (314, 266, 142),
    (3290, 471, 1412), (4702, 1884, 424), (5126, 1883, 1), (5127, 2308, 1876), (7003, 4571, 1), (7004, 4184, 387),
    (7391, 4572, 525), (7916, 5286, 1), (7917, 5097, 105), (8023, 5203, 83), (8106, 5287, 84), (8190, 5517, 1),
    (8191, 5371, 54), (8245, 5426, 1), (8246, 5425, 1), (8247, 5427, 90), (8337, 5518, 354), (8836, 6280, 10),
    (8846, 6291, 33), (8879, 6372, 1), (8880, 6324, 48), (8928, 6373, 46), (8974, 6586, 1), (8975, 6419, 167),
    (9142, 6587, 1840), (10982, 9074, 1), (10983, 8428, 108), (11091, 8537, 537), (11628, 8427, 1),
    (11629, 9075, 100), (11729, 8536, 1), (11730, 9175, 399), (12129, 9575, 1637), (13766, 11761, 1),
    (13767, 11212, 146), (13913, 11899, 1), (13914, 11358, 287), (14201, 12508, 1), (14202, 11645, 116),
    (14318, 11762, 137), (14455, 11900, 104), (14559, 12425, 1), (14560, 12004, 222), (14782, 12227, 198),
    (14980, 12426, 82), (15062, 12509, 86), (15148, 12226, 1), (15149, 12595, 8), (15157, 12604, 153),
    (15310, 12758, 56), (15366, 13114, 1), (15367, 12814, 113), (15480, 12603, 1), (15481, 12927, 142),
    (15623, 12757, 1), (15624, 13069, 45), (15669, 13115, 71), (15740, 13380, 1), (15741, 13186, 194),
    (15935, 13381, 490), (16425, 13914, 1), (16426, 13871, 43), (16469, 13915, 1), (16470, 13917, 11),
    (16481, 13916, 1), (16482, 13928, 4),
];

/// The characters that Big5 lacks, from each place on.
#[rustfmt::skip]
const OTHERS: &[(u16, &str)] = &[
    (5, "・"), (23, "︲"), (96, "‾"), (129, "∼"), (144, "♁☉"), (154, "‖"), (470, "①②③④⑤⑥⑦⑧⑨⑩⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽ⅰⅱⅲⅳⅴⅵⅶⅷⅸⅹ"),
    (571, "亠"), (578, "冫"), (583, "勹"), (3102, "␀␁␂␃␄␅␆␇␈␉␊␋␌␍␎␏␐␑␒␓␔␕␖␗␘␙␚␛␜␝␞␟␡"), (8022, "彞"),
];

/// The length of a row here, and in Big5.
const ROW: u16 = 94;
const BIG5_ROW: u16 = 157;

/// `None` also for the rare characters of the later planes.
pub fn decode(mut bytes: &[u8]) -> Option<String> {
    let mut text = String::new();
    loop {
        let found;
        (found, bytes) = match *bytes {
            [] => return Some(text),
            [ascii @ ..0x80, ..] => (ascii.into(), &bytes[1..]),
            [0x8e, plane @ 0xa1..=0xa2, row, cell, ..] => (character(plane - 0xa1, row, cell)?, &bytes[4..]),
            [row, cell, ..] => (character(0, row, cell)?, &bytes[2..]),
            [_] => return None,
        };
        text.push(found);
    }
}

fn character(plane: u8, row: u8, cell: u8) -> Option<char> {
    let index = |byte: u8| u16::from(byte).checked_sub(0xa1).filter(|&index| index < ROW);
    let place = (u16::from(plane) * ROW + index(row)?) * ROW + index(cell)?;
    let Some((start, in_big5, _)) = IN_BIG5.iter().find(|(start, _, length)| (*start..start + length).contains(&place))
    else {
        return OTHERS.iter().find_map(|(start, others)| others.chars().nth(place.checked_sub(*start)?.into()));
    };
    let place = in_big5 + (place - start);
    let (row, cell) = ((place / BIG5_ROW) as u8, (place % BIG5_ROW) as u8);
    super::character(encoding_rs::BIG5, [0xa1 + row, cell + if cell < 0x3f { 0x40 } else { 0x62 }])
}

//! The charsets in gettext's manual. `encoding_rs` has those of the web, and the others are here.

mod euc_tw;
mod johab;
mod pages;

use encoding_rs::Encoding;

use super::catalog::fault;
use crate::Result;

/// Six signs as Windows and the web read them, and as Japan's standard does.
const WINDOWS_SIGNS: &str = "～∥－￠￡￢";
const JIS_SIGNS: &str = "〜‖−¢£¬";

/// The text, or `None` if `bytes` are not valid in `charset`.
pub fn decode(bytes: &[u8], charset: &str) -> Result<Option<String>> {
    let by = |encoding: &'static Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    };
    let by_jis = |encoding| by(encoding).map(|text| swapped(&text, WINDOWS_SIGNS, JIS_SIGNS));
    Ok(match charset.to_ascii_uppercase().as_str() {
        "CP850" => pages::decode(bytes, pages::CP850),
        "GEORGIAN-PS" => pages::decode(bytes, pages::GEORGIAN_PS),
        "KOI8-T" => pages::decode(bytes, pages::KOI8_T),
        "VISCII" => pages::viscii(bytes),
        "EUC-TW" => euc_tw::decode(bytes),
        "JOHAB" => johab::decode(bytes),
        "EUC-JP" => by_jis(encoding_rs::EUC_JP),
        "SHIFT_JIS" => by_jis(encoding_rs::SHIFT_JIS),
        "CP874" => by(encoding_rs::WINDOWS_874),
        "CP932" => by(encoding_rs::SHIFT_JIS),
        "CP936" => by(encoding_rs::GBK),
        "CP949" => by(encoding_rs::EUC_KR),
        "CP950" => by(encoding_rs::BIG5),
        name => by(Encoding::for_label_no_replacement(name.replace("ISO_", "ISO-").as_bytes())
            .or_else(|| Encoding::for_label_no_replacement(name.as_bytes()))
            .ok_or_else(|| fault(format!("the catalog's charset `{charset}` is unknown")))?),
    })
}

fn character(encoding: &'static Encoding, bytes: [u8; 2]) -> Option<char> {
    encoding.decode_without_bom_handling_and_without_replacement(&bytes)?.chars().next()
}

/// `text` with each character of `from` replaced by its counterpart in `to`.
fn swapped(text: &str, from: &str, to: &str) -> String {
    let swap = |found| from.chars().zip(to.chars()).find(|(old, _)| *old == found).map_or(found, |(_, new)| new);
    text.chars().map(swap).collect()
}

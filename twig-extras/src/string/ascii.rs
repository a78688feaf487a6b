//! Spells any text in ASCII, by CLDR's transliterations.

use icu_experimental::transliterate::Transliterator;
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategoryGroup, Script};

use super::case::is_in;
use super::{Form, language_of, normalize};

/// The languages that have a romanization by the US Board on Geographic Names under their plain code.
const ROMANIZED: [&str; 18] =
    ["am", "ar", "be", "bg", "el", "fa", "he", "hy", "ka", "kk", "ko", "ky", "mk", "mn", "ps", "ru", "sr", "uk"];

/// The transliteration that a language has of its own.
fn rules_of_language(language: &str) -> Option<String> {
    match language {
        "de" => Some("de-t-de-d0-ascii".to_owned()),
        "az" | "tk" | "uz" => Some(format!("{language}-t-{language}-cyrl-m0-bgn")),
        _ => ROMANIZED.contains(&language).then(|| format!("{language}-latn-t-{language}-m0-bgn")),
    }
}

fn rules_of_script(script: Script) -> Option<&'static str> {
    Some(match script {
        Script::Arabic => "und-latn-t-und-arab",
        Script::Armenian => "und-latn-t-und-armn",
        Script::Bengali => "und-latn-t-und-beng",
        Script::Bopomofo => "und-latn-t-und-bopo",
        Script::Cyrillic => "und-latn-t-und-cyrl",
        Script::Devanagari => "und-latn-t-und-deva",
        Script::Ethiopic => "und-latn-t-und-ethi",
        Script::Georgian => "und-latn-t-und-geor",
        Script::Greek => "und-latn-t-und-grek",
        Script::Gujarati => "und-latn-t-und-gujr",
        Script::Gurmukhi => "und-latn-t-und-guru",
        Script::Han => "und-latn-t-und-hans",
        Script::Hangul => "und-latn-t-und-hang",
        Script::Hebrew => "und-latn-t-und-hebr",
        Script::Hiragana => "und-latn-t-und-hira",
        Script::Kannada => "und-latn-t-und-knda",
        Script::Katakana => "und-latn-t-und-kana",
        Script::Malayalam => "und-latn-t-und-mlym",
        Script::Myanmar => "my-latn-t-my",
        Script::Oriya => "und-latn-t-und-orya",
        Script::Sinhala => "si-latn-t-si",
        Script::Syriac => "und-latn-t-und-syrc",
        Script::Tamil => "und-latn-t-und-taml",
        Script::Telugu => "und-latn-t-und-telu",
        Script::Thaana => "und-latn-t-und-thaa",
        Script::Thai => "und-latn-t-und-thai",
        _ => return None,
    })
}

fn transliterate(text: String, rules: &str) -> String {
    match rules.parse().ok().and_then(|id| Transliterator::try_new(&id).ok()) {
        Some(transliterator) => transliterator.transliterate(text),
        None => text,
    }
}

fn without_marks(text: &str, form: Form) -> String {
    normalize(text, form).chars().filter(|c| !is_in(GeneralCategoryGroup::NonspacingMark, *c)).collect()
}

/// `text` in ASCII, as the language of `locale` spells it. A character that has no spelling becomes `?`.
pub fn ascii(text: &str, locale: &str) -> String {
    let mut text = text.to_owned();
    if text.is_ascii() {
        return text;
    }
    if let Some(rules) = rules_of_language(language_of(locale)) {
        text = transliterate(normalize(&text, Form::Nfc).into_owned(), &rules);
    }
    let plain = without_marks(&text, Form::Nfd);
    if plain.is_ascii() {
        return plain;
    }
    let mut needed = Vec::new();
    for rules in text.chars().filter_map(|c| rules_of_script(CodePointMapData::<Script>::new().get(c))) {
        if !needed.contains(&rules) {
            needed.push(rules);
        }
    }
    let latin = needed.into_iter().chain(["und-t-und-latn-d0-ascii"]).fold(text, transliterate);
    let mut out = String::with_capacity(latin.len());
    for c in without_marks(&latin, Form::Nfkd).chars() {
        match c {
            '\0'..='\u{7f}' => out.push(c),
            '€' => out.push_str("EUR"),
            '£' => out.push_str("GBP"),
            '¥' => out.push_str("JPY"),
            '•' => out.push('o'),
            '→' => out.push_str("->"),
            '←' => out.push_str("<-"),
            '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            _ => out.push('?'),
        }
    }
    out
}

/// The words of a slug: the runs of letters and digits in the ASCII spelling of `text`.
pub fn slug_words(text: &str, locale: &str) -> Vec<String> {
    let mut text = ascii(text, locale);
    if language_of(locale) == "en" {
        text = text.replace('@', " at ").replace('&', " and ");
    }
    text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

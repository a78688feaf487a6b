//! Changes of case, and the styles of identifiers.

use icu_casemap::CaseMapper;
use icu_casemap::options::TitlecaseOptions;
use icu_locale::LanguageIdentifier;
use icu_properties::props::{DefaultIgnorableCodePoint, GeneralCategory, GeneralCategoryGroup};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::{Form, language_of, normalize};

pub(super) fn is_in(group: GeneralCategoryGroup, c: char) -> bool {
    group.contains(CodePointMapData::<GeneralCategory>::new().get(c))
}

fn is_upper(c: char) -> bool {
    is_in(GeneralCategoryGroup::UppercaseLetter, c)
}

fn is_lower(c: char) -> bool {
    is_in(GeneralCategoryGroup::LowercaseLetter, c)
}

fn is_word(c: char) -> bool {
    c == '_' || is_in(GeneralCategoryGroup::Letter.union(GeneralCategoryGroup::Number), c)
}

fn language(locale: &str) -> LanguageIdentifier {
    language_of(locale).parse().unwrap_or(LanguageIdentifier::UNKNOWN)
}

fn push_title(out: &mut String, segment: &str, language: &LanguageIdentifier) {
    let options = TitlecaseOptions::default();
    out.push_str(&CaseMapper::new().titlecase_segment_with_only_case_data_to_string(segment, language, options));
}

/// Lower case, by the rules of `locale`.
pub fn lower_in(text: &str, locale: &str) -> String {
    CaseMapper::new().lowercase_to_string(text, &language(locale)).into_owned()
}

/// Upper case, by the rules of `locale`.
pub fn upper_in(text: &str, locale: &str) -> String {
    CaseMapper::new().uppercase_to_string(text, &language(locale)).into_owned()
}

/// Each word with a capital and the rest in lower case, by the rules of `locale`.
pub fn title_in(text: &str, locale: &str) -> String {
    let (mut out, language) = (String::with_capacity(text.len()), language(locale));
    let words = unicode_segmentation::UnicodeSegmentation::split_word_bounds(text);
    words.for_each(|word| push_title(&mut out, word, &language));
    out
}

/// The form in which texts that differ only by case are equal. With `compatible`, so are `ﬁ` and `fi`.
pub fn folded(text: &str, compatible: bool) -> String {
    let form = if compatible { Form::Nfkc } else { Form::Nfc };
    let mut folded = CaseMapper::new().fold_string(&normalize(text, form)).into_owned();
    folded.retain(|c| !(compatible && CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c)));
    normalize(&folded, form).into_owned()
}

/// A capital for the first word, or for all. Other letters stay as they are.
pub fn title(text: &str, all_words: bool) -> String {
    let (mut out, mut in_word, mut is_wanted) = (String::with_capacity(text.len()), false, true);
    for c in text.chars() {
        if is_wanted && !in_word && is_word(c) {
            push_title(&mut out, c.encode_utf8(&mut [0; 4]), &LanguageIdentifier::UNKNOWN);
            is_wanted = all_words;
        } else {
            out.push(c);
        }
        in_word = is_word(c);
    }
    out
}

/// `camelCase`. A word that starts with two capitals keeps them.
pub fn camel(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_digit() && !is_in(GeneralCategoryGroup::Letter, c));
    let (mut out, mut is_first) = (String::with_capacity(text.len()), true);
    for word in words {
        let mut rest = word.chars();
        let Some(initial) = rest.next() else { continue };
        // After an acronym, Symfony still lowers the first word that has a capital of its own.
        is_first &= out.is_empty() || is_upper(initial);
        if rest.as_str().starts_with(is_upper) {
            out.push(initial);
        } else if std::mem::take(&mut is_first) {
            out.extend(initial.to_lowercase());
        } else {
            push_title(&mut out, initial.encode_utf8(&mut [0; 4]), &LanguageIdentifier::UNKNOWN);
        }
        out.push_str(rest.as_str());
    }
    out
}

/// `snake_case`, with any `separator`.
pub fn separated(text: &str, separator: char) -> String {
    let letters: Vec<char> = camel(text).chars().collect();
    let mut out = String::with_capacity(text.len());
    for (at, &c) in letters.iter().enumerate() {
        if at > 0 && is_upper(c) {
            let before = letters[at - 1];
            let ends_acronym = is_upper(before) && letters.get(at + 1).is_some_and(|next| is_lower(*next));
            if ends_acronym || is_lower(before) || before.is_ascii_digit() {
                out.push(separator);
            }
        }
        out.extend(c.to_lowercase());
    }
    out
}

use super::*;

#[test]
fn finds_only_whole_clusters() {
    let text = Graphemes::new("e\u{301}E🇩🇪e");
    assert_eq!(text.count(), 4);
    assert_eq!(text.search(false).first("e", 0), Some(3..4));
    assert_eq!(text.search(true).first("e", 0), Some(1..2));
    assert_eq!(text.search(true).last("e", 0..3), Some(1..2));
    assert_eq!(text.search(false).first("🇪", 0), None);
    assert_eq!(text.get(text.window(-3, Some(-1))), "E🇩🇪");
    assert_eq!(text.window(i64::MIN, Some(i64::MAX)), 0..4);
}

#[test]
fn wraps_and_truncates() {
    let text = Graphemes::new("ab cdefg h\ni");
    let lines = |cut| wrap(&text, 4, "\n", cut).into_iter().map(|line| text.get(line)).collect::<Vec<_>>();
    assert_eq!(lines(false), ["ab", "cdefg", "h", "i"]);
    assert_eq!(lines(true), ["ab", "cdef", "g h", "i"]);
    assert_eq!(truncate("ab cdef g", 4, "…", false), "ab…");
    assert_eq!(truncate("ab cdef g", 4, "…", true), "ab cdef…");
    assert_eq!(trim("b12x3", "0..9b", Ends::Both), "x");
    assert_eq!(width("\u{1b}[1m語\u{1b}[0m\na", true), 2);
}

#[test]
fn changes_case() {
    assert_eq!(case::camel("PDF export-job"), "PDFExportJob");
    assert_eq!(case::separated("parseURLPath2Go", '-'), "parse-url-path2-go");
    assert_eq!(case::upper_in("iki", "tr_TR"), "İKİ");
    assert_eq!(case::title_in("ijs TIJD", "nl"), "IJs Tijd");
}

#[test]
fn spells_other_scripts_in_ascii() {
    for (text, locale, expected) in [
        ("Müßig für 5 €", "", "Mussig fur 5 EUR"),
        ("Müßig", "de_CH", "Muessig"),
        ("Щука", "", "Suka"),
        ("Щука", "ru", "Shchuka"),
        ("北京", "", "bei jing"),
        ("すし 서울 ☃", "", "sushi seoul ?"),
    ] {
        assert_eq!(ascii(text, locale), expected);
    }
    assert_eq!(slug_words("R&D!", "en_GB"), ["R", "and", "D"]);
}

#[test]
fn inflects_by_the_longest_ending() {
    for (language, singular, plural) in [
        ("en", "Ox", "Oxen"),
        ("en", "fox", "foxes"),
        ("en", "salesWoman", "salesWomen"),
        ("en", "toy", "toys"),
        ("fr", "Journal", "Journaux"),
        ("fr", "pneu", "pneus"),
        ("es", "avión", "aviones"),
    ] {
        assert_eq!(inflect(singular, language, Number::Plural).unwrap()[0], plural);
        assert_eq!(inflect(plural, language, Number::Singular).unwrap()[0], singular);
    }
}

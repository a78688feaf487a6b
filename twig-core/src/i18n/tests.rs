use super::plural::Rule;
use super::{Catalog, Translations};

const POLISH_RULE: &str = "nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;";

const POLISH: &str = r#"#, fuzzy
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && "
"(n%100<10 || n%100>=20) ? 1 : 2;\n"

#: page.twig:1
msgid "Hello %name%"
msgstr "<b>Cze\305\233\xc4\x87</b> " "%name%\t\"%other%\""

msgid "a file"
msgid_plural "%count% files"
msgstr[0] "plik"
msgstr[1] "%count% pliki"
msgstr[2] "%count% plików"

#, php-format, fuzzy
#| msgid "Guest"
msgid "Guess"
msgstr "Gość"

#, fuzzy
#~ msgid "Old"
#~ msgstr "Stary"

msgctxt "month"
msgid "May"
msgstr "maj"

msgid "Later"
msgstr ""
"#;

fn mo(entries: &[(&[u8], &[u8])], encode: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let count = entries.len() as u32;
    let mut numbers = vec![0x9504_12de, 0, count, 28, 28 + 8 * count, 0, 0];
    let mut strings = Vec::new();
    for text in entries.iter().map(|entry| entry.0).chain(entries.iter().map(|entry| entry.1)) {
        numbers.extend([text.len() as u32, 28 + 16 * count + strings.len() as u32]);
        strings.extend(text.iter().chain(b"\0"));
    }
    numbers.into_iter().flat_map(encode).chain(strings).collect()
}

fn saying(word: &str) -> String {
    format!("msgid \"a\"\nmsgstr \"{word}\"")
}

#[test]
fn reads_a_po_file() {
    for text in [POLISH.to_owned(), format!("\u{feff}{}", POLISH.replace('\n', "\r\n"))] {
        let catalog = Catalog::from_bytes("pl.po", text.as_bytes()).unwrap();
        assert_eq!(catalog.len(), 3);
        assert_eq!(catalog.get(None, "Hello %name%"), Some("<b>Cześć</b> %name%\t\"%other%\""));
        assert_eq!(catalog.get(Some("month"), "May"), Some("maj"));
        assert_eq!(catalog.get_plural(None, "a file", 22), Some("%count% pliki"));
        assert_eq!(["May", "Guess", "Old", "Later", ""].map(|message| catalog.get(None, message)), [None; 5]);
    }
}

#[test]
fn reads_a_mo_file_in_either_byte_order() {
    let header = format!("Content-Type: text/plain; charset=ISO-8859-1\nPlural-Forms: {POLISH_RULE}\n");
    let entries: [(&[u8], &[u8]); 3] = [(b"", header.as_bytes()), (b"a\0b", b"x\0y\0\xf3"), (b"c\x04a", b"z")];
    for encode in [u32::to_le_bytes, u32::to_be_bytes] {
        let bytes = mo(&entries, encode);
        let catalog = Catalog::from_mo(&bytes).unwrap();
        assert_eq!([1, 2, 5].map(|count| catalog.get_plural(None, "a", count).unwrap()), ["x", "y", "ó"]);
        assert_eq!(catalog.get(Some("c"), "a"), Some("z"));
        assert!((0..bytes.len() - 1).all(|length| Catalog::from_mo(&bytes[..length]).is_err()));
    }
}

#[test]
fn follows_the_charset_of_the_header() {
    let bytes =
        b"msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=ISO-8859-2\\n\"\nmsgid \"a\"\nmsgstr \"\xb3\\263\"";
    match Catalog::from_bytes("pl.po", bytes) {
        Ok(catalog) => assert_eq!(catalog.get(None, "a"), Some("łł")),
        Err(error) => assert!(!cfg!(feature = "encodings") && error.message().contains("`encodings` feature")),
    }
}

/// The bytes are those that `iconv` gives.
#[cfg(feature = "encodings")]
#[test]
fn reads_every_charset_of_gettext() {
    let samples: &[(&str, &[u8], &str)] = &[
        ("ASCII", b"\x61", "a"),
        ("ISO-8859-1", b"\xe9", "é"),
        ("ISO-8859-2", b"\xb3", "ł"),
        ("ISO-8859-3", b"\xf8", "ĝ"),
        ("ISO-8859-4", b"\xf3", "ķ"),
        ("ISO-8859-5", b"\xd6", "ж"),
        ("ISO-8859-6", b"\xd4", "ش"),
        ("ISO-8859-7", b"\xeb", "λ"),
        ("ISO-8859-8", b"\xf9", "ש"),
        ("ISO-8859-9", b"\xf0", "ğ"),
        ("ISO-8859-13", b"\xeb", "ė"),
        ("ISO-8859-14", b"\xf0", "ŵ"),
        ("ISO-8859-15", b"\xa4", "€"),
        ("KOI8-R", b"\xd6", "ж"),
        ("KOI8-U", b"\xa7", "ї"),
        ("KOI8-T", b"\x8d\xa5", "ҷӣ"),
        ("CP850", b"\x9d\xe1", "Øß"),
        ("CP866", b"\xa6", "ж"),
        ("CP874", b"\xe4", "ไ"),
        ("CP932", b"\x95\x5c\x8e\xa6\x81\x60", "表示～"),
        ("CP949", b"\x8c\x63", "똠"),
        ("CP950", b"\xb3\x5c\xa5\x5c", "許功"),
        ("CP1250", b"\x9c", "ś"),
        ("CP1251", b"\xe6", "ж"),
        ("CP1252", b"\x80", "€"),
        ("CP1253", b"\xeb", "λ"),
        ("CP1254", b"\xf0", "ğ"),
        ("CP1255", b"\xf9", "ש"),
        ("CP1256", b"\xd4", "ش"),
        ("CP1257", b"\xeb", "ė"),
        ("GB2312", b"\xba\xba", "汉"),
        ("EUC-JP", b"\xc9\xbd\xa1\xc1", "表〜"),
        ("EUC-KR", b"\xc7\xd1", "한"),
        ("EUC-TW", b"\xc6\xba\xfd\xa4\xa6\xa1\x8e\xa2\xa1\xa1", "台灣①乂"),
        ("BIG5", b"\xb3\x5c\xa5\x5c", "許功"),
        ("BIG5-HKSCS", b"\x9d\xef", "嘅"),
        ("GBK", b"\xd5\x5c", "誠"),
        ("GB18030", b"\x81\x30\x89\x38", "ß"),
        ("SHIFT_JIS", b"\x95\x5c\x81\x60", "表〜"),
        ("JOHAB", b"\xd0\x65\x8b\x69\xc4\x41\xf7\xdb\xd9\x33", "한글ㅋ韓。"),
        ("TIS-620", b"\xe4", "ไ"),
        ("VISCII", b"\xae\x06", "ệẪ"),
        ("GEORGIAN-PS", b"\xd8\xc0", "ქა"),
        ("UTF-8", b"\xc3\xa9", "é"),
    ];
    for &(charset, bytes, text) in samples {
        let header = format!("Content-Type: text/plain; charset={charset}");
        let po = [
            b"msgid \"\" msgstr \"Team: ",
            bytes,
            b".\\n",
            header.as_bytes(),
            b"\" msgid \"a\" msgstr \"",
            bytes,
            b"\"",
        ];
        for file in [po.concat(), mo(&[(b"", header.as_bytes()), (b"a", bytes)], u32::to_le_bytes)] {
            assert_eq!(Catalog::from_bytes("catalog", &file).unwrap().get(None, "a"), Some(text), "{charset}");
        }
    }
}

#[test]
fn a_byte_order_mark_outranks_the_header() {
    let text = format!("\u{feff}{}", POLISH.replace("UTF-8", "ISO-8859-1"));
    let utf16 = |encode: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(encode).collect::<Vec<_>>();
    for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.clone().into_bytes()] {
        assert_eq!(Catalog::from_bytes("pl.po", &bytes).unwrap().get_plural(None, "a file", 5), Some("%count% plików"));
    }
    let unmarked = Catalog::from_bytes("pl.po", &utf16(u16::to_le_bytes)[2..]).unwrap_err();
    assert_eq!(unmarked.message(), "the catalog looks like UTF-16 with no byte-order mark");
}

#[test]
fn a_sloppy_plural_header_is_read_as_gettext_reads_it() {
    let read = |header: &str, forms: &str| {
        let forms: String = forms.chars().enumerate().map(|(at, form)| format!("msgstr[{at}] \"{form}\"")).collect();
        let catalog =
            Catalog::from_po(&format!("msgid \"\" msgstr \"{header}\" msgid \"a\" msgid_plural \"b\" {forms}"))?;
        Ok::<_, crate::Error>([0, 1, 2].map(|count| catalog.get_plural(None, "a", count).unwrap()).concat())
    };
    for rule in
        ["", "nplurals=; plural=;", "nplurals=2;", "plural=n>1;", "nplurals=2; plural=n >", "nplurals=two; plural=n"]
    {
        assert_eq!(read(&format!("Plural-Forms: {rule}\\n"), "xy").unwrap(), "yxy", "{rule}");
    }
    for header in [
        "Plural-Forms: nplurals=2, plural=n>1",
        "Plural-Forms: nplurals=2 plural=(n > 1);;",
        "Plural-Forms: plural=n>1; nplurals=2",
        "Language: frPlural-Forms: nplurals=2;\\n plural=n>1\\n",
    ] {
        assert_eq!(read(header, "xy").unwrap(), "xxy", "{header}");
    }
    let error = read("Plural-Forms: nplurals=3; plural=n >", "xyz").unwrap_err().to_string();
    assert!(error.starts_with("catalog.po:1:1: the `Plural-Forms` header is not valid"), "{error}");
}

#[test]
fn faults_have_a_place() {
    let faults: [(&[u8], &str); 8] = [
        (b"msgid \"a\"\nmsgstr \"b", "2:8: this string has no closing quote"),
        (b"msgid \"a\"\nmsgid \"b\"", "2:1: expected `msgstr`"),
        (b"msgid a", "1:7: expected a string after `msgid`"),
        (b"msgid \"\\q\"", "1:8: this escape is not valid"),
        (b"msgid \"a\" msgid_plural \"b\"\nmsgstr[1] \"c\"", "2:1: expected `msgstr[0]`"),
        (b"msgid \"a\" msgstr \"b\"\nmsgid \"a\" msgstr \"c\"", "2:1: this message is defined twice"),
        (b"msgid \"a\"\nmsgstr \"\xff\"", "2:1: the catalog's text is not valid UTF-8"),
        (b"\xff\xfem\0s", "1:1: the catalog is not valid UTF-16"),
    ];
    for (bytes, expected) in faults {
        let error = Catalog::from_bytes("pl.po", bytes).unwrap_err().to_string();
        assert!(error.starts_with(&format!("pl.po:{expected}")), "{error}");
    }
}

#[test]
fn evaluates_plural_rules() {
    let polish = Rule::parse(POLISH_RULE).unwrap();
    assert_eq!([0, 1, 2, 5, 12, 22, 112, u64::MAX].map(|count| polish.form(count)), [2, 0, 1, 2, 2, 1, 2, 2]);
    let rule = |text: &str| Rule::parse(&format!("nplurals=9; plural={text};")).map(|rule| rule.form(7));
    for (text, form) in [("n - 2 - 1", 4), ("1 + n / 3 * 2", 5), ("!n + 1", 1), ("n / 0", 0), ("n * n", 0)] {
        assert_eq!(rule(text).unwrap(), form, "{text}");
    }
    for piece in ["(", "!", "n+", "n?1:", "n n", "99999999999999999999"] {
        assert!(rule(&format!("{}n", piece.repeat(100_000))).is_err(), "{piece}");
    }
}

#[test]
fn a_damaged_catalog_never_panics() {
    let originals = [POLISH.as_bytes().to_vec(), mo(&[(b"", b"A: b"), (b"a", b"b")], u32::to_le_bytes)];
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for round in 0..3000 {
        let mut bytes = originals[round % 2].clone();
        let at = random.usize(..bytes.len());
        bytes[at] = random.choice(*b"\\\"\n#x7[(\0\xff").unwrap();
        refused += usize::from(Catalog::from_bytes("pl", &bytes).is_err());
    }
    assert!((500..2900).contains(&refused), "{refused}");
}

#[test]
fn a_locale_falls_back_to_its_language() {
    let mut translations = Translations::new();
    for locale in ["pt", "pt_BR", "sr_RS", "sr@latin"] {
        translations.insert(locale, Catalog::from_po(&saying(locale)).unwrap());
    }
    let chosen = |locale| translations.get(locale).and_then(|catalog| catalog.get(None, "a"));
    assert_eq!(["pt_PT", "pt-br", "pt_BR.UTF-8"].map(chosen), [Some("pt"), Some("pt_BR"), Some("pt_BR")]);
    assert_eq!(["sr_RS@latin", "sr_RS@other"].map(chosen), [Some("sr@latin"), Some("sr_RS")]);
    assert_eq!(["", "de", "../pt"].map(chosen), [None; 3]);
}

#[test]
fn reads_both_layouts_of_a_folder() {
    let dir = std::env::temp_dir().join(format!("twig-catalogs-{}", std::process::id()));
    for (name, bytes) in [
        ("pl.po", saying("po").into_bytes()),
        ("pl.mo", mo(&[(b"a", b"stale")], u32::to_le_bytes)),
        ("de/LC_MESSAGES/shop.mo", mo(&[(b"a", b"mo")], u32::to_le_bytes)),
        ("fr/LC_MESSAGES/other.po", saying("other").into_bytes()),
        ("shop.pot", saying("").into_bytes()),
    ] {
        std::fs::create_dir_all(dir.join(name).parent().unwrap()).unwrap();
        std::fs::write(dir.join(name), bytes).unwrap();
    }
    let translations = Translations::from_dir(&dir, "shop");
    std::fs::remove_dir_all(&dir).unwrap();
    let translations = translations.unwrap();
    assert_eq!(translations.locales().collect::<Vec<_>>(), ["de", "pl"]);
    assert_eq!(["de", "pl"].map(|locale| translations.get(locale).unwrap().get(None, "a").unwrap()), ["mo", "po"]);
    assert!(Translations::from_dir(&dir, "shop").unwrap_err().message().contains("cannot read the catalogs"));
}

#[cfg(feature = "runtime")]
#[test]
fn the_tag_picks_a_form_and_fills_it_once() {
    use crate::runtime::Scalar::{self, Float, Int, Null, Text};
    use crate::runtime::builtins::translations::translate;
    use crate::runtime::{Collector, Context};

    let catalog = Catalog::from_po(POLISH).unwrap();
    let render = |catalog, [message, plural, count]: [Scalar; 3]| {
        let cx = Context::DEFAULT.with_catalog(catalog);
        let mut out = Collector::new(&cx, String::new());
        let placeholders = [Text("%name%"), Text("%other%"), Text("%other%"), Int(7)];
        translate(&mut out, &cx, message, plural, count, Null, &placeholders).map(|()| out.finish())
    };
    assert_eq!(render(Some(&catalog), [Text("Hello %name%"), Null, Null]).unwrap(), "<b>Cześć</b> %other%\t\"7\"");
    assert_eq!(render(None, [Text("5% %%other%% %unknown%"), Null, Null]).unwrap(), "5% %7% %unknown%");
    let files = |catalog, count| render(catalog, [Text("a file"), Text("%count% files"), count]);
    let counts = [Int(1), Int(-3), Text("5"), Float(2.5)];
    assert_eq!(counts.map(|count| files(Some(&catalog), count).unwrap()), ["plik", "3 pliki", "5 plików", "2.5 pliki"]);
    assert_eq!(counts.map(|count| files(None, count).unwrap()), ["a file", "3 files", "5 files", "2.5 files"]);
    assert!(files(None, Text("<b>")).is_err());
}

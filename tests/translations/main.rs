//! Translations through the derive. The German catalog is a `.mo` file from `msgfmt`, with the one message `Open`.

use twig::{Catalog, Template, Translations};

/// Renders a template with the embedded catalogs, in a locale and with some fields.
macro_rules! translated {
    ($source:tt, $locale:expr $(, $field:ident: $type:ty = $value:expr)*) => {{
        #[derive(Template)]
        #[template(source = $source, config = "tests/translations/twig.toml")]
        struct Page<'a> {
            #[template(locale)]
            locale: &'a str,
            $($field: $type,)*
        }
        Page { locale: $locale, $($field: $value,)* }.render().unwrap()
    }};
}

#[test]
fn a_locale_takes_its_own_catalog_or_its_languages_or_none() {
    let open = |locale| translated!("{% trans 'Open' %}", locale);
    assert_eq!(["pl", "pl_PL", "pl-PL", "pl_PL.UTF-8"].map(open), ["Otwórz"; 4]);
    assert_eq!(["pt", "pt_PT", "pt_BR", "de"].map(open), ["Abrir", "Abrir", "Abra", "Öffnen"]);
    assert_eq!(["en", "", "../pl"].map(open), ["Open"; 3]);
}

#[test]
fn a_missing_or_fuzzy_message_is_the_source_text() {
    assert_eq!(translated!("{% trans 'Save' %} {% trans 'Close' %} {{ 'Save'|trans }}", "pl"), "Save Close Save");
}

#[test]
fn variables_are_escaped_and_the_translations_markup_is_not() {
    let hello = |locale, name| translated!("{% trans %}Hello {{ name }}!{% endtrans %}", locale, name: &'a str = name);
    assert_eq!(hello("pl", "<i>"), "Cześć, <b>&lt;i&gt;</b>!");
    assert_eq!(hello("en", "<i>"), "Hello &lt;i&gt;!");
    assert_eq!(hello("pl", "%name%"), "Cześć, <b>%name%</b>!");
}

#[test]
fn a_computed_message_is_escaped_as_a_whole() {
    let both = |text| translated!("{{ text|trans }} {% trans text %}", "pl", text: &'a str = text);
    assert_eq!(both("Terms"), "&lt;Regulamin&gt; &lt;Regulamin&gt;");
    assert_eq!(both("<i>"), "&lt;i&gt; &lt;i&gt;");
}

#[test]
fn plurals_follow_the_catalogs_rule() {
    let files =
        |locale, n| translated!("{% trans %}one file{% plural n %}{{ count }} files{% endtrans %}", locale, n: i32 = n);
    let polish = [0, 1, 2, 5, 12, 22, -3].map(|n| files("pl", n));
    assert_eq!(polish, ["0 plików", "jeden plik", "2 pliki", "5 plików", "12 plików", "22 pliki", "3 pliki"]);
    assert_eq!([0, 1, 2].map(|n| files("de", n)), ["0 files", "one file", "2 files"]);
}

#[test]
fn a_context_tells_equal_messages_apart() {
    let text =
        translated!("{% trans 'Open' %} {% trans %}Open{% context %}state{% notes %}Of a shop.{% endtrans %}", "pl");
    assert_eq!(text, "Otwórz Otwarte");
}

#[derive(Template)]
#[template(path = "page.twig", config = "tests/translations/twig.toml", blocks = ["content"])]
struct Composed {
    #[template(locale)]
    language: String,
}

#[test]
fn the_locale_reaches_layouts_includes_macros_and_single_blocks() {
    let page = Composed { language: "pl".to_owned() };
    assert_eq!(page.render().unwrap(), "Otwórz|Otwórz|Otwórz");
    assert_eq!(page.render_block("content").unwrap(), "Otwórz|Otwórz");
}

#[test]
fn a_template_inside_another_keeps_its_own_locale() {
    let inner = Composed { language: "de".to_owned() };
    let text = translated!("{{ inner }} {% trans 'Open' %}", "pl", inner: Composed = inner);
    assert_eq!(text, "Öffnen|Öffnen|Öffnen Otwórz");
}

#[test]
fn catalogs_can_be_loaded_at_run_time() {
    #[derive(Template)]
    #[template(source = "{{ 'Open'|trans }}")]
    struct Optional<'a> {
        #[template(catalog)]
        catalog: Option<&'a Catalog>,
    }

    #[derive(Template)]
    #[template(source = "{% trans 'Open' %}")]
    struct Given<'a> {
        #[template(catalog)]
        catalog: &'a Catalog,
    }

    let all =
        Translations::from_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/translations/locales"), "shop").unwrap();
    let open = |locale| Optional { catalog: all.get(locale) }.render().unwrap();
    assert_eq!(["de_AT", "pl", "fr"].map(open), ["Öffnen", "Otwórz", "Open"]);
    assert_eq!(Given { catalog: all.get("pt").unwrap() }.render().unwrap(), "Abrir");
}

#[test]
fn without_a_locale_the_source_text_is_printed() {
    #[derive(Template)]
    #[template(source = "{% trans %}one file{% plural n %}{{ count }} files{% endtrans %}")]
    struct Untranslated {
        n: u8,
    }

    assert_eq!(Untranslated { n: 2 }.render().unwrap(), "2 files");
}

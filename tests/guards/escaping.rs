//! Whatever way a value takes to a print, it is escaped for that print.

use twig::Template;

/// Each line prints `v` in another way.
const WAYS: &str = include_str!("templates/ways.twig");

const HOSTILE: &str = "<'mark\">";

macro_rules! parts {
    ($($name:ident $extension:literal),+) => {$(
        #[derive(Template)]
        #[template(source = "<'mark\">", ext = $extension)]
        struct $name;
    )+};
}

parts!(Html "html", Script "js", Style "css", Plain "txt");

#[track_caller]
fn assert_escaped(way: &str, printed: &str) {
    assert!(printed.contains("mark") && !printed.contains(['<', '>', '\'', '"']), "{way} gives {printed}");
}

macro_rules! pages {
    ($($module:ident: $strategy:literal, $other:ident;)+) => {$(
        mod $module {
            use super::*;

            #[derive(Template)]
            #[template(path = "ways.twig", dirs = "tests/guards/templates", autoescape = $strategy)]
            struct OfText {
                v: &'static str,
                no: bool,
            }

            #[derive(Template)]
            #[template(path = "ways.twig", dirs = "tests/guards/templates", autoescape = $strategy)]
            struct OfPart {
                v: Option<Box<dyn Template>>,
                no: bool,
            }

            #[derive(Template)]
            #[template(source = "{{ include(template_from_string(text)) }}", autoescape = $strategy)]
            struct Interpreted {
                text: String,
                v: Box<dyn Template>,
                no: bool,
            }

            #[test]
            fn in_generated_code() {
                let parts: [Box<dyn Template>; 3] = [Box::new($other), Box::new(Style), Box::new(Plain)];
                let pages = parts.map(|part| OfPart { v: Some(part), no: false }.render().unwrap());
                for page in pages.into_iter().chain([OfText { v: HOSTILE, no: false }.render().unwrap()]) {
                    assert_eq!(page.lines().count(), WAYS.lines().count(), "{page}");
                    page.lines().zip(WAYS.lines()).for_each(|(printed, way)| assert_escaped(way, printed));
                }
            }

            #[test]
            fn in_the_interpreter_by_any_two_ways() {
                let expressions = WAYS.lines().filter_map(|way| way.strip_prefix("{{ ")?.strip_suffix(" }}"));
                let inners: Vec<_> = expressions.filter(|way| !way.starts_with("include")).collect();
                for outer in WAYS.lines().filter(|way| !way.contains("print.twig")) {
                    for inner in &inners {
                        let text = format!("{{% set v = {inner} %}}{outer}");
                        let page = Interpreted { text, v: Box::new($other), no: false };
                        assert_escaped(&page.text, &page.render().expect(&page.text));
                    }
                }
            }
        }
    )+};
}

pages! {
    html: "html", Script;
    script: "js", Html;
}

#[test]
fn a_part_stays_as_it_is_under_its_own_strategy() {
    #[derive(Template)]
    #[template(
        source = "{{ v }}{{ v|trim }}{{ null ?? v }}{{ [v]|first }}{{ include(template_from_string('{{ v }}')) }}"
    )]
    struct Page {
        v: Html,
    }

    assert_eq!(Page { v: Html }.render().unwrap(), HOSTILE.repeat(5));
}

#[test]
fn a_part_keeps_its_strategy_through_the_programs_own_code() {
    const BADGE: Html = Html;

    fn badge() -> Html {
        Html
    }

    fn same(value: twig::Value) -> twig::Value {
        value
    }

    macro_rules! page {
        ($source:literal) => {{
            #[derive(Template)]
            #[template(source = $source, autoescape = "js", globals(own = BADGE), functions(badge = badge))]
            #[template(filters(same = same, kept(path = same, preserves_safety = "all")))]
            struct Page {
                v: Html,
            }
            Page { v: Html }.render().unwrap()
        }};
    }

    let expected = page!("{{ v }}").repeat(4);
    assert_escaped("v", &expected);
    assert_eq!(page!("{{ own }}{{ badge() }}{{ v|same }}{{ v|kept }}"), expected);
    assert_eq!(
        page!("{{ include(template_from_string('{{ own }}{{ badge() }}{{ v|same }}{{ v|kept }}')) }}"),
        expected
    );
}

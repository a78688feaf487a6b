use twig::Template;

#[test]
fn each_variant_has_its_template() {
    #[derive(Template)]
    #[template(dirs = "tests/derive/templates", source = "other")]
    enum Shape {
        #[template(path = "parts/round.twig")]
        Round {
            size: u8,
        },
        #[template(source = "{{ _0 }}x{{ _1 }}", ext = "txt")]
        Box(u8, char),
        Other,
    }
    assert_eq!(
        [Shape::Round { size: 1 }, Shape::Box(2, '<'), Shape::Other].map(|shape| shape.to_string()),
        ["round 1", "2x<", "other"]
    );
    assert_eq!(Shape::Box(2, '<').content_type(), "text/plain; charset=utf-8");
}

#[test]
fn one_block_needs_only_its_own_variables() {
    #[derive(Template)]
    #[template(path = "rows.twig", block = "row", dirs = "tests/derive/templates")]
    struct Row {
        row: u8,
    }
    assert_eq!(Row { row: 1 }.to_string(), "1");
}

#[test]
fn a_listed_block_is_rendered_by_name() {
    #[derive(Template)]
    #[template(path = "rows.twig", blocks = ["row", "body"], dirs = "tests/derive/templates")]
    struct Page {
        title: char,
        row: u8,
    }
    let page = Page { title: 't', row: 1 };
    assert_eq!(
        [page.render(), page.render_block("body"), page.render_block("row")].map(Result::unwrap),
        ["<t>[1]</t>", "[1]", "1"]
    );
    assert!(page.render_block("rwo").unwrap_err().to_string().contains("did you mean `row`"));
}

#[test]
fn a_flattened_field_lends_its_fields() {
    struct Layout {
        title: &'static str,
        site_name: &'static str,
    }
    #[derive(Template)]
    #[template(source = "{{ title }} {{ siteName }} {{ layout.title }}")]
    struct Page<'a> {
        #[template(flatten)]
        layout: &'a Layout,
        title: &'a str,
    }
    let layout = Layout { title: "shared", site_name: "site" };
    assert_eq!(Page { layout: &layout, title: "own" }.to_string(), "own site shared");

    #[derive(Template)]
    #[template(source = "{{ start }}-{{ end }}")]
    struct Foreign(#[template(flatten)] std::ops::Range<u8>);
    assert_eq!(Foreign(1..3).to_string(), "1-3");
}

#[test]
fn this_has_the_structs_own_methods() {
    #[derive(Template)]
    #[template(source = "{{ this.double }} {{ this.times(3) }} {{ this.n }}")]
    struct Page {
        n: u8,
    }
    impl Page {
        fn double(&self) -> u8 {
            self.times(2)
        }
        fn times(&self, factor: u8) -> u8 {
            self.n * factor
        }
    }
    assert_eq!(Page { n: 2 }.to_string(), "4 6 2");
}

#[test]
fn the_crate_may_be_re_exported() {
    mod views {
        pub use twig as engine;
    }
    #[derive(views::engine::Template)]
    #[template(source = "{{ 1 + 1 }}", crate = views::engine)]
    struct Page;
    assert_eq!(Page.to_string(), "2");
}

#[test]
fn the_attribute_overrides_the_configuration() {
    #[derive(Template)]
    #[template(source = "{{ text }}{{ nope }} {{ 1234.5|number_format }} {{ 0|date }}")]
    #[template(autoescape = false, strict_variables = false, number_format = [1, ",", "."], timezone = "+01:00", date_format = "H:i")]
    struct Page {
        text: char,
    }
    assert_eq!(Page { text: '<' }.to_string(), "< 1.234,5 01:00");
}

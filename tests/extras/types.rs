//! Plain Rust types, none of which is `Serialize`.

use std::collections::BTreeMap;
use std::fmt;

use twig::Template;

struct Price(u32);

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

struct Author {
    name: String,
}

fn link(slug: &str) -> String {
    format!("/tags/{slug}")
}

#[test]
fn formats_types_that_print_and_dates() {
    #[derive(Template)]
    #[template(source = "{{ price|format_currency('USD') }} {{ prices|format_list }} {{ day|format_date }} \
                         {{ count|format_number }} {{ ratio|format_percent_number }} {{ price|u.padStart(8, '0') }}")]
    struct Page {
        price: Price,
        prices: Vec<Price>,
        day: chrono::NaiveDate,
        count: u64,
        ratio: Option<f32>,
    }

    let day = chrono::NaiveDate::from_ymd_opt(2025, 6, 1).unwrap();
    let page =
        Page { price: Price(123_450), prices: vec![Price(5), Price(100)], day, count: u64::MAX, ratio: Some(0.3) };
    assert_eq!(page.render().unwrap(), "$1,234.50 0.05 and 1.00 Jun 1, 2025 18,446,744,073,709,551,615 30% 01234.50");
}

#[test]
fn makes_attributes_of_options_maps_and_lists() {
    #[derive(Template)]
    #[template(source = "{{ html_classes({signed: author, empty: not names}) }} \
                         {{ html_attr(more, {title: author?.name, class: names, 'data-price': price}) }}")]
    struct Page<'a> {
        author: Option<Author>,
        names: &'a [&'a str],
        more: BTreeMap<&'a str, u8>,
        price: Price,
    }

    let author = Some(Author { name: "A & B".to_owned() });
    let page = Page { author, names: &["x", "y"], more: [("tabindex", 1)].into(), price: Price(250) };
    assert_eq!(page.render().unwrap(), r#"signed tabindex="1" title="A &amp; B" class="x y" data-price="2.50""#);
}

#[test]
fn a_slug_serves_as_a_string() {
    #[derive(Template)]
    #[template(
        source = "{{ link(tag|slug.lower) }} {{ counts[tag|slug] }} {{ tag|slug == 'Café au lait'|slug }}",
        functions(link = link)
    )]
    struct Page<'a> {
        tag: &'a str,
        counts: BTreeMap<String, u8>,
    }

    let page = Page { tag: "Café, au lait", counts: [("Cafe-au-lait".to_owned(), 3)].into() };
    assert_eq!(page.render().unwrap(), "/tags/cafe-au-lait 3 1");
}

#[test]
fn a_cached_body_keeps_its_types() {
    #[derive(Template)]
    #[template(source = "{% for author in authors %}{% cache 'types;' ~ author.name|length tags(tags) %}\
                         {{ loop.index }}{{ author.name }}{% endcache %}{% endfor %}")]
    struct Page {
        authors: Vec<Author>,
        tags: Vec<&'static str>,
    }

    let authors = ["<a>", "bcd", "e"].map(|name| Author { name: name.to_owned() }).into();
    assert_eq!(Page { authors, tags: vec!["authors"] }.render().unwrap(), "1&lt;a&gt;1&lt;a&gt;3e");
}

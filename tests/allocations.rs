//! What a derived template allocates, and that a misbehaving `Display` cannot corrupt the page.

use std::fmt::{self, Display};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use allocation_counter::measure;
use chrono::{DateTime, Utc};
use twig::Template;

/// Checks that `page` needs one allocation for a new string, and none for a string with room.
#[track_caller]
fn assert_frugal(page: &impl Template) -> String {
    let expected = page.render().unwrap();
    let mut text = String::new();
    assert_eq!(measure(|| text = page.render().unwrap()).count_total, 1, "render");
    assert_eq!(text, expected);

    let mut text = String::with_capacity(expected.len());
    assert_eq!(measure(|| page.render_into(&mut text).unwrap()).count_total, 0, "render_into");
    assert_eq!(text, expected);
    expected
}

#[derive(Template)]
#[template(source = "{% for row in rows %}<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>{% endfor %}")]
struct Table {
    rows: Vec<Vec<usize>>,
}

#[derive(Template)]
#[template(source = "<p>{{ text }}</p>")]
struct Paragraph<'a> {
    text: &'a str,
}

#[test]
fn a_table_of_integers() {
    let page = assert_frugal(&Table { rows: vec![(0..100).collect(); 100] });
    assert_eq!(page.matches("<td>99</td></tr>").count(), 100);
}

#[test]
fn a_small_page() {
    #[derive(Template)]
    #[template(source = "<h1>{{ year }}</h1>{% for team in teams %}\
                         <li{% if loop.first %} class=top{% endif %}>{{ team.name }}: {{ team.score }}{% endfor %}")]
    struct League {
        year: u16,
        teams: Vec<Team>,
    }
    struct Team {
        name: String,
        score: u8,
    }
    let teams = [("Old Mill", 43), ("Riverside", 7)].map(|(name, score)| Team { name: name.into(), score }).into();
    assert_eq!(assert_frugal(&League { year: 2026, teams }), "<h1>2026</h1><li class=top>Old Mill: 43<li>Riverside: 7");
}

#[test]
fn prose_to_escape() {
    #[derive(Template)]
    #[template(source = "{% for comment in comments %}<p>{{ comment }}</p>{% endfor %}")]
    struct Thread {
        comments: Vec<String>,
    }
    let comments = vec!["one word in ten isn't plain, as in real prose ".repeat(8); 100];
    assert_eq!(assert_frugal(&Thread { comments }).matches("isn&#039;t").count(), 800);
}

#[test]
fn printed_filters_write_straight_to_the_page() {
    macro_rules! check {
        ($($source:literal => $expected:literal,)*) => {$({
            #[derive(Template)]
            #[template(source = $source)]
            #[allow(dead_code)]
            struct Page { name: String, tags: Vec<String>, sizes: [u32; 2], price: f64, added: DateTime<Utc> }
            let page = Page {
                name: "Café & tea for two".into(),
                tags: vec!["<new>".into(), "sale".into()],
                sizes: [7, 1200],
                price: 1234.5,
                added: DateTime::from_timestamp(1_700_000_000, 0).unwrap(),
            };
            assert_eq!(assert_frugal(&page), $expected);
        })*};
    }
    check! {
        "{{ name|upper }}" => "CAFÉ &amp; TEA FOR TWO",
        "{{ tags|join(', ') }}" => "&lt;new&gt;, sale",
        "{{ sizes|join(', ', ' or ') }}" => "7 or 1200",
        "{{ price|number_format(2) }}" => "1,234.50",
        "{{ added|date('M j, Y') }}" => "Nov 14, 2023",
        "{{ name ~ ': ' ~ price }}" => "Café &amp; tea for two: 1234.5",
        "{{ name|upper ~ ' <' ~ price|number_format ~ tags|join }}" => "CAFÉ &amp; TEA FOR TWO &lt;1,235&lt;new&gt;sale",
    }
}

#[test]
fn growing_a_variable_in_a_loop_does_not_copy_it() {
    #[derive(Template)]
    #[template(source = "{% set list, text = [], '' %}{% for n in 1..count %}\
                         {% set list = list|merge([n]) %}{% set text = text ~ n %}\
                         {% endfor %}{{ list|length }} {{ text|length }}")]
    struct Growing {
        count: u32,
    }
    let bytes = |count, expected| measure(|| assert_eq!(Growing { count }.render().unwrap(), expected)).bytes_total;
    // Copying would take a hundred times as much.
    assert!(bytes(10_000, "10000 38894") < 25 * bytes(1000, "1000 2893"));
}

#[test]
fn one_huge_page_does_not_inflate_the_next() {
    #[derive(Template)]
    #[template(source = "{{ text }}")]
    struct Page<'a> {
        text: &'a str,
    }
    let (small, huge) = (Page { text: "small" }, "x".repeat(8 << 20));
    small.render().unwrap();
    assert_eq!(Page { text: &huge }.render().unwrap(), huge);
    assert!(measure(|| drop(small.render())).bytes_total < 1000);
    // Nor does `Display` hold on to the room.
    assert!(measure(|| drop(Page { text: &huge }.to_string())).bytes_current < 1000);
}

#[test]
fn escaping_does_not_reserve_for_the_worst_case() {
    let text = "a long text & few entities in it, ".repeat(100_000);
    let mut page = String::new();
    let peak = measure(|| page = Paragraph { text: &text }.render().unwrap()).bytes_max as usize;
    // A buffer that doubles holds the old room and the new at once.
    assert!(peak < 3 * page.len() + 1000 && page.capacity() < 2 * page.len() + 1000, "{peak} for {}", page.len());
}

#[test]
fn streaming_holds_little() {
    let (table, text) = (Table { rows: vec![(0..1000).collect(); 200] }, "&".repeat(1 << 20));
    assert!(measure(|| table.write_into(&mut io::sink()).unwrap()).bytes_max < 100_000);
    assert!(measure(|| Paragraph { text: &text }.write_into(&mut io::sink()).unwrap()).bytes_max < 100_000);
}

/// Each writes enough to move the buffer first.
enum Guest {
    Fails,
    Panics,
    Renders,
}

impl Display for Guest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&"é".repeat(1000))?;
        match self {
            Self::Fails => Err(fmt::Error),
            Self::Panics => panic!("as the test expects"),
            Self::Renders => write!(f, "{}", Paragraph { text: "&" }),
        }
    }
}

#[derive(Template)]
#[template(source = "before {{ guest }} after")]
struct Host {
    guest: Guest,
}

#[test]
fn a_display_that_fails_or_panics_leaves_the_string_as_it_was() {
    let mut text = String::from("kept");
    let error = Host { guest: Guest::Fails }.render_into(&mut text).unwrap_err();
    assert_eq!((error.line(), &*text), (Some(1), "kept"));

    catch_unwind(AssertUnwindSafe(|| Host { guest: Guest::Panics }.render_into(&mut text))).unwrap_err();
    Paragraph { text: "next" }.render_into(&mut text).unwrap();
    assert_eq!(text, "kept<p>next</p>");

    catch_unwind(|| Host { guest: Guest::Panics }.to_string()).unwrap_err();
    assert_eq!(Paragraph { text: "next" }.to_string(), "<p>next</p>");
}

#[test]
fn a_display_may_render_another_template() {
    let (page, expected) =
        (Host { guest: Guest::Renders }, format!("before {}&lt;p&gt;&amp;amp;&lt;/p&gt; after", "é".repeat(1000)));
    assert_eq!([page.render().unwrap(), page.to_string(), page.to_string()], [&*expected; 3]);
}

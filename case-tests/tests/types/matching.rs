//! `match` on Rust types.

use std::rc::Rc;

use blog::{Entry, post};
use twig::Template;

fn entries() -> Vec<Entry> {
    vec![
        Entry::Note("<long note>".into()),
        Entry::Note("<b>".into()),
        Entry::Quote(Box::new(post("q", 4)), 2),
        Entry::Link { url: "/a", title: Some("A") },
        Entry::Link { url: "/b", title: None },
        Entry::Draft,
        Entry::Hidden,
    ]
}

#[test]
fn every_kind_of_variant() {
    #[derive(Template)]
    #[template(source = "{% set sum = 0 %}{% for entry in entries %}{% match entry %}
                           {% when Note(text) if text|length > 5 %}long\
                           {% when Note(text) %}{{ text }}\
                           {% when Entry::Quote(post, times) %}{% set sum = post.comments * times %}{{ post.title }}\
                           {% when Link { title: Some(name), .. } %}{{ name }}\
                           {% when Link { url, title: None } %}{{ url }}\
                           {% when Draft | Hidden %}-\
                         {% endmatch %};{% endfor %}{{ sum }}")]
    struct Page {
        entries: Vec<Entry>,
    }
    assert_eq!(Page { entries: entries() }.render().unwrap(), "long;&lt;b&gt;;q;A;/b;-;-;8");
}

#[test]
fn options_results_tuples_and_literals() {
    #[derive(Template)]
    #[template(
        source = "{% match stock %}{% when Some(0) %}out{% when Some(n) %}{{ n }}{% when None %}?{% endmatch %} \
                         {% match this.parsed %}{% when Ok(n) %}{{ n + 1 }}{% when Err(e) %}{{ e }}{% endmatch %} \
                         {% match (text, boxed) %}{% when ('7', Draft) %}both{% when (_, Draft) %}draft\
                         {% else %}neither{% endmatch %}"
    )]
    struct Page<'a> {
        stock: Option<u8>,
        text: String,
        boxed: &'a Rc<Entry>,
    }
    impl Page<'_> {
        fn parsed(&self) -> Result<u8, &'static str> {
            self.text.parse().map_err(|_| "no number")
        }
    }
    let page = |stock, text: &str, entry| Page { stock, text: text.into(), boxed: &Rc::new(entry) }.render().unwrap();
    assert_eq!(page(Some(0), "7", Entry::Draft), "out 8 both");
    assert_eq!(page(Some(2), "x", Entry::Draft), "2 no number draft");
    assert_eq!(page(None, "7", Entry::Hidden), "? 8 neither");
}

#[test]
fn a_binding_lasts_for_its_arm() {
    #[derive(Template)]
    #[template(source = "{% match entry %}{% when Note(text) %}{{ text }}{% else %}{% endmatch %} {{ text }}")]
    struct Page {
        entry: Entry,
        text: &'static str,
    }
    assert_eq!(Page { entry: Entry::Note("in".into()), text: "out" }.render().unwrap(), "in out");
}

#[test]
fn a_variant_with_data_compares_by_its_name() {
    #[derive(Template)]
    #[template(
        source = "{% for e in entries %}{{ e == 'Note' ? 'n' : (e in ['Link', 'Draft'] ? 'l' : '.') }}{% endfor %}"
    )]
    struct Page {
        entries: Vec<Entry>,
    }
    assert_eq!(Page { entries: entries() }.render().unwrap(), "nn.lll.");
}

#[test]
fn a_variant_keeps_its_name_beside_its_text_and_serdes_name() {
    #[derive(serde::Serialize)]
    #[serde(tag = "kind", rename_all = "lowercase")]
    enum Payment {
        Paid { cents: u32 },
    }
    enum Fault {
        Missing(u8),
    }
    impl std::fmt::Display for Fault {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            let Self::Missing(page) = self;
            write!(f, "no page {page}")
        }
    }
    #[derive(Template)]
    #[template(source = "{% for name in names %}{{ payment == name ? 'p' : (fault == name ? 'f' : '.') }}{% endfor %}")]
    struct Page {
        payment: Payment,
        fault: Fault,
        names: [&'static str; 5],
    }
    let names = ["Paid", "paid", "Missing", "no page 3", ""];
    assert_eq!(
        Page { payment: Payment::Paid { cents: 1 }, fault: Fault::Missing(3), names }.render().unwrap(),
        "ppff."
    );
}

#[test]
fn alternatives_bind_one_name() {
    enum Shape {
        Point,
        Circle(u8),
        Line((), u8),
        Box { width: u8 },
    }
    #[derive(Template)]
    #[template(
        source = "{% for s in shapes %}{% match s %}{% when Some(Circle(n) | Line(_, n) | Box { width: n }) %}{{ n }}\
                         {% when Some(Point) %}.{% when None %}-{% endmatch %}{% endfor %}"
    )]
    struct Page {
        shapes: Vec<Option<Shape>>,
    }
    let shapes = [Shape::Point, Shape::Circle(1), Shape::Line((), 3), Shape::Box { width: 4 }];
    let page = Page { shapes: shapes.map(Some).into_iter().chain([None]).collect() };
    assert_eq!(page.render().unwrap(), ".134-");
}

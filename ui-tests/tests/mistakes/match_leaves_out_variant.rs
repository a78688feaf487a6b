use twig::Template;

enum Entry {
    Note(String),
    Link { url: String },
    Draft,
}

#[derive(Template)]
#[template(source = "{% match e %}{% when Note(t) if t %}a{% when Link { .. } | Draft %}b{% endmatch %}")]
struct Page {
    e: Entry,
}

fn main() {}

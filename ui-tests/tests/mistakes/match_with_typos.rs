use twig::Template;

enum Entry {
    Note(String),
    Link { url: String },
    Draft,
}

#[derive(Template)]
#[template(source = "{% match e %}{% when Noet(t) %}a{% when Link { ulr } %}b{% when Draft(x) %}c{% else %}{% endmatch %}")]
struct Page {
    e: Entry,
}

fn main() {}

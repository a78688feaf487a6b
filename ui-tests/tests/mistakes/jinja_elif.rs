use twig::Template;

#[derive(Template)]
#[template(source = "{% if a %}1{% elif b %}2{% endif %}")]
struct Page {
    a: bool,
    b: bool,
}

fn main() {}

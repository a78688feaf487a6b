use twig::Template;

#[derive(Template)]
#[template(source = "{{ !a }}")]
struct Page {
    a: bool,
}

fn main() {}

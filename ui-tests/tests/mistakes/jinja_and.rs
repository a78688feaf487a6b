use twig::Template;

#[derive(Template)]
#[template(source = "{{ a && b }}")]
struct Page {
    a: bool,
    b: bool,
}

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{{ name")]
struct Page {
    name: String,
}

fn main() {}

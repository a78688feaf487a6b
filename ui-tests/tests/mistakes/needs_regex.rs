use twig::Template;

#[derive(Template)]
#[template(source = "{{ name matches '/a/' }}")]
struct Page {
    name: String,
}

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{{ name|uper }}")]
struct Page {
    name: String,
}

fn main() {}

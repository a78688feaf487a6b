use twig::Template;

#[derive(Template)]
#[template(source = "{% include name %}")]
struct Page {
    name: String,
}

fn main() {}

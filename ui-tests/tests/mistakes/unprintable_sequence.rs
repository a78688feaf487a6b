use twig::Template;

#[derive(Template)]
#[template(source = "{{ tags }}")]
struct Page {
    tags: Vec<String>,
}

fn main() {}

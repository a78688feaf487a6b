use twig::Template;

#[derive(Template)]
#[template(source = "{{ titel|upper }}")]
struct Page {
    title: String,
}

fn main() {}

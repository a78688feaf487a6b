use twig::Template;

#[derive(Template)]
#[template(source = "{% include 'card.html.twig' %}")]
struct Page {
    user: std::ops::Range<u8>,
}

fn main() {}

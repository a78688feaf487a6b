use twig::Template;

#[derive(Template)]
#[template(source = "{% include wide ? 'layout.html.twig' : 'narrow.twig' %}")]
struct Page {
    wide: bool,
}

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{% inculde 'layout.html.twig' %}")]
struct Page;

fn main() {}

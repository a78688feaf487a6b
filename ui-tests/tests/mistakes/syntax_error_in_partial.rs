use twig::Template;

#[derive(Template)]
#[template(source = "{% include 'broken.twig' %}")]
struct Page;

fn main() {}

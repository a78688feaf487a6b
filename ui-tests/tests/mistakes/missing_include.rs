use twig::Template;

#[derive(Template)]
#[template(source = "{% include 'crad.html.twig' %}")]
struct Page;

fn main() {}

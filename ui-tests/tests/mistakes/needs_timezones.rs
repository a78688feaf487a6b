use twig::Template;

#[derive(Template)]
#[template(source = "{{ 0|date('H', 'Europe/Paris') }}")]
struct Page;

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{{ 1 is evne }}")]
struct Page;

fn main() {}

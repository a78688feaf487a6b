use twig::Template;

#[derive(Template)]
#[template(source = "{{ 'a'|split }}")]
struct Page;

fn main() {}

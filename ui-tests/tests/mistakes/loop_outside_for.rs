use twig::Template;

#[derive(Template)]
#[template(source = "{{ loop.index }}")]
struct Page;

fn main() {}

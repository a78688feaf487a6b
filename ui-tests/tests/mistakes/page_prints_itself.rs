use twig::Template;

#[derive(Template)]
#[template(source = "{{ this }}")]
struct Page;

fn main() {}

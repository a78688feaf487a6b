use twig::Template;

#[derive(Template)]
#[template(source = "{{ “hello” }}")]
struct Page;

fn main() {}

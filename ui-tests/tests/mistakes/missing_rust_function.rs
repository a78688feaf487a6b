use twig::Template;

#[derive(Template)]
#[template(source = "{{ 1|double }}", filters(double = double))]
struct Page;

fn main() {}

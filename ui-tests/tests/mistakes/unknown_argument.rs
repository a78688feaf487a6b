use twig::Template;

#[derive(Template)]
#[template(source = "{{ 1.5|round(precison = 1) }}")]
struct Page;

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{{ rnage(1, 2)|join }}")]
struct Page;

fn main() {}

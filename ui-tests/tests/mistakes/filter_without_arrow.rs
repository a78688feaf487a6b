use twig::Template;

#[derive(Template)]
#[template(source = "{{ [1]|map('upper')|join }}")]
struct Page;

fn main() {}

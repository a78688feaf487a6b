use twig::Template;

#[derive(Template)]
#[template(path = "latin1.twig")]
struct Page;

fn main() {}

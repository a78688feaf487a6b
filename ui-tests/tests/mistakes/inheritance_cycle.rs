use twig::Template;

#[derive(Template)]
#[template(path = "chicken.twig")]
struct Page;

fn main() {}

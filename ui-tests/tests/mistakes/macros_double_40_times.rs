use twig::Template;

#[derive(Template)]
#[template(path = "doubling.twig")]
struct Page;

fn main() {}

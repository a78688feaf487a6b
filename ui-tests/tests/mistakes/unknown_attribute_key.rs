use twig::Template;

#[derive(Template)]
#[template(source = "a", autoescpae = false)]
struct Page;

fn main() {}

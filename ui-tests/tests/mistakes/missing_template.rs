use twig::Template;

#[derive(Template)]
#[template(path = "layuot.html.twig")]
struct Page;

fn main() {}

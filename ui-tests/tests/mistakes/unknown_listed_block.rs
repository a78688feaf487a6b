use twig::Template;

#[derive(Template)]
#[template(path = "layout.html.twig", block = "contnet")]
struct Page;

fn main() {}

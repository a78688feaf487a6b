use twig::Template;

#[derive(Template)]
#[template(source = "{% include '../Cargo.toml' %}")]
struct Page;

fn main() {}

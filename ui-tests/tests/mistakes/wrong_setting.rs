use twig::Template;

#[derive(Template)]
#[template(source = "a", autoescape = "htlm")]
struct Page;

fn main() {}

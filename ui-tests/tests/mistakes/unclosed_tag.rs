use twig::Template;

#[derive(Template)]
#[template(source = "{% if ok %}yes")]
struct Page {
    ok: bool,
}

fn main() {}

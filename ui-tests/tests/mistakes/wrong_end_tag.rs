use twig::Template;

#[derive(Template)]
#[template(source = "{% for n in 1..3 %}{{ n }}{% endif %}")]
struct Page;

fn main() {}

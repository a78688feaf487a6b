use twig::Template;

#[derive(Template)]
#[template(source = "{% for n in 1..3 %}{{ loop.idnex }}{% endfor %}")]
struct Page;

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{% for n in count %}{{ n }}{% endfor %}")]
struct Page {
    count: u32,
}

fn main() {}

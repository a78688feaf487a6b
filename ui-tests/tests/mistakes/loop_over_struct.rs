use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{% for n in user %}{{ n.a }}{% endfor %}")]
struct Page {
    user: User,
}

fn main() {}

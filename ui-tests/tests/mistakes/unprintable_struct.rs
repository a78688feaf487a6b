use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{{ user }}")]
struct Page {
    user: User,
}

fn main() {}

use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{{ user[key] }}")]
struct Page {
    user: User,
    key: String,
}

fn main() {}

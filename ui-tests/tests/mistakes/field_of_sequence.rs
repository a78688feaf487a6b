use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{{ users.name }}")]
struct Page {
    users: Vec<User>,
}

fn main() {}

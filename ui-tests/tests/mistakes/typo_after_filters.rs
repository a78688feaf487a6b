use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{{ (users|filter(u => u.age > 1)|first).nmae }}")]
struct Page {
    users: Vec<User>,
}

fn main() {}

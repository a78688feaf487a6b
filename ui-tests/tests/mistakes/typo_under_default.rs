use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{{ user.nmae ?? 'nobody' }}")]
struct Page {
    user: Option<User>,
}

fn main() {}

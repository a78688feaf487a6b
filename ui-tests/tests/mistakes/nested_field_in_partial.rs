use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(path = "profile.html.twig")]
struct Page {
    user: User,
}

fn main() {}

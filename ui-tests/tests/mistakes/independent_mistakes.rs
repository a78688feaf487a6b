use twig::Template;

struct User {
    name: String,
    age: u8,
}

#[derive(Template)]
#[template(source = "{{ titel }} {{ user.nmae }} {{ cuont + 1 }} {{ (title|uper).a }}")]
struct Page {
    title: String,
    user: User,
    count: u8,
}

fn main() {}

use twig::Template;

struct User {
    nick: Option<String>,
}

#[derive(Template)]
#[template(source = "{{ user.nick.is_some() }} {{ user.nick.unwrap_or('-') }}")]
struct Page {
    user: User,
}

fn main() {}

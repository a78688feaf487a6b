use twig::Template;

struct User;

fn may(_: &User, right: &str) -> bool {
    right.is_empty()
}

#[derive(Template)]
#[template(source = "{{ may('edit') }}", functions(may(path = may, needs = ["user"])))]
struct Page {
    user: u32,
}

fn main() {}

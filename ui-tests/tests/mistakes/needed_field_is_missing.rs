use twig::Template;

fn may(user: &str, right: &str) -> bool {
    user == right
}

#[derive(Template)]
#[template(source = "{{ may('edit') }}", functions(may(path = may, needs = ["user"])))]
struct Page {
    title: String,
}

fn main() {}

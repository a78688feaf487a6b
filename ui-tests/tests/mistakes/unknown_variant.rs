use twig::Template;

enum Status {
    Live,
}

#[derive(Template)]
#[template(source = "{{ status == enum('Status').Lvie }}")]
struct Page {
    status: Status,
}

fn main() {}

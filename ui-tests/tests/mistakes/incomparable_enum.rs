use twig::Template;

enum Status {
    Live,
}

#[derive(Template)]
#[template(source = "{{ status == 'Live' }}")]
struct Page {
    status: Status,
}

fn main() {}

use twig::Template;

impl Page {
    fn total(&self) -> u8 {
        1
    }
}

#[derive(Template)]
#[template(source = "{{ total }}")]
struct Page;

fn main() {}

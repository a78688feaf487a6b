use twig::Template;

#[derive(Template)]
#[template(source = "{{ range.stop }}")]
struct Page {
    range: std::ops::Range<u8>,
}

fn main() {}

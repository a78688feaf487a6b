use twig::Template;

fn double(number: u32) -> u32 {
    number * 2
}

#[derive(Template)]
#[template(source = "{{ name|double }}", filters(double = double))]
struct Page {
    name: String,
}

fn main() {}

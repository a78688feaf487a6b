use twig::Template;

fn double(number: u32) -> u32 {
    number * 2
}

#[derive(Template)]
#[template(source = "{{ 1|double(2) }}", filters(double = double))]
struct Page;

fn main() {}

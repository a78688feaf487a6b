use twig::Template;

const LIMIT: u8 = 3;

#[derive(Template)]
#[template(source = "{{ constant('LIMT') }}")]
struct Page;

fn main() {}

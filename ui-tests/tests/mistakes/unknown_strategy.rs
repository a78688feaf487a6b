use twig::Template;

#[derive(Template)]
#[template(source = "{{ 'a'|escape('htlm') }}")]
struct Page;

fn main() {}

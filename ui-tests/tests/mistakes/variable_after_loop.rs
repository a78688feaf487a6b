use twig::Template;

#[derive(Template)]
#[template(source = "{% for n in 1..3 %}{% set last = n %}{% endfor %}{{ last }}")]
struct Page;

fn main() {}

use twig::Template;

#[derive(Template)]
#[template(source = "{% import 'forms.html.twig' as forms %}{{ forms.input('a', 1) }}{{ forms.input('b', 2) }}")]
struct Page;

fn main() {}

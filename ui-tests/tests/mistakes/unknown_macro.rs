use twig::Template;

#[derive(Template)]
#[template(source = "{% import 'forms.html.twig' as forms %}{{ forms.lable('a') }}")]
struct Page;

fn main() {}

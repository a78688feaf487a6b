use twig::Template;

#[derive(Template)]
#[template(source = "{% macro m() %}{{ title }}{% endmacro %}{{ _self.m() }}")]
struct Page {
    title: String,
}

fn main() {}

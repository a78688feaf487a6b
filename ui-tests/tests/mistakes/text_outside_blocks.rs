use twig::Template;

#[derive(Template)]
#[template(source = "{% extends 'layout.html.twig' %}<p>stray</p>")]
struct Page;

fn main() {}

#![deny(deprecated)]

use twig::Template;

#[derive(Template)]
#[template(source = "{% extends 'layout.html.twig' %}{% block contnet %}x{% endblock %}")]
struct Page;

fn main() {}

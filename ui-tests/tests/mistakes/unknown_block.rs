use twig::Template;

#[derive(Template)]
#[template(source = "{% block title %}{% endblock %}{{ block('titel') }}")]
struct Page;

fn main() {}

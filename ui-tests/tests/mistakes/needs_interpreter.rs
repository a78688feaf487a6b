use twig::Template;

#[derive(Template)]
#[template(source = "{{ include(template_from_string(text)) }}")]
struct Page {
    text: String,
}

fn main() {}

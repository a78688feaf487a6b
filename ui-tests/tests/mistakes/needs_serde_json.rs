use serde_json::Value;
use twig::Template;

#[derive(Template)]
#[template(source = "{{ data.title }}")]
struct Page {
    data: Option<Value>,
}

fn main() {}

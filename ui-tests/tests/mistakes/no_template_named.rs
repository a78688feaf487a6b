use twig::Template;

#[derive(Template)]
struct Page;

fn show(page: Page) -> String {
    page.to_string()
}

fn main() {}

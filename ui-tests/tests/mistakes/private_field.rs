use twig::Template;

mod shop {
    pub struct Card {
        number: String,
    }
}

#[derive(Template)]
#[template(source = "{{ card.number }}")]
struct Page {
    card: shop::Card,
}

fn main() {}

use twig::Template;

struct Order {
    id: u8,
}

impl Order {
    fn total(&self, tax: u8) -> u8 {
        self.id + tax
    }
}

#[derive(Template)]
#[template(source = "{{ order.totla(19) }}")]
struct Page {
    order: Order,
}

fn main() {}

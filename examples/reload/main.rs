//! Prints a page again whenever an edit to its template changes it.
//!
//! Run `cargo run --example reload --features reload`, then edit `examples/reload/templates/order.txt.twig`.

use std::thread::sleep;
use std::time::Duration;

use twig::Template;

#[derive(serde::Serialize)]
struct Line {
    product: &'static str,
    cents: u32,
}

#[derive(Template)]
#[template(path = "order.txt.twig", dirs = "examples/reload/templates", filters(euros = euros))]
struct Order {
    number: u32,
    lines: Vec<Line>,
}

fn euros(cents: u32) -> String {
    format!("{}.{:02} €", cents / 100, cents % 100)
}

fn main() {
    let lines = vec![Line { product: "Pruning saw", cents: 2450 }, Line { product: "Twine", cents: 380 }];
    let (order, mut shown) = (Order { number: 1042, lines }, String::new());
    loop {
        let page = order.render().unwrap_or_else(|error| format!("error: {error}\n"));
        if page != shown {
            println!("{page}(edit the template, or press Ctrl+C)\n");
            shown = page;
        }
        sleep(Duration::from_millis(200));
    }
}

//! Lets a shop's owner write the order mail, and keeps that template to what it should see.
//!
//!     cargo run --example sandboxed_mail --features interpreter

use twig::environment::Policy;
use twig::{Environment, Error, Object, Value};

/// The application's own type, which knows more than a mail should.
#[derive(Debug)]
struct Customer {
    name: String,
    reset_token: String,
}

impl Object for Customer {
    fn attribute(&self, name: &str) -> Result<Option<Value>, Error> {
        Ok(match name {
            "name" => Some(self.name.as_str().into()),
            "reset_token" => Some(self.reset_token.as_str().into()),
            _ => None,
        })
    }
}

const MAIL: &str = "\
Dear {{ customer.name }},

Thank you for your order:
{% for item in items %}
  {{ item.count }} x {{ item.title }}, {{ (item.count * item.cents)|money }}
{% endfor %}
";

const MISTAKES: [&str; 4] = [
    "Your link: {{ customer.reset_token }}",
    "{{ source('../.env') }}",
    "{% for day in 1..9999999999 %}{% endfor %}",
    "{% set s = 'spam' %}{% for i in 1..60 %}{% set s = s ~ s %}{% endfor %}",
];

fn main() -> Result<(), Error> {
    let mut env = Environment::new();
    env.add_filter("money", |cents: u64| format!("${}.{:02}", cents / 100, cents % 100));
    env.set_sandboxed(true);
    env.set_policy(
        Policy::new()
            .tags(["if", "for", "set"])
            .filters(["money", "upper", "date"])
            .functions(["range"])
            .properties("Customer", ["name"])
            .max_work(100_000)
            .max_output(100_000),
    );

    let item = |title: &str, count: u32, cents: u32| {
        Value::mapping([("title", Value::from(title)), ("count", count.into()), ("cents", cents.into())])
    };
    let customer = Customer { name: "Ada".to_owned(), reset_token: "f3a9".to_owned() };
    let order = Value::mapping([
        ("customer", Value::from_object(customer)),
        ("items", vec![item("Teapot", 1, 2450), item("Cup", 4, 399)].into()),
    ]);

    println!("{}", env.inline("order.txt.twig", MAIL).render_value(&order)?);
    for text in MISTAKES {
        match env.inline("order.txt.twig", text).render_value(&order) {
            Ok(mail) => println!("{mail}\n"),
            Err(error) => println!("{error}\n"),
        }
    }
    Ok(())
}

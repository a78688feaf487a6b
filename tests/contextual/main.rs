//! `autoescape = "contextual"`. The bytes for each place, in both back ends, are among the cases in `case-tests`.

mod derived;
mod dom;
mod generated;
mod places;

use twig::Environment;
use twig::environment::MemoryLoader;

fn environment<'a>(templates: impl IntoIterator<Item = (&'a str, &'a str)>) -> Environment {
    let mut env = Environment::new();
    env.configure("autoescape = 'contextual'").unwrap();
    env.set_loader(templates.into_iter().collect::<MemoryLoader>());
    env
}

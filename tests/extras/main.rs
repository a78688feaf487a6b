//! The extra packages, where Rust's types, the settings or the sandbox matter. `case-tests` has the rest.

mod cache;
mod sandbox;
mod settings;
mod types;

use twig::{Environment, Error};

fn render(env: &Environment, text: &str) -> Result<String, Error> {
    env.inline("page.twig", text).render(&())
}

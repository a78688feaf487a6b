//! The interpreter, through its public interface.

mod bridge;
mod errors;
mod extensions;
mod language;
mod limits;
mod loaders;
mod matching;
mod page_data;
mod rendering;
mod sandbox;

use std::path::PathBuf;

use serde_json::json;
use twig::environment::MemoryLoader;
use twig::{Environment, Error};

/// An environment that holds `templates`.
fn with_templates(templates: &[(&str, &str)]) -> Environment {
    let mut env = Environment::new();
    env.set_loader(templates.iter().copied().collect::<MemoryLoader>());
    env
}

/// Renders `text` with no variables.
fn try_render(env: &Environment, text: &str) -> Result<String, Error> {
    env.inline("page.twig", text).render(&json!({}))
}

#[track_caller]
fn render(env: &Environment, text: &str) -> String {
    try_render(env, text).unwrap()
}

/// The first line of the error that `text` ends in.
#[track_caller]
fn failure(env: &Environment, text: &str) -> String {
    headline(&try_render(env, text).unwrap_err())
}

fn headline(error: &Error) -> String {
    error.to_string().lines().next().unwrap().to_owned()
}

/// A new, empty folder for one test.
fn folder(test: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("environment").join(test);
    if path.exists() {
        std::fs::remove_dir_all(&path).unwrap();
    }
    std::fs::create_dir_all(&path).unwrap();
    path
}

fn save(path: PathBuf, text: &str) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, text).unwrap();
}

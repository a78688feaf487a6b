//! Keeps templates in an SQLite database, and notices when one is edited. It links the system's `libsqlite3`.
//!
//!     cargo run --manifest-path examples/sqlite-loader/Cargo.toml

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rusqlite::{Connection, OptionalExtension};
use serde_json::json;
use twig::environment::{Loader, Source};
use twig::{Environment, Error, ErrorKind};

struct Database(Mutex<Connection>);

impl Database {
    fn open(path: &str) -> rusqlite::Result<Self> {
        let connection = Connection::open(path)?;
        connection.execute("CREATE TABLE IF NOT EXISTS templates (name TEXT PRIMARY KEY, text TEXT NOT NULL)", [])?;
        Ok(Self(Mutex::new(connection)))
    }

    fn save(&self, name: &str, text: &str) -> rusqlite::Result<()> {
        self.connection().execute("INSERT OR REPLACE INTO templates VALUES (?1, ?2)", [name, text]).map(drop)
    }

    fn connection(&self) -> MutexGuard<'_, Connection> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loader for Database {
    fn load(&self, name: &str) -> Result<Option<Source>, Error> {
        let row = self.connection().query_row("SELECT text FROM templates WHERE name = ?1", [name], |row| row.get(0));
        let text: Option<String> = row.optional().map_err(|cause| {
            Error::new(ErrorKind::Loader, format!("cannot read `{name}` from the database")).with_cause(cause)
        })?;
        Ok(text.map(|text| Source::new(name, text)))
    }
}

/// Renders a page, edits its layout in the database, and renders it again.
fn before_and_after() -> Result<[String; 2], Box<dyn std::error::Error>> {
    let database = Arc::new(Database::open(":memory:")?);
    database.save("base.html.twig", "<p>{% block content %}{% endblock %}</p>")?;
    database
        .save("hello.html.twig", "{% extends 'base.html.twig' %}{% block content %}Hello, {{ name }}{% endblock %}")?;

    let mut env = Environment::new();
    env.set_loader(Arc::clone(&database));
    env.set_auto_reload(true);

    let data = json!({ "name": "Ada & Co" });
    let before = env.render("hello.html.twig", &data)?;
    database.save("base.html.twig", "<h1>{% block content %}{% endblock %}</h1>")?;
    Ok([before, env.render("hello.html.twig", &data)?])
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", before_and_after()?.join("\n"));
    Ok(())
}

#[test]
fn an_edit_in_the_database_shows_in_the_next_render() {
    assert_eq!(before_and_after().unwrap(), ["<p>Hello, Ada &amp; Co</p>", "<h1>Hello, Ada &amp; Co</h1>"]);
}

//! The derive on Rust types.

#![forbid(unsafe_code)]

mod arguments;
mod assignments;
mod collections;
mod composition;
mod formats;
mod large;
mod members;
mod parameters;
mod reach;
mod rendering;
mod request;
mod scalars;
mod variables;
mod vocabulary;

/// Asserts what a template renders, given fields with their types and values.
macro_rules! renders {
    ($source:literal, $expected:expr $(, $field:ident: $type:ty = $value:expr)* $(,)?) => {
        assert_eq!($crate::render!($source $(, $field: $type = $value)*).unwrap(), $expected)
    };
}

/// Asserts that rendering fails with a message that has all the parts.
macro_rules! fails {
    ($source:literal, $parts:expr $(, $field:ident: $type:ty = $value:expr)* $(,)?) => {{
        let message = $crate::render!($source $(, $field: $type = $value)*).unwrap_err().to_string();
        assert!($parts.iter().all(|part| message.contains(part)), "{message}");
    }};
}

/// The derive cannot read types that come through a macro, so this covers the code that probes for them.
macro_rules! render {
    ($source:literal $(, $field:ident: $type:ty = $value:expr)*) => {{
        #[derive(twig::Template)]
        #[template(source = $source, dirs = "tests/derive/templates")]
        struct Page { $($field: $type),* }
        twig::Template::render(&Page { $($field: $value),* })
    }};
}

pub(crate) use {fails, render, renders};

/// Data with no derive on it.
struct User {
    name: &'static str,
    age: u8,
    nick: Option<String>,
    tags: Vec<&'static str>,
}

fn users() -> Vec<User> {
    let user =
        |name, age, nick: Option<&str>, tags: &[_]| User { name, age, nick: nick.map(Into::into), tags: tags.into() };
    vec![user("Cy", 41, None, &["a"]), user("A&a", 17, Some("ace"), &["b", "c"]), user("Bo", 30, None, &[])]
}

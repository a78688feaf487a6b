//! Templates that are loaded while the program runs.
//!
//! ```
//! use twig::Environment;
//! use twig::environment::MemoryLoader;
//!
//! let mut env = Environment::new();
//! env.set_loader(MemoryLoader::from([("hello.html.twig", "Hello, {{ name|shout }}")]));
//! env.add_filter("shout", |text: &str| format!("{text}!"));
//!
//! let page = env.render("hello.html.twig", &serde_json::json!({ "name": "R&D" }))?;
//! assert_eq!(page, "Hello, R&amp;D!");
//! # Ok::<(), twig::Error>(())
//! ```

#[cfg(feature = "i18n")]
pub use twig_core::i18n::Translations;
pub use twig_core::interpret::{
    Argument, CallResult, Callable, ChainLoader, Environment, FileLoader, Function, IntoCallable, Loader, MemoryLoader,
    Policy, Profile, ProfileEntry, ProfileKind, Render, State,
};
pub use twig_core::runtime::date::Date;
pub use twig_core::{Source, Span};

/// Tokens and the syntax tree, for [`Environment::parse`], tags with their own parsing, and visitors.
pub mod syntax {
    pub use twig_core::syntax::{Parser, Token, TokenKind, ast, visit};
}

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/environment.md")]
    struct Environment;

    #[doc = include_str!("../docs/security.md")]
    struct Security;
}

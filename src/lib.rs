//! The [Twig](https://twig.symfony.com) template language, compiled into typed Rust.
//!
//! ```
//! use twig::Template;
//!
//! #[derive(Template)]
//! #[template(source = "Hello, {{ name|title }}! {{ unread ?? 'No' }} new messages.")]
//! struct Greeting<'a> {
//!     name: &'a str,
//!     unread: Option<u32>,
//! }
//!
//! let greeting = Greeting { name: "r&d", unread: None };
//! assert_eq!(greeting.render()?, "Hello, R&amp;D! No new messages.");
//! # Ok::<(), twig::Error>(())
//! ```
//!
//! The [derive](derive@Template) checks the template against the struct, and a mistake is a compile error that names
//! the template's line. The [trait](trait@Template) renders it.
//!
//! | feature | adds |
//! | --- | --- |
//! | `timezones` | named time zones |
//! | `regex` | the `matches` operator |
//! | `encodings` | `convert_encoding`, and templates in a legacy code page |
//! | `i18n` | `trans`, and gettext catalogs |
//! | `serde_json`, `indexmap` | those crates' types as fields |
//! | `interpreter` | `Environment`, the sandbox and `template_from_string` |
//! | `full` | all of the above |
//! | `string`, `html`, `markdown`, `cache`, `intl` | Twig's extra packages; `extras` is all five |
//! | `reload` | edits to templates without a rebuild, in debug builds |
//! | `axum`, `actix-web` | templates as responses |

#[cfg(feature = "cache")]
pub mod cache;
#[cfg(feature = "interpreter")]
pub mod environment;
mod web;

#[cfg(feature = "interpreter")]
pub use environment::Environment;
#[cfg(feature = "i18n")]
pub use twig_core::i18n::{Catalog, Translations};
pub use twig_core::runtime::date::Date;
pub use twig_core::runtime::typed::Template;
pub use twig_core::runtime::{Markup, Object, Value};
pub use twig_core::{Error, ErrorKind};
pub use twig_macros::Template;

/// What generated code uses. It changes with any release.
#[doc(hidden)]
pub mod __private {
    pub use std::borrow::Cow::Borrowed;
    pub use std::option::Option::{None, Some};
    pub use std::primitive::i64 as Int;
    pub use std::result::Result::{Err, Ok};

    pub use once_cell::sync::OnceCell;
    #[cfg(feature = "i18n")]
    pub use twig_core::i18n::Translations;
    #[cfg(feature = "interpreter")]
    pub use twig_core::interpret::{bridge, reload};
    pub use twig_core::runtime::output::{Output, SizeHint};
    pub use twig_core::runtime::typed::*;
    pub use twig_core::runtime::value::access::How;
    pub use twig_core::runtime::{Array, Context, Scalar, Value, builtins, stale};
    pub use twig_core::{Error, ErrorKind, Result, Settings, Strategy};

    pub use crate::__twig_web_responses as web_responses;
    #[cfg(feature = "actix-web")]
    pub use crate::web::actix;
    #[cfg(feature = "axum")]
    pub use crate::web::axum;
}

//! Where the `cache` tag keeps what it has rendered.
//!
//! ```
//! use twig::Template;
//!
//! #[derive(Template)]
//! #[template(source = "{% cache 'visits' ttl(60) tags('counters') %}{{ visits }}{% endcache %}")]
//! struct Counter {
//!     visits: u32,
//! }
//!
//! assert_eq!(Counter { visits: 1 }.render()?, "1");
//! assert_eq!(Counter { visits: 2 }.render()?, "1");
//! twig::cache::store().remove_tagged("counters");
//! assert_eq!(Counter { visits: 3 }.render()?, "3");
//! # Ok::<(), twig::Error>(())
//! ```

pub use twig_core::runtime::builtins::cache::{Fragment, MemoryStore, Store, set_store, store};

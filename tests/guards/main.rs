//! What docs/security.md and docs/limits.md promise, where a derived page and the interpreter meet.

mod builtins;
mod escaping;
mod formats;
mod nesting;
mod sandbox;

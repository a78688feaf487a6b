//! Finding and reading template files.
